"""The command line itself: options, help, and what is refused before any port is opened."""

import re
import shlex

import pytest


@pytest.mark.parametrize(
    "line, cause",
    [
        ("", "A command is missing"),
        ("staus", "Did you mean “status”?"),
        ("mvoe 5", "Did you mean “move”?"),
        ("frobnicate", "“rd6ctl --help” lists the commands"),
        ("status --jsno", "Did you mean --json?"),
        ("status -x", "“-x” is not an option"),
        ("status --count 3", "“status” has no option --count"),
        ("status now", "“now” is one argument too many"),
        ("status --json=yes", "--json takes no value"),
        ("status --node", "A value is missing: --node N"),
        ("status --node --json", "A value is missing: --node N"),
        ("status --node ''", "--node: A number is needed"),
        ("status --parity=", "none, even or odd"),
        ("status --log ''", "The name after --log is empty"),
        ("status --port=", "The name after --port is empty"),
        ("status --node 0", "from 1 to 247"),
        ("status --node 248", "from 1 to 247"),
        ("status --node 4294967297", "from 1 to 247"),
        ("status --baud 9601", "9600, 19200"),
        ("status --parity mark", "none, even or odd"),
        ("status --stop-bits 3", "1 or 2 stop bits"),
        ("status --timeout -5", "from 10 to 10000 ms"),
        ("status --model rd7", "“rd7” is not known. Use --model rd6"),
        ("status --protocol can", "“can” is not known. Use --protocol modbus"),
        ("status --demo", "either --port or --demo"),
        ("move", "Usage: rd6ctl move POSITION"),
        ("move abc", "“abc” is not a number"),
        ("move 1.500", "not a whole number"),
        ("move 1e3", "not a number of pulses or a length"),
        ("move 10 000", "too many"),
        ("move ''", "A number is needed"),
        ("move -- --json", "“--json” is not a number"),
        ("jog left --step", "Use + or -"),
        ("jog +", "either --for SECONDS or --step"),
        ("jog + --step --for 1", "either --for SECONDS or --step"),
        ("jog + --for 0", "from 0.001 to 3600 seconds"),
        ("jog + --for nan", "not a number"),
        ("watch --count 0", "--count must be from 1"),
        ("watch --duration -1", "--duration must be from"),
    ],
)
def test_bad_arguments_are_refused_before_the_port_is_opened(rd6ctl, tmp_path, line, cause):
    # Opening this port would end with status 3.
    assert cause in rd6ctl.fails(2, "--port", tmp_path / "absent", *shlex.split(line))


@pytest.mark.parametrize("notes", [["--notes", ""], ["--notes="]], ids=" ".join)
def test_an_empty_text_is_a_value(rd6ctl, tmp_path, notes):
    rd6ctl.ok("--demo", "report", *notes, tmp_path / "report.html", "--technician", "")
    assert "</html>" in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize(
    "line",
    [
        *("X", "--X", "program X", "status X", "status --node X", "status --parity X"),
        *("move X", "jog X", "get X", "set X", "set X=1", "set kp=X", "diff X", "program check X"),
        *("firmware check X", "status --port X", "--demo report X", "--demo status --log X"),
    ],
)
def test_long_input_is_shortened_in_the_message(rd6ctl, line):
    result = rd6ctl.run(*line.replace("X", "è" * 20_000).split())
    message = next(text for text in result.err.splitlines() if text.startswith("rd6ctl: "))
    assert result.status in (2, 3) and "èèè…" in message and len(message) < 600


def test_an_argument_that_is_not_utf8_gets_a_readable_message(rd6ctl):
    assert "“caf\ufffd” is not a command" in rd6ctl.fails(2, "caf\udce9")


def test_options_stand_before_or_after_the_command(rd6ctl, start_peer):
    peer = start_peer(nodes=(7,))
    result = rd6ctl.on(peer).ok("--count", "2", "watch", "--node=7", "--json")
    assert len(result.json_lines()) == 2


def test_line_settings_are_taken_from_the_options(rd6ctl, peer):
    info = rd6ctl.on(peer).json("info", "--baud=19200", "--parity=ODD", "--stop-bits=2")
    assert (info["baud"], info["parity"], info["stop_bits"]) == (19200, "odd", 2)


def test_a_named_model_is_checked_against_the_unit(rd6ctl, peer, start_peer):
    assert rd6ctl.on(peer).json("--model", "RD6", "--protocol", "Modbus", "info")["is_rd6"]
    assert "not an RD6" in rd6ctl.on(start_peer(model="other")).fails(1, "--model=rd6", "status")


@pytest.mark.parametrize("words", [["-500"], ["--", "-500"]], ids=" ".join)
def test_a_negative_number_is_an_argument(rd6ctl, peer, words):
    assert rd6ctl.on(peer).json("move", *words)["position"] == -500


def test_version_is_one_line(rd6ctl):
    assert re.fullmatch(r"rd6ctl \d+\.\d+\.\d+\n", rd6ctl.ok("--version").out)


def test_help_lists_the_commands_within_80_columns(rd6ctl):
    result = rd6ctl.ok("--help")
    for command in "ports scan info status watch move jog stop emergency reset".split():
        assert re.search(rf"^  {command}\b", result.out, re.MULTILINE)
    assert max(map(len, result.out.splitlines())) <= 80
    assert result.err == ""


@pytest.mark.parametrize("line", ["jog --help", "-h jog", "help jog"])
def test_a_command_has_help_of_its_own(rd6ctl, line):
    text = rd6ctl.ok(*line.split()).out
    assert text.startswith("Usage: rd6ctl jog +|- (--for S | --step)\n")
    assert "Example:" in text


def test_the_demo_needs_no_port_and_says_that_it_is_simulated(rd6ctl):
    result = rd6ctl.ok("--demo", "move", "100")
    assert result.out == "The axis is stopped at 100 pulses.\n"
    assert "simulated" in result.err


def test_results_that_cannot_be_written_are_an_error(rd6ctl):
    with open("/dev/full", "w") as full:
        assert "No space left" in rd6ctl.fails(2, "--demo", "info", stdout=full)
