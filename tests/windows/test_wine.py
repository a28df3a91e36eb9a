"""A cross-built rd6ctl.exe under Wine, over COM10. Not part of CI: see docs/installing.md.

RD6CTL_EXE names the program. WINEPREFIX must be a prefix that nothing else is using.
"""

import json
import os
import signal
import subprocess
from pathlib import Path

import pytest

from harness.programs import Running
from harness.waiting import wait_until

EXE = os.environ.get("RD6CTL_EXE")
pytestmark = pytest.mark.skipif(EXE is None, reason="RD6CTL_EXE is not set")


def start(*words):
    return Running(["wine", EXE, *map(str, words)])


def run(*words, status=0):
    result = start(*words).finish()
    assert result.status == status, result
    return result


def on_com10(line):
    """Wine makes its links to the ports when it starts. COM1 is the machine's own: never use it."""
    key = r"HKLM\Software\Wine\Ports"
    subprocess.run(["wine", "reg", "add", key, "/v", "COM10", "/d", line.port, "/f"], check=True)
    subprocess.run(["wineserver", "--wait"], check=True)
    return "--port", "COM10"


def test_demo_moves():
    assert abs(json.loads(run("--demo", "--json", "move", -500).out)["position"] + 500) <= 1


def test_a_missing_port_carries_the_systems_message():
    assert "not found: There is no port COM77" in run("--port", "COM77", "info", status=3).err


def test_reads_pymodbus(peer):
    peer.unit.position = -65536
    assert json.loads(run(*on_com10(peer), "--json", "status").out)["position"] == -65536


def test_move_keeps_the_silence_and_hands_back(sim):
    run(*on_com10(sim), "move", 12272)
    unit = sim.inspect()
    assert abs(unit["position"] - 12272) <= 1
    assert (unit["extra_commands"], unit["silence_violations"]) == (0, 0)


def test_ctrl_c_stops_and_hands_back(sim):
    moving = start(*on_com10(sim), "move", 4000000)
    wait_until(lambda: sim.inspect()["moving"], "the move")
    moving.finish(signal.SIGINT)
    unit = sim.inspect()
    assert (unit["moving"], unit["extra_commands"], unit["alarms"]) == (False, 0, 0)


def test_program_and_backup_with_names_beyond_ascii(sim, tmp_path):
    port = on_com10(sim)
    program, backup = tmp_path / "velocità 轴.prg", tmp_path / "più Ω.rd6"
    program.write_text("[program]\nformat=1\n[step 1]\nposition=900\n[step 2]\nposition=-700\n")
    run(*port, "program", "run", program, "--cycles", 2)
    assert sim.inspect()["edges"][6] == 4
    run(*port, "backup", backup)
    assert "work-speed=2000" in Path(backup).read_text()


def test_firmware_transfer(start_sim, tmp_path):
    sim = start_sim("--bootloader")
    image = tmp_path / "RD6_157_PB_H1S1.3.BIN"
    image.write_bytes(b"simulated-firmware=1.3\n" + bytes(range(256)) * 8)
    upgrade = start(*on_com10(sim), "--json", "firmware", "upgrade", "--yes", image)
    upgrade.wait_for_message("off and on")
    sim.command("power-cycle")
    result = upgrade.finish()
    assert (result.status, json.loads(result.out)["firmware"]) == (0, "1.3"), result
