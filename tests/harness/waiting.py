"""Waiting for a condition, with patience enough for a loaded machine."""

import time
from collections.abc import Callable

PATIENCE_S = 30


def wait_until(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited in vain for {what}")
        time.sleep(0.01)
