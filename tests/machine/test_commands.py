"""rd6ctl's machine and recipe commands, against pymodbus and rd6-sim."""

import signal
import zipfile
from pathlib import Path

import pytest

from harness.waiting import wait_until
from peers.unit import ALARMS, CONTROL, EXTRA, NO_EMERGENCY, RUN, WATCHDOG

AXES = """# Line 3
[machine]
name=Line <3>
port={port}
timeout=800

[axis infeed]
node=1
travel-per-turn=5 mm
order=1

[axis outfeed]
node=2
order=2

[axis lift]
node=3
order=1

[recipe Small carton]
infeed=12,5 mm
outfeed=-400
lift=9000

[recipe far]
infeed=100000000
lift=100000000
outfeed=1
"""
KP, ACCELERATION, OFFSET_LOW, PRESET_LOW = 0x05, 0x07, 0x11, 0x13


@pytest.fixture
def bus(start_peer):
    return start_peer(nodes=(1, 2, 3))


@pytest.fixture
def line(bus, tmp_path):
    path = tmp_path / "line.rd6m"
    path.write_text(AXES.format(port=bus.port))
    return path


def positions(bus):
    return [round(unit.position) for unit in bus.units.values()]


def is_returned(unit):
    return not (unit.moving or unit.holding[EXTRA] or unit.holding[CONTROL] & (RUN | WATCHDOG))


def test_a_recipe_runs_against_pymodbus(rd6ctl, bus, line):
    plan = rd6ctl.ok("recipe", "run", line, "small-carton", "--dry-run").out.splitlines()
    moves = [row.split()[:2] for row in plan[1:]]
    assert moves == [["1", "infeed"], ["1", "lift"], ["2", "outfeed"]]
    assert bus.writes() == []

    axes = rd6ctl.json("recipe", "run", line, "Small carton")["axes"]
    assert positions(bus) == [10240, -400, 9000]
    assert {axis["state"] for axis in axes.values()} == {"arrived"}
    assert all(is_returned(unit) for unit in bus.units.values())
    starts = [f[0] for f in bus.requests() if f[1:4] == b"\x06\x00\x2a" and f[5] & 0x40]
    assert starts == [1, 3, 2]


def test_the_status_judges_standstill_by_the_position(rd6ctl, bus, line, tmp_path):
    bus.units[3].counting = 50
    rows = rd6ctl.ok("machine", "status", line).out.splitlines()
    assert "Standstill" in rows[2] and "Moving" in rows[3]
    rd6ctl.ok("machine", "report", line, tmp_path / "line.html")
    report = (tmp_path / "line.html").read_text()
    assert report.count("<td>Standstill</td>") == 2 and "<td>Moving</td>" in report


def test_a_bad_target_or_a_swapped_unit_writes_nothing(rd6ctl, bus, line):
    rd6ctl.ok("recipe", "set", line, "wide", "infeed=1mm", "lift=200000000")
    assert "lift: The target 200000000" in rd6ctl.fails(2, "recipe", "run", line, "wide")

    bus.units[1].position = 2048
    taught = rd6ctl.json("recipe", "teach", line, "here")["recipes"]["here"]
    assert taught == {"infeed": "2.5 mm", "outfeed": "0", "lift": "0"}
    assert line.read_text().startswith("# Line 3\n")
    bus.units[2].holding[OFFSET_LOW] = 77
    assert "outfeed: The zero has changed" in rd6ctl.fails(1, "recipe", "run", line, "here")
    rd6ctl.ok("machine", "confirm", line, "--axis", "outfeed")
    rd6ctl.ok("recipe", "run", line, "here", "--dry-run")
    assert bus.writes() == []


def test_a_signal_stops_and_returns_axes_on_all_ports(rd6ctl, bus, line, start_peer):
    other = start_peer()
    line.write_text(line.read_text().replace("node=3", f"port={other.port}"))
    running = rd6ctl.start("recipe", "run", line, "far")
    wait_until(lambda: bus.unit.moving and other.unit.moving, "both axes to move")
    assert running.finish(signal.SIGTERM).status == -signal.SIGTERM
    assert all(is_returned(unit) for unit in [*bus.units.values(), other.unit])
    assert bus.units[2].edges[6] == 0


def test_an_alarm_stops_the_other_axes(rd6ctl, bus, line):
    running = rd6ctl.start("--json", "recipe", "run", line, "far")
    wait_until(lambda: bus.units[1].moving and bus.units[3].moving, "both axes to move")
    bus.units[3].inputs[ALARMS] = 0x80
    result = running.finish()
    states = {name: axis["state"] for name, axis in result.json()["axes"].items()}
    assert states == {"infeed": "halted", "lift": "failed", "outfeed": "not-moved"}
    assert "position_is_old" not in result.out
    assert result.status == 1 and "lift: Overcurrent" in result.err
    assert all(is_returned(unit) for unit in bus.units.values())


@pytest.mark.parametrize("as_json", [False, True])
def test_a_position_from_before_a_lost_connection_is_marked(rd6ctl, start_sim, tmp_path, as_json):
    sim = start_sim("--node", "1,2")
    path = tmp_path / "two.rd6m"
    path.write_text(
        "[machine]\n[axis a]\nnode=1\norder=1\n[axis b]\nnode=2\norder=1\n"
        "[recipe far]\na=100000000\nb=100000000\n"
    )
    running = rd6ctl.on(sim).start(*["--json"] * as_json, "recipe", "run", path, "far")
    wait_until(lambda: sim.inspect(1)["moving"] and sim.inspect(2)["moving"], "both axes to move")
    sim.command("adapter out")
    result = running.finish()
    assert result.status == 3
    if as_json:
        assert all(axis["position_is_old"] for axis in result.json()["axes"].values())
    else:
        assert result.out.count("This position is from before the connection was lost.") == 2


def test_an_axis_that_does_not_answer_hides_no_other(rd6ctl, bus, line):
    line.write_text(line.read_text().replace("node=2", "node=9"))
    bus.units[3].position = 55
    status = rd6ctl.run("--json", "machine", "status", line)
    axes = status.json()["axes"]
    assert (status.status, axes["outfeed"], axes["lift"]["position"]) == (3, None, 55)

    halt = rd6ctl.run("--json", "machine", "emergency", line)
    confirmed = {name: axis["confirmed"] for name, axis in halt.json()["axes"].items()}
    assert confirmed == {"infeed": True, "outfeed": False, "lift": True}
    assert halt.status == 3 and "outfeed: " in halt.err and "not confirmed" in halt.err
    assert bus.units[3].edges[8] == 1 and not bus.units[3].holding[CONTROL] & NO_EMERGENCY


def test_assume_rd6_lets_a_halt_reach_a_unit_with_unexpected_values(rd6ctl, bus, line):
    bus.units[2].holding[ACCELERATION] = 1000
    refused = rd6ctl.run("machine", "emergency", line)
    assert refused.status == 1 and "outfeed: " in refused.err
    assert bus.units[2].edges[8] == 0
    rd6ctl.ok("machine", "emergency", line, "--assume-rd6")
    assert bus.units[2].edges[8] == 1


def test_an_option_that_contradicts_the_file_prevents_all_but_a_halt(rd6ctl, bus, line):
    run = ("recipe", "run", line, "Small carton", "--axis", "infeed")
    for option in ("--travel-per-turn=10mm", "--model=rd5", "--protocol=profibus"):
        assert "differs from what the machine file" in rd6ctl.fails(2, *run, option)
    rd6ctl.ok(*run, "--dry-run", "--travel-per-turn=5mm", "--model=rd6", "--protocol=modbus")
    assert bus.writes() == []
    rd6ctl.ok("machine", "stop", line, "--travel-per-turn=10mm")


def test_halts_and_writes_are_in_the_journal(rd6ctl, bus, line):
    bus.units[1].holding[KP] = 99
    rd6ctl.ok("machine", "backup", line)
    rd6ctl.ok("machine", "copy", line, "infeed", "lift", "--yes")
    rd6ctl.ok("machine", "restore", line)
    rd6ctl.ok("machine", "emergency", line)
    events = [event for event in rd6ctl.json("events")["events"] if event["node"] == 3]
    assert [event["value"] for event in events if event["event"] == "parameter"] == [99, 80]
    assert "emergency" in [event["event"] for event in events]


def test_a_halt_asks_nothing_and_says_when_it_was_not_sent(rd6ctl, bus, line, start_sim):
    sim = start_sim("--protocol", "profibus")
    text = line.read_text().replace("node=2", f"port={sim.port}\nprotocol=profibus")
    line.write_text(text)
    halt = rd6ctl.run("--json", "machine", "emergency", line)
    confirmed = {name: axis["confirmed"] for name, axis in halt.json()["axes"].items()}
    assert confirmed == {"infeed": True, "outfeed": False, "lift": True}
    assert halt.status != 0 and sim.inspect()["requests"] == 0

    line.write_text(text + "belt=1\n")
    assert "may still be moving" in rd6ctl.fails(2, "machine", "emergency", line)


def test_a_mistake_in_the_file_does_not_prevent_a_halt(rd6ctl, bus, line):
    text = line.read_text()
    line.write_text(text + "belt=1\n")
    assert "Warning: " in rd6ctl.ok("machine", "stop", line).err
    assert [unit.edges[8] for unit in bus.units.values()] == [1, 1, 1]

    line.write_text(text.replace("node=2", "node=two"))
    message = rd6ctl.fails(2, "machine", "emergency", line)
    assert "outfeed  The halt was NOT sent" in message and "line.rd6m:13" in message
    assert [unit.edges[8] for unit in bus.units.values()] == [2, 1, 2]


def test_a_recipe_resets_the_alarm_that_a_leaving_master_causes(rd6ctl, start_sim, tmp_path):
    sim = start_sim("--model", "rd5")
    sim.command("alarm bus-lost")
    path = tmp_path / "rd5.rd6m"
    path.write_text(
        "[machine]\nmodel=rd5\nbaud=187500\n"
        "[axis a]\nnode=1\ntravel-per-turn=4 mm\n[recipe r]\na=0.25 mm\n"
    )
    rd6ctl.on(sim, 400).ok("--yes", "recipe", "run", path, "r")
    assert sim.inspect()["position"] == 64


def test_a_fast_axis_and_the_backup_of_another_axis_get_a_warning(rd6ctl, line, tmp_path):
    warnings = rd6ctl.ok("recipe", "run", line, "far", "--dry-run").err
    assert "Warning: lift: The limit switches are not set" in warnings and "--slow" in warnings
    assert "Warning" not in rd6ctl.ok("recipe", "run", line, "far", "--dry-run", "--slow").err

    rd6ctl.ok("machine", "backup", line, tmp_path)
    assert "Warning" not in rd6ctl.ok("machine", "restore", line, tmp_path).err
    (tmp_path / "infeed.rd6").replace(tmp_path / "lift.rd6")
    warnings = rd6ctl.ok("machine", "restore", line, tmp_path, "--axis", "lift").err
    assert "Warning: lift: The file is from the axis “infeed”" in warnings


def test_watch_names_the_axis_of_each_line(rd6ctl, bus, line):
    lines = rd6ctl.ok("--json", "machine", "watch", line, "--count", 30).json_lines()
    assert len(lines) == 30
    assert {reading["axis"] for reading in lines} == {"infeed", "outfeed", "lift"}
    assert bus.writes() == []


def test_backup_diff_restore_and_copy_never_touch_the_zero(rd6ctl, bus, line, tmp_path):
    folder = tmp_path / "backups"
    rd6ctl.ok("machine", "backup", line, folder)
    names = sorted(path.name for path in folder.iterdir())
    assert names == ["infeed.rd6", "lift.rd6", "outfeed.rd6"]
    rd6ctl.ok("machine", "diff", line, folder)

    bus.units[2].holding[KP], bus.units[2].holding[PRESET_LOW] = 99, 500
    diff = rd6ctl.run("--json", "machine", "diff", line, folder)
    assert diff.status == 1
    assert diff.json()["axes"]["outfeed"]["differences"] == {"kp": {"file": 80, "unit": 99}}
    question = rd6ctl.fails(2, "machine", "copy", line, "outfeed", "lift", "infeed")
    assert "write these values to infeed, lift?" in question and "--yes" in question
    question = rd6ctl.fails(2, "machine", "copy", line, "infeed", "lift", "outfeed")
    assert "write these values to outfeed?" in question
    (folder / "lift.rd6").rename(folder / "other.rd6")
    assert "lift.rd6" in rd6ctl.fails(2, "machine", "restore", line, folder)
    assert bus.writes() == []

    rd6ctl.ok("machine", "copy", line, "outfeed", "lift", "--yes")
    assert (bus.units[3].holding[KP], bus.units[3].holding[PRESET_LOW]) == (99, 0)
    rd6ctl.ok("machine", "restore", line, folder, "--axis", "outfeed", "--save")
    assert (bus.units[2].saved[KP], bus.units[2].holding[PRESET_LOW]) == (80, 500)
    assert all(unit.edges[11] == 0 and is_returned(unit) for unit in bus.units.values())

    bus.units[1].holding[KP] = 11
    rd6ctl.ok("machine", "backup", line, folder)
    [replaced] = (tmp_path / "data").rglob("*replaced-infeed.rd6")
    assert "kp=80" in replaced.read_text()


def test_one_report_covers_the_machine(rd6ctl, line, tmp_path):
    rd6ctl.ok("machine", "report", line, tmp_path / "all.html")
    html = (tmp_path / "all.html").read_text()
    assert "Line &lt;3&gt;" in html and "Small carton" in html
    assert [html.count(f'id="axis-{number}-parameters"') for number in (1, 2, 3)] == [1, 1, 1]
    assert "machine file" in rd6ctl.fails(2, "machine", "report", line, line)


def test_one_support_file_covers_the_machine(rd6ctl, line, tmp_path):
    rd6ctl.ok("machine", "watch", line, "--count", 3)
    line.write_text(line.read_text().replace("node=2", "node=9").replace("=800", "=300"))
    assert "Warning: outfeed" in rd6ctl.ok("machine", "support", line, tmp_path / "s.zip").err
    with zipfile.ZipFile(tmp_path / "s.zip") as archive:
        files = {name: archive.read(name).decode() for name in archive.namelist()}
    assert files["machine.rd6m"] == line.read_text()
    assert "kp=80" in files["1-infeed/parameters.rd6"]
    assert files["3-lift/frames.txt"].count("\tTx\t") >= 10
    assert "connected: no" in files["2-outfeed/identity.txt"]
    assert "outfeed" in files["journal.txt"] and "outfeed" not in files["3-lift/journal.txt"]


def test_mechanics_that_differ_from_the_record_get_a_warning(rd6ctl, bus, line):
    bus.units[1].holding[OFFSET_LOW] = 77
    rd6ctl.on(bus).ok("axis", "infeed", "--travel-per-turn", "10mm")
    warning = "gives 5 mm per turn, and this value is used. The axis was set up with 10 mm"
    assert warning in rd6ctl.ok("recipe", "run", line, "Small carton", "--dry-run").err
    assert warning in rd6ctl.ok("--machine", line, "--axis", "infeed", "status").err
    rd6ctl.ok("machine", "confirm", line, "--axis", "infeed")
    assert "Warning" not in rd6ctl.ok("machine", "status", line).err


def test_any_command_takes_an_axis_of_the_machine(rd6ctl, bus, line, tmp_path):
    infeed = ("--machine", line, "--axis", "infeed")
    rd6ctl.ok(*infeed, "move", "2.5mm")
    assert positions(bus) == [2048, 0, 0]
    assert "outfeed" in rd6ctl.fails(2, "--machine", line, "--axis", "belt", "status")
    assert "together" in rd6ctl.fails(2, "--axis", "infeed", "status")
    rd6ctl.ok(*infeed, "report", tmp_path / "one.html")
    assert "Line &lt;3&gt;" in (tmp_path / "one.html").read_text()

    # The file follows a zero that we set ourselves.
    rd6ctl.ok("machine", "confirm", line)
    rd6ctl.ok(*infeed, "preset", 100)
    rd6ctl.ok("recipe", "run", line, "Small carton", "--dry-run")


def test_units_on_one_cable_are_visited(rd6ctl, peer, tmp_path):
    path = tmp_path / "ports.rd6m"
    path.write_text("[machine]\n[axis a]\nnode=1\n[axis b]\nnode=1\n[recipe r]\na=5\n")
    ours = rd6ctl.on(peer)
    assert "--axis" in ours.fails(1, "recipe", "run", path, "r")
    for name, offset in (("a", 11), ("b", 22)):
        peer.unit.holding[OFFSET_LOW] = peer.unit.position = offset
        ours.ok("machine", "confirm", path, "--axis", name)

    status = ours.json("machine", "status", path)
    assert (status["axes"]["a"], status["axes"]["b"]["position"]) == (None, 22)
    assert status["last_seen"]["a"]["position"] == 11
    assert "Last seen 20" in ours.ok("machine", "status", path).out
    for seen in (tmp_path / "data").rglob("last-seen/*.ini"):
        assert "format=1" in seen.read_text()
        seen.write_bytes((Path(__file__).parent / "last-seen-1.ini").read_bytes())
    sample = ours.json("machine", "status", path)["last_seen"]["a"]
    assert sample == {"time": 1797845905, "position": 22}
    for seen in (tmp_path / "data").rglob("last-seen/*.ini"):
        seen.write_text(seen.read_text().replace("format=1", "format=2"))
    assert "Not seen yet" in ours.ok("machine", "status", path).out
    assert "plugged into the axis b" in ours.fails(1, "--machine", path, "--axis", "a", "move", 5)
    assert "not plugged in" in ours.fails(1, "recipe", "run", path, "r")
    assert peer.writes() == []


def test_create_scans_and_never_replaces_a_file(rd6ctl, start_sim, tmp_path):
    sim = start_sim("--node", "1,2", "--interface", "mb")
    path = tmp_path / "new.rd6m"
    rd6ctl.on(sim).ok("machine", "create", path, "--count", 2)
    assert list(rd6ctl.json("machine", "status", path)["axes"]) == ["axis-1", "axis-2"]
    assert "exists" in rd6ctl.on(sim).fails(2, "machine", "create", path)
    assert "real machine" in rd6ctl.fails(2, "--demo", "recipe", "teach", path, "x")
    assert sim.inspect(1)["writes"] == sim.inspect(2)["writes"] == 0


def test_create_scans_profibus_without_becoming_a_master(rd6ctl, start_sim, tmp_path):
    sim = start_sim("--model", "rd5")
    path = tmp_path / "new.rd6m"
    rd6ctl.on(sim, 400).ok("--protocol", "profibus", "machine", "create", path, "--count", 1)
    assert "protocol=profibus" in path.read_text() and "model=rd5" in path.read_text()
    assert sim.inspect()["writes"] == 0
    assert rd6ctl.json("--yes", "machine", "status", path)["axes"]["axis-1"]["position"] == 0


def test_the_demo_has_six_axes(rd6ctl, tmp_path):
    path = tmp_path / "demo.rd6m"
    assert len(rd6ctl.json("--demo", "machine", "create", path)["axes"]) == 6
    axes = rd6ctl.json("--demo", "machine", "status", path)["axes"]
    assert axes["axis-6"]["position"] == 6 * 4096


def test_recipes_are_edited_without_a_unit(rd6ctl, tmp_path):
    path, sheet = tmp_path / "m.rd6m", tmp_path / "recipes.csv"
    path.write_bytes((Path(__file__).parent / "format-1.rd6m").read_bytes())
    rd6ctl.ok("recipe", "export", path, sheet)
    rd6ctl.ok("recipe", "delete", path, "Large carton")
    rd6ctl.ok("recipe", "rename", path, "Small carton", "Tray")
    counts = rd6ctl.json("recipe", "import", path, sheet)
    assert counts == {"added": 2, "changed": 0, "unchanged": 0}
    rd6ctl.ok("machine", "rename", path, "infeed", "guide")
    recipes = rd6ctl.json("recipe", "list", path)["recipes"]
    assert recipes["Tray"] == recipes["Small carton"] == {"guide": "120.5 mm", "outfeed": "-400"}
