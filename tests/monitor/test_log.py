"""rd6ctl --log against pymodbus, which keeps its own record of the bytes."""

import os
import re
import resource
import signal
from datetime import datetime, timezone

from harness.programs import environment
from harness.waiting import wait_until
from peers.relay import FAULTS, exception


def fields(log):
    return [line.split("\t") for line in log.read_text(encoding="utf-8").splitlines()]


def frames(log):
    """As the other end of the line sees them."""
    return [({"Tx": "rx", "Rx": "tx"}[row[1]], bytes.fromhex(row[4])) for row in fields(log)]


def test_the_log_of_a_move_holds_the_bytes_that_pymodbus_saw(rd6ctl, peer, tmp_path):
    log = tmp_path / "move log è.txt"
    log.write_text("an older log\n")
    rd6ctl.on(peer).ok("move", -500, "--log", log)

    assert frames(log) == peer.frames
    assert all(re.fullmatch(r"[0-9A-F]{2}( [0-9A-F]{2})+", row[4]) for row in fields(log))
    words = [row[5] for row in fields(log)]
    assert "Write Target position: -500" in words
    assert "Write control word: Start, Watchdog" in words
    assert any("Position: -500;" in text for text in words)


def test_times_carry_their_zone_and_replies_their_delay(rd6ctl, peer, tmp_path):
    log = tmp_path / "log.txt"
    before = datetime.now(timezone.utc).replace(microsecond=0)
    rd6ctl.on(peer).ok("info", "--log", log, env=dict(environment(), TZ="NST3:30"))

    request, reply = fields(log)[:2]
    sent, answered = (datetime.fromisoformat(row[0]) for row in (request, reply))
    assert request[0].endswith("-03:30")
    assert before <= sent <= answered <= datetime.now(timezone.utc)
    assert request[1:4] == ["Tx", "-", "request"]
    assert abs(float(reply[2]) - (answered - sent).total_seconds() * 1000) < 1.1


def test_a_scan_is_logged(rd6ctl, peer, tmp_path):
    log = tmp_path / "log.txt"
    rd6ctl.on(peer).ok("scan", "--first", "--log", log)
    assert frames(log) == peer.frames != []


def test_a_log_that_cannot_be_opened_leaves_the_port_alone(rd6ctl, peer, tmp_path):
    for path in (tmp_path / "missing" / "log.txt", tmp_path):
        assert str(path) in rd6ctl.on(peer).fails(2, "move", 100, "--log", path)
    assert "uses this file" in rd6ctl.on(peer).fails(2, "info", "--log", os.readlink(peer.port))
    assert "name of a file" in rd6ctl.on(peer).fails(2, "info", "--log", "-", cwd=tmp_path)
    assert peer.frames == []


def test_the_log_never_replaces_the_commands_own_file(rd6ctl, tmp_path):
    program = tmp_path / "a.prg"
    program.write_text("[program]\n")
    message = rd6ctl.fails(2, "program", "check", "a.prg", "--log", program, cwd=tmp_path)
    assert "uses this file" in message
    assert program.read_text() == "[program]\n"


def test_a_log_that_fails_is_reported_and_the_move_goes_on(rd6ctl, peer, tmp_path):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300))

    log = tmp_path / "log.txt"
    result = rd6ctl.on(peer).run("--json", "move", 4096, "--log", log, preexec_fn=limit_files)

    assert result.json()["position"] == 4096
    assert result.status == 2
    assert f"{log}: The file cannot be written" in result.err
    assert "The log is incomplete." in result.err


def test_faults_reach_the_file_while_the_command_runs(rd6ctl, relay, tmp_path):
    log = tmp_path / "log.txt"
    watch = rd6ctl.on(relay, timeout_ms=300).start("watch", "--log", log)
    for fault, words in (
        (FAULTS["bad-crc"], "\tDamaged reply on reading "),
        (FAULTS["lost-reply"], "\ttimeout\t-\tTimeout: no reply on reading "),
        (exception(4), "\texception\t01 84 04 42 C3\tException 4 (device failure) on reading"),
    ):
        watch.wait_for_lines(2)
        # After a timeout the parameters are read again too, with another function code.
        relay.plan(fault, when=lambda request: request[1] == 4)
        wait_until(lambda: words.encode() in log.read_bytes(), words)
    assert watch.finish(signal.SIGINT).status == 0
