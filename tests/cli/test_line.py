"""A bad line, made by a relay in front of pymodbus."""

import json
import signal
import time

import pytest

from harness.waiting import wait_until
from peers.frames import written_values
from peers.relay import FAULTS, exception, late, intact
from peers.unit import CONTROL, EXTRA, RUN, START, TARGET

SHORT_TIMEOUT_MS = 150


def start_watch(rd6ctl, relay):
    watch = rd6ctl.on(relay, SHORT_TIMEOUT_MS).start("watch", "--json")
    watch.wait_for_lines(1)
    return watch


def watch_through(rd6ctl, relay, fault):
    watch = start_watch(rd6ctl, relay)
    relay.plan(fault)
    relay.wait_for_planned_faults()
    handled = len(relay.request_times)
    wait_until(lambda: len(relay.request_times) > handled + 2, "polling to go on")
    watch.wait_for_lines(2)
    result = watch.finish(signal.SIGINT)
    assert result.status == 0
    return result


def writes_start(request):
    address, values = written_values(request) if request[1] == 6 else (None, [])
    return address == CONTROL and values[0] & START


def writes_target(request):
    return request[1] == 16 and request[3] == TARGET


@pytest.mark.parametrize(
    "kind, count",
    [
        ("lost-request", "Timeouts"),
        ("lost-reply", "Timeouts"),
        ("bad-crc", "CRC errors"),
        ("short", "CRC errors"),
        ("other-node", "Stray frames"),
    ],
)
def test_a_damaged_reply_is_a_counted_gap_and_no_value(rd6ctl, peer, relay, kind, count):
    peer.unit.position = 4711
    result = watch_through(rd6ctl, relay, FAULTS[kind])
    assert {reading["position"] for reading in result.json_lines()} == {4711}
    assert any(reading.get("after_gap") for reading in result.json_lines())
    assert f"{count}: " in result.err and f"{count}: 0." not in result.err


@pytest.mark.parametrize("kind", ["stray-before", "stray-after"])
def test_a_stray_byte_is_counted_and_damages_nothing(rd6ctl, peer, relay, kind):
    peer.unit.position = 4711
    relay.usual = FAULTS[kind]
    result = rd6ctl.on(relay).ok("watch", "--json", "--count=8")
    assert [reading["position"] for reading in result.json_lines()] == [4711] * 8
    assert "Timeouts: 0. CRC errors: 0." in result.err and "Stray frames: 0." not in result.err
    assert result.err.count("bias resistors") == 1


def test_a_late_reply_does_not_shift_later_readings(rd6ctl, peer, relay):
    peer.unit.counting = 1
    # Long after the timeout, so that it comes when the next request is already open.
    relay.plan(late(SHORT_TIMEOUT_MS / 1000 + 0.12), when=lambda request: request[5] == 7)
    result = rd6ctl.on(relay, SHORT_TIMEOUT_MS).ok("watch", "--json", "--count=6")
    assert result.json_lines()[-1]["position"] == peer.unit.position
    assert "Timeouts: 0." not in result.err


def test_a_reply_in_bursts_is_read_whole(rd6ctl, peer, relay):
    peer.unit.position = -70000
    relay.usual = FAULTS["bursts"]
    readings = rd6ctl.on(relay).ok("watch", "--json", "--count=3").json_lines()
    assert [reading["position"] for reading in readings] == [-70000] * 3


def test_an_echoing_adapter_is_detected_and_works(rd6ctl, peer, relay):
    relay.usual = FAULTS["echo"]
    assert rd6ctl.on(relay).json("info")["echo"] is True
    assert rd6ctl.on(relay).json("move", 300)["position"] == 300
    assert peer.unit.edges[6] == 1


def test_an_echo_with_no_unit_is_no_answer(rd6ctl, relay):
    relay.usual = FAULTS["echo-alone"]
    assert "does not answer" in rd6ctl.on(relay, 30).fails(3, "emergency")


def test_an_echo_of_a_write_is_no_acknowledgement(rd6ctl, peer, relay):
    relay.usual = FAULTS["echo"]
    relay.plan(FAULTS["echo-alone"], when=writes_start)
    assert rd6ctl.on(relay, SHORT_TIMEOUT_MS).json("move", 300)["position"] == 300
    relay.wait_for_planned_faults()
    assert peer.unit.edges[6] == 1


def test_a_target_that_was_acknowledged_but_not_taken_is_written_again(rd6ctl, peer, relay):
    relay.plan(FAULTS["false-ack"], when=writes_target)
    assert rd6ctl.on(relay).json("move", 300)["position"] == 300
    relay.wait_for_planned_faults()


@pytest.mark.parametrize("kind", ["lost-request", "lost-reply"])
def test_a_start_that_goes_unanswered_makes_one_edge(rd6ctl, peer, relay, kind):
    relay.plan(FAULTS[kind], when=writes_start)
    assert rd6ctl.on(relay, SHORT_TIMEOUT_MS).json("move", 300)["position"] == 300
    relay.wait_for_planned_faults()
    assert peer.unit.edges[6] == 1


def test_an_exception_is_named_with_its_register(rd6ctl, peer, relay):
    relay.usual = lambda request, forward: (exception(3) if writes_target(request) else intact)(
        request, forward
    )
    message = rd6ctl.on(relay).fails(1, "move", 300)
    assert "0x2B (Target position)" in message and "value" in message
    assert (peer.unit.edges[6], peer.unit.holding[EXTRA]) == (0, 0)


def test_replies_that_are_always_damaged_get_their_likely_causes(rd6ctl, relay):
    relay.usual = FAULTS["bad-crc"]
    message = rd6ctl.on(relay).fails(3, "status")
    assert "parity" in message and "termination" in message and "share one address" in message


def test_a_unit_that_is_deaf_after_each_reply_gets_a_pause_that_is_shown(rd6ctl, peer, relay):
    def deaf(request, forward):
        if relay.request_times[-1] - replied[-1] < 0.012:
            return []
        reply = forward(request)
        replied.append(time.monotonic())
        return [reply]

    replied = [0.0]
    relay.usual = deaf
    assert "needs a pause" in rd6ctl.on(relay, SHORT_TIMEOUT_MS).ok("watch", "--count=20").err
    assert rd6ctl.on(relay, SHORT_TIMEOUT_MS).json("info")["pause_ms"] > 4


def test_a_slow_unit_needs_only_a_longer_timeout(rd6ctl, relay):
    relay.usual = late(0.25)
    assert rd6ctl.on(relay, 2000).json("info")["is_rd6"] is True


def test_a_slow_unit_can_be_jogged(rd6ctl, peer, relay):
    def slow_under_run(request, forward):
        return [0.15 if peer.unit.holding[CONTROL] & RUN else 0.0, forward(request)]

    relay.usual = slow_under_run
    assert rd6ctl.on(relay).json("jog", "+", "--for", 0.1)["position"] > 0


def test_watch_resumes_after_a_silence_with_a_gap_and_no_burst(rd6ctl, peer, relay):
    watch = start_watch(rd6ctl, relay)
    relay.usual = FAULTS["lost-request"]
    watch.wait_for_message("The connection is lost")
    peer.unit.position = 99
    returned, asked = time.monotonic(), len(relay.request_times)
    relay.usual = intact
    wait_until(lambda: json.loads(watch.out[-1])["position"] == 99, "a new reading")
    watch.wait_for_lines(10)
    # No request may follow a reply sooner than 3.5 characters, which is 4.01 ms.
    assert len(relay.request_times) - asked <= (time.monotonic() - returned) / 0.004 + 2

    result = watch.finish(signal.SIGINT)
    assert next(line for line in result.json_lines() if line["position"] == 99)["after_gap"]
    assert "The unit answers again." in result.err
    assert peer.writes() == []
