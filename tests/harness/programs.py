"""Running rd6ctl and rd6-sim. Their paths come from RD6CTL and RD6_SIM, or else from build/."""

import json
import os
import subprocess
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, Optional

from harness.waiting import PATIENCE_S, wait_until

BUILD = Path(__file__).resolve().parents[2] / "build"
RD6CTL = os.environ.get("RD6CTL", str(BUILD / "src/cli/rd6ctl"))
RD6_SIM = os.environ.get("RD6_SIM", str(BUILD / "src/sim/rd6-sim"))

# A sanitizer's usual status is 1, which rd6ctl also uses for a refusal.
SANITIZER_STATUS = 99


def environment() -> dict[str, str]:
    variables = dict(os.environ, LC_ALL="C.UTF-8", LANGUAGE="en", G_DEBUG="fatal-warnings")
    for name in ("ASAN_OPTIONS", "UBSAN_OPTIONS"):
        variables[name] = f"{variables.get(name, '')}:halt_on_error=1:exitcode={SANITIZER_STATUS}"
    return variables


@dataclass
class Result:
    status: int  # negative if a signal ended it
    out: str
    err: str

    def json(self) -> Any:
        return json.loads(self.out)

    def json_lines(self) -> list[Any]:
        return [json.loads(line) for line in self.out.splitlines()]


class Running:
    """A program in the background. `out` and `err` grow by a line at a time."""

    def __init__(self, command: list[str], **popen: Any) -> None:
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        arguments: dict[str, Any] = {"env": environment(), **pipes, **popen}
        self.process = subprocess.Popen(command, encoding="utf-8", **arguments)
        self.out: list[str] = []
        self.err: list[str] = []
        self._readers = [
            threading.Thread(target=self._collect, args=pair, daemon=True)
            for pair in ((self.process.stdout, self.out), (self.process.stderr, self.err))
        ]
        for reader in self._readers:
            reader.start()

    @staticmethod
    def _collect(stream: Optional[IO[str]], lines: list[str]) -> None:
        if stream is not None:
            with stream:
                for line in stream:
                    lines.append(line)

    def wait_for_lines(self, count: int) -> None:
        """Waits for `count` more lines of results."""
        total = len(self.out) + count
        wait_until(lambda: len(self.out) >= total or self._has_ended(), "results")
        assert len(self.out) >= total, self.finish()

    def wait_for_message(self, text: str) -> None:
        wait_until(lambda: text in "".join(self.err) or self._has_ended(), f"the message {text!r}")
        assert text in "".join(self.err), self.finish()

    def _has_ended(self) -> bool:
        return not any(reader.is_alive() for reader in self._readers)

    def finish(self, signal: Optional[int] = None) -> Result:
        """Waits for the end, after sending `signal` if there is one."""
        if signal is not None:
            self.process.send_signal(signal)
        for reader in self._readers:
            reader.join(PATIENCE_S)
        result = Result(self.process.wait(PATIENCE_S), "".join(self.out), "".join(self.err))
        assert result.status != SANITIZER_STATUS, result.err
        return result

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()


class Rd6ctl:
    """Runs rd6ctl with `options` before each command. Keyword arguments go to Popen."""

    def __init__(self, *options: object, started: Optional[list[Running]] = None) -> None:
        self._options = options
        self._started = [] if started is None else started

    def __enter__(self) -> "Rd6ctl":
        return self

    def __exit__(self, *exception: object) -> None:
        for running in self._started:
            running.kill()

    def on(self, line: Any, timeout_ms: int = 800) -> "Rd6ctl":
        """rd6ctl on `line.port`. The timeout keeps a loaded machine from looking like a fault."""
        return Rd6ctl("--port", line.port, "--timeout", timeout_ms, started=self._started)

    def start(self, *words: object, **popen: Any) -> Running:
        self._started.append(Running([RD6CTL, *map(str, self._options + words)], **popen))
        return self._started[-1]

    def run(self, *words: object, **popen: Any) -> Result:
        return self.start(*words, **popen).finish()

    def ok(self, *words: object, **popen: Any) -> Result:
        result = self.run(*words, **popen)
        assert result.status == 0, result
        return result

    def json(self, *words: object) -> Any:
        return self.ok("--json", *words).json()

    def fails(self, status: int, *words: object, **popen: Any) -> str:
        """Checks the status and that there are no results, and returns the message."""
        result = self.run(*words, **popen)
        assert (result.status, result.out) == (status, ""), result
        return result.err


class Simulator:
    """rd6-sim on a pseudo-terminal, which `port` is a link to; or on a TCP port, with --listen."""

    def __init__(self, link: Path, *options: str) -> None:
        place = () if "--listen" in options else ("--link", str(link))
        self._running = Running([RD6_SIM, *place, *options], stdin=subprocess.PIPE)
        wait_until(lambda: self._running.out or self._running.process.poll(), "rd6-sim's port")
        assert self._running.out, self._running.finish()
        self.port = str(link) if place else self._running.out[0].strip()

    def __enter__(self) -> "Simulator":
        return self

    def __exit__(self, *exception: object) -> None:
        try:
            self._running.process.terminate()
            self._running.finish()
        finally:
            self._running.kill()

    def _ask(self, line: str) -> str:
        answers = self._running.out
        before = len(answers)
        print(line, file=self._running.process.stdin, flush=True)
        wait_until(lambda: len(answers) > before, f"rd6-sim's answer to {line!r}")
        return answers[before].strip()

    def command(self, *lines: str) -> None:
        """Gives commands of src/sim/sim.h."""
        for line in lines:
            answer = self._ask(line)
            assert answer == "ok", answer

    def inspect(self, node: Optional[int] = None) -> dict[str, Any]:
        """What the unit really does: Rd6SimTruth."""
        return json.loads(self._ask("inspect" if node is None else f"inspect {node}"))
