"""Profibus: our cycle rate as the master of rd6-sim, and listening to a full line."""

import itertools
import json
import os
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from harness.programs import RD6CTL, Simulator
from peers.tap import Tap

SECONDS = 10
# An RD6's request and reply have 23 characters each. The reply waits 11 bits, the request 33.
CYCLE_BITS = 2 * 23 * 11 + 11 + 33
SET_PRM = bytes.fromhex("3D3E 8801320B165500 000000")


def rd6ctl(sim: Simulator, baud: int, command: str) -> list[Any]:
    words = f"--protocol profibus --baud {baud} --yes --json {command} --duration {SECONDS}"
    output = subprocess.check_output([RD6CTL, "--port", sim.port, *words.split()])
    return [json.loads(line) for line in output.splitlines()]


def print_cycles(sim: Simulator, baud: int) -> None:
    before = sim.inspect()["silence_violations"]
    readings = rd6ctl(sim, baud, "watch")
    rate = (len(readings) - 1) / (readings[-1]["time"] - readings[0]["time"])
    wire = baud / CYCLE_BITS
    print(
        f"Profibus at {baud} baud: wire {wire:.1f} Hz, ours {rate:.1f} Hz ({rate / wire:.1%}), "
        f"{sim.inspect()['silence_violations'] - before} requests too soon"
    )


def telegram(head: bytes, data: bytes) -> bytes:
    body = head + data
    start = bytes([0x68, len(body), len(body), 0x68]) if data else b"\x10"
    return start + body + bytes([sum(body) % 256, 0x16])


def plant_traffic() -> Iterator[bytes]:
    """A PLC starts eight RD5 units. Each round has their data, a status request and a token."""
    for node in range(3, 11):
        yield telegram(bytes([node | 0x80, 0x82, 0x6D]), SET_PRM)
        yield b"\xe5"
    for turn in itertools.count():
        for node in range(3, 11):
            position = turn.to_bytes(4, "big") + b"\1" + bytes(5)
            yield telegram(bytes([node, 2, 0x5D | turn % 2 << 5]), b"\0\x84\0\0" + position)
            yield telegram(bytes([2, node, 0x08]), b"\0\xc4\0\0" + position)
        yield telegram(bytes([11 + turn % 100, 2, 0x49]), b"")
        yield b"\xdc\2\2"


def print_listening(folder: Path, baud: int) -> None:
    """A real line has idle bits between its telegrams. This one has none."""
    bytes_a_second = baud / 11
    stream, sent_frames, traffic = bytearray(), [], plant_traffic()
    while len(stream) < SECONDS * bytes_a_second:
        sent_frames.append(next(traffic))
        stream += sent_frames[-1]

    with Tap() as tap, (folder / "output").open("w") as output:
        words = f"--protocol profibus --baud {baud} --json listen".split()
        with subprocess.Popen([RD6CTL, "--port", tap.port, *words], stdout=output) as listen:
            tap.wait_for_listener()
            time.sleep(0.2)
            start, sent = time.monotonic(), 0
            while sent < len(stream):
                time.sleep(0.001)
                due = int((time.monotonic() - start) * bytes_a_second)
                tap.send(bytes(stream[sent:due]))
                sent = due
            span, ended = time.monotonic() - start, time.time()
            time.sleep(0.5)
            listen.send_signal(signal.SIGINT)
            usage = os.wait4(listen.pid, 0)[2]

    heard = [json.loads(line) for line in (folder / "output").read_text().splitlines()]
    frames = [bytes.fromhex(frame["bytes"]) for frame in heard if frame["bytes"] != "FF"]
    decoded = sum(a == b for a, b in zip(frames, sent_frames))
    print(
        f"Listening at {baud} baud: {decoded} of {len(sent_frames)} telegrams, which fill "
        f"{len(stream) / span / bytes_a_second:.1%} of the line; the last one "
        f"{1000 * (heard[-1]['time'] - ended):.0f} ms after it was sent; "
        f"{(usage.ru_utime + usage.ru_stime) / span:.1%} of a core"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for baud in (19200, 187500, 500000):
            with Simulator(Path(folder) / f"line-{baud}", "--protocol", "profibus") as sim:
                print_cycles(sim, baud)
        print_listening(Path(folder), 500000)


if __name__ == "__main__":
    main()
