"""A Unidrive on a pseudo-terminal, written from the UD78's guide alone.

It shares nothing with the simulator. Values are kept as the text that goes over the wire.
"""

import os
import re
import select
import threading
import tty
from functools import reduce
from operator import xor

REQUEST = re.compile(rb"\x04(\d{4})(?:(\d{4})\x05|\x02((\d{4})([^\x03]*)\x03)(.))", re.DOTALL)
FACTORY = (
    "0.50=+03.02 1.21=-0047.6 1.25=+076.4 3.02=+0000.0 7.01=+012.3 7.06=+0 7.07=+00.000 "
    "7.08=+1.000 7.09=+0 7.10=+01.36 7.25=+0 7.26=+4.0 7.31=+1 10.01=+1 10.02=+0 10.20=+000 "
    "10.41=+0 11.23=+1.2 11.24=+1 11.25=+0 11.26=+000 11.27=+00.00 11.28=+1.000 20.50=+7"
)


def block_check(block: bytes) -> bytes:
    check = reduce(xor, block)
    return bytes([check if check >= 32 else check + 32])


class AnsiDrive:
    """Answers at the address in its 11.23, and keeps each request and each write."""

    def __init__(self, echo: bool = False) -> None:
        self.values = dict(pair.split("=") for pair in FACTORY.split())
        self.echo = echo
        self.requests: list[bytes] = []
        self.writes: list[str] = []
        self._master, self._slave = os.openpty()
        tty.setraw(self._slave)
        self.port = os.ttyname(self._slave)
        self._ending = threading.Event()
        self._thread = threading.Thread(target=self._serve)

    def __enter__(self) -> "AnsiDrive":
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._ending.set()
        self._thread.join()
        os.close(self._master)
        os.close(self._slave)

    def _answer(self, request: re.Match[bytes]) -> bytes:
        address, read, block, written, data, check = request.groups()
        group, unit = self.values["11.23"].lstrip("+").split(".")
        number = read or written
        key = f"{int(number[:2])}.{number[2:].decode()}"
        if address.decode() != 2 * group + 2 * unit:
            return b""
        if read and key not in self.values:
            return b"\x04"
        if read:
            block = number + self.values[key].encode() + b"\x03"
            return b"\x02" + block + block_check(block)
        if check != block_check(block) or key not in self.values:
            return b"\x15"
        self.writes.append(f"{key}={data.decode()}")
        self.values[key] = data.decode()
        return b"\x06"

    def _serve(self) -> None:
        heard = b""
        while not self._ending.is_set():
            if not select.select([self._master], [], [], 0.05)[0]:
                continue
            heard += os.read(self._master, 256)
            while request := REQUEST.search(heard):
                heard = heard.partition(request[0])[2]
                self.requests.append(request[0])
                os.write(self._master, (request[0] if self.echo else b"") + self._answer(request))
