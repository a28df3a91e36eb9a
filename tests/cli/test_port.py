"""A port that is missing, forbidden, taken, left in a mess, or unplugged."""

import grp
import json
import os
import shutil
import signal
import tempfile
import termios
import time
from pathlib import Path

from harness.programs import RD6CTL
from harness.waiting import wait_until

NOBODY = 65534


def test_ports_are_the_same_as_text_and_as_json(rd6ctl):
    paths = [port["port"] for port in rd6ctl.json("ports")]
    result = rd6ctl.ok("ports")
    assert [line.split()[0] for line in result.out.splitlines()] == paths
    assert ("No serial port was found" in result.err) == (paths == [])


def test_a_port_is_never_guessed(rd6ctl):
    message = rd6ctl.fails(3, "info")
    assert "--port PATH" in message and "--demo" in message
    assert all(port["port"] in message for port in rd6ctl.json("ports"))


def test_a_missing_port_is_named(rd6ctl, tmp_path):
    absent = tmp_path / "ttyUSB9"
    ports = [port["port"] for port in rd6ctl.json("ports")]
    for command in ("status", "watch", "scan", "stop"):
        message = rd6ctl.fails(3, "--port", absent, command)
        assert f"There is no port {absent}" in message
        assert all(text in message for text in ports or ["No serial port was found"])


def test_a_file_is_no_port_and_stays_as_it_was(rd6ctl, tmp_path):
    notes = tmp_path / "notes.txt"
    notes.write_text("keep")
    assert "not a serial port" in rd6ctl.fails(3, "--port", notes, "status")
    assert notes.read_text() == "keep"


def test_a_silent_node_is_told_apart_from_a_closed_port(rd6ctl, peer):
    message = rd6ctl.on(peer, 30).fails(3, "--node", 2, "status")
    assert "is open, but node 2 does not answer at 9600-8E1" in message
    assert all(hint in message for hint in ("parity", "power", "TD and RD", "scan"))


def test_permission_denied_names_the_group_and_how_to_join_it(rd6ctl, relay):
    device = Path(relay.port).resolve()
    device.chmod(0)
    with tempfile.TemporaryDirectory() as folder:
        popen = {}
        if os.geteuid() == 0:
            # Root may open anything, and another user may not be able to reach the build folder.
            os.chmod(folder, 0o755)
            copy = shutil.copy(RD6CTL, folder)
            os.chmod(copy, 0o755)
            popen = {"executable": copy, "user": NOBODY, "group": NOBODY, "extra_groups": []}
        message = rd6ctl.fails(3, "--port", device, "status", **popen)
    assert f"usermod -aG {grp.getgrgid(device.stat().st_gid).gr_name} " in message


def test_a_second_copy_is_refused_until_the_first_has_ended(rd6ctl, peer):
    first = rd6ctl.on(peer).start("watch", "--json")
    first.wait_for_lines(1)
    with open(os.open(peer.port, os.O_RDONLY | os.O_NOCTTY), "rb", buffering=0) as line:
        settings = termios.tcgetattr(line)
        assert "in use by another program" in rd6ctl.on(peer).fails(3, "--baud", 19200, "status")
        assert termios.tcgetattr(line) == settings

    first.wait_for_lines(3)
    assert first.finish(signal.SIGINT).err == ""
    assert rd6ctl.on(peer).json("info")["is_rd6"] is True


def test_a_port_opens_with_the_settings_that_a_killed_process_left(rd6ctl, peer):
    first = rd6ctl.on(peer).start("watch", "--json")
    first.wait_for_lines(1)
    first.finish(signal.SIGKILL)
    assert rd6ctl.on(peer).json("info")["is_rd6"] is True


def test_watch_finds_an_adapter_that_was_unplugged_and_only_reads(rd6ctl, peer, relay):
    watch = rd6ctl.on(relay).start("watch", "--json")
    watch.wait_for_lines(1)
    relay.unplug()
    watch.wait_for_message("has gone")
    peer.unit.position = 99
    asked = len(peer.requests())
    relay.plug_in()
    wait_until(lambda: json.loads(watch.out[-1])["position"] == 99, "a new reading")

    result = watch.finish(signal.SIGINT)
    assert result.status == 0
    assert result.err.count("has gone") == 1
    # A read that reaches the model's register 0x11 shows that the unit was identified again.
    assert any(frame[1] == 4 and frame[3] + frame[5] > 0x11 for frame in peer.requests()[asked:])
    assert peer.writes() == []


def test_waiting_for_an_adapter_is_no_busy_loop(rd6ctl, relay):
    def cpu_seconds():
        fields = Path(f"/proc/{watch.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    watch = rd6ctl.on(relay).start("watch", "--json")
    watch.wait_for_lines(1)
    relay.unplug()
    watch.wait_for_message("has gone")
    before = cpu_seconds()
    time.sleep(0.6)
    assert cpu_seconds() - before < 0.3


def test_watch_that_ends_with_the_unit_still_away_exits_with_3(rd6ctl, peer, relay):
    watch = rd6ctl.on(relay).start("watch", "--json", "--duration=1.5")
    watch.wait_for_lines(1)
    relay.unplug()
    result = watch.finish()
    assert result.status == 3
    assert "was still lost" in result.err
