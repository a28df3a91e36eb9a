"""rd6ctl through gateways and serial servers, all on the loopback address."""

import re
import signal
import socket
import subprocess
import time
from pathlib import Path
from types import SimpleNamespace

import pytest
from pymodbus.client import ModbusTcpClient

from harness.programs import RD6_SIM, Running
from harness.waiting import wait_until
from peers.gateway import HEADER, LOOPBACK, TcpPeer, TcpRelay
from peers.unit import CONTROL, EXTRA, RUN, START

PROGRAM = "[program]\nformat=1\n[step 1]\nposition=3000\n[step 2]\nposition=-2000\n"
START_BIT = START.bit_length() - 1


@pytest.fixture
def server():
    with TcpPeer() as peer:
        yield peer


@pytest.fixture
def gateway(server):
    with TcpRelay(server.port) as relay:
        yield relay


def control_words(requests):
    head = bytes([1, 6, 0, CONTROL])
    return [int.from_bytes(each[-2:], "big") for each in requests if each[HEADER:-2] == head]


def move_and_run(ctl, tmp_path, position):
    moved = ctl.ok("move", "--", -4096)
    assert "Other clients of this gateway cannot be detected" in moved.err
    assert abs(position() + 4096) <= 1
    (tmp_path / "two.prg").write_text(PROGRAM)
    ctl.ok("program", "run", tmp_path / "two.prg")
    assert abs(position() + 2000) <= 1


def test_a_move_and_a_program_run_against_pymodbus(rd6ctl, server, tmp_path):
    move_and_run(rd6ctl.on(server), tmp_path, lambda: server.unit.position)
    assert server.unit.edges[START_BIT] == 3
    assert server.unit.holding[EXTRA] == 0


def test_a_move_and_a_program_run_through_socat(rd6ctl, sim, tmp_path):
    link = Path(sim.port)
    socat = Running(
        ["socat", "-d", "-d", "-t0", f"TCP4-LISTEN:0,bind={LOOPBACK},fork,nodelay,max-children=1"]
        + [f"OPEN:{link.name},raw,echo=0,b9600"],
        cwd=link.parent,
    )
    try:
        socat.wait_for_message("listening on")
        number = re.search(r"listening on .*:(\d+)", "".join(socat.err))[1]
        ctl = rd6ctl.on(SimpleNamespace(port=f"rtu+tcp://{LOOPBACK}:{number}"))
        move_and_run(ctl, tmp_path, lambda: sim.inspect()["position"])
    finally:
        socat.finish(signal.SIGTERM)


@pytest.mark.parametrize("scheme", ["", "rtu+tcp://"])
def test_the_simulator_listens_on_the_loopback_address(rd6ctl, start_sim, scheme):
    sim = start_sim("--listen", f"{scheme}0")
    assert sim.port.startswith(f"{scheme or 'tcp://'}{LOOPBACK}:")
    rd6ctl.on(sim).ok("move", 1000)
    assert abs(sim.inspect()["position"] - 1000) <= 1


def test_pymodbus_reads_the_simulated_gateway(start_sim):
    client = ModbusTcpClient(LOOPBACK, int(start_sim("--listen", "0").port.rpartition(":")[2]))
    assert client.read_holding_registers(0, 1, slave=1).registers == [4096]
    assert client.read_holding_registers(0, 1, slave=2).exception_code == 0x0B
    client.close()


@pytest.mark.parametrize("place", ["", "70000", "host:1", "udp://5020"])
def test_the_simulator_refuses_a_bad_place(place):
    result = subprocess.run([RD6_SIM, "--listen", place], capture_output=True, check=False)
    assert result.returncode == 2


@pytest.mark.parametrize("code", [0x0A, 0x0B])
def test_a_gateways_exception_means_that_nobody_answered(rd6ctl, gateway, code):
    def report(client, request, reply):
        client.sendall(reply[:-1] + bytes([code]) if reply[HEADER + 1] & 0x80 else reply)

    gateway.fault = report
    assert [unit["node"] for unit in rd6ctl.on(gateway).ok("--json", "scan").json_lines()] == [1]
    assert f"exception 0x{code:02X}" in rd6ctl.on(gateway).fails(3, "--node", 9, "status")


def test_the_log_holds_the_real_bytes(rd6ctl, gateway, server, tmp_path):
    server.unit.position = -65537
    rd6ctl.on(gateway).ok("--log", tmp_path / "log", "status")
    log = (tmp_path / "log").read_text()
    assert all(request.hex(" ").upper() in log for request in gateway.connections[0])
    assert "-65537" in log


def in_pieces(client, request, reply):
    for piece in (reply[:1], reply[1:5], reply[5:8], reply[8:]):
        client.sendall(piece)
        time.sleep(0.008)


def with_a_stranger(client, request, reply):
    stranger = b"\xab\xcd" + reply[2:9] + b"\x55" * len(reply[9:])
    client.sendall(stranger + reply + stranger)


@pytest.mark.parametrize("fault", [in_pieces, with_a_stranger])
def test_split_and_merged_frames_give_the_right_values(rd6ctl, gateway, server, fault):
    server.unit.position, gateway.fault = 70000, fault
    readings = rd6ctl.on(gateway).ok("--json", "watch", "--count", 5).json_lines()
    assert [reading["position"] for reading in readings] == [70000] * 5


def test_a_late_reply_is_not_taken_for_a_newer_one(rd6ctl, gateway, server):
    held = []

    def delay_one(client, request, reply):
        if len(gateway.connections[0]) == 8:
            held.append(reply)
        else:
            client.sendall((held.pop() if held and len(held[0]) == len(reply) else b"") + reply)

    server.unit.counting, gateway.fault = True, delay_one
    result = rd6ctl.on(gateway, 300).ok("--json", "watch", "--count", 12)
    positions = [reading["position"] for reading in result.json_lines()]
    assert positions == sorted(set(positions))
    assert positions[-1] == server.unit.position
    assert "Stray frames: 1" in result.err


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        (b"\0\0\0\0\xff\xff" + b"\1" * 70000, "65535 bytes"),
        (b"\0\0\0\0\0\0", "0 bytes"),
        (b"HTTP/1.1 400 Bad Request\r\n", "not Modbus TCP"),
        (b"\0\0\0\0\0\x20\1\4", "did not answer"),
    ],
    ids=["oversized", "empty", "other-service", "unfinished"],
)
def test_an_impossible_frame_is_explained(rd6ctl, gateway, reply, words):
    def answer_once(client, *_):
        if len(gateway.connections[-1]) == 1:
            client.sendall(reply)

    gateway.fault = answer_once
    timeout_ms = 100 if words == "did not answer" else 5000
    assert words in rd6ctl.on(gateway, timeout_ms).fails(3, "status")


def test_a_refused_connection_is_explained(rd6ctl):
    with socket.socket() as closed:
        closed.bind((LOOPBACK, 0))
        message = rd6ctl.fails(3, "--port", f"tcp://{LOOPBACK}:{closed.getsockname()[1]}", "status")
    assert "refused the connection" in message
    assert "serial port" not in message


@pytest.mark.parametrize("command", ["status", "scan"])
def test_ctrl_c_ends_a_stalled_attempt(rd6ctl, command):
    with socket.create_server((LOOPBACK, 0), backlog=0) as full:
        port = full.getsockname()[1]
        with socket.create_connection((LOOPBACK, port)):
            running = rd6ctl.start("--port", f"tcp://{LOOPBACK}:{port}", command)
            sockets = Path(f"/proc/{running.process.pid}/net/tcp")
            wait_until(lambda: f":{port:04X} 02 " in sockets.read_text(), "the attempt")
            result = running.finish(signal.SIGINT)
    assert result.status == -signal.SIGINT
    assert "did not accept" not in result.err


def test_stop_follows_a_start_that_timed_out(rd6ctl, gateway, server):
    def lose_start(client, request, reply):
        if not any(word & START for word in control_words([request])):
            client.sendall(reply)

    gateway.fault = lose_start
    assert "may still reach the unit" in rd6ctl.on(gateway, 400).fails(3, "move", 4000000)
    requests = gateway.connections[0]
    (at,) = (i for i, each in enumerate(requests) if sum(control_words([each])) & START)
    (stop,) = control_words([requests[at + 1]])
    assert not stop & (RUN | START)
    assert not server.unit.moving


@pytest.mark.parametrize("closes", [True, False], ids=["closed", "half-open"])
def test_watching_resumes_over_a_new_connection(rd6ctl, gateway, closes):
    def fail_first(client, request, reply):
        if len(gateway.connections) > 1:
            client.sendall(reply)
        elif closes:
            raise ConnectionError

    watch = rd6ctl.on(gateway, 300).start("--interval", 50, "watch")
    watch.wait_for_lines(2)
    gateway.fault = fail_first
    watch.wait_for_message("answers again")
    assert watch.finish(signal.SIGINT).status == 0
    first, again = ([each[HEADER:] for each in gateway.connections[i]] for i in (0, -1))
    assert again[:3] == first[:3]
    assert {each[1] for each in again} <= {3, 4}


def test_ctrl_c_sends_stop_while_a_reply_is_awaited(rd6ctl, gateway, server):
    move = rd6ctl.on(gateway, 10000).start("move", 40000000)
    move.wait_for_message("Warning")
    wait_until(lambda: server.unit.moving and not server.unit.holding[CONTROL] & START, "the move")
    withheld = []

    def withhold_one(client, request, reply):
        if withheld or request[HEADER + 1] != 4:
            client.sendall(reply)
        else:
            withheld.append(len(gateway.connections[0]))

    gateway.fault = withhold_one
    wait_until(lambda: withheld, "a request without its reply")
    result = move.finish(signal.SIGINT)
    assert not control_words([gateway.connections[0][withheld[0]]])[0] & RUN
    assert (result.status, server.unit.moving) == (-signal.SIGINT, False)


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (["firmware", "upgrade", "any.BIN"], "Firmware cannot be sent"),
        (["--protocol", "profibus", "listen"], "timing of Profibus"),
        (["--interval", "-1", "watch"], "--interval"),
    ],
)
def test_what_cannot_work_is_refused_before_connecting(rd6ctl, gateway, words, reason):
    assert reason in rd6ctl.on(gateway).fails(2, *words)
    assert not gateway.connections
