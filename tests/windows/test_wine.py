"""A cross-built rd6ctl.exe under Wine, over COM10. Not part of CI: see docs/windows-testing.md.

RD6CTL_EXE names the program. WINEPREFIX must be a prefix that nothing else is using.
"""

import json
import os
import signal
import subprocess
import zipfile
from pathlib import Path

import pytest

from harness.programs import Running
from harness.waiting import PATIENCE_S, wait_until
from peers.ansi_drive import AnsiDrive

EXE = os.environ.get("RD6CTL_EXE")
pytestmark = pytest.mark.skipif(EXE is None, reason="RD6CTL_EXE is not set")


@pytest.fixture(autouse=True)
def no_real_ports():
    """At each start, Wine gives a COM name to every serial port that it finds."""
    assert not list(Path("/dev").glob("tty[A-Z]*")), "Run this with windows/without-ports."


def start(*words):
    return Running(["wine", EXE, *map(str, words)])


def run(*words, status=0):
    result = start(*words).finish()
    assert result.status == status, result
    return result


def on_com10(line):
    """Wine makes its links to the ports when it starts."""
    key = r"HKLM\Software\Wine\Ports"
    subprocess.run(["wine", "reg", "add", key, "/v", "COM10", "/d", line.port, "/f"], check=True)
    subprocess.run(["wineserver", "--wait"], check=True, timeout=PATIENCE_S)
    return "--port", "COM10"


def test_demo_moves():
    assert abs(json.loads(run("--demo", "--json", "move", -500).out)["position"] + 500) <= 1


def test_a_missing_port_carries_the_systems_message():
    assert "not found: There is no port COM77" in run("--port", "COM77", "info", status=3).err


def test_reads_pymodbus(peer):
    peer.unit.position = -65536
    assert json.loads(run(*on_com10(peer), "--json", "status").out)["position"] == -65536


def test_move_keeps_the_silence_and_hands_back(sim):
    run(*on_com10(sim), "move", 12272)
    unit = sim.inspect()
    assert abs(unit["position"] - 12272) <= 1
    assert (unit["extra_commands"], unit["silence_violations"]) == (0, 0)


def test_ctrl_c_stops_and_hands_back(sim):
    moving = start(*on_com10(sim), "move", 4000000)
    wait_until(lambda: sim.inspect()["moving"], "the move")
    moving.finish(signal.SIGINT)
    unit = sim.inspect()
    assert (unit["moving"], unit["extra_commands"], unit["alarms"]) == (False, 0, 0)


def test_program_and_backup_with_names_beyond_ascii(sim, tmp_path):
    port = on_com10(sim)
    program, backup = tmp_path / "velocità 轴.prg", tmp_path / "più Ω.rd6"
    program.write_text("[program]\nformat=1\n[step 1]\nposition=900\n[step 2]\nposition=-700\n")
    run(*port, "program", "run", program, "--cycles", 2)
    assert sim.inspect()["edges"][6] == 4
    run(*port, "backup", backup)
    assert "work-speed=2000" in Path(backup).read_text()


def test_firmware_transfer(start_sim, tmp_path):
    sim = start_sim("--bootloader")
    image = tmp_path / "RD6_157_PB_H1S1.3.BIN"
    image.write_bytes(b"simulated-firmware=1.3\n" + bytes(range(256)) * 8)
    upgrade = start(*on_com10(sim), "--json", "firmware", "upgrade", "--yes", image)
    upgrade.wait_for_message("off and on")
    sim.command("power-cycle")
    result = upgrade.finish()
    assert (result.status, json.loads(result.out)["firmware"]) == (0, "1.3"), result


def test_ports_lists_the_port_without_disturbing_its_user(sim):
    watch = start(*on_com10(sim), "--json", "watch")
    watch.wait_for_lines(1)
    assert "COM10" in run("ports").out
    watch.wait_for_lines(5)
    assert watch.finish(signal.SIGINT).status == 0


def test_a_denied_open_names_another_program(sim):
    """Windows denies access to a port that is in use. Wine does so only for a lack of rights."""
    port = on_com10(sim)
    os.chmod(sim.port, 0)
    assert "in use by another program" in run(*port, "info", status=3).err
    os.chmod(sim.port, 0o600)
    run(*port, "info")


@pytest.mark.parametrize("scheme", ["", "rtu+tcp://"])
def test_a_gateway(start_sim, scheme):
    sim = start_sim("--listen", f"{scheme}0")
    run("--port", sim.port, "move", 1000)
    assert abs(sim.inspect()["position"] - 1000) <= 1


def test_a_recipe_and_the_line_ends_of_its_file(start_sim, tmp_path):
    sim, machine = start_sim("--node", "1,2", "--interface", "mb"), tmp_path / "line.rd6m"
    on_com10(sim)
    text = "[machine]\nport=COM10\n[axis a]\nnode=1\n[axis b]\nnode=2\n[recipe r]\na=900\nb=-700\n"
    machine.write_text(text, newline="\r\n")
    run("recipe", "run", machine, "r")
    assert [sim.inspect(node)["position"] for node in (1, 2)] == pytest.approx([900, -700], abs=1)
    run("recipe", "teach", machine, "here")
    assert b"[recipe here]" in machine.read_bytes() and b"\r\r" not in machine.read_bytes()


def test_the_journal_and_the_support_file(sim, tmp_path):
    port = on_com10(sim)
    sim.command("jam on")
    run(*port, "move", 4000000, status=1)
    assert "Following error" in run(*port, "events").out
    run(*port, "support", tmp_path / "support.zip")
    with zipfile.ZipFile(tmp_path / "support.zip") as archive:
        assert archive.testzip() is None and b"Following error" in archive.read("journal.txt")


def test_profibus(start_sim):
    sim = start_sim("--protocol", "profibus")
    run(*on_com10(sim), "--protocol", "profibus", "--yes", "move", 5000)
    assert abs(sim.inspect()["position"] - 5000) <= 1


def test_a_unidrive():
    with AnsiDrive() as drive:
        at = (*on_com10(drive), "--model", "ud78", "--node", "1.2", "--baud", 19200)
        assert run(*at, "get", "1.21").out.split() == ["1.21=-47.6"]
