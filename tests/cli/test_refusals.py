"""When rd6ctl must not write, and what it says when a halt did not arrive. Against pymodbus."""

import os
import select

import pytest

from peers import unit
from peers.frames import seal
from peers.relay import FAULTS
from peers.unit import CONTROL, EXTRA, NO_EMERGENCY, RUN

ACCELERATION = 0x07
WRITING = ["move 5000", "jog + --step", "set kp=70", "preset 5", "reset"]
UNCONFIRMED = "The halt was not confirmed; the axis may still be moving"


@pytest.fixture
def odd_peer(peer):
    """A unit with the acceleration of the example in Lika's guide, which is above the maximum."""
    peer.unit.store(peer.unit.holding, ACCELERATION, [1000])
    return peer


@pytest.fixture
def twin(start_peer, relay):
    """A second unit at the same address, which replies just after the first."""
    second = start_peer()
    second.unit.position = 777
    line = os.open(second.port, os.O_RDWR | os.O_NOCTTY)

    def both(request, forward):
        os.write(line, request)
        assert select.select([line], [], [], 30)[0]
        return [forward(request) + os.read(line, 256)]

    relay.usual = both
    yield second
    relay.unplug()
    os.close(line)


@pytest.fixture
def other_master(relay):
    """A PLC that reads the unit's position after each of our requests."""
    theirs = seal(bytes.fromhex("01 04 00 02 00 02"))
    relay.usual = lambda request, forward: [forward(request) + theirs + forward(theirs)]


def test_unexpected_values_do_not_lock_out_reading(rd6ctl, odd_peer, tmp_path):
    got = rd6ctl.on(odd_peer).ok("get", "acceleration")
    assert got.out == "acceleration=1000\n" and "unexpected values" in got.err
    rd6ctl.on(odd_peer).ok("backup", tmp_path / "unit.rd6")
    assert "acceleration=1000" in (tmp_path / "unit.rd6").read_text()
    (tmp_path / "wanted.rd6").write_text("[rd6]\nformat=1\n[parameters]\nacceleration=20\n")
    differences = rd6ctl.on(odd_peer).run("--json", "diff", tmp_path / "wanted.rd6").json()
    assert differences == {"differences": {"acceleration": {"file": 20, "unit": 1000}}}
    rd6ctl.on(odd_peer).ok("report", tmp_path / "unit.html")
    assert "1000" in (tmp_path / "unit.html").read_text()
    assert odd_peer.writes() == []


def test_a_units_own_backup_can_be_compared_whatever_it_holds(rd6ctl, odd_peer, tmp_path):
    machine, backup = tmp_path / "line.rd6m", tmp_path / "lift.rd6"
    machine.write_text("[machine]\nformat=1\n[axis lift]\nnode=1\n")
    rd6ctl.on(odd_peer).ok("backup", backup)
    assert "same values" in rd6ctl.on(odd_peer).ok("diff", backup).out
    assert "same values" in rd6ctl.on(odd_peer).ok("machine", "diff", machine, tmp_path).out

    odd_peer.unit.store(odd_peer.unit.holding, ACCELERATION, [20])
    corrected = rd6ctl.on(odd_peer).run("--json", "diff", backup)
    assert corrected.json() == {"differences": {"acceleration": {"file": 1000, "unit": 20}}}
    assert corrected.status == 2 and "1 to 500" in corrected.err


def test_unexpected_values_need_assume_rd6_for_writing(rd6ctl, odd_peer):
    for line in WRITING + ["emergency"]:
        assert "--assume-rd6" in rd6ctl.on(odd_peer).fails(1, *line.split())
    assert odd_peer.writes() == []
    rd6ctl.on(odd_peer).ok("--assume-rd6", "emergency")
    rd6ctl.on(odd_peer).ok("--assume-rd6", "set", "acceleration=20")
    assert odd_peer.unit.holding[ACCELERATION] == 20
    assert rd6ctl.on(odd_peer).json("info")["is_rd6"]


@pytest.mark.parametrize("model_word", [0x4207, 0x1183])
def test_assume_rd6_does_not_apply_to_another_model_code(rd6ctl, peer, model_word):
    peer.unit.store(peer.unit.inputs, unit.MODEL, [model_word])
    message = rd6ctl.on(peer).fails(1, "--assume-rd6", "move", 5)
    assert "not an RD6" in message and "--assume-rd6" not in message
    assert peer.writes() == []


@pytest.mark.parametrize(
    "line",
    [
        "preset 5",
        "defaults",
        "save",
        "set code-sequence=1",
        "set distance-per-revolution=2048 positive-delta=900 negative-delta=900",
        "restore reversed.rd6",
    ],
)
def test_the_zero_is_not_touched_while_the_plc_moves_the_axis(rd6ctl, peer, tmp_path, line):
    (tmp_path / "reversed.rd6").write_text("[rd6]\nformat=1\n[parameters]\ncode-sequence=1\n")
    peer.unit.store(peer.unit.inputs, unit.ALARMS, [0])
    peer.unit._go(float("inf"), unit.WORK_SPEED)
    assert "The axis is moving" in rd6ctl.on(peer).fails(1, *line.split(), cwd=tmp_path)
    assert peer.writes() == [] and peer.unit.moving


def test_two_units_at_one_address_get_nothing_but_a_halt(rd6ctl, peer, relay, twin):
    for line in WRITING:
        assert "share one node address" in rd6ctl.on(relay).fails(1, *line.split())
    assert peer.writes() == twin.writes() == []
    assert "share one node address" in rd6ctl.on(relay).ok("status").err


def test_a_unit_with_another_master_gets_nothing_but_a_halt(rd6ctl, peer, relay, other_master):
    for line in WRITING:
        assert "Another master" in rd6ctl.on(relay).fails(1, *line.split())
    assert peer.writes() == []

    for halt, bit in (("stop", RUN), ("emergency", NO_EMERGENCY)):
        peer.unit.store(peer.unit.inputs, unit.ALARMS, [0])
        peer.unit.store(peer.unit.holding, CONTROL, [RUN | NO_EMERGENCY])
        peer.unit._go(float("inf"), unit.WORK_SPEED)
        assert "Another master" in rd6ctl.on(relay).ok(halt).err
        assert not peer.unit.moving and not peer.unit.holding[CONTROL] & bit
        assert peer.unit.holding[EXTRA] == 0


@pytest.mark.parametrize("halt", ["stop", "emergency"])
@pytest.mark.parametrize("fails_at", ["connecting", "the first write"])
def test_a_halt_that_did_not_arrive_promises_no_watchdog(rd6ctl, peer, relay, halt, fails_at):
    def cut(request, forward):
        relay.usual = FAULTS["lost-request"]
        return []

    relay.plan(cut, when=lambda request: fails_at == "connecting" or request[1] in (6, 16))
    message = rd6ctl.on(relay, 150).fails(3, halt)
    assert message.count(UNCONFIRMED) == 1 and "watchdog" not in message
    assert peer.writes() == []
