"""rd6-sim on its pseudo-terminal, with masters that we did not write."""

import json
import os
import signal
import subprocess
from pathlib import Path

import pytest
import serial
from pymodbus.client import ModbusSerialClient

from harness.programs import RD6_SIM, Running
from harness.waiting import PATIENCE_S, wait_until

READ_POSITION = bytes.fromhex("01 04 00 02 00 02 D0 0B")
POSITION_12272 = bytes.fromhex("01 04 04 00 00 2F F0 E7 F0")


def mbpoll(port, options, *values, baud=9600, parity="even", timeout_s=10):
    """The values that mbpoll read, or None if it failed."""
    line = f"mbpoll -m rtu -b {baud} -P {parity} -o {timeout_s} -0 -1 -B {options}".split()
    run = subprocess.run([*line, port, "--", *map(str, values)], capture_output=True, text=True)
    rows = [row.split() for row in run.stdout.splitlines() if row.startswith("[")]
    return [int(row[1]) for row in rows] if run.returncode == 0 else None


def run_sim(*options, commands=""):
    running = Running([RD6_SIM, *map(str, options)], stdin=subprocess.PIPE)
    try:
        with running.process.stdin as console:
            console.write(commands)
        return running.finish()
    finally:
        running.kill()


def test_mbpoll_reads_and_moves_the_unit(sim):
    assert mbpoll(sim.port, "-t 3 -r 0") == [0x40]
    assert mbpoll(sim.port, "-t 4 -r 41", 2, 0x8C) == []
    assert mbpoll(sim.port, "-t 4:int -r 43", -1500) == []
    assert mbpoll(sim.port, "-t 4 -r 42", 0xC4) == []
    wait_until(lambda: not sim.inspect()["moving"], "the end of the move")
    assert mbpoll(sim.port, "-t 3:int -r 2") == [-1500]


def test_pymodbus_reads_and_writes_each_node(start_sim):
    sim = start_sim("--node", "3,247", "--interface", "mb")
    with ModbusSerialClient(sim.port, baudrate=9600, timeout=PATIENCE_S, strict=False) as client:
        assert client.read_input_registers(0x0F, 3, slave=247).registers == [247, 0x0102, 0x1001]
        assert not client.write_registers(7, [20, 30], slave=3).isError()
        assert client.read_holding_registers(7, 2, slave=3).registers == [20, 30]
        assert client.read_holding_registers(7, 2, slave=247).registers == [10, 10]
        assert client.read_holding_registers(0x15, 1, slave=3).exception_code == 2


def test_a_wrong_rate_or_parity_gets_no_answer(sim):
    sim.command("line 19200 odd")
    assert mbpoll(sim.port, "-t 3 -r 0", parity="odd", timeout_s=0.1) is None
    assert mbpoll(sim.port, "-t 3 -r 0", baud=19200, timeout_s=0.1) is None
    assert sim.inspect()["requests"] == 0
    assert mbpoll(sim.port, "-t 3 -r 0", baud=19200, parity="odd") == [0x40]


def test_the_adapter_returns_behind_the_same_link(sim):
    sim.command("position 12272")
    with serial.Serial(sim.port, 9600, parity="E", timeout=PATIENCE_S) as port:
        sim.command("adapter out")
        assert not os.path.lexists(sim.port)
        with pytest.raises(serial.SerialException):
            port.read(1)
        sim.command("adapter in")
    with serial.Serial(sim.port, 9600, parity="E", timeout=PATIENCE_S) as port:
        port.write(READ_POSITION)
        assert port.read(9) == POSITION_12272


def test_each_command_is_answered_by_one_line():
    lines = ["position 7\r", "dance", "", "x" * 5000, "help", "inspect 2", "inspect", "quit"]
    result = run_sim(commands="\n".join(lines))
    port, *answers = result.out.splitlines()
    assert port.startswith("/dev/pts/")
    assert json.loads(answers.pop(6))["position"] == 7
    words = [answer.split(":")[0] for answer in answers]
    assert words == ["ok", "error", "error", "error", "ok", "error", "ok"]
    assert "power-cycle" in result.err
    assert result.status == 0


def test_it_sleeps_without_input_or_client_and_removes_its_link(tmp_path):
    link = tmp_path / "port"
    link.symlink_to("left-by-a-crash")
    running = Running([RD6_SIM, "--link", str(link)])
    try:
        wait_until(lambda: running.out, "the port")
        assert running.out == [f"{link}\n"]
        assert mbpoll(link, "-t 3 -r 0") == [0x40]
        status = Path(f"/proc/{running.process.pid}/status")
        wait_until(lambda: "(sleeping)" in status.read_text(), "rd6-sim to sleep")
        assert running.finish(signal.SIGTERM).status == 0
    finally:
        running.kill()
    assert not link.is_symlink()


def test_the_link_never_replaces_a_file(tmp_path):
    notes = tmp_path / "notes"
    notes.write_text("mine")
    result = run_sim("--link", notes)
    assert (result.status, notes.read_text()) == (3, "mine")
    assert "not a symbolic link" in result.err


@pytest.mark.parametrize(
    "option, cause",
    [
        ("--node=248", "1 to 247"),
        ("--node=1,1", "twice"),
        ("--node=", "number"),
        ("--interface=usb", "pb, mb"),
        ("--fast", "--fast"),
        ("fast", "--help"),
    ],
)
def test_bad_options_are_named(option, cause):
    result = run_sim(option)
    assert (result.status, result.out) == (2, "")
    assert cause in result.err
