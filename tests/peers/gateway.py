"""Servers on the loopback address: pymodbus's own, and a relay that makes a connection fail."""

import asyncio
import logging
import socket
import socketserver
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Optional

from pymodbus.datastore import ModbusServerContext
from pymodbus.server.async_io import ModbusTcpServer

from harness.waiting import wait_until
from peers.unit import Unit

LOOPBACK = "127.0.0.1"
HEADER = 6


class TcpPeer:
    """pymodbus's TCP server with an RD6 at node 1. It reports other nodes with exception 0B."""

    def __init__(self) -> None:
        self.unit = Unit()
        self.number = 0
        self._done = asyncio.Event()
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=lambda: self._loop.run_until_complete(self._serve()))

    @property
    def port(self) -> str:
        return f"tcp://{LOOPBACK}:{self.number}"

    def __enter__(self) -> "TcpPeer":
        logging.getLogger("pymodbus").setLevel(logging.CRITICAL)
        self._thread.start()
        wait_until(lambda: self.number, "pymodbus to listen")
        return self

    def __exit__(self, *exception: object) -> None:
        self._loop.call_soon_threadsafe(self._done.set)
        self._thread.join()
        self._loop.close()

    async def _serve(self) -> None:
        class EveryNode(ModbusServerContext):
            """Without this, the server drops a request for another node before it can refuse it."""

            def slaves(self) -> list[int]:
                return list(range(256))

        server = ModbusTcpServer(
            EveryNode(slaves={1: self.unit}, single=False), address=(LOOPBACK, 0)
        )
        serving = asyncio.ensure_future(server.serve_forever())
        await server.serving
        self.number = server.server.sockets[0].getsockname()[1]
        await self._done.wait()
        await server.shutdown()
        serving.cancel()
        await asyncio.gather(
            *asyncio.all_tasks() - {asyncio.current_task()}, return_exceptions=True
        )


def receive_frame(source: socket.socket) -> bytes:
    header = source.recv(HEADER, socket.MSG_WAITALL)
    if len(header) < HEADER:
        raise ConnectionError
    return header + source.recv(header[-1], socket.MSG_WAITALL)


# Given a request and the server's reply, it sends the client what it likes.
Fault = Callable[[socket.socket, bytes, bytes], None]


class TcpRelay(socketserver.ThreadingTCPServer):
    """Passes Modbus TCP frames to a server of this test, and lets `fault` deliver the replies."""

    def __init__(self, server_port: str) -> None:
        super().__init__((LOOPBACK, 0), socketserver.BaseRequestHandler)
        self.port = f"tcp://{LOOPBACK}:{self.server_address[1]}"
        self.fault: Optional[Fault] = None
        self.connections: list[list[bytes]] = []  # the requests of each
        self._target = (LOOPBACK, int(server_port.rpartition(":")[2]))
        threading.Thread(target=self.serve_forever, args=(0.02,)).start()

    def __exit__(self, *exception: object) -> None:
        self.shutdown()
        self.server_close()

    daemon_threads = True

    def finish_request(self, request: object, client_address: object) -> None:
        assert isinstance(request, socket.socket)
        requests: list[bytes] = []
        self.connections.append(requests)
        request.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        with suppress(OSError), socket.create_connection(self._target) as server:
            while True:
                requests.append(receive_frame(request))
                server.sendall(requests[-1])
                reply = receive_frame(server)
                if self.fault is None:
                    request.sendall(reply)
                else:
                    self.fault(request, requests[-1], reply)
