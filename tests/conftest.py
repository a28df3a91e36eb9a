"""Fixtures for the tests that run our programs, and TAP output so that meson counts each case."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import pytest

from harness.programs import Rd6ctl, Simulator
from harness.tap import TapReporter
from peers.pymodbus_server import Peer
from peers.relay import Relay


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--tap", action="store_true", help="print TAP, and the usual report on stderr")


@pytest.hookimpl(trylast=True)
def pytest_configure(config: pytest.Config) -> None:
    if config.getoption("tap"):
        plugins = config.pluginmanager
        usual = plugins.unregister(name="terminalreporter")
        plugins.register(type(usual)(config, sys.stderr), "terminalreporter")
        plugins.register(TapReporter())


@pytest.fixture(autouse=True)
def sleep_lock(
    tmp_path: Path, tmp_path_factory: pytest.TempPathFactory, monkeypatch: pytest.MonkeyPatch
) -> Path:
    """A file that exists while a stand-in for systemd-inhibit holds its lock.

    This keeps every test away from the computer's own sleep lock, and from the user's backups.
    """
    folder = tmp_path_factory.mktemp("system")
    lock, program = folder / "sleep-lock", folder / "systemd-inhibit"
    program.write_text(f'#!/bin/sh\necho "$1" > "{lock}"\nshift 3\n"$@"\nrm "{lock}"\n')
    program.chmod(0o755)
    monkeypatch.setenv("PATH", f"{program.parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    return lock


@pytest.fixture
def rd6ctl() -> Iterator[Rd6ctl]:
    """rd6ctl with no port chosen."""
    with Rd6ctl() as program:
        yield program


@pytest.fixture
def start_sim(tmp_path: Path) -> Iterator[Callable[..., Simulator]]:
    """Starts an rd6-sim with the given options, as often as it is called."""
    with ExitStack() as stack:
        started: list[Simulator] = []

        def start(*options: str) -> Simulator:
            link = tmp_path / f"sim{len(started)}"
            started.append(stack.enter_context(Simulator(link, *options)))
            return started[-1]

        yield start


@pytest.fixture
def sim(start_sim: Callable[..., Simulator]) -> Simulator:
    return start_sim()


@pytest.fixture
def start_peer(tmp_path: Path) -> Iterator[Callable[..., Peer]]:
    """Starts a pymodbus server with the given Peer arguments, as often as it is called."""
    with ExitStack() as stack:
        started: list[Peer] = []

        def start(**arguments: Any) -> Peer:
            link = tmp_path / f"peer{len(started)}"
            started.append(stack.enter_context(Peer(link, **arguments)))
            return started[-1]

        yield start


@pytest.fixture
def peer(start_peer: Callable[..., Peer]) -> Peer:
    return start_peer()


@pytest.fixture
def relay(peer: Peer, tmp_path: Path) -> Iterator[Relay]:
    """A line that can be made to fail, in front of `peer`."""
    with Relay(tmp_path / "relay", peer.port) as line:
        yield line
