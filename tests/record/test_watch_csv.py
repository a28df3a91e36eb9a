"""watch --csv against pymodbus, read back with Python's own CSV reader."""

import csv
import resource
import signal

from harness.waiting import wait_until
from peers import unit


def rows_of(path):
    return list(csv.DictReader(path.read_text().splitlines())) if path.exists() else []


def test_the_columns_are_the_json_keys_with_the_same_values(rd6ctl, peer, tmp_path):
    peer.unit.position = -12272
    peer.unit.store(peer.unit.inputs, unit.ALARMS, [0x1081])
    path = tmp_path / "unità.csv"
    readings = rd6ctl.on(peer).ok("watch", "--count", 4, "--json", "--csv", path).json_lines()
    rows = rows_of(path)
    assert len(rows) == len(readings) == 4
    assert rows[0]["position"] == "-12272"
    assert rows[0]["alarms"] == "machine-data-not-valid overcurrent bit-12"
    for row, reading in zip(rows, readings):
        assert abs(float(row["time"]) - reading.pop("time")) < 0.001
        reading.pop("after_gap", None)
        assert reading.pop("needs_preset") is False  # of the axis, and not part of a trace
        for key, value in reading.items():
            assert row[key] == (" ".join(value) if isinstance(value, list) else str(value))
    assert peer.writes() == []


def test_a_dash_prints_the_trace(rd6ctl, peer):
    lines = rd6ctl.on(peer).ok("watch", "--count", 2, "--csv", "-").out.splitlines()
    assert [row["position"] for row in csv.DictReader(lines)] == ["0", "0"]
    assert "--json" in rd6ctl.on(peer).fails(2, "watch", "--json", "--csv", "-")


def test_a_missed_reading_is_a_gap_and_a_kill_loses_nothing(rd6ctl, sim, tmp_path):
    path = tmp_path / "trace.csv"
    watch = rd6ctl.on(sim).start("watch", "--csv", path)
    watch.wait_for_lines(4)
    sim.command("fault crc")
    wait_until(lambda: any(row["after_gap"] == "1" for row in rows_of(path)), "a gap")
    watch.finish(signal.SIGKILL)
    assert all(row["elapsed_s"] and row["voltage_mv"] != "0" for row in rows_of(path))


def test_a_file_that_cannot_grow_ends_the_watch(rd6ctl, peer, tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (600, 600))

    path = tmp_path / "trace.csv"
    result = rd6ctl.on(peer).run("watch", "--csv", path, preexec_fn=limit)
    assert result.status == 2 and "trace.csv" in result.err
    assert len(rows_of(path)) >= 2
    result = rd6ctl.on(peer).run("watch", "--csv", "/dev/full")
    assert result.status == 2 and "The disk is full" in result.err


def test_a_failed_connection_leaves_an_older_trace(rd6ctl, tmp_path):
    path = tmp_path / "trace.csv"
    path.write_text("yesterday")
    rd6ctl.fails(3, "--port", tmp_path / "absent", "watch", "--csv", path)
    assert path.read_text() == "yesterday"
