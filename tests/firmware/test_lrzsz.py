"""rd6ctl sends an image to lrzsz's rx, an XMODEM receiver that we did not write."""

import os
import pty
import random
import select
import signal
import subprocess
import time
import tty

from harness.waiting import PATIENCE_S

ACK = b"\x06"
BLOCK = 133


def pass_bytes(line, rx, to_rx, from_rx):
    """rx stalls directly on a pseudo-terminal, so it sits behind pipes. Returns when it ends."""
    deadline = time.monotonic() + 2 * PATIENCE_S
    while time.monotonic() < deadline:
        ready, _, _ = select.select([line, rx.stdout], [], [], 1)
        if rx.stdout in ready:
            data = rx.stdout.read(4096)
            if not data:
                return
            os.write(line, from_rx(data))
        elif line in ready:
            rx.stdin.write(to_rx(os.read(line, 4096)))
    raise TimeoutError("rx did not finish")


def send_to_rx(rd6ctl, folder, data, to_rx=bytes, from_rx=bytes):
    """Returns what rx stored."""
    image = folder / "RD6_157_PB_H1S1.3.BIN"
    image.write_bytes(data)
    line, port = pty.openpty()
    tty.setraw(port)
    run = rd6ctl.start(
        "--port", os.ttyname(port), "firmware", "upgrade", "--recover", "--yes", image
    )
    run.wait_for_message("off and on now")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(["rx", "-c", "-b", "stored"], cwd=folder, bufsize=0, **pipes) as rx:
        try:
            # rx asks every 14 s, but a second after a stray byte, which keeps this test short.
            while not asked(line, rx):
                rx.stdin.write(b"?")
            pass_bytes(line, rx, to_rx, from_rx)
            assert rx.wait(PATIENCE_S) == 0
        finally:
            rx.kill()
    # rx speaks no Modbus, so there is no version to wait for.
    run.wait_for_message("Waiting for the unit to answer")
    assert run.finish(signal.SIGINT).out == ""
    os.close(line)
    os.close(port)
    return (folder / "stored").read_bytes()


def asked(line, rx):
    """Passes on one request, and tells whether rd6ctl has begun to send."""
    os.write(line, rx.stdout.read(1))
    return bool(select.select([line], [], [], 0.3)[0])


def test_rx_receives_a_whole_image(rd6ctl, tmp_path):
    data = random.Random(1).randbytes(40_000)
    assert send_to_rx(rd6ctl, tmp_path, data) == data + b"\x1a" * 64


def test_rx_receives_it_despite_damage_and_lost_acknowledgements(rd6ctl, tmp_path):
    data = random.Random(2).randbytes(8 * 128)
    sent, answers = bytearray(), bytearray()

    def damage(chunk):
        start = len(sent)
        sent.extend(chunk)
        spoiled = (60, 3 * BLOCK + 1)  # the first block's data, and a later block's number
        return bytes(byte ^ (start + i in spoiled) for i, byte in enumerate(chunk))

    def lose(chunk):
        answers.extend(chunk)
        if chunk != ACK:
            return chunk
        return {4: b"", 7: ACK + ACK}.get(answers.count(ACK), ACK)

    assert send_to_rx(rd6ctl, tmp_path, data, damage, lose) == data
    assert len(sent) >= 11 * BLOCK
