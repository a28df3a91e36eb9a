"""A bus of 1, 6 and 16 units in real time: us and pymodbus in turn against the paced rd6-sim."""

import json
import os
import re
import subprocess
import tempfile
import time
from pathlib import Path

from pymodbus.client import ModbusSerialClient

from harness.programs import RD6CTL, Simulator

SECONDS = 3
FAST, WHOLE = 7, 12
SLOW_PERIOD_S = 0.8


def wire_s(baud: int, registers: int) -> float:
    """A request, its reply and the two silences, which are fixed above 19200 baud."""
    character_s = 11 / baud
    return (13 + 2 * registers) * character_s + 2 * max(3.5 * character_s, 0.00175)


def ours(sim: Simulator, folder: Path, baud: int, count: int) -> tuple[float, float]:
    """Readings a second, and the share of the time that they take on the wire."""
    machine, log = folder / "bench.rd6m", folder / "frames.txt"
    axes = "".join(f"[axis a{node}]\nnode={node}\n" for node in range(1, count + 1))
    machine.write_text(f"[machine]\nport={sim.port}\nbaud={baud}\n{axes}")
    command = f"{RD6CTL} --json --log {log} machine watch {machine} --duration {SECONDS}"
    apart = dict(os.environ, XDG_DATA_HOME=str(folder), XDG_STATE_HOME=str(folder))
    # A reader that woke for each line would compete for the two cores.
    with (folder / "readings").open("w+") as output:
        subprocess.run(command.split(), stdout=output, env=apart, check=True)
        output.seek(0)
        times = [json.loads(line)["time"] for line in output]
    replies = re.findall(r"\b\w\w 04 (0E|18)(?: \w\w){16}", log.read_text())
    # The first axes are already read while the others are connected.
    del replies[: -len(times)]
    sizes = [int(length, 16) // 2 for length in replies]
    assert len(sizes) == len(times)
    span_s = times[-1] - times[0]
    return (len(times) - 1) / span_s, sum(wire_s(baud, size) for size in sizes[:-1]) / span_s


def pymodbus(sim: Simulator, baud: int, count: int) -> tuple[float, float]:
    """The same round: each unit in turn, with the slow values as often as we read them."""
    # A pseudo-terminal refuses pyserial's parity.
    client = ModbusSerialClient(sim.port, baudrate=baud, parity="N", stopbits=1, timeout=1)
    client.connect()
    sizes: list[int] = []
    start = time.monotonic()
    whole_at = [start] * count
    while time.monotonic() - start < SECONDS:
        index = len(sizes) % count
        sizes.append(WHOLE if time.monotonic() - whole_at[index] >= SLOW_PERIOD_S else FAST)
        if sizes[-1] == WHOLE:
            whole_at[index] = time.monotonic()
        assert not client.read_input_registers(0, sizes[-1], slave=index + 1).isError()
    span_s = time.monotonic() - start
    client.close()
    return len(sizes) / span_s, sum(wire_s(baud, size) for size in sizes) / span_s


def main() -> None:
    for baud in (9600, 115200):
        for count in (1, 6, 16):
            nodes = range(1, count + 1)
            options = ("--interface", "mb", "--node", ",".join(map(str, nodes)))
            with tempfile.TemporaryDirectory() as name, Simulator(Path(name, "l"), *options) as sim:
                sim.command(*(f"node {node} line {baud} even" for node in nodes))
                rate, busy = ours(sim, Path(name), baud, count)
                assert sim.inspect()["silence_violations"] == 0
                their_rate, their_busy = pymodbus(sim, baud, count)
            print(
                f"{baud:6} baud, {count:2} units: ours {rate:.1f} readings/s, "
                f"line {busy:.1%} useful; pymodbus {their_rate:.1f} readings/s, {their_busy:.1%}"
            )


if __name__ == "__main__":
    main()
