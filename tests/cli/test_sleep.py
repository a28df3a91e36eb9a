"""A computer that sleeps or stalls: rd6ctl asks it not to, and keeps true times if it does."""

import csv
import json
import os
import signal
import time

import pytest

from harness.programs import BUILD, environment
from harness.waiting import wait_until

CLOCK = os.environ.get("RD6_SLEEPING_CLOCK", str(BUILD / "tests/cli/libsleeping-clock.so"))
HOUR_S = 3600


@pytest.fixture
def laptop(tmp_path):
    """The environment for a program, and a function that lets its computer sleep for an hour."""
    slept = tmp_path / "slept"
    slept.touch()
    variables = dict(environment(), LD_PRELOAD=CLOCK, SLEPT_FILE=str(slept))
    variables["ASAN_OPTIONS"] += ":verify_asan_link_order=0"
    return variables, lambda: os.truncate(slept, slept.stat().st_size + HOUR_S)


@pytest.mark.parametrize("line", ["jog + --for 600", "move 100000000", "watch"])
def test_sleep_is_inhibited_while_we_hold_control_or_record(rd6ctl, peer, sleep_lock, line):
    running = rd6ctl.on(peer).start(*line.split())
    wait_until(lambda: sleep_lock.exists() and "sleep" in sleep_lock.read_text(), "a sleep lock")
    running.finish(signal.SIGTERM)
    wait_until(lambda: not sleep_lock.exists(), "the end of the sleep lock")


def test_watch_has_true_times_and_a_gap_after_a_sleep(rd6ctl, peer, laptop, tmp_path):
    variables, sleep_an_hour = laptop
    trace = tmp_path / "trace.csv"
    began = time.time()
    watch = rd6ctl.on(peer).start("watch", "--json", "--csv", trace, env=variables)
    watch.wait_for_lines(2)
    sleep_an_hour()
    wait_until(lambda: json.loads(watch.out[-1])["time"] > began + HOUR_S, "a later time")
    readings = watch.finish(signal.SIGINT).json_lines()
    first = next(at for at, reading in enumerate(readings) if reading["time"] > began + HOUR_S)
    assert readings[first]["after_gap"]
    assert readings[-1]["time"] <= time.time() + HOUR_S

    rows = list(csv.DictReader(trace.read_text(encoding="utf-8-sig").splitlines()))
    assert float(rows[first]["time"]) - float(rows[first - 1]["time"]) >= HOUR_S
    assert rows[first]["after_gap"] == "1"


def test_a_reply_that_waited_through_a_stall_gets_no_later_time(rd6ctl, peer, relay):
    def stall(request, forward):
        reply = forward(request)
        watch.process.send_signal(signal.SIGSTOP)
        os.waitid(os.P_PID, watch.process.pid, os.WSTOPPED)
        peer.unit.position = 99
        return [reply]

    watch = rd6ctl.on(relay, 300).start("watch", "--json")
    watch.wait_for_lines(2)
    relay.plan(stall)
    wait_until(lambda: peer.unit.position == 99, "the stall")
    time.sleep(1.2)
    resumed = time.time()
    watch.process.send_signal(signal.SIGCONT)
    wait_until(lambda: json.loads(watch.out[-1])["position"] == 99, "a new reading")
    readings = watch.finish(signal.SIGINT).json_lines()
    later = [reading for reading in readings if reading["time"] > resumed - 0.5]
    assert {reading["position"] for reading in later} == {99}
    assert later[0]["after_gap"]


def test_a_jog_does_not_go_on_after_a_sleep(rd6ctl, peer, laptop):
    variables, sleep_an_hour = laptop
    jog = rd6ctl.on(peer).start("jog", "+", "--for", 600, env=variables)
    wait_until(lambda: peer.unit.moving, "the jog")
    sleep_an_hour()
    assert "ended early" in jog.finish().err
    assert not peer.unit.moving


def test_a_computer_that_slept_earlier_keeps_its_timeouts(rd6ctl, peer, laptop):
    variables, sleep_an_hour = laptop
    sleep_an_hour()
    assert "does not answer" in rd6ctl.on(peer, 30).fails(3, "--node", 2, "status", env=variables)
