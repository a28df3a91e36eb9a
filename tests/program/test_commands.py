"""rd6ctl program check and program run, against pymodbus and rd6-sim."""

import signal
from pathlib import Path

import pytest

from harness.waiting import wait_until
from peers.unit import ALARMS, CONTROL, EXTRA, RUN, TARGET, WATCHDOG, from_words

EXAMPLES = Path(__file__).resolve().parents[2] / "data/examples"
START_BIT = 6
STEPS = """
[step 1]
position=4096
wait=0,1
[step 3]
position=999999999
enabled=no
[step 7]
name=Clamp "A"
position=-512
"""


@pytest.fixture
def prg(tmp_path):
    def write(head="", steps=STEPS):
        path = tmp_path / "guide.prg"
        path.write_text(f"[program]\n{head}\n{steps}")
        return path

    return write


def targets(peer):
    return [from_words(*values) for address, values in peer.writes() if address == TARGET]


def is_handed_back(unit):
    return not (unit.moving or unit.holding[EXTRA] or unit.holding[CONTROL] & (RUN | WATCHDOG))


def test_check_needs_no_unit(rd6ctl, prg):
    assert rd6ctl.json("program", "check", prg("loop=yes")) == {
        "loop": True,
        "steps": [
            {"position": 4096, "wait": 0.1, "enabled": True},
            {"position": 999999999, "wait": 0, "enabled": False},
            {"position": -512, "wait": 0, "enabled": True, "name": 'Clamp "A"'},
        ],
    }


@pytest.mark.parametrize("name", ["changeover.prg", "run-in.prg"])
def test_the_examples_fit_a_factory_unit_and_check_writes_nothing(rd6ctl, peer, name):
    assert "A cycle takes about" in rd6ctl.on(peer).ok("program", "check", EXAMPLES / name).out
    assert not peer.writes()


def test_a_bad_file_is_named_before_any_port_is_needed(rd6ctl, prg):
    path = prg(steps="[step 1]\nposition=1.500")
    assert f"{path}:4:" in rd6ctl.fails(2, "program", "run", path)


def test_likas_own_file_is_explained(rd6ctl, tmp_path):
    path = tmp_path / "lika.prg"
    path.write_bytes(bytes([0, 0xA0, 0, 0, 2, 0, 0, 0, 1]) * 4)
    assert "four steps" in rd6ctl.fails(2, "program", "check", path)


@pytest.mark.parametrize("command", ["check", "run"])
@pytest.mark.parametrize(
    "head, steps, words",
    [
        ("", STEPS + "[step 9]\nposition=134213632", "Step 9: The target 134213632"),
        ("distance-per-revolution=1024", STEPS, "--scaling convert"),
        ("", "[step 1]\nposition=1\nenabled=false", "no enabled step"),
    ],
    ids=["limit", "scaling", "disabled"],
)
def test_an_unfit_program_writes_nothing(rd6ctl, peer, prg, command, head, steps, words):
    assert words in rd6ctl.on(peer).fails(2, "program", command, prg(head, steps))
    assert not peer.writes()


def test_cycles_limit_a_loop(rd6ctl, peer, prg):
    result = rd6ctl.on(peer).json("program", "run", prg("loop=true"), "--cycles", 2)
    assert (result["cycles"], result["position"]) == (2, -512)
    assert targets(peer) == [4096, -512] * 2
    assert peer.unit.edges[START_BIT] == 4
    assert is_handed_back(peer.unit)


@pytest.mark.parametrize("how, target", [("convert", 400), ("keep", 100)])
def test_the_user_resolves_another_scaling(rd6ctl, peer, prg, how, target):
    path = prg("distance-per-revolution=1024", "[step 1]\nposition=100")
    rd6ctl.on(peer).ok("program", "run", path, "--scaling", how)
    assert targets(peer) == [target]


def test_a_loop_runs_until_it_is_interrupted(rd6ctl, peer, prg):
    running = rd6ctl.on(peer).start("program", "run", prg("loop=true"))
    running.wait_for_message("Cycle 3")
    result = running.finish(signal.SIGINT)
    assert result.status == -signal.SIGINT
    assert "cycles were completed" in result.err
    assert is_handed_back(peer.unit)


def test_an_alarm_in_a_wait_names_the_step(rd6ctl, peer, prg):
    path = prg(steps="[step 4]\nposition=64\nwait=600\n[step 5]\nposition=0")
    running = rd6ctl.on(peer).start("program", "run", path)
    wait_until(lambda: peer.unit.position == 64, "the arrival")
    peer.unit.store(peer.unit.inputs, ALARMS, [0x00C0])
    result = running.finish()
    assert result.status == 1
    assert "Step 4: Overcurrent" in result.err
    assert targets(peer) == [64]


def test_a_pulled_cable_names_the_step(rd6ctl, sim, prg):
    running = rd6ctl.on(sim, 300).start("program", "run", prg(steps="[step 1]\nposition=99999999"))
    running.wait_for_message("Cycle 1")
    sim.command("cable out")
    result = running.finish()
    assert result.status == 3
    assert "Step 1: " in result.err
