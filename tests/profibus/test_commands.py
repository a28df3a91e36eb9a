"""rd6ctl on Profibus, against rd6-sim over a pseudo-terminal.

A master listens for three seconds before it sends, so the slow commands run side by side.
"""

import signal
from pathlib import Path

from harness.waiting import wait_until

SAMPLE = Path(__file__).with_name("sample.gsd")


def test_gsd_needs_no_unit(rd6ctl, tmp_path):
    gsd = rd6ctl.json("gsd", SAMPLE)
    assert gsd["ident"] == 0x0A35
    assert [(module["name"], module["cfg"]) for module in gsd["modules"]][:2] == [
        ("Position", "D1"),
        ("Position and preset", "D1E1"),
    ]
    assert "D1 E1 (bytes in: 4, out: 4)" in rd6ctl.ok("gsd", SAMPLE).out

    cut = tmp_path / "cut.gsd"
    cut.write_text(SAMPLE.read_text().rpartition("endmodule")[0])
    assert "no EndModule" in rd6ctl.fails(2, "gsd", cut)


def test_refusals_send_nothing(rd6ctl, start_sim):
    sim = start_sim("--protocol", "profibus")
    on_bus = ("--port", sim.port, "--protocol", "profibus")
    assert "--yes" in rd6ctl.fails(2, *on_bus, "status")
    assert "Secure the load" in rd6ctl.fails(2, *on_bus, "move", 100)
    assert "500000" in rd6ctl.fails(2, *on_bus, "--baud", 12000000, "listen")
    assert "45450" in rd6ctl.fails(2, *on_bus, "--baud", 115200, "scan")
    assert "0 to 126" in rd6ctl.fails(2, *on_bus, "--node", 127, "scan")
    assert "even parity" in rd6ctl.fails(2, *on_bus, "--parity", "none", "scan")
    assert "no param" in rd6ctl.fails(2, *on_bus, "--yes", "--gsd", SAMPLE, "status")
    assert "cannot move" in rd6ctl.fails(2, *on_bus, "--yes", "--model", "hx58", "move", 1)
    assert "switches" in rd6ctl.fails(2, *on_bus, "--yes", "address", 5)
    assert sim.inspect()["requests"] == 0


def test_a_machines_axis_has_its_gsd_file(rd6ctl, start_sim, tmp_path):
    sim = start_sim("--protocol", "profibus")
    path = tmp_path / "line.rd6m"
    axis = "[axis lift]\nnode=1\ngsd=lift.gsd\nmodule=Position\n"
    path.write_text(f"[machine]\nport={sim.port}\nprotocol=profibus\n{axis}")
    assert f"lift: {tmp_path}/lift.gsd" in rd6ctl.fails(2, "--yes", "machine", "status", path)

    (tmp_path / "lift.gsd").write_bytes(SAMPLE.read_bytes())
    for words in (("machine", "status", path), ("--machine", path, "--axis", "lift", "status")):
        assert "The module “Position” has 4 bytes in" in rd6ctl.fails(2, "--yes", *words)
    assert sim.inspect()["requests"] == 0

    path.write_text(f"[machine]\nport={sim.port}\n{axis}")
    assert "Only an axis on Profibus" in rd6ctl.fails(2, "machine", "status", path)


def test_as_the_only_master(rd6ctl, start_sim, tmp_path):
    def start(model, *words, simulated=None, node="1"):
        sim = start_sim("--protocol", "profibus", "--model", simulated or model, "--node", node)
        sim.command("position 77")
        options = ("--protocol", "profibus", "--model", model, "--baud", 187500, "--yes", "--json")
        return sim, rd6ctl.on(sim, 400).start(*options, *words)

    backup, report = tmp_path / "rd5.rd6", tmp_path / "hx58.html"
    mover, move = start("rd6", "move", 5000)
    _, saving = start("rd5", "backup", backup)
    _, status = start("mem-bus", "status")
    _, reporting = start("hx58", "report", report)
    stranger, mismatch = start("rd6", "set", "kp=5", simulated="rd5")
    _, scan = start("rd5", "--node", 9, "scan", "--first", node="9")
    _, address = start("hx58", "--node", 125, "address", 12, node="125")

    assert move.finish().status == 0
    truth = mover.inspect()
    assert (truth["position"], truth["control_word"], truth["miscounts"]) == (5000, 0, 0)
    assert saving.finish().status == 0
    assert "device=rd5" in backup.read_text() and "max-current=2000" in backup.read_text()
    assert status.finish().json()["position"] == 77
    assert reporting.finish().status == 0
    assert "00 00 00 0A 00 01 00 00 40 00 00 00 00 00" in report.read_text()
    refusal = mismatch.finish()
    assert (refusal.status, stranger.inspect()["start_ups"]) == (1, 0)
    assert "“rd5”" in refusal.err
    found = scan.finish().json()
    assert (found["node"], found["ident"], found["cfg"]) == (9, 0x1655, "D6E6")
    assert "waits for parameters" in found["diagnosis_text"]
    assert address.finish().json() == {"node": 12}


def test_listening_shows_that_the_plc_overwrote_a_value(rd6ctl, start_sim, tmp_path):
    sim = start_sim("--model", "rd5", "--node", "7", "--plc")
    backup = tmp_path / "tuned.rd6"
    backup.write_text("[rd6]\nformat=2\ndevice=rd5\n[parameters]\nkp=321\nki=60\n")
    on_bus = ("--port", sim.port, "--protocol", "profibus", "--baud", 45450)

    listening = rd6ctl.start(*on_bus, "--json", "listen", "--compare", backup)
    listening.wait_for_lines(3)
    sim.command("power-cycle")
    listening.wait_for_message("It sent kp=500, and the backup has kp=321.")
    wait_until(lambda: "Axis running" in "".join(listening.out[-9:]), "a move by the PLC")
    result = listening.finish(signal.SIGINT)
    frames = result.json_lines()
    assert result.status == 1
    assert ("DC 02 02", "2 → 2 Token") in [(frame["bytes"], frame["text"]) for frame in frames]
    assert all(set(frame) == {"time", "bytes", "text"} for frame in frames)
    assert "Control word: Start; Target position: 2048" in result.out

    stations = rd6ctl.ok(*on_bus, "--model", "rd5", "listen", "--stations", "--count", 30).out
    assert "Node 2: master" in stations and "Node 7: RD5, in data exchange" in stations
    assert "Another master (address 2)" in rd6ctl.fails(1, *on_bus, "scan")
