"""However rd6ctl ends, and whatever becomes of its output, the axis is left stopped."""

import fcntl
import os
import resource
import signal
import termios
import time

import pytest

from harness.programs import RD6CTL, Running
from harness.waiting import wait_until
from peers.unit import CONTROL, EXTRA, RUN, WATCHDOG

FAR = 100_000_000
SIGNALS = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]


def is_handed_back(unit):
    return not unit.moving and not unit.holding[EXTRA] and not unit.holding[CONTROL] & (
        RUN | WATCHDOG
    )


@pytest.fixture
def full_pipe():
    """The writing end of a pipe that takes no more."""
    reader, writer = os.pipe()
    os.write(writer, bytes(fcntl.fcntl(writer, fcntl.F_SETPIPE_SZ, 4096)))
    yield writer
    os.close(reader)
    os.close(writer)


@pytest.fixture
def terminal():
    """The two ends of a pseudo-terminal: the person's and the program's."""
    ends = os.openpty()
    yield ends
    for end in ends:
        os.close(end)


@pytest.mark.parametrize("number", SIGNALS, ids=lambda number: number.name)
@pytest.mark.parametrize("line", [f"move {FAR}", "jog + --for 600"])
def test_a_signal_stops_hands_back_and_is_passed_on(rd6ctl, peer, line, number):
    running = rd6ctl.on(peer).start(*line.split())
    wait_until(lambda: peer.unit.moving, "motion")
    result = running.finish(number)
    assert (result.status, result.out) == (-number, "")
    assert is_handed_back(peer.unit)


@pytest.mark.parametrize("name", ["SIGQUIT", "SIGUSR1", "SIGUSR2", "SIGALRM", "SIGXCPU"])
def test_the_rarer_signals_stop_and_hand_back_too(rd6ctl, peer, name):
    jog = rd6ctl.on(peer).start("jog", "+", "--for", 600)
    resource.prlimit(jog.process.pid, resource.RLIMIT_CORE, (0, 0))
    wait_until(lambda: peer.unit.moving, "the jog")
    assert jog.finish(signal.Signals[name]).status == -signal.Signals[name]
    assert is_handed_back(peer.unit)


def test_ctrl_z_stops_and_hands_back_before_it_suspends(rd6ctl, peer):
    # The system suspends only a job whose parent could resume it.
    jog = rd6ctl.on(peer).start("jog", "+", "--for", 600, process_group=0)
    wait_until(lambda: peer.unit.moving, "the jog")
    jog.process.send_signal(signal.SIGTSTP)
    wait_until(lambda: os.waitid(os.P_PID, jog.process.pid, os.WSTOPPED | os.WNOHANG), "suspension")
    assert is_handed_back(peer.unit)
    assert jog.finish(signal.SIGCONT).status == 128 + signal.SIGTSTP
    assert peer.unit.edges[0] == 1


def test_a_closed_pipe_stops_an_endless_program_and_hands_back(rd6ctl, peer, tmp_path):
    program = tmp_path / "loop.prg"
    steps = "[step 1]\nposition=900\n[step 2]\nposition=0\n"
    program.write_text(f"[program]\nformat=1\nloop=true\n{steps}")
    reader, writer = os.pipe()
    run = rd6ctl.on(peer).start("program", "run", program, stdout=writer, stderr=writer)
    os.close(writer)
    wait_until(lambda: peer.unit.edges[6], "the first step")
    os.close(reader)
    assert run.finish().status == 1
    assert is_handed_back(peer.unit)


def test_a_full_disk_is_an_error_after_the_hand_back(rd6ctl, peer):
    with open("/dev/full", "w") as full:
        result = rd6ctl.on(peer).run("move", 900, stdout=full, stderr=full)
    assert (result.status, peer.unit.position) == (2, 900)
    assert is_handed_back(peer.unit)


def test_control_is_kept_until_the_axis_has_braked(rd6ctl, sim):
    move = rd6ctl.on(sim).start("move", FAR)
    wait_until(lambda: sim.inspect()["position"] > 4096, "some speed")
    move.process.send_signal(signal.SIGINT)
    seen = []

    def handed_back():
        seen.append(sim.inspect())
        move.process.send_signal(signal.SIGINT)  # an impatient user
        return seen[-1]["extra_commands"] == 0

    wait_until(handed_back, "the hand-back")
    assert move.finish().status == -signal.SIGINT
    assert all(truth["control_word"] & WATCHDOG for truth in seen if truth["moving"])
    assert not seen[-1]["moving"] and seen[-1]["alarms"] == 0


def test_a_signal_while_connecting_prevents_every_write(rd6ctl, peer, relay):
    def interrupt(request, forward):
        wait_until(lambda: started, "the process's id")
        started[0].process.send_signal(signal.SIGINT)
        return [0.2, forward(request)]

    started = []
    relay.plan(interrupt)
    started.append(rd6ctl.on(relay).start("move", FAR))
    assert started[0].finish().status == -signal.SIGINT
    assert peer.writes() == []


def test_a_crash_is_left_to_the_watchdog(rd6ctl, sim):
    jog = rd6ctl.on(sim).start("jog", "+", "--for", 600)
    wait_until(lambda: sim.inspect()["moving"], "the jog")
    jog.finish(signal.SIGKILL)
    wait_until(lambda: not sim.inspect()["moving"], "the watchdog")
    assert "Watchdog" in rd6ctl.on(sim).fails(1, "move", 0)
    assert rd6ctl.on(sim).json("reset")["alarms"] == []
    assert sim.inspect()["extra_commands"] == 0


def test_a_jog_does_not_resume_after_the_process_was_frozen(rd6ctl, peer):
    jog = rd6ctl.on(peer).start("jog", "+", "--for", 600)
    wait_until(lambda: peer.unit.moving, "the jog")
    jog.process.send_signal(signal.SIGSTOP)
    time.sleep(0.7)  # longer than the lease
    result = jog.finish(signal.SIGCONT)
    assert result.status == 1
    assert is_handed_back(peer.unit) and peer.unit.edges[0] == 1


def test_a_paused_terminal_does_not_keep_a_jog_going(rd6ctl, peer, terminal):
    # So that no message comes before the progress line.
    rd6ctl.on(peer).ok("reset")
    rd6ctl.on(peer).ok("set", "positive-delta=1000000", "negative-delta=1000000")
    termios.tcflow(terminal[1], termios.TCOOFF)
    jog = rd6ctl.on(peer).start("jog", "+", "--for", 0.3, stdout=terminal[1], stderr=terminal[1])
    wait_until(lambda: peer.unit.edges[0] and is_handed_back(peer.unit), "the end of the jog")
    assert jog.process.poll() is None

    termios.tcflow(terminal[1], termios.TCOON)
    assert jog.finish().status == 0
    shown = b""
    while b"The axis is stopped at" not in shown:
        shown += os.read(terminal[0], 4096)
    assert b"\rJogging, now at " in shown


@pytest.mark.parametrize("number", SIGNALS, ids=lambda number: number.name)
def test_a_signal_is_the_normal_end_of_watch(rd6ctl, peer, number):
    watch = rd6ctl.on(peer).start("watch", "--json")
    watch.wait_for_lines(2)
    result = watch.finish(number)
    assert result.status == 0
    assert result.json_lines()[-1]["position"] == 0


def test_a_signal_ends_watch_although_nobody_reads(rd6ctl, peer, full_pipe):
    watch = rd6ctl.on(peer).start("watch", stdout=full_pipe, stderr=full_pipe)
    wait_until(lambda: len(peer.requests()) > 10, "polling")
    assert watch.finish(signal.SIGTERM).status == 0


def test_a_closed_pipe_ends_watch_quietly(rd6ctl, peer):
    reader, writer = os.pipe()
    watch = rd6ctl.on(peer).start("watch", stdout=writer)
    os.close(writer)
    assert os.read(reader, 1)
    os.close(reader)
    result = watch.finish()
    assert (result.status, result.err) == (0, "")


def test_closed_streams_do_not_put_our_messages_on_the_line(start_peer):
    peer = start_peer(model="other")  # so that there is a warning to print
    shell = ["sh", "-c", 'exec "$@" <&- >&- 2>&-', "sh"]
    watch = Running([*shell, RD6CTL, "--port", peer.port, "watch", "--count=3"])
    assert watch.finish().status == 0
    assert {frame[:2] for frame in peer.requests()} == {b"\x01\x04"}


def test_a_limit_on_file_sizes_is_an_error_and_no_crash(peer, tmp_path):
    shell = ["sh", "-c", 'ulimit -f 1; exec "$@"', "sh"]
    with open(tmp_path / "readings", "w") as file:
        result = Running([*shell, RD6CTL, "--port", peer.port, "watch"], stdout=file).finish()
    assert result.status == 2
    assert "could not be written" in result.err
