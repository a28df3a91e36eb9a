"""The journal from rd6ctl: watch, events, the report and the support file."""

import csv
import hashlib
import os
import resource
import shutil
import signal
import zipfile
from pathlib import Path

import pytest

from harness.waiting import wait_until

SAMPLE = Path(__file__).parent / "format-1"
MIB = 1024 * 1024


@pytest.fixture
def journal(tmp_path):
    return tmp_path / "data/rd6-setup/journal"


@pytest.fixture
def sample(journal):
    return next(shutil.copytree(SAMPLE, journal).iterdir())


def written(journal):
    return "".join(path.read_text() for path in journal.glob("*/*.log"))


def kinds(events):
    return [(event["event"], event["subject"]) for event in events["events"]]


def test_a_killed_watch_leaves_the_alarm_for_all_readers(rd6ctl, sim, journal, tmp_path):
    sim.command("position 1234")
    watch = rd6ctl.on(sim).start("watch")
    watch.wait_for_lines(6)
    sim.command("alarm overcurrent")
    wait_until(lambda: any("overcurrent" in p.read_text() for p in journal.glob("*/*.csv")), "rows")
    wait_until(lambda: "overcurrent" in written(journal), "the event")
    watch.finish(signal.SIGKILL)

    events = rd6ctl.on(sim).json("events")
    assert events == rd6ctl.json("events", "--since", "yesterday")
    alarm = events["events"][kinds(events).index(("alarm-raised", "overcurrent"))]
    rows = list(csv.DictReader(Path(alarm["readings"]).read_text().splitlines()))
    assert rows[0]["position"] == "1234" and "overcurrent" not in rows[0]["alarms"]

    rd6ctl.on(sim).ok("report", tmp_path / "report.html")
    report = (tmp_path / "report.html").read_text()
    assert "<b>Alarm raised: Overcurrent</b>" in report and "<svg" in report

    rd6ctl.on(sim).ok("support", tmp_path / "support.zip")
    with zipfile.ZipFile(tmp_path / "support.zip") as archive:
        archive.extractall(tmp_path / "support")
    files = {path.name: path.read_text() for path in (tmp_path / "support").iterdir()}
    assert "model: RD6" in files["identity.txt"] and "position: 1234" in files["identity.txt"]
    assert "Alarm raised: Overcurrent" in files["journal.txt"]
    assert files[Path(alarm["readings"]).name] == Path(alarm["readings"]).read_text()
    assert files["frames.txt"].count("\tTx\t") >= 25
    rd6ctl.on(sim).ok("diff", tmp_path / "support/parameters.rd6")
    assert sim.inspect()["writes"] == 0


def test_factory_units_on_two_ports_are_kept_apart(rd6ctl, start_sim):
    first, second = start_sim(), start_sim()
    first.command("alarm overcurrent")
    for line in (first, second):
        rd6ctl.on(line).ok("watch", "--count", 1)
    assert ("alarm-raised", "overcurrent") in kinds(rd6ctl.on(first).json("events"))
    assert {e["port"] for e in rd6ctl.on(second).json("events")["events"]} == {second.port}
    assert {e["port"] for e in rd6ctl.json("events")["events"]} == {first.port, second.port}


def test_a_file_that_cannot_grow_costs_only_the_last_record(rd6ctl, sim, journal):
    rd6ctl.on(sim).ok("watch", "--count", 1)
    before = rd6ctl.json("events")["events"]
    room = next(journal.glob("*/commands-*")).stat().st_size + 40

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    result = rd6ctl.on(sim).ok("watch", "--count", 3, "--json", preexec_fn=limit)
    assert len(result.json_lines()) == 3 and "The journal cannot be saved" in result.err
    rd6ctl.on(sim).ok("move", 100)
    result = rd6ctl.ok("events", "--json")
    assert result.json()["events"][: len(before)] == before
    assert ("move", None) in kinds(result.json()) and "1 line is damaged" in result.err


def test_format_1_opens(rd6ctl, sample, monkeypatch):
    monkeypatch.setenv("TZ", "CET-1")
    change, alarm, stall = rd6ctl.json("events")["events"]
    assert (change["subject"], change["before"], change["value"]) == ("kp", 80, 90)
    assert (alarm["time"], alarm["axis"], alarm["node"]) == (1772417647.12, "Guida d'entrata è", 3)
    assert Path(alarm["readings"]).parent == sample and "2.50" in stall["text"]
    assert rd6ctl.json("events", "--faults")["events"] == [alarm, stall]
    assert rd6ctl.json("events", "--since", "2026-03-02 03:14")["events"] == [alarm, stall]
    assert rd6ctl.json("events", "--since", "2026-03-03")["events"] == [stall]
    assert "2026-03-02 03:14:07.1  Guida d'entrata è  Alarm" in rd6ctl.ok("events").out
    for date in ("02/03/2026", "2026-02-30", ""):
        assert "is not a date" in rd6ctl.fails(2, "events", "--since", date)


def test_damaged_foreign_and_newer_files_cost_only_themselves(rd6ctl, sample):
    faults = sample / "faults-00000001.log"
    newer = "rd6-journal/2 more"
    newer += " " + hashlib.sha256(newer.encode()).hexdigest()[:8]
    faults.write_bytes(b"\0\xff" * 99 + faults.read_bytes().replace(b"512", b"513"))
    (sample / "faults-00000002.log").write_bytes(b"\x89PNG\0\0")
    (sample / "faults-00000003.log").write_text(newer)
    (sample / "notes.txt").write_text("mine")
    result = rd6ctl.ok("events", "--json")
    assert kinds(result.json()) == [("parameter", "kp"), ("alarm-raised", "overcurrent")]
    assert "1.log:1: 2 lines are damaged" in result.err and "2.log:1: 1 line" in result.err
    assert "3.log:1: Records from a newer version" in result.err and "notes" not in result.err


def test_old_readings_go_first_and_foreign_files_stay(rd6ctl, sim, journal):
    old = [journal / f"axis{a}/readings-{n}.csv" for a in range(20) for n in range(10, 30)]
    for age, path in enumerate([*old, journal / "axis19/notes.txt"]):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
        os.truncate(path, MIB)
        os.utime(path, (1e9 - age, 1e9 - age))
    rd6ctl.on(sim).ok("watch", "--count", 1)
    assert [path.exists() for path in old[:20]] == [True] * 16 + [False] * 4
    assert sum(path.exists() for path in old) == 255
    assert [path.name for path in (journal / "axis19").iterdir()] == ["notes.txt"]


def test_the_demo_neither_writes_nor_lists_the_journal(rd6ctl, sample, journal):
    before = written(journal)
    rd6ctl.ok("--demo", "watch", "--count", 2)
    assert rd6ctl.json("--demo", "events") == {"events": []}
    assert written(journal) == before


def test_a_support_file_needs_no_answer(rd6ctl, sample, sim, tmp_path):
    sim.command("cable out")
    assert "Warning" in rd6ctl.on(sim, 20).ok("support", tmp_path / "s.zip").err
    with zipfile.ZipFile(tmp_path / "s.zip") as archive:
        assert b"Overcurrent" in archive.read("journal.txt") and archive.read("frames.txt")
    assert "absent" in rd6ctl.fails(2, "support", tmp_path / "absent/s.zip")


def test_machine_watch_keeps_a_journal_for_each_axis(rd6ctl, start_sim, journal, tmp_path):
    line, machine = start_sim("--node", "1,2"), tmp_path / "line.rd6m"
    machine.write_text(
        f"[machine]\nport={line.port}\ntimeout=800\n[axis infeed]\nnode=1\n[axis lift]\nnode=2\n"
    )
    watch = rd6ctl.start("machine", "watch", machine)
    watch.wait_for_lines(4)
    line.command("node 2 alarm overcurrent")
    wait_until(lambda: "overcurrent" in written(journal), "the event")
    watch.finish(signal.SIGINT)
    for axis, count in (("infeed", 0), ("lift", 1)):
        events = rd6ctl.json("--machine", machine, "--axis", axis, "events")["events"]
        assert events[0]["event"] == "connected"
        assert [e["axis"] for e in events if e["subject"] == "overcurrent"] == [axis] * count
    rd6ctl.ok("machine", "report", machine, tmp_path / "report.html")
    assert (tmp_path / "report.html").read_text().count("<b>Alarm raised: Overcurrent</b>") == 1
