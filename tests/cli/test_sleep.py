"""A computer that sleeps or stalls: rd6ctl asks it not to, and keeps true times if it does."""

import os
import signal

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
