#!/usr/bin/python3
"""A pymodbus RTU server behind socat, laid out as an RD6, that records every frame.

As a program it prints its port, then answers each line of standard input with one line, and ends
when that is closed. Numbers may be decimal or 0x...

  input ADDRESS VALUE...      set input registers; answers "ok"
  holding ADDRESS VALUE...    set holding registers; answers "ok"
  position N                  turn the shaft by hand; answers "ok"
  inspect                     answers with the unit's state as JSON

With --log each frame is a line of that file: "rx 01 04 ..." for a request, "tx ..." for a reply.
"""

import argparse
import asyncio
import json
import logging
import signal
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import Optional

from pymodbus.datastore import ModbusServerContext
from pymodbus.server.async_io import ModbusSerialServer, ModbusSingleRequestHandler

if __name__ == "__main__":
    sys.dont_write_bytecode = True
    sys.path[0] = str(Path(__file__).resolve().parents[1])

from harness.waiting import wait_until
from peers.frames import split_requests, written_values
from peers.unit import ALARMS, CONTROL, EXTRA, Unit


class Peer:
    """The server, on a thread. Clients open `port`; `unit` is the one at the first of `nodes`."""

    def __init__(
        self,
        link: Path,
        nodes: tuple[int, ...] = (1,),
        model: str = "rd6",
        log: Optional[Path] = None,
    ) -> None:
        self.port = str(link)
        self.units = {node: Unit(model) for node in nodes}
        self.unit = self.units[nodes[0]]
        self.frames: list[tuple[str, bytes]] = []  # "rx" or "tx", as the server sees them
        self._log = log.open("w", buffering=1) if log is not None else None
        self._own_end = Path(f"{link}.server")
        self._ready = threading.Event()
        self._done = asyncio.Event()
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=lambda: self._loop.run_until_complete(self._serve()))

    def __enter__(self) -> "Peer":
        # It calls a request for another node, and its own shutdown, errors.
        logging.getLogger("pymodbus").setLevel(logging.CRITICAL)
        ends = [Path(self.port), self._own_end]
        # socat takes commas and colons in a path for its own syntax, so it is given bare names.
        self._socat = subprocess.Popen(
            ["socat", *(f"pty,raw,echo=0,link={end.name}" for end in ends)],
            cwd=self._own_end.parent,
            stdin=subprocess.DEVNULL,
        )
        wait_until(lambda: all(end.exists() for end in ends), "socat's pseudo-terminals")
        self._thread.start()
        wait_until(self._ready.is_set, "pymodbus to open its port")
        return self

    def __exit__(self, *exception: object) -> None:
        self._loop.call_soon_threadsafe(self._done.set)
        self._thread.join()
        self._loop.close()
        self._socat.terminate()
        self._socat.wait()
        if self._log is not None:
            self._log.close()

    def requests(self) -> list[bytes]:
        return [frame for direction, frame in self.frames if direction == "rx"]

    def writes(self) -> list[tuple[int, list[int]]]:
        """The first address and the values of each request that was no read."""
        return [written_values(frame) for frame in self.requests() if frame[1] not in (3, 4)]

    def _record(self, direction: str, frame: bytes) -> None:
        self.frames.append((direction, frame))
        if self._log is not None:
            print(direction, frame.hex(" ").upper(), file=self._log)

    async def _serve(self) -> None:
        record = self._record

        class RecordingHandler(ModbusSingleRequestHandler):
            def data_received(self, data: bytes) -> None:
                for frame in split_requests(data):
                    record("rx", frame)
                    super().data_received(frame)

            def _send_(self, data: bytes) -> None:
                record("tx", data)
                super()._send_(data)

        server = ModbusSerialServer(
            ModbusServerContext(slaves=self.units, single=False),
            port=str(self._own_end),
            baudrate=9600,
            handler=RecordingHandler,
            ignore_missing_slaves=True,
        )
        await server.start()
        self._ready.set()
        await self._done.wait()
        await server.shutdown()
        await asyncio.gather(*asyncio.all_tasks() - {asyncio.current_task()})


def answer(peer: Peer, words: list[str]) -> str:
    unit = peer.unit
    match words:
        case ["input" | "holding" as name, address, *values]:
            table = unit.inputs if name == "input" else unit.holding
            unit.store(table, int(address, 0), [int(value, 0) & 0xFFFF for value in values])
        case ["position", value]:
            unit.position = int(value, 0)
        case ["inspect"]:
            state = {
                "position": round(unit.position),
                "moving": unit.moving,
                "alarms": unit.inputs[ALARMS],
                "extra_commands": unit.holding[EXTRA],
                "control_word": unit.holding[CONTROL],
                "writes": len(peer.writes()),
                "edges": unit.edges,
            }
            return json.dumps(state)
        case _:
            raise ValueError("unknown command")
    return "ok"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--link", type=Path, help="where to put the port")
    parser.add_argument("--node", type=int, default=1)
    parser.add_argument("--model", choices=["rd6", "rd5", "other"], default="rd6")
    parser.add_argument("--log", type=Path, help="a file for the frames")
    options = parser.parse_args()

    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    with tempfile.TemporaryDirectory() as folder:
        link = options.link or Path(folder, "port")
        with Peer(link, (options.node,), options.model, options.log) as peer:
            print(peer.port, flush=True)
            for line in sys.stdin:
                try:
                    print(answer(peer, line.split()), flush=True)
                except ValueError as error:
                    print("error:", error, flush=True)


if __name__ == "__main__":
    main()
