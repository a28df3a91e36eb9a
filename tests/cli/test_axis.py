"""Lengths, the axis's record and its zero state, from one run of rd6ctl to the next."""

import shlex
from pathlib import Path

import pytest

TESTS = Path(__file__).parent.parent
LOST = "The zero is no longer valid"


@pytest.fixture
def infeed(rd6ctl, sim):
    sim.command("position 7000")
    axis = rd6ctl.on(sim)
    axis.ok("preset", "0")
    axis.ok("axis", "Infeed", "--travel-per-turn", "5mm")
    return axis


@pytest.mark.parametrize(
    "words", ["move 1mm", "move --by 1in", "preset 1mm", "set positive-delta=9mm"]
)
def test_a_length_needs_mechanics(rd6ctl, sim, words):
    assert "--travel-per-turn" in rd6ctl.on(sim).fails(2, *words.split())
    assert sim.inspect()["writes"] == 0


def test_the_option_is_used_and_not_kept(rd6ctl, sim, tmp_path):
    axis = rd6ctl.on(sim)
    assert axis.json("--travel-per-turn", "360deg", "move", "90deg")["position"] == 1024
    assert axis.json("move", "--by", "-24")["position"] == 1000
    assert "measured in" in axis.fails(2, "--travel-per-turn", "360deg", "move", "1mm")
    assert "either" in axis.fails(2, "move", "1", "--by", "1")
    rd6ctl.ok("--demo", "axis", "Demo")
    assert not (tmp_path / "data/rd6-setup/axes").exists()


def test_a_named_axis_works_in_its_own_unit(infeed, sim):
    assert infeed.ok("move", "2,5 mm").out == "The axis is stopped at 2.500 mm.\n"
    assert infeed.json("move", "--by", "-1.25mm")["position"] == 1024
    assert "Infeed" in infeed.ok("status").out

    scaling = ["distance-per-revolution=1000", "positive-delta=1in", "negative-delta=10mm"]
    assert infeed.json("set", *scaling)["written"]["positive-delta"] == 5080
    assert "-10.000 to 25.400 mm" in infeed.fails(2, "move", "26mm")
    refusal = infeed.fails(2, "set", "jog-step-length=100mm")
    assert "cannot be 100 mm: the range is 0.005 to 50.000 mm" in refusal
    sim.command("parameter offset 99")
    assert infeed.json("axis")["name"] is None


def test_a_record_of_format_1_opens(rd6ctl, sim, tmp_path):
    record = tmp_path / "data/rd6-setup/axes/1d77159b11b96212.ini"
    record.parent.mkdir(parents=True)
    record.write_bytes((TESTS / "unit/axis-record-1.ini").read_bytes())
    axis = rd6ctl.on(sim)
    sim.command("parameter offset 7000")
    for scaling, needs_preset in ((1000, True), (4096, False)):
        sim.command(f"parameter distance-per-revolution {scaling}")
        assert axis.json("axis")["name"] == "Infeed"
        assert axis.json("status")["needs_preset"] is needs_preset
    axis.ok("reset")  # the factory's deltas were out of range at the first scaling
    assert axis.json("move", "2.5mm")["position"] == 2048


def test_a_lost_zero_is_a_warning_until_the_preset(infeed, tmp_path):
    infeed.ok("set", "code-sequence=1", "positive-delta=50mm", "negative-delta=50mm")
    assert infeed.json("status")["needs_preset"] is True
    warnings = infeed.ok("move", "--by", "1mm").err
    assert LOST in warnings and "2000 rpm" in warnings
    infeed.ok("report", tmp_path / "report.html")
    report = (tmp_path / "report.html").read_text()
    assert LOST in report and "Infeed" in report and "50.000 mm" in report
    infeed.ok("backup", tmp_path / "a.rd6")
    assert "was not valid" in infeed.ok("diff", tmp_path / "a.rd6").err

    assert infeed.json("preset", "10mm")["position"] == 8192
    assert infeed.json("status")["needs_preset"] is False
    assert "Warning" not in infeed.ok("move", "11mm").err


def test_a_backup_passes_name_and_mechanics_to_a_replacement(infeed, rd6ctl, start_sim, tmp_path):
    infeed.ok("backup", tmp_path / "a.rd6")
    assert "format=2\naxis=Infeed\ntravel-per-turn=5 mm\n" in (tmp_path / "a.rd6").read_text()

    other = start_sim()
    other.command("position 333")
    spare = rd6ctl.on(other)
    spare.ok("backup", tmp_path / "b.rd6")
    assert "format=1\n" in (tmp_path / "b.rd6").read_text()
    spare.ok("restore", tmp_path / "a.rd6", "--with-preset")
    assert spare.json("axis")["travel_per_turn"] == "5 mm"

    sample = TESTS / "parameters/samples/format-2-axis.rd6"
    assert "from the axis “Side guide” (0.2 in per turn)" in spare.ok("restore", sample).err
    assert spare.json("axis")["name"] == "Infeed"


def test_diff_gives_each_side_in_its_own_lengths(infeed, tmp_path):
    infeed.ok("set", "jog-step-length=1mm")
    backup = tmp_path / "a.rd6"
    backup.write_text("[rd6]\nformat=1\n[parameters]\njog-step-length=4096\nkp=9\n")
    rows = [" ".join(row.split()) for row in infeed.run("diff", backup).out.splitlines()]
    assert rows[1:] == ["kp 9 80", "jog-step-length 4096 (5.000 mm) 819 (1.000 mm)"]
    backup.write_text(backup.read_text().replace("format=1", "format=2\ntravel-per-turn=1in"))
    assert "4096 (1.0000 in)" in infeed.run("diff", backup).out
    differences = infeed.run("--json", "diff", backup).json()["differences"]
    assert differences["jog-step-length"] == {"file": 4096, "unit": 819}
    assert infeed.ok("get", "jog-step-length").out == "jog-step-length=819\n"


def test_logs_and_traces_have_the_mechanics(infeed, tmp_path):
    infeed.ok("--log", tmp_path / "log", "move", "2.5mm")
    assert "Write Target position: 2048 (2.5 mm)" in (tmp_path / "log").read_text()
    heading, row = infeed.ok("watch", "--count", "1", "--csv", "-").out.splitlines()
    assert heading.endswith(",elapsed_s,travel_per_turn") and row.endswith(",0.0000,5 mm")


def test_a_question_names_the_axis(infeed, rd6ctl, tmp_path):
    sample = rd6ctl.json("firmware", "sample", tmp_path)["file"]
    assert "rd6ctl: Infeed: " in infeed.fails(2, "firmware", "upgrade", sample)


def test_a_hint_reaches_the_same_axis(rd6ctl, sim, tmp_path):
    machine = tmp_path / "line 3.rd6m"
    machine.write_text("[machine]\nformat=1\nport=none\n[axis in feed]\nnode=1\n")
    chosen = rd6ctl.on(sim).ok("--machine", machine, "--axis", "in feed", "move", "1")
    hint = shlex.split(chosen.err.split("run: rd6ctl ")[1].splitlines()[0])
    assert hint[:2] == ["set", "work-speed=60"]
    assert rd6ctl.ok(*hint).out.rstrip().endswith('--axis "in feed"')
    assert rd6ctl.on(sim).json("get", "work-speed") == {"work-speed": 60}
    assert "--node 1" in rd6ctl.on(sim).fails(2, "--node", "1", "set", "preset=5")


def test_a_new_unit_is_told_that_its_history_may_be_shared(rd6ctl, sim):
    axis = rd6ctl.on(sim)
    axis.ok("stop")
    assert "other units" in axis.ok("events").err
    axis.ok("defaults")
    assert "or on another" in axis.ok("status").err
    axis.ok("preset", "7")
    assert "other units" not in axis.ok("events").err


def test_a_program_keeps_its_lengths(infeed, rd6ctl):
    program = TESTS / "program/format-2.prg"
    listing = rd6ctl.ok("program", "check", program).out
    assert all(text in listing for text in ["[mm]", "20.000", "120.500", "250.000"])
    assert infeed.json("program", "check", program)["steps"][0]["position"] == 16384

    check = ["--travel-per-turn", "2mm", "program", "check", program]
    assert "travel per turn of 5 mm, but this axis has 2 mm" in infeed.fails(2, *check)
    converted = infeed.json(*check, "--scaling", "convert")["steps"]
    assert [step["position"] for step in converted] == [40960, 246785, 512000]
