"""Modbus RTU frames, taken apart and sealed with pymodbus's CRC."""

import struct

from pymodbus.utilities import computeCRC


def seal(body: bytes) -> bytes:
    return body + struct.pack(">H", computeCRC(body))


def split_requests(data: bytes) -> list[bytes]:
    """Parts requests that a reader which fell behind got in one piece."""
    frames = []
    while data:
        length = 9 + data[6] if len(data) > 6 and data[1] == 16 else 8
        frames.append(data[:length])
        data = data[length:]
    return frames


def written_values(request: bytes) -> tuple[int, list[int]]:
    """The first address and the values of a function 06 or 16 request."""
    data = request[7:-2] if request[1] == 16 else request[4:6]
    return int.from_bytes(request[2:4], "big"), list(struct.unpack(f">{len(data) // 2}H", data))
