"""rd6ctl on the ANSI protocol, against a drive that shares no code with it, and against rd6-sim."""

import signal

import pytest

from harness.waiting import wait_until
from peers.ansi_drive import AnsiDrive


@pytest.fixture
def drive():
    with AnsiDrive() as started:
        yield started


def at(drive, node="1.2"):
    return ("--port", drive.port, "--model", "ud78", "--node", node, "--baud", 19200)


@pytest.mark.parametrize("echo", [False, True])
def test_reads(rd6ctl, drive, echo):
    drive.echo = echo
    drive.values["7.10"] = "+01.30"
    result = rd6ctl.ok(*at(drive), "get", "1.21", "7.10", "7.01")
    assert result.out.split() == ["1.21=-47.6", "7.10=1.30", "7.01=12.3"]
    assert "basic insulation" in result.err
    assert bytes.fromhex("04 31 31 32 32 30 31 32 31 05") in drive.requests
    assert '"7.10": 1.30' in rd6ctl.ok(*at(drive), "get", "--json").out
    assert "11.25  0: 4800. 1: 9600." in rd6ctl.ok(*at(drive), "get").out
    assert "no parameter 9.99" in rd6ctl.fails(1, *at(drive), "get", "9.99")

    info = rd6ctl.json(*at(drive), "info")
    assert (info["model"], info["firmware"], info["echo"]) == ("Unidrive UD78", "3.02", echo)
    drive.values.update({"10.01": "+0", "10.41": "+1", "10.20": "+026"})
    status = rd6ctl.json(*at(drive), "watch", "--count", 1, "--parameters", "1.21,9.99")
    assert [status[key] for key in ("7.01", "10.20", "1.21", "9.99")] == [12.3, 26, -47.6, None]
    assert (status["alarms"], status["states"]) == (["tripped"], ["auxiliary-supply"])
    assert drive.writes == []


def test_writes(rd6ctl, drive):
    drive.values["7.08"] = "+1.00"
    result = rd6ctl.ok(*at(drive), "set", "7.07=-0,5", "7.08=1.5", "7.10=1.30")
    assert drive.writes == ["7.07=-0.500", "7.08=+1.50", "7.10=+1.30"]
    assert "7.10 acts only after a reset" in result.err
    assert "Save at the drive's keypad" in result.err
    assert "0.01" in rd6ctl.fails(2, *at(drive), "set", "7.09=1", "7.08=1.505")
    assert len(drive.writes) == 3


def test_refusals_write_nothing(rd6ctl, drive):
    for words, cause in [
        ("set 6.30=1", "only at the keypad"),
        ("set 7.01=5", "read-only"),
        ("set 7.08=4.001", "0.000 to 4.000"),
        ("set 7.10=1.3", "two digits"),
        ("set 7.10=7.07", "protected"),
        ("set 7.25=1", "calibrate"),
        ("set 11.25=2", "set-port"),
        ("set 7.08=2 --save", "keypad"),
        ("get 7.1", "two digits"),
        ("calibrate", "--yes"),
        ("set-port 11.23=2.0 --yes", "1 to 9"),
        ("axis", "no axis"),
        ("profibus", "no Profibus"),
        ("stop", "cannot start or stop"),
        ("emergency", "cannot start or stop"),
        ("reset", "cannot start or stop"),
    ]:
        assert cause in rd6ctl.fails(2, *at(drive), *words.split()), words
    for node in ("0.0", "1.0", "0.1", "12", "1.10"):
        assert "GROUP.UNIT" in rd6ctl.fails(2, *at(drive, node), "info")

    drive.values["10.02"] = "+1"
    assert "is running" in rd6ctl.fails(1, *at(drive), "set", "7.08=2")
    assert "is running" in rd6ctl.fails(1, *at(drive), "calibrate", "--yes")
    del drive.values["10.02"]
    assert "does not report" in rd6ctl.fails(1, *at(drive), "set", "7.08=2")
    drive.values.update({"10.02": "+0", "7.31": "+0"})
    assert "7.31" in rd6ctl.fails(1, *at(drive), "set", "7.08=2")
    assert drive.writes == []


def test_backup_compare_restore_and_report(rd6ctl, drive, tmp_path):
    backup = tmp_path / "drive.rd6"
    del drive.values["7.26"]
    drive.values["7.10"] = "+01.30"
    rd6ctl.ok(*at(drive), "backup", backup)
    saved = dict(line.split("=") for line in backup.read_text().splitlines() if line[:1].isdigit())
    assert saved.keys() == drive.values.keys() - {"0.50"}
    assert (saved["7.10"], saved["1.21"]) == ("1.30", "-47.6")

    drive.values.update({"7.10": "+1.03", "1.21": "+5.0", "11.24": "+0", "3.02": "+9.0"})
    result = rd6ctl.run(*at(drive), "diff", backup)
    assert result.status == 1
    assert [line.split()[0] for line in result.out.splitlines() if line[:1].isdigit()] == [
        "7.10",
        "1.21",
        "11.24",
    ]
    result = rd6ctl.ok(*at(drive), "restore", backup)
    assert drive.writes == ["7.10=+1.30"]
    assert "1.21" in result.err and "11.24" in result.err

    rd6ctl.ok(*at(drive), "report", tmp_path / "drive.html")
    assert 'destination</td><td class="r">1.30<' in (tmp_path / "drive.html").read_text()


def test_a_cancelled_backup_keeps_the_old_file(rd6ctl, drive, tmp_path):
    backup = tmp_path / "drive.rd6"
    backup.write_text("old")
    running = rd6ctl.start(*at(drive), "backup", backup)
    wait_until(lambda: len(drive.requests) > 60, "the backup to begin")
    assert running.finish(signal.SIGINT).status == -signal.SIGINT
    assert backup.read_text() == "old"


def test_the_simulator_offers_the_drive(rd6ctl, start_sim):
    sim = start_sim("--model", "ud78")
    line = ("--port", sim.port, "--protocol", "ansi")
    assert rd6ctl.json(*line, "set-port", "11.25=2", "--yes")["baud"] == 19200
    assert "11.25 Baud rate changed from 0 to 2" in rd6ctl.ok("events").out
    found = rd6ctl.json(*line, "--baud", 19200, "scan", "--first")
    assert (found["node"], found["model"]) == (1.1, "Unidrive UD78")
    assert "Healthy" in rd6ctl.ok("--demo", "--model", "ud78", "status").out
