"""The line's figures: us, pymodbus and mbpoll in turn against rd6-sim, paced at 9600-8E1."""

import math
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import termios
import time
from pathlib import Path

from pymodbus.client import ModbusSerialClient

from harness.programs import RD6CTL, Simulator
from harness.waiting import wait_until

SECONDS = 10
CHARACTER_S = 11 / 9600


def wire_hz(registers: int) -> float:
    return 1 / ((13 + 2 * registers + 7) * CHARACTER_S)


def assert_pace(sim: Simulator) -> None:
    """The simulator paces each client by its baud rate and stop bits, and adds the parity bit."""
    port = os.open(sim.port, os.O_RDONLY | os.O_NOCTTY)
    _, _, flags, _, _, speed, _ = termios.tcgetattr(port)
    os.close(port)
    assert (speed, flags & termios.CSTOPB) == (termios.B9600, 0), "not 11 bits at 9600 baud"


def ours(sim: Simulator, mode: str, count: int) -> list[float]:
    command = [os.environ["LINE_CLIENT"], sim.port, mode, str(count)]
    before = sim.inspect()["requests"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as client:
        if mode in ("fast", "whole"):
            wait_until(lambda: sim.inspect()["requests"] > before, "our first request")
            assert_pace(sim)
        output = client.communicate()[0]
    assert client.returncode == 0
    return [float(line) for line in output.split()]


def pymodbus_hz(sim: Simulator, registers: int) -> float:
    # A pseudo-terminal refuses pyserial's parity.
    client = ModbusSerialClient(sim.port, baudrate=9600, parity="N", stopbits=1, timeout=1)
    client.connect()
    assert_pace(sim)
    count, start = 0, time.monotonic()
    while time.monotonic() - start < SECONDS:
        count += not client.read_input_registers(0, registers, slave=1).isError()
    rate = count / (time.monotonic() - start)
    client.close()
    return rate


def mbpoll_hz(sim: Simulator, registers: int) -> float:
    command = f"mbpoll -m rtu -b 9600 -P even -t 3 -0 -r 0 -c {registers} -l 11 {sim.port}"
    with subprocess.Popen(command.split(), stdout=subprocess.DEVNULL) as mbpoll:
        time.sleep(1)
        assert_pace(sim)
        before, start = int(sim.inspect()["requests"]), time.monotonic()
        time.sleep(SECONDS)
        rate = (int(sim.inspect()["requests"]) - before) / (time.monotonic() - start)
        mbpoll.send_signal(signal.SIGINT)
    time.sleep(0.2)
    return rate


def print_rates(sim: Simulator) -> None:
    fast, fast_share, oldest_ms = ours(sim, "fast", SECONDS)
    whole, whole_share, _ = ours(sim, "whole", SECONDS)
    print(f"Requests of ours that came too soon: {sim.inspect()['silence_violations']}")
    print(f"Oldest slow value: {oldest_ms:.0f} ms")

    python = {}
    for registers, rate, share in ((7, fast, fast_share), (12, whole, whole_share)):
        python[registers] = pymodbus_hz(sim, registers)
        other = mbpoll_hz(sim, registers)
        print(
            f"{registers} registers: wire {wire_hz(registers):.1f} Hz, "
            f"ours {rate:.1f} Hz ({share:.1%} of the wire, with all frames counted), "
            f"pymodbus {python[registers]:.1f} Hz (we are {rate / python[registers]:.2f}x), "
            f"mbpoll {other:.1f} Hz ({rate / other:.2f}x)"
        )
    print(f"Our polling against pymodbus reading the whole panel: {fast / python[12]:.2f}x")


def print_times(name: str, times_ms: list[float]) -> None:
    ordered = sorted(times_ms)
    p99 = ordered[math.ceil(0.99 * len(ordered)) - 1]
    print(
        f"{name}, {len(ordered)} times: median {statistics.median(ordered):.1f} ms, "
        f"99th percentile {p99:.1f} ms, longest {ordered[-1]:.1f} ms"
    )


def print_watch(sim: Simulator) -> None:
    command = [RD6CTL, "--port", sim.port, "--json", "watch", "--duration", str(2 * SECONDS)]
    start = time.monotonic()
    apart = dict(os.environ, XDG_DATA_HOME=str(Path(sim.port).parent))
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, env=apart) as watch:
        time.sleep(2 * SECONDS - 1)
        # The peak that wait4() gives would include this interpreter, from before the exec.
        status = Path(f"/proc/{watch.pid}/status").read_text()
        usage = os.wait4(watch.pid, 0)[2]
    share = (usage.ru_utime + usage.ru_stime) / (time.monotonic() - start)
    peak_kb = int(status.split("VmHWM:")[1].split()[0])
    print(f"rd6ctl watch: {share:.2%} of a core, {peak_kb / 1024:.1f} MB at most")


def print_scan(sim: Simulator) -> None:
    start = time.monotonic()
    with subprocess.Popen([RD6CTL, "--port", sim.port, "scan"], stdout=subprocess.PIPE) as scan:
        assert scan.stdout is not None
        next(line for line in scan.stdout if b"RD6" in line)
        found = time.monotonic() - start
        scan.stdout.read()
    whole = time.monotonic() - start
    print(f"Scan: unit found after {found:.2f} s, all nodes tried in {whole:.1f} s")


def print_connection(sim: Simulator) -> None:
    print_times("Connected, identified and all parameters read", ours(sim, "connect", 20))
    print_watch(sim)
    print_scan(sim)


def print_halts(sim: Simulator) -> None:
    print_times("Halt wholly on the wire, while polling", ours(sim, "halt", 200))
    sim.command("noise 15 1")
    print_times("The same with 15% of the transactions damaged or lost", ours(sim, "halt", 200))


def main() -> None:
    parts = {"polling": print_rates, "connection": print_connection, "stop": print_halts}
    with tempfile.TemporaryDirectory() as name, Simulator(Path(name, "line")) as sim:
        parts[sys.argv[1]](sim)


if __name__ == "__main__":
    main()
