"""Keeps the firmware commands away from the user's backups and from the machine's sleep lock."""

import os
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def sleep_lock(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Path:
    """A file that exists while a stand-in for systemd-inhibit holds its lock."""
    lock = tmp_path / "sleep-lock"
    program = tmp_path / "bin" / "systemd-inhibit"
    program.parent.mkdir()
    program.write_text(f'#!/bin/sh\necho "$1" > "{lock}"\nshift 3\n"$@"\nrm "{lock}"\n')
    program.chmod(0o755)
    monkeypatch.setenv("PATH", f"{program.parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    return lock
