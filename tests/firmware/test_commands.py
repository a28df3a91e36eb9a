"""rd6ctl firmware, against rd6-sim and pymodbus on pseudo-terminals."""

import hashlib
import json
import os
import pty
import shutil
import signal

import pytest

from harness.waiting import wait_until

NAME = "RD6_157_PB_H1S1.3.BIN"


@pytest.fixture
def image(tmp_path):
    path = tmp_path / NAME
    path.write_bytes(b"simulated-firmware=1.3\n" + bytes(range(256)) * 2)
    return path


@pytest.fixture
def peer_image(image):
    """The pymodbus peer has hardware version 3."""
    return image.rename(image.with_name("RD6_157_PB_H3S9.0.BIN"))


def test_check_needs_no_unit(rd6ctl, image):
    path = image.rename(image.with_name("rd6_250_pb_h1s1.3 (1).bin"))
    assert rd6ctl.json("firmware", "check", path) == {
        "file": str(path),
        "size": 535,
        "sha256": hashlib.sha256(path.read_bytes()).hexdigest(),
        "motor": 250,
        "interface": "PB",
        "hardware": 1,
        "firmware": "1.3",
        "sample": False,
        "unit": None,
    }


def test_the_limit_is_16_mib(rd6ctl, image):
    os.truncate(image, 16 * 2**20)
    rd6ctl.ok("firmware", "check", image)
    os.truncate(image, 16 * 2**20 + 1)
    assert "larger than the limit" in rd6ctl.fails(2, "firmware", "check", image)


@pytest.mark.parametrize("kind", ["tar", "gztar", "bztar", "xztar", "zip"])
def test_an_archive_of_the_image_is_refused(rd6ctl, image, tmp_path, kind):
    os.replace(shutil.make_archive(str(tmp_path / "packed"), kind, tmp_path, NAME), image)
    assert "archive. Unpack it" in rd6ctl.fails(2, "firmware", "check", image)


def test_a_backup_is_not_sent_as_firmware(rd6ctl, tmp_path, image):
    rd6ctl.ok("--demo", "backup", tmp_path / "unit.rd6")
    text = (tmp_path / "unit.rd6").read_text()
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        image.write_text(text, encoding)
        message = rd6ctl.fails(2, "--demo", "firmware", "upgrade", "--yes", image)
        assert "parameter backup, not firmware" in message


def test_yes_restores_although_the_version_is_not_confirmed(rd6ctl, image):
    path = image.rename(image.with_name("new.bin"))
    result = rd6ctl.run("--demo", "--json", "firmware", "upgrade", "--yes", path)
    assert result.status == 1 and "not confirmed" in result.err
    found = json.loads(result.out)
    assert (found["confirmed"], found["differences"]) == (False, [])
    assert found["restored"] == ["jog-speed"]


def test_yes_does_not_answer_a_refusal(rd6ctl, start_sim, image):
    sim = start_sim("--interface", "mb", "--bootloader")
    for words in (["check"], ["upgrade", "--yes"]):
        assert "the unit is an RD6 Modbus" in rd6ctl.on(sim).fails(2, "firmware", *words, image)
    assert "9600-8E1" in rd6ctl.on(sim).fails(
        2, "--baud", 19200, "firmware", "upgrade", "--recover", "--yes", image
    )


def test_yes_does_not_hide_other_units_on_the_bus(rd6ctl, start_sim, image):
    sim = start_sim("--interface", "mb", "--node", "1,3", "--bootloader")
    path = image.rename(image.with_name("RD6_157_MB_H1S1.3.BIN"))
    message = rd6ctl.on(sim).fails(1, "firmware", "upgrade", "--yes", "--wait", 0.3, path)
    assert "found a device at node 3" in message


def test_nothing_is_done_without_a_terminal(rd6ctl, peer, peer_image, tmp_path):
    assert "--yes" in rd6ctl.on(peer).fails(2, "firmware", "upgrade", peer_image)
    assert not peer.writes()
    assert not (tmp_path / "data").exists()


def test_the_sample_needs_a_confirmation_on_a_pseudo_terminal(rd6ctl, sim, tmp_path):
    sample = rd6ctl.json("firmware", "sample", tmp_path)["file"]
    assert "Is this unit simulated?" in rd6ctl.on(sim).fails(2, "firmware", "upgrade", sample)


def test_lika_s_program_gets_the_port_and_the_procedure_goes_on(rd6ctl, sim, image, sleep_lock):
    sim.command("upgrade-loses on")
    keyboard, terminal = pty.openpty()
    run = rd6ctl.on(sim).start("firmware", "upgrade", "--wait", 0.3, image, stdin=terminal)
    os.write(keyboard, b"y\n" * 3)
    run.wait_for_message("The port is now free")
    assert rd6ctl.on(sim).json("info")["firmware"] == "1.2"
    wait_until(lambda: sleep_lock.exists() and "sleep" in sleep_lock.read_text(), "a sleep lock")
    sim.command("firmware 1.3")
    os.write(keyboard, b"y\nn\n")
    result = run.finish()
    os.close(keyboard)
    os.close(terminal)
    assert result.status == 1, result
    assert "firmware 1.3, as expected" in result.out and "jog-speed" in result.err
    assert sim.inspect()["writes"] == 0
    wait_until(lambda: not sleep_lock.exists(), "the end of the sleep lock")

    assert rd6ctl.on(sim).json("firmware", "finish", "--yes", image)["restored"] == ["jog-speed"]
    assert sim.inspect()["foreign_bytes"] == 0


def test_unexpected_values_are_restored_only_after_a_confirmation(rd6ctl, sim, image):
    unit = rd6ctl.on(sim)
    unit.fails(3, "firmware", "upgrade", "--yes", "--wait", 0.3, image)
    sim.command("firmware 1.3", "range acceleration 1 2000", "parameter acceleration 1000")
    assert unit.json("firmware", "check", image)["unit"]["firmware"] == "1.3"
    assert unit.run("firmware", "finish", "--yes", image).status == 1
    assert sim.inspect()["writes"] == 0
    found = unit.json("firmware", "finish", "--yes", "--assume-rd6", image)
    assert found["restored"] == ["acceleration"]


def test_pymodbus_gets_nothing_but_reads(rd6ctl, peer, peer_image):
    message = rd6ctl.on(peer).fails(3, "firmware", "upgrade", "--yes", "--wait", 0.3, peer_image)
    assert "firmware is unchanged" in message and "firmware finish" in message
    assert not peer.writes()


def test_an_interrupted_transfer_is_recovered_with_its_backup(rd6ctl, start_sim, image):
    sim = start_sim("--bootloader")
    unit = rd6ctl.on(sim)
    sim.command("upgrade-loses on", "upgrade-cut cable 2")
    run = unit.start("firmware", "upgrade", "--yes", image)
    run.wait_for_message("off and on now")
    sim.command("power-cycle")
    wait_until(lambda: sim.inspect()["image_bytes"] == 256, "two blocks")
    result = run.finish(signal.SIGINT)
    assert result.status == -signal.SIGINT and "--recover" in result.err

    sim.command("clear")
    run = unit.start("--json", "firmware", "upgrade", "--recover", "--yes", image)
    run.wait_for_message("off and on now")
    sim.command("power-cycle")
    found = run.finish().json()
    assert (found["confirmed"], found["restored"]) == (True, ["jog-speed"])
    assert found["backup"] in result.err and found["emergency"]


def test_the_demo_runs_the_whole_procedure(rd6ctl):
    result = rd6ctl.ok("--demo", "firmware", "upgrade", "--yes")
    assert "firmware 1.3, as expected" in result.out and "were restored" in result.out
    assert "not known whether a real RD6 accepts it" in result.err


def test_a_damaged_note_is_named_with_its_backup(rd6ctl, peer, peer_image, tmp_path):
    assert rd6ctl.on(peer).ok("firmware", "check", peer_image).err == ""
    folder = tmp_path / "data/rd6-setup/backups"
    folder.mkdir(parents=True)
    notes = {"empty": b"", "zeroed": bytes(90), "newer": b"[upgrade]\nformat=2\n"}
    for name, content in notes.items():
        (folder / f"{name}.rd6.upgrade").write_bytes(content)
    warning = rd6ctl.on(peer).ok("firmware", "check", peer_image).err
    for name in notes:
        assert f"{folder / name}.rd6.upgrade" in warning
        assert f"restore {folder / name}.rd6. " in warning
    assert "has format 2" in warning
