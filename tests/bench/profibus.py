"""Profibus against rd6-sim: our cycle rate as the master, and listening to a full line."""

import json
import resource
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from harness.programs import RD6CTL, Simulator

SECONDS = 10
# An RD6's request and reply have 23 characters each. The reply waits 11 bits, the request 33.
CYCLE_BITS = 2 * 23 * 11 + 11 + 33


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


def print_listening(sim: Simulator, baud: int) -> None:
    sim.command("other-master 1 0")
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    frames = rd6ctl(sim, baud, "listen")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    busy_s = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

    # Once the unit is started, each round is a request, a reply and a token.
    senders = [frame["text"].partition(" ")[0] + frame["bytes"][:2] for frame in frames[50:-1]]
    breaks = sum(a != b for a, b in zip(senders, senders[3:]))
    bits = 11 * sum(len(frame["bytes"].split()) for frame in frames)
    print(
        f"Listening at {baud} baud: {len(frames) / SECONDS:.0f} telegrams/s, which fill "
        f"{bits / baud / SECONDS:.0%} of the line; {breaks} out of turn; "
        f"{busy_s / SECONDS:.1%} of a core"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for baud in (19200, 187500, 500000):
            with Simulator(Path(folder) / f"line-{baud}", "--protocol", "profibus") as sim:
                print_cycles(sim, baud)
        with Simulator(Path(folder) / "plant", "--protocol", "profibus") as sim:
            print_listening(sim, 500000)


if __name__ == "__main__":
    main()
