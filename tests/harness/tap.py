"""A pytest plugin that prints each case's result in the Test Anything Protocol."""

import pytest


class TapReporter:
    def __init__(self) -> None:
        self.count = 0
        self.phases: list[pytest.TestReport] = []

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if report.failed:
            self._print(report.nodeid, "not ok")

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self.phases.append(report)

    def pytest_runtest_logfinish(self, nodeid: str) -> None:
        failed = any(phase.failed for phase in self.phases)
        skipped = not failed and any(phase.skipped for phase in self.phases)
        self._print(nodeid, "not ok" if failed else "ok", " # SKIP" if skipped else "")
        self.phases.clear()

    def pytest_sessionfinish(self) -> None:
        print(f"1..{self.count}", flush=True)

    def _print(self, name: str, verdict: str, directive: str = "") -> None:
        self.count += 1
        print(f"{verdict} {self.count} {name.replace('#', '')}{directive}", flush=True)
