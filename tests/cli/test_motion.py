"""move, jog, stop, emergency and reset against pymodbus: the very frames that reach the unit."""

import pytest

from harness.waiting import wait_until
from peers import unit
from peers.unit import CONTROL, EXTRA, TARGET

# With the watchdog's bit 8 set throughout.
TAKE_IN_EMERGENCY = [(EXTRA, [0x0002, 0x0100])]
RESET_EMERGENCY = [(CONTROL, [0x0180]), (CONTROL, [0x0188]), (CONTROL, [0x0180])]
HAND_BACK = [(CONTROL, [0x0180]), (CONTROL, [0x0080]), (EXTRA, [0x0000])]
RELEASED_EMERGENCY = "The unit was in emergency. This command has released the emergency.\n"
TOO_FAST = (
    "Warning: The limit switches are not set, so they do not protect the machine. "
    "The axis moves at 2000 rpm. For a slow speed, run: rd6ctl set work-speed=60\n"
)


def changes(peer):
    """The writes, less those that repeat the one before."""
    writes = peer.writes()
    return [write for write, before in zip(writes, [None] + writes) if write != before]


def control_words(*words):
    return [(CONTROL, [word]) for word in words]


def test_move_takes_control_goes_there_and_hands_back(rd6ctl, peer):
    result = rd6ctl.on(peer).ok("move", "12272")
    assert result.out == "The axis is stopped at 12272 pulses.\n"
    assert result.err == TOO_FAST + RELEASED_EMERGENCY
    start = [(TARGET, [0x0000, 0x2FF0]), *control_words(0x0184, 0x01C4, 0x0184)]
    assert changes(peer) == TAKE_IN_EMERGENCY + RESET_EMERGENCY + start + HAND_BACK


@pytest.mark.parametrize(
    "target, data",
    [
        (-1, "FF FF FF FF"),
        (65535, "00 00 FF FF"),
        (65536, "00 01 00 00"),
        (134213631, "07 FF EF FF"),
        (-134213631, "F8 00 10 01"),
    ],
)
def test_a_target_is_written_in_one_frame_high_word_first(rd6ctl, peer, target, data):
    peer.unit.position = target - 100 if target > 0 else target + 100
    assert rd6ctl.on(peer).json("move", target)["position"] == target
    frames = [frame[:-2] for frame in peer.requests() if frame[1] in (6, 16) and frame[3] >= TARGET]
    assert frames == [bytes.fromhex(f"01 10 00 2B 00 02 04 {data}")]


@pytest.mark.parametrize("target", [134213632, -134213632, 2**32])
def test_a_target_past_a_limit_switch_is_refused_with_nothing_written(rd6ctl, peer, target):
    assert "134213631" in rd6ctl.on(peer).fails(2, "move", target)
    assert peer.writes() == []


@pytest.mark.parametrize("line", ["move 5", "jog + --step", "jog - --for 1"])
def test_motion_is_refused_under_an_alarm_with_nothing_written(rd6ctl, peer, line):
    peer.unit.store(peer.unit.inputs, unit.ALARMS, [0x00C0])
    message = rd6ctl.on(peer).fails(1, *line.split())
    assert "Overcurrent" in message and "rd6ctl reset" in message
    assert peer.writes() == []


@pytest.mark.parametrize("model", ["rd5", "other"])
def test_nothing_is_written_to_another_device(rd6ctl, start_peer, model):
    peer = start_peer(model=model)
    for line in ("move 5", "jog + --step", "stop", "emergency", "reset"):
        assert "not an RD6" in rd6ctl.on(peer).fails(1, *line.split())
    assert peer.writes() == []


def test_an_alarm_ends_a_move_and_control_is_still_handed_back(rd6ctl, peer):
    move = rd6ctl.on(peer).start("move", 100_000_000)
    wait_until(lambda: peer.unit.moving, "the move")
    peer.unit.store(peer.unit.inputs, unit.ALARMS, [0x0440])
    result = move.finish()
    assert (result.status, result.out) == (1, "")
    assert "Undervoltage" in result.err
    assert changes(peer)[-3:] == HAND_BACK


@pytest.mark.parametrize("sign, word, position", [("+", 0x0195, 1000), ("-", 0x0196, -1000)])
def test_a_jog_step_is_one_edge(rd6ctl, peer, sign, word, position):
    assert rd6ctl.on(peer).json("jog", sign, "--step")["position"] == position
    assert changes(peer)[4:8] == [(0x2B, [0, 0])] + control_words(0x0194, word, 0x0194)
    assert sum(peer.unit.edges[:2]) == 1


@pytest.mark.parametrize("sign, word, direction", [("+", 0x0185, 1), ("-", 0x0186, -1)])
def test_a_timed_jog_holds_its_bit_for_that_long(rd6ctl, peer, sign, word, direction):
    position = rd6ctl.on(peer).json("jog", sign, "--for", "0.2")["position"]
    assert position * direction >= 0.2 * 2000 / 60 * 4096
    assert changes(peer)[4] == (0x2B, [0, 0])
    assert changes(peer)[5:] == control_words(0x0184, word, 0x0184) + HAND_BACK


def test_stop_allows_no_motion_and_causes_no_emergency(rd6ctl, peer):
    peer.unit.store(peer.unit.inputs, unit.ALARMS, [0])
    assert rd6ctl.on(peer).json("stop")["alarms"] == []
    assert changes(peer) == [(EXTRA, [0x0002, 0x0180])] + HAND_BACK


def test_emergency_is_the_first_write_and_is_never_released(rd6ctl, peer):
    peer.unit.store(peer.unit.inputs, unit.ALARMS, [0])
    assert rd6ctl.on(peer).json("emergency")["alarms"] == ["emergency"]
    assert peer.writes()[0] == TAKE_IN_EMERGENCY[0]
    assert changes(peer)[-2:] == [(CONTROL, [0x0000]), (EXTRA, [0x0000])]
    assert peer.unit.edges[7] == 0


@pytest.mark.parametrize("line", ["move 5", "jog + --step"])
def test_motion_says_so_only_if_it_left_the_emergency(rd6ctl, peer, line):
    rd6ctl.on(peer).ok("set", "positive-delta=100000", "negative-delta=100000")
    rd6ctl.on(peer).ok("emergency")
    assert rd6ctl.on(peer).ok(*line.split()).err == RELEASED_EMERGENCY
    assert rd6ctl.on(peer).ok(*line.split()).err == ""


def test_reset_clears_the_alarms_with_one_edge_and_allows_no_motion(rd6ctl, peer):
    peer.unit.store(peer.unit.inputs, unit.ALARMS, [0x00C0])
    assert rd6ctl.on(peer).json("reset")["alarms"] == []
    assert changes(peer) == TAKE_IN_EMERGENCY + RESET_EMERGENCY + HAND_BACK[1:]


def test_reset_names_an_alarm_that_remains(rd6ctl, peer):
    peer.unit.causes = 0x0200
    peer.unit.store(peer.unit.inputs, unit.ALARMS, [0x0240])
    assert "Motor overtemperature" in rd6ctl.on(peer).fails(1, "reset")
    assert peer.unit.holding[EXTRA] == 0
