"""rd6ctl listen on a line that others talk on."""

import signal
import subprocess

from harness.waiting import PATIENCE_S, wait_until
from peers.frames import seal
from peers.tap import Tap
from peers.unit import ALARMS, EMERGENCY


def mbpoll(tap, options, *values):
    command = f"mbpoll -m rtu -b 9600 -P none -0 -1 -o 10 {options}".split()
    subprocess.run(
        [*command, tap.master_port, *values], capture_output=True, check=False, timeout=PATIENCE_S
    )


def hear_all(tap, listen, frames):
    """Ends the listening once `frames` more lines have come."""
    wait_until(lambda: sum('"FF"' not in line for line in listen.out) >= frames, "the frames")
    result = listen.finish(signal.SIGINT)
    assert result.status == 0
    assert tap.from_listener == b""
    return [frame for frame in result.json_lines() if frame["bytes"] != "FF"]


def test_mbpoll_and_pymodbus_are_decoded_and_nothing_is_sent(rd6ctl, peer):
    peer.unit.position = -65537
    with Tap(peer.port) as tap:
        listen = rd6ctl.on(tap, 10000).start("--json", "listen")
        tap.wait_for_listener()
        mbpoll(tap, "-t 3 -r 0 -c 4")
        mbpoll(tap, "-t 4 -r 43", "1", "0")
        mbpoll(tap, "-t 4 -r 42", "132")
        mbpoll(tap, "-t 4 -r 42", "196")
        mbpoll(tap, "-t 4 -r 30")
        frames = hear_all(tap, listen, 10)

    assert [bytes.fromhex(frame["bytes"]) for frame in frames] == [each for _, each in peer.frames]
    assert [frame["time"] for frame in frames] == sorted(frame["time"] for frame in frames)
    assert set(frames[0]) == {"time", "bytes", "text"}
    texts = [frame["text"] for frame in frames]
    assert texts[0] == "To node 1: Read Alarms … Position"
    assert "Alarms: Emergency; Position: -65537" in texts[1]
    assert "Write Target position: 65536" in texts[2]
    assert "Start" in texts[6]
    assert texts[7] == "From node 1: Acknowledged: Control word"
    assert "illegal data address" in texts[9]

    events = rd6ctl.ok("events").out
    assert "Alarm raised: Emergency" in events
    assert "Move from -65537 to 65536" in events


def test_stations_shows_each_node(rd6ctl, start_peer):
    peer = start_peer(nodes=(1, 5))
    peer.units[5].position, peer.units[5].inputs[ALARMS] = 1234, EMERGENCY
    with Tap(peer.port) as tap:
        listen = rd6ctl.on(tap).start("--json", "listen", "--stations")
        tap.wait_for_listener()
        mbpoll(tap, "-a 1 -t 3 -r 2 -c 2")
        mbpoll(tap, "-a 5 -t 3 -r 0 -c 4")
        wait_until(lambda: "1234" in "".join(listen.out), "the second node")
        nodes = {line["node"]: line for line in listen.finish(signal.SIGINT).json_lines()}
    assert (nodes[1]["position"], nodes[1]["alarms"], nodes[1]["target"]) == (0, None, None)
    assert (nodes[5]["position"], nodes[5]["alarms"]) == (1234, ["emergency"])


def test_the_log_keeps_every_byte(rd6ctl, tmp_path):
    transfer = b"C\x01\x01\xfe" + bytes(range(128)) + b"\xe8\x0a\x06"
    long_write = seal(bytes([9, 16, 1, 0, 0, 100, 200]) + bytes(200))
    with Tap() as tap:
        listen = rd6ctl.on(tap).start("--json", "--log", tmp_path / "log", "listen")
        tap.wait_for_listener()
        tap.send(transfer + long_write)
        wait_until(lambda: "node 9" in "".join(listen.out), "the long frame")
        frames = hear_all(tap, listen, 1)

    assert bytes.fromhex(frames[-1]["bytes"]) == long_write
    lines = [line for line in (tmp_path / "log").read_text().splitlines() if line[0] != "#"]
    fields = [line.split("\t") for line in lines]
    logged = b"".join(bytes.fromhex(field[4]) for field in fields)
    assert logged.lstrip(b"\xff") == transfer + long_write
    assert {field[1] for field in fields} == {"Rx"}
    assert fields[0][3] == "stray"


def test_the_log_is_complete_without_an_orderly_end(rd6ctl, tmp_path):
    log, request = tmp_path / "frames.txt", bytes.fromhex("01 04 00 00 00 01 31 CA")
    with Tap() as tap:
        listen = rd6ctl.on(tap).start("--baud", 115200, "--log", log, "listen")
        tap.wait_for_listener()
        tap.send(request * 150)
        wait_until(lambda: log.read_text().count("\trequest\t") == 150, "the log")
        wait_until(lambda: sum(" node 1" in line for line in listen.out) == 150, "the output")
        assert listen.finish(signal.SIGKILL).status == -signal.SIGKILL
    assert log.read_text().endswith("\n")


def test_the_demo_has_a_plc(rd6ctl):
    lines = rd6ctl.ok("--demo", "listen", "--count", 4).out.splitlines()
    assert len(lines) == 5
    assert lines[-1].startswith("Node 1: Position: ")


def test_a_silent_line_is_explained(rd6ctl):
    with Tap() as tap:
        assert "Nothing was heard" in rd6ctl.on(tap).ok("listen", "--duration", 0.1).err


def test_a_modbus_tcp_gateway_is_refused(rd6ctl, start_sim):
    assert "rtu+tcp://" in rd6ctl.on(start_sim("--listen", "0")).fails(2, "listen")


def test_a_serial_server_can_be_listened_to(rd6ctl, start_sim):
    sim = start_sim("--listen", "rtu+tcp://0")
    sim.command("position 777", "other-master 1 50")
    assert "Position: 777 pulses" in rd6ctl.on(sim).ok("listen", "--count", 6).out
