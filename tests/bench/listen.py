"""rd6ctl listen on a full line at 115200 baud: frames without any silence, each millisecond."""

import os
import signal
import subprocess
import tempfile
import time
from pathlib import Path

from harness.programs import RD6CTL
from peers.frames import seal
from peers.tap import Tap

SECONDS = 10
BYTES_A_SECOND = 115200 / 11
NODES = 8


def conversation(bytes_a_second: float) -> tuple[bytes, int]:
    """Gives the bytes and the number of frames."""
    frames = []
    for turn in range(int(SECONDS * bytes_a_second / 27)):
        head = bytes([turn % NODES + 1, 4])
        values = b"\0\0\0\xc4" + turn.to_bytes(4, "big") + b"\7\xd0\0\0\0\3"
        frames += [seal(head + b"\0\0\0\7"), seal(head + b"\x0e" + values)]
    return b"".join(frames), len(frames)


def memory_mb(pid: int) -> float:
    return int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024


def measure(folder: Path, bytes_a_second: float, *options: str) -> None:
    stream, frames = conversation(bytes_a_second)
    environment = dict(os.environ, XDG_DATA_HOME=str(folder), XDG_STATE_HOME=str(folder))
    with Tap() as tap, (folder / "output").open("w") as output:
        command = [RD6CTL, "--port", tap.port, "--baud", "115200", *options, "listen"]
        with subprocess.Popen(command, stdout=output, env=environment) as listen:
            tap.wait_for_listener()
            start, sent, halfway_mb = time.monotonic(), 0, 0.0
            while sent < len(stream):
                time.sleep(0.001)
                due = int((time.monotonic() - start) * bytes_a_second)
                tap.send(stream[sent:due])
                sent = due
                if not halfway_mb and sent > len(stream) / 2:
                    halfway_mb = memory_mb(listen.pid)
            span = time.monotonic() - start
            time.sleep(0.3)
            end_mb = memory_mb(listen.pid)
            listen.send_signal(signal.SIGINT)
            usage = os.wait4(listen.pid, 0)[2]
    decoded = (folder / "output").read_text().count(" node ")
    print(
        f"rd6ctl {options[0]} listen at 115200 baud, {bytes_a_second:.0f} bytes/s: "
        f"{decoded} of {frames} frames, "
        f"{(usage.ru_utime + usage.ru_stime) / span:.1%} of a core, "
        f"{halfway_mb:.1f} MB halfway and {end_mb:.1f} MB at the end"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        measure(Path(folder), BYTES_A_SECOND, "--json")
        measure(Path(folder), BYTES_A_SECOND, "--log", f"{folder}/log")
        # As many frames as fit with the two silences of 1.75 ms.
        measure(Path(folder), 27 / (27 / BYTES_A_SECOND + 0.0035), "--log", f"{folder}/log")


if __name__ == "__main__":
    main()
