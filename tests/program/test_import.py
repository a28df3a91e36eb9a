"""rd6ctl program import."""

import re
import zipfile

import pytest


@pytest.fixture
def paths(tmp_path):
    def write(text, encoding="utf-8"):
        sheet = tmp_path / "steps.csv"
        sheet.write_bytes(text.encode(encoding))
        return sheet, tmp_path / "steps.prg"

    return write


def moves(rd6ctl, program):
    steps = rd6ctl.json("program", "check", program)["steps"]
    return [(step["position"], step["wait"], step["enabled"]) for step in steps]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252", "cp850"])
def test_a_sheet_becomes_a_program_in_any_encoding(rd6ctl, paths, encoding):
    text = "Linie 3\r\nName;Position;Wartezeit;Aktiv\r\nZurück;800;1,5;ja\r\nVor;-5;;nein\r\n"
    sheet, program = paths(text, encoding)
    assert "Lines left out: 1" in rd6ctl.ok("program", "import", sheet, program).out
    assert rd6ctl.json("program", "check", program)["steps"] == [
        {"position": 800, "wait": 1.5, "enabled": True, "name": "Zurück"},
        {"position": -5, "wait": 0, "enabled": False, "name": "Vor"},
    ]


FOOTER = "Name;Position\na;800\n\nEncoder;4096\nOffset;7\n"
ONE = [(800, 0, True)]
TWO = [*ONE, (7, 0, True)]
DOUBTS = [
    ("800,00\n", 1, "--separator none", ONE),
    ("800,5\n", 1, "--separator comma", [(800, 5, True)]),
    ("Rev.;2\nCible;Texte\n800;a\n", 2, "--headings 2 --position-unit pulses", ONE),
    ("Position;Wait\n1.500;1\n", 2, "--decimal-mark comma", [(1500, 1, True)]),
    ("Position;Target\n900;800\n", 1, "--position-column target --wait-column none", ONE),
    ("Position;Attente [s]\n800;2\n", 1, "--wait-column B", [(800, 2, True)]),
    ("Position;Wait;Run\n800;0;1\n7;2;0\n", 1, "--enabled-column c", [*ONE, (7, 2, False)]),
    ("Step;Position\n2;800\n1;7\n", 3, "--number-column none --wait-column none", TWO),
    (f"Position;Name\n800;{'a' * 201}\n", 2, "--name-column none", ONE),
    ("Position left\n800\n", 1, "--position-unit pulses", ONE),
    ("Position;Wait left\n800;250\n", 1, "--wait-unit ms", [(800, 0.25, True)]),
    ("Position [mm]\n2,5\n", 1, "--travel-per-turn 5mm", [(2048, 0, True)]),
    (FOOTER, 4, "--skip-lines 4-5", ONE),
    (FOOTER, 4, "--keep-lines 5 --skip-lines 4", TWO),
    ("Position\n800\n#REF!\n", 3, "--skip-lines 3", ONE),
]


@pytest.mark.parametrize(
    ("text", "line", "options", "expected"), DOUBTS, ids=[doubt[2] for doubt in DOUBTS]
)
def test_a_doubt_names_its_line_and_the_option_that_settles_it(
    rd6ctl, paths, text, line, options, expected
):
    sheet, program = paths(text)
    message = rd6ctl.fails(2, "program", "import", sheet, program)
    assert f"{sheet}:{line}:" in message
    assert options.split()[0] in re.findall(r"--[a-z-]+", message)
    assert not program.exists()
    rd6ctl.ok("program", "import", sheet, program, *options.split())
    assert moves(rd6ctl, program) == expected


def test_lengths_are_converted_for_a_scaling_that_the_file_records(rd6ctl, paths, peer):
    sheet, program = paths("Posizione [mm]\n2,5\n-10\n")
    command = ["program", "import", sheet, program, "--travel-per-turn", "5 mm"]
    assert "default distance per revolution" in rd6ctl.ok(*command).err
    assert "distance-per-revolution=4096" in program.read_text()
    rd6ctl.ok(*command, "--distance-per-revolution", "500")
    assert "distance-per-revolution=500" in program.read_text()
    assert moves(rd6ctl, program) == [(250, 0, True), (-1000, 0, True)]
    assert "default" not in rd6ctl.on(peer).ok(*command).err
    assert moves(rd6ctl, program) == [(2048, 0, True), (-8192, 0, True)]
    assert not peer.writes()


@pytest.mark.parametrize(
    "option",
    [
        "--separator=colon",
        "--skip-lines=9",
        "--skip-lines=3-",
        "--headings=9",
        "--wait-column=Z",
        "--wait-column=A --position-column=A",
        "--travel-per-turn=5",
        "--travel-per-turn=0mm",
    ],
)
def test_a_bad_option_saves_nothing(rd6ctl, paths, option):
    sheet, program = paths("Position\n800\n")
    rd6ctl.fails(2, "program", "import", sheet, program, *option.split())
    assert not program.exists()


def test_the_sheet_is_never_overwritten(rd6ctl, paths):
    sheet, _ = paths("Position\n800\n")
    assert ".prg" in rd6ctl.fails(2, "program", "import", sheet, sheet)
    assert sheet.read_text() == "Position\n800\n"


def test_a_workbook_is_to_be_saved_as_csv(rd6ctl, tmp_path):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w") as workbook:
        workbook.writestr("xl/workbook.xml", "<workbook/>")
    message = rd6ctl.fails(2, "program", "import", tmp_path / "a.xlsx", tmp_path / "a.prg")
    assert "save the sheet as CSV" in message


def test_check_points_a_sheet_to_import(rd6ctl, paths):
    assert "program import" in rd6ctl.fails(2, "program", "check", paths("800\n")[0])
