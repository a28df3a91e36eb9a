"""rd6ctl's parameter commands, against pymodbus and against rd6-sim."""

import resource
import struct
from pathlib import Path

import pytest

from peers.unit import BY_PC, DEFAULTS, EXTRA

SAMPLE = Path(__file__).parent / "samples/format-1.rd6"
TO_500 = ("distance-per-revolution=500", "positive-delta=70000", "negative-delta=1000")


@pytest.fixture(autouse=True)
def data_home(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))


def parameter_writes(peer):
    return [write for write in peer.writes() if write[0] < EXTRA]


def file_with(tmp_path, *lines):
    path = tmp_path / "few.rd6"
    path.write_text("\n".join(["[rd6]", "format=1", "[parameters]", *lines]))
    return path


def test_get_reads_without_writing(rd6ctl, peer):
    peer.unit.store(peer.unit.holding, 0x12, [0xFFFF, 0xFE0C])
    values = rd6ctl.on(peer).json("get")
    assert (len(values), values["preset"], values["positive-delta"]) == (16, -500, 134213631)
    assert rd6ctl.on(peer).json("get", "KP") == {"kp": 80}
    assert rd6ctl.on(peer).ok("get", "ki", "kp").out == "ki=10\nkp=80\n"
    assert "-134214131 and 134213131" in rd6ctl.on(peer).ok("get").out
    assert peer.writes() == []


def test_set_writes_deltas_before_a_lower_scaling_and_after_a_higher(rd6ctl, peer):
    result = rd6ctl.on(peer).ok("set", *TO_500)
    assert parameter_writes(peer) == [(0x09, [1, 4464]), (0x0B, [0, 1000]), (0x00, [500])]
    assert "written, but not saved" in result.out
    assert "preset must be set again" in result.err
    assert "no param" in result.err
    assert (peer.unit.saved, peer.unit.holding[EXTRA] & BY_PC) == (DEFAULTS, 0)

    back = rd6ctl.on(peer).json(
        "set", "positive-delta=134213631", "distance-per-revolution=4096", "--save"
    )
    assert parameter_writes(peer)[3:] == [(0x00, [4096]), (0x09, [0x07FF, 0xEFFF])]
    assert (back["saved"], back["needs_preset"]) == (True, True)
    assert peer.unit.edges[9:12] == [1, 0, 0]


def test_set_mends_a_unit_with_wrong_deltas(rd6ctl, peer):
    peer.unit.store(peer.unit.holding, 0, [100])
    peer.unit.store(peer.unit.inputs, 0, [0x41])
    peer.unit.store(peer.unit.inputs, 8, [0, 0x30])
    assert rd6ctl.on(peer).ok("get").out.count("WRONG") == 2
    assert "positive-delta" in rd6ctl.on(peer).fails(1, "profibus")
    assert "rd6ctl reset" in rd6ctl.on(peer).ok("set", *TO_500).err
    assert [address for address, _ in parameter_writes(peer)] == [0x09, 0x0B, 0x00]


@pytest.mark.parametrize(
    "words, message",
    [
        (["set", "kp=90", "work-speed=3001"], "work-speed cannot be 3001: the range is 1 to 3000"),
        (["set", "distance-per-revolution=100"], "0 to 3276699"),
        (["set", "preset=5"], "rd6ctl preset"),
        (["set", "offset=5"], "rd6ctl preset"),
        (["get", "speed"], "work-speed"),
        (["preset", "268435457"], "-268435456 to 268435456"),
    ],
)
def test_bad_arguments_write_nothing(rd6ctl, peer, words, message):
    assert message in rd6ctl.on(peer).fails(2, *words)
    assert peer.writes() == []


def test_bad_files_write_nothing(rd6ctl, peer, tmp_path):
    few = file_with(tmp_path, "kp=90", "distance-per-revolution=100")
    message = rd6ctl.on(peer).fails(2, "restore", few)
    assert "few.rd6:5:" in message and "0 to 3276699" in message
    assert "no preset" in rd6ctl.on(peer).fails(2, "restore", few, "--with-preset")
    assert peer.writes() == []


def test_another_device_gets_nothing(rd6ctl, start_peer):
    other = start_peer(model="rd5")
    assert "not an RD6" in rd6ctl.on(other).fails(1, "restore", SAMPLE)
    assert other.writes() == []


def test_save_leaves_the_zero_and_preset_sets_it(rd6ctl, peer):
    peer.unit.position = 12272
    assert "saved" in rd6ctl.on(peer).ok("save").out
    assert (peer.unit.position, peer.unit.edges[9:12]) == (12272, [1, 0, 0])
    assert "position 12272 is now -500" in rd6ctl.on(peer).ok("preset", -500).err
    assert (peer.unit.position, peer.unit.edges[9:12]) == (-500, [1, 0, 1])


def test_diff_and_restore_leave_the_zero(rd6ctl, peer):
    diff = rd6ctl.on(peer).run("diff", SAMPLE)
    assert diff.status == 1 and "work-speed" in diff.out and "offset" not in diff.out
    assert "preset differs" in diff.err
    assert peer.writes() == []

    restore = rd6ctl.on(peer).ok("restore", SAMPLE)
    assert "work-speed" in restore.err and "rd6ctl preset -500" in restore.err
    assert not [address for address, _ in parameter_writes(peer) if 0x10 <= address <= 0x13]
    assert peer.unit.edges[9:12] == [0, 0, 0]
    assert rd6ctl.on(peer).run("--json", "diff", SAMPLE).json() == {
        "differences": {"preset": {"file": -500, "unit": 0}}
    }


def test_nothing_to_write_takes_no_control(rd6ctl, peer, tmp_path):
    assert "already" in rd6ctl.on(peer).ok("restore", file_with(tmp_path, "kp=80", "offset=9")).out
    assert peer.writes() == []


def test_defaults_keeps_a_backup_first(rd6ctl, peer, tmp_path):
    peer.unit.store(peer.unit.holding, 0x05, [123])
    assert "no backup" in rd6ctl.on(peer).fails(2, "defaults", "--backup", tmp_path / "no/a.rd6")
    assert peer.writes() == []

    message = rd6ctl.on(peer).ok("defaults").err
    [backup] = (tmp_path / "data/rd6-setup/backups").iterdir()
    assert str(backup) in message and "\nkp=123\n" in backup.read_text()
    assert peer.unit.holding[0x05] == 80


def test_failed_backup_leaves_the_old_file(rd6ctl, peer, tmp_path):
    old = file_with(tmp_path, "kp=1")
    before = old.read_text()

    def allow_100_bytes():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

    assert "few.rd6" in rd6ctl.on(peer).fails(2, "backup", old, preexec_fn=allow_100_bytes)
    assert old.read_text() == before


def test_replacing_an_actuator(rd6ctl, peer, sim, tmp_path):
    backup = tmp_path / "old.rd6"
    peer.unit.store(peer.unit.holding, 0x00, [1024])
    peer.unit.store(peer.unit.holding, 0x09, [0, 5000, 0, 600, 70, 900, 1, 3, 4, 0, 250])
    rd6ctl.on(peer).ok("backup", backup)
    assert "zero is set" in rd6ctl.on(sim).ok("restore", backup, "--with-preset", "--save").err
    sim.command("power-cycle")
    rd6ctl.on(sim).ok("diff", backup)
    truth = sim.inspect()
    assert (truth["position"], truth["invalid_writes"]) == (250, 0)


def test_profibus_needs_no_unit(rd6ctl, peer, tmp_path):
    def packed(work_speed, scaling=4096, delta=134213631):
        values = (scaling, 1, 0, 50000, 80, 10, 10, 10, delta, delta, 2000, work_speed, 0, 1000)
        return struct.pack(">HHHIHHHHIIHHBH", *values)

    assert bytes.fromhex(rd6ctl.on(peer).json("profibus")["set_prm"]) == packed(2000)
    few = rd6ctl.ok("--json", "profibus", file_with(tmp_path, "work-speed=1200"))
    assert bytes.fromhex(few.json()["set_prm"]) == packed(1200)
    assert "not in the file" in few.err and "jog-speed" in few.err
    scaled = file_with(tmp_path, "distance-per-revolution=1024")
    assert bytes.fromhex(rd6ctl.json("profibus", scaled)["set_prm"]) == packed(2000, 1024, 33553407)


def test_a_pause_after_a_save_is_no_lost_link(rd6ctl, sim):
    sim.command("flash-pause 1200")
    assert rd6ctl.on(sim, timeout_ms=200).json("set", "kp=90", "--save")["saved"]
    sim.command("power-cycle")
    assert rd6ctl.on(sim).json("get", "kp") == {"kp": 90}


def test_a_preset_that_the_unit_ignores_is_not_blamed_on_the_scaling(rd6ctl, peer, monkeypatch):
    monkeypatch.setattr(peer.unit, "_obey_settings", lambda rising: None)
    message = rd6ctl.on(peer).fails(1, "preset", -500)
    assert "The position reads 0, not -500" in message
    assert "Scaling" not in message
