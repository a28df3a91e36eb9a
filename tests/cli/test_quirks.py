"""rd6ctl against an rd6-sim that takes the other readings of Lika's guide."""

import signal

import pytest

from harness.waiting import wait_until


def test_an_interrupted_move_does_not_resume_with_a_step(rd6ctl, sim):
    sim.command("quirk resumes", "quirk coasts", "position 90000000")
    move = rd6ctl.on(sim).start("move", 0)
    wait_until(lambda: sim.inspect()["moving"], "the move")
    move.finish(signal.SIGINT)
    stopped = sim.inspect()
    assert not stopped["moving"]
    rd6ctl.on(sim).ok("jog", "+", "--step")
    assert sim.inspect()["position"] == pytest.approx(stopped["position"] + 1000, abs=2)


def test_a_unit_without_negative_targets_can_be_jogged_and_zeroed(rd6ctl, sim):
    sim.command("quirk no-negative-target", "quirk checks-target", "position -5000")
    assert rd6ctl.on(sim).json("jog", "-", "--for", 0.1)["position"] < -5000
    rd6ctl.on(sim).ok("preset", 100)
    assert (sim.inspect()["position"], sim.inspect()["alarms"]) == (100, 0)


def test_what_is_saved_is_what_was_asked_for(rd6ctl, sim, tmp_path):
    wanted = tmp_path / "wanted.rd6"
    wanted.write_text("[parameters]\ndistance-per-revolution=4096\npositive-delta=50000\n")
    sim.command("parameter positive-delta 50000", "parameter negative-delta 60000")
    sim.command("parameter distance-per-revolution 1024", "range work-speed 1 2500")
    sim.command("quirk converts-deltas", "quirk ignores-defaults", "quirk lowers-edges")
    sim.command("busy 300 2")
    rd6ctl.on(sim).ok("restore", wanted, "--save")
    saved = sim.inspect()["flash"]
    assert (saved["distance-per-revolution"], saved["positive-delta"]) == (4096, 50000)

    assert "work-speed=2800 as wrong" in rd6ctl.on(sim).run("set", "work-speed=2800", "--save").err
    defaults = rd6ctl.on(sim).run("defaults")
    assert defaults.status == 1 and "are loaded" not in defaults.out
    assert sim.inspect()["flash"] == saved


def test_a_hunting_modbus_unit_without_register_0x29_is_zeroed_and_halted(rd6ctl, start_sim):
    sim = start_sim("--interface", "mb")
    sim.command("quirk extra-refused", "quirk hunts", "quirk follows-target")
    rd6ctl.on(sim).ok("preset", 7000)
    assert abs(sim.inspect()["shaft"]) <= 1
    sim.command("plc 90000000")
    rd6ctl.on(sim).ok("emergency")
    assert not sim.inspect()["moving"] and not sim.inspect()["control_word"] & 0x0180


def test_a_stall_fails_the_move_and_is_in_the_journal(rd6ctl, sim):
    sim.command("jam on")
    assert "did not arrive" in rd6ctl.on(sim).fails(1, "move", 300)
    assert "stall" in rd6ctl.ok("events").out.lower()
