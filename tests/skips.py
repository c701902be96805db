"""A pytest plugin that fails a run in which a generated test skips too many of its draws."""

from collections import defaultdict

import pytest

MAX_SHARE = 0.25
MIN_DRAWS = 8  # so that one seed can be run alone


class SkipCap:
    def __init__(self):
        self.skipped = defaultdict(list)

    def pytest_runtest_logreport(self, report):
        if report.nodeid.startswith("tests/generated/") and report.when == "call":
            self.skipped[report.nodeid.partition("[")[0]].append(report.skipped)

    def excesses(self):
        return [
            f"{test} skipped {sum(draws)} of {len(draws)} draws, which is too many"
            for test, draws in self.skipped.items()
            if len(draws) >= MIN_DRAWS and sum(draws) > MAX_SHARE * len(draws)
        ]

    def pytest_sessionfinish(self, session):
        is_worker = hasattr(session.config, "workerinput")  # which sees only some of the draws
        if self.excesses() and not is_worker:
            session.exitstatus = pytest.ExitCode.TESTS_FAILED

    def pytest_terminal_summary(self, terminalreporter):
        for line in self.excesses():
            terminalreporter.write_line(line, red=True)
