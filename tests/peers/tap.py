"""A two-wire line of pseudo-terminals, on which a listener hears both directions."""

import os
import select
import termios
import threading
import tty
from contextlib import suppress
from typing import Optional

from harness.waiting import wait_until


class Tap:
    """A master opens `master_port` to reach `unit_port`. The listener opens `port`."""

    def __init__(self, unit_port: Optional[str] = None) -> None:
        self._master, self._master_end = os.openpty()
        self._listener, self._listener_end = os.openpty()
        self.master_port = os.ttyname(self._master_end)
        self.port = os.ttyname(self._listener_end)
        self._unit = [os.open(unit_port, os.O_RDWR | os.O_NOCTTY)] if unit_port else []
        for end in (self._master_end, self._listener_end, *self._unit):
            tty.setraw(end)
        self.carried = b""  # between the master and the unit
        self.from_listener = b""
        self._ending = False
        self._thread = threading.Thread(target=self._carry)

    def __enter__(self) -> "Tap":
        self._thread.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._ending = True
        self._thread.join()
        for end in (self._master, self._master_end, self._listener, self._listener_end):
            os.close(end)
        for end in self._unit:
            os.close(end)

    def wait_for_listener(self) -> None:
        """Opening the port empties it, so this waits until a byte has gone from it."""
        self.send(b"\xff")
        wait_until(lambda: termios.tcgetattr(self._listener_end)[0] & termios.INPCK, "a listener")
        wait_until(lambda: not select.select([self._listener_end], [], [], 0)[0], "its opening")

    def send(self, data: bytes) -> None:
        """To the listener only."""
        os.write(self._listener, data)

    def _carry(self) -> None:
        while not self._ending:
            ready = select.select([self._master, self._listener, *self._unit], [], [], 0.02)[0]
            for source in ready:
                with suppress(OSError):
                    data = os.read(source, 4096)
                    if source == self._listener:
                        self.from_listener += data
                        continue
                    self.carried += data
                    self.send(data)
                    os.write(self._unit[0] if source == self._master else self._master, data)
