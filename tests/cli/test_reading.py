"""info, status, watch and scan against pymodbus: right values, and nothing written."""

import re
import signal
import time

import pytest

from peers import unit
from peers.frames import seal


def test_info_gives_the_identity(rd6ctl, peer):
    assert rd6ctl.on(peer).json("info") == {
        "is_rd6": True,
        "model": "RD6 Profibus",
        "interface": "PB",
        "hardware": 3,
        "firmware": "1.2",
        "port": peer.port,
        "node": 1,
        "baud": 9600,
        "parity": "even",
        "stop_bits": 1,
        "echo": False,
    }


def test_json_keeps_quotes_and_accents_in_a_port_name(rd6ctl, peer, tmp_path):
    link = tmp_path / 'unità "1"\\\t'
    link.symlink_to(peer.port)
    assert rd6ctl.on(peer).json("--port", link, "info")["port"] == str(link)


def test_status_gives_every_value(rd6ctl, peer):
    peer.unit.position = 12272
    peer.unit.store(peer.unit.inputs, unit.ALARMS, [0x0081])
    peer.unit.store(peer.unit.inputs, unit.VELOCITY, [0xF830, 0xFFFF, 0xFFFD, 0xEC1A])
    reading = rd6ctl.on(peer).json("status")
    assert abs(reading.pop("time") - time.time()) < 600
    assert reading == {
        "position": 12272,
        "velocity_rpm": -2000,
        "following_error": -3,
        "motor_temperature_c": -20,
        "electronics_temperature_c": 26,
        "voltage_mv": 24100,
        "current_ma": 350,
        "alarms": ["machine-data-not-valid", "overcurrent"],
        "states": ["alarm"],
        "needs_preset": False,
    }


def test_status_as_text_has_units_and_explains_alarms(rd6ctl, peer):
    peer.unit.store(peer.unit.inputs, unit.ALARMS, [0x0041])
    peer.unit.store(peer.unit.inputs, unit.WRONG_LIST, [0, 1 << 7])
    result = rd6ctl.on(peer).ok("status")
    assert re.search(r"^Voltage +24\.1 +V$", result.out, re.MULTILINE)
    assert re.search(r"^Machine data not valid: \w", result.out, re.MULTILINE)
    assert "rejects its value of work-speed" in result.out
    assert "rd6ctl reset" in result.out
    assert result.err == ""


def test_an_undocumented_alarm_is_not_hidden(rd6ctl, peer):
    peer.unit.store(peer.unit.inputs, unit.ALARMS, [0x1040])
    assert rd6ctl.on(peer).json("status")["alarms"] == ["emergency", "bit-12"]


@pytest.mark.parametrize("value", [-1, 65535, 65536, -(2**31), 2**31 - 1])
def test_32_bit_values_are_read_right(rd6ctl, peer, value):
    peer.unit.position = value
    peer.unit.store(peer.unit.inputs, unit.FOLLOWING_ERROR, unit.to_words(value))
    (reading,) = rd6ctl.on(peer).ok("watch", "--count=1", "--json").json_lines()
    assert (reading["position"], reading["following_error"]) == (value, value)


def test_watch_prints_each_reading_once_and_in_order(rd6ctl, peer):
    peer.unit.counting = 1
    readings = rd6ctl.on(peer).ok("watch", "--count=10", "--json").json_lines()
    last = peer.unit.position
    assert [reading["position"] for reading in readings] == list(range(last - 9, last + 1))
    times = [reading["time"] for reading in readings]
    assert times == sorted(times)


def test_watch_as_text_has_a_heading_and_aligned_rows(rd6ctl, peer):
    peer.unit.position = -(2**31)
    heading, units, *rows = rd6ctl.on(peer).ok("watch", "--count=2").out.splitlines()
    assert len(rows) == 2
    assert rows[0][: heading.index("Position") + len("Position")].endswith(" -2147483648")
    assert units.split()[:3] == ["s", "pulses", "rpm"]


def test_watch_ends_after_its_duration(rd6ctl, peer):
    started = time.monotonic()
    assert rd6ctl.on(peer).ok("watch", "--duration", "0,2", "--json").json_lines()
    assert time.monotonic() - started >= 0.2


@pytest.mark.parametrize("line", ["info", "status", "watch --count 5", "scan --first"])
def test_looking_only_reads_and_only_documented_registers(rd6ctl, peer, line):
    rd6ctl.on(peer).ok(*line.split())
    assert peer.requests()
    assert all(request == seal(request[:6]) for request in peer.requests())
    assert peer.writes() == []
    assert not [frame for way, frame in peer.frames if way == "tx" and frame[1] & 0x80]


@pytest.mark.parametrize(
    "model, reason", [("other", "model code is 0x42"), ("rd5", "layout is different")]
)
def test_another_device_can_be_looked_at_with_a_warning(rd6ctl, start_peer, model, reason):
    peer = start_peer(model=model)
    peer.unit.position = 77
    info = rd6ctl.on(peer).ok("info", "--json")
    assert (info.json()["is_rd6"], info.json()["model"]) == (False, None)
    assert "not an RD6" in info.err and reason in info.err
    status = rd6ctl.on(peer).ok("status", "--json")
    assert status.json()["position"] == 77
    assert "not an RD6" in status.err


@pytest.mark.parametrize("command", ["status", "watch"])
def test_a_device_without_the_registers_gives_no_reading(rd6ctl, peer, command):
    peer.unit.validate = lambda function, address, count=1: False
    assert "exception 2" in rd6ctl.on(peer).fails(1, command)


def test_scan_prints_units_as_it_finds_them(rd6ctl, start_peer):
    peer = start_peer(nodes=(1, 3))
    peer.units[3].store(peer.units[3].inputs, unit.MODEL, [0x4200])
    scan = rd6ctl.on(peer, timeout_ms=300).start("scan")
    scan.wait_for_lines(2)
    result = scan.finish(signal.SIGINT)
    assert result.out.splitlines() == [
        "Node 1 at 9600-8E1: RD6 Profibus, hardware 3, firmware 1.2",
        "Node 3 at 9600-8E1: Not an RD6",
    ]
    assert result.status == -signal.SIGINT
    assert peer.writes() == []
