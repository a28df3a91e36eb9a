"""rd6ctl against rd6-sim, where there are ramps, a watchdog, several units and a paced line."""

import json
import signal

import pytest

from harness.waiting import wait_until

FAR = 100_000_000


def test_move_returns_once_the_axis_has_arrived(rd6ctl, sim):
    reading = rd6ctl.on(sim).json("move", -2000)
    truth = sim.inspect()
    assert reading["position"] == pytest.approx(-2000, abs=1)
    assert truth["position"] == pytest.approx(-2000, abs=1)
    assert (truth["moving"], truth["extra_commands"], truth["alarms"]) == (False, 0, 0)
    assert (truth["undocumented"], truth["silence_violations"]) == (0, 0)


def test_only_the_addressed_unit_moves(rd6ctl, start_sim):
    sim = start_sim("--node", "1,2", "--interface", "mb")
    rd6ctl.on(sim).ok("--node", 2, "jog", "+", "--step")
    assert sim.inspect(2)["position"] == pytest.approx(1000, abs=1)
    assert (sim.inspect(1)["position"], sim.inspect(1)["writes"]) == (0, 0)


def test_a_jog_ends_at_the_limit_switch(rd6ctl, sim):
    sim.command("position 134213000")
    result = rd6ctl.on(sim).ok("jog", "+", "--for", 600, "--json")
    assert result.json()["position"] == pytest.approx(134213631, abs=1)
    assert "limit switch" in result.err


def test_a_jam_ends_a_move_with_its_alarm(rd6ctl, sim):
    sim.command("jam on")
    assert "Following error" in rd6ctl.on(sim).fails(1, "move", FAR)
    assert sim.inspect()["extra_commands"] == 0


def test_a_move_does_not_resume_after_a_power_cycle(rd6ctl, sim):
    move = rd6ctl.on(sim, 200).start("move", FAR)
    wait_until(lambda: sim.inspect()["moving"], "the move")
    sim.command("power-cycle")
    assert move.finish().status in (1, 3)
    truth = sim.inspect()
    assert (truth["moving"], truth["edges"][6], truth["extra_commands"]) == (False, 1, 0)


def test_a_pulled_cable_ends_a_move_and_says_what_was_left_undone(rd6ctl, sim):
    move = rd6ctl.on(sim, 200).start("move", FAR)
    wait_until(lambda: sim.inspect()["moving"], "the move")
    sim.command("cable out")
    result = move.finish()
    assert result.status == 3
    assert result.err.count("could not be returned") == 1
    assert not sim.inspect()["moving"]


def test_an_alarm_of_our_own_doing_is_reset_or_else_named(rd6ctl, sim):
    sim.command("quirk watchdog-in-save", "flash-pause 1100", "plc 0")
    assert "alarm" not in rd6ctl.on(sim).ok("save").err
    assert sim.inspect()["alarms"] == 0

    # A reset would clear this alarm too, which the user has not asked for.
    sim.command("alarm overcurrent")
    result = rd6ctl.on(sim).run("save")
    assert result.status == 1 and "rd6ctl reset" in result.err
    assert "raised an alarm that is still active: Watchdog" in result.err
    assert sim.inspect()["alarms"] == 0x08C0


def test_a_machine_command_names_an_alarm_of_our_own_doing(rd6ctl, sim, tmp_path):
    machine = tmp_path / "line.rd6m"
    machine.write_text("[machine]\nformat=1\n[axis lift]\nnode=1\n")
    (tmp_path / "lift.rd6").write_text("[rd6]\nformat=1\n[parameters]\nkp=90\n")
    sim.command("quirk watchdog-in-save", "flash-pause 1100", "alarm overcurrent")
    result = rd6ctl.on(sim).run("machine", "restore", machine, tmp_path, "--save")
    assert result.status == 1 and "lift: A command of RD6 Setup raised" in result.err


def test_watch_shows_no_wrong_value_on_a_noisy_echoing_line(rd6ctl, sim):
    sim.command("position -65537", "echo on", "bursts 16")
    watch = rd6ctl.on(sim, 100).start("watch", "--json")
    watch.wait_for_lines(1)
    sim.command("noise 30 7")
    watch.wait_for_lines(8)
    result = watch.finish(signal.SIGINT)
    assert {reading["position"] for reading in result.json_lines()} == {-65537}
    assert "Requests: " in result.err
    assert sim.inspect()["writes"] == 0


def test_watch_warns_if_another_device_returns_on_the_port(rd6ctl, sim):
    watch = rd6ctl.on(sim).start("watch", "--json")
    watch.wait_for_lines(1)
    sim.command("adapter out", "model rd5", "position 5")
    watch.wait_for_message("has gone")
    sim.command("adapter in")
    watch.wait_for_message("not an RD6")
    wait_until(lambda: json.loads(watch.out[-1])["position"] == 5, "a new reading")


def test_a_scan_that_finds_nothing_says_so(rd6ctl, sim):
    sim.command("power off")
    assert "No unit" in rd6ctl.on(sim, 10).fails(3, "scan", "--baud", 115200)


def test_scan_finds_a_unit_at_other_settings(rd6ctl, sim):
    sim.command("line 9600 odd")
    found = rd6ctl.on(sim, 200).json("scan", "--all", "--first")
    assert (found["node"], found["baud"], found["parity"]) == (1, 9600, "odd")
    assert sim.inspect()["writes"] == 0
