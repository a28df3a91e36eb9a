"""A serial line in front of another that fails on request, with no code of our simulator in it."""

import os
import select
import threading
import time
import tty
from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import Optional

from harness.waiting import wait_until
from peers.frames import seal, split_requests

# What a damaged reply claims in every register.
POISON_BYTE = b"\x5a"

Forward = Callable[[bytes], bytes]
# Gets a request and a way to ask the unit. Returns bytes to send and seconds to wait, in order.
Fault = Callable[[bytes, Forward], list[bytes | float]]


def poisoned(reply: bytes) -> bytes:
    """The reply to a read with other values and no CRC."""
    return reply[:3] + POISON_BYTE * reply[2]


def intact(request: bytes, forward: Forward) -> list[bytes | float]:
    return [forward(request)]


def late(seconds: float) -> Fault:
    return lambda request, forward: [seconds, forward(request)]


def exception(code: int) -> Fault:
    return lambda request, forward: [seal(bytes([request[0], request[1] | 0x80, code]))]


def bursts(request: bytes, forward: Forward) -> list[bytes | float]:
    """As a USB adapter with its usual latency timer delivers."""
    reply = forward(request)
    parts: list[bytes | float] = []
    for at in range(0, len(reply), 14):
        parts += [reply[at:at + 14], 0.016]
    return parts[:-1]


def bad_crc(request: bytes, forward: Forward) -> list[bytes | float]:
    reply = forward(request)
    return [poisoned(reply) + reply[-2:]]


def lost_reply(request: bytes, forward: Forward) -> list[bytes | float]:
    forward(request)
    return []


FAULTS: dict[str, Fault] = {
    "lost-request": lambda request, forward: [],
    "lost-reply": lost_reply,
    "bad-crc": bad_crc,
    "bursts": bursts,
    "short": lambda request, forward: [poisoned(forward(request))[:-4]],
    "stray-before": lambda request, forward: [b"\x00" + forward(request)],
    "stray-after": lambda request, forward: [forward(request) + b"\xff"],
    "other-node": lambda request, forward: [seal(b"\x09" + poisoned(forward(request))[1:])],
    "echo": lambda request, forward: [request, forward(request)],
    "echo-alone": lambda request, forward: [request],
    "false-ack": lambda request, forward: [seal(request[:6])],
}


class Relay:
    """Clients open `port`. Each request meets the next fault given to plan(), else `usual`."""

    def __init__(self, link: Path, unit_port: str) -> None:
        self.port = str(link)
        self.usual: Fault = intact
        self.request_times: list[float] = []
        self._unit = os.open(unit_port, os.O_RDWR | os.O_NOCTTY)
        self._planned: deque[tuple[Fault, Callable[[bytes], object]]] = deque()
        self._unplugged = threading.Event()
        self._thread: Optional[threading.Thread] = None

    def __enter__(self) -> "Relay":
        self.plug_in()
        return self

    def __exit__(self, *exception: object) -> None:
        self.unplug()
        os.close(self._unit)

    def plan(self, fault: Fault, when: Callable[[bytes], object] = lambda request: True) -> None:
        """Plans a fault for the next request that `when` accepts."""
        self._planned.append((fault, when))

    def wait_for_planned_faults(self) -> None:
        wait_until(lambda: not self._planned, "the planned faults")

    def plug_in(self) -> None:
        # Holding the client's end open too keeps the line, and its settings, between clients.
        self._own_end, self._client_end = os.openpty()
        tty.setraw(self._client_end)
        os.symlink(os.ttyname(self._client_end), self.port)
        self._unplugged.clear()
        self._thread = threading.Thread(target=self._serve)
        self._thread.start()

    def unplug(self) -> None:
        if self._thread is None:
            return
        self._unplugged.set()
        self._thread.join()
        self._thread = None
        os.unlink(self.port)
        os.close(self._own_end)
        os.close(self._client_end)

    def _forward(self, request: bytes) -> bytes:
        os.write(self._unit, request)
        return os.read(self._unit, 256) if select.select([self._unit], [], [], 5)[0] else b""

    def _serve(self) -> None:
        while not self._unplugged.is_set():
            if select.select([self._own_end], [], [], 0.02)[0]:
                for request in split_requests(os.read(self._own_end, 256)):
                    self._answer(request)

    def _answer(self, request: bytes) -> None:
        self.request_times.append(time.monotonic())
        is_planned = self._planned and self._planned[0][1](request)
        fault = self._planned.popleft()[0] if is_planned else self.usual
        for part in fault(request, self._forward):
            if isinstance(part, bytes):
                os.write(self._own_end, part)
            else:
                time.sleep(part)
