"""The generated suites fail when every QNode raises, and do not skip their way to a pass."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
TESTS = [
    "test_generated.py::test_value_and_gradient",
    "test_generated.py::test_with_further_wires_and_a_batch",
    "test_compiled.py::test_a_loss_through_control_flow",
    "test_compiled.py::test_a_loss_of_each_operation",
    "test_spin_programs.py::test_measurement",
    "test_spin_programs.py::test_metric",
]
PROGRAM = """
import sys, pennylane, pytest

def broken(*_, **__):
    raise ValueError(sys.argv[1])

pennylane.QNode.__init__ = broken
sys.exit(pytest.main(["-q", "--tb=no", "-rN", *sys.argv[2:]]))
"""


def sabotaged(message):
    sizes = dict.fromkeys(
        ["QKT_DRAWS", "QKT_WIDE_DRAWS", "QKT_SPIN_DRAWS", "QKT_COMPILED_DRAWS"], "8"
    )
    command = [sys.executable, "-c", PROGRAM, message, *(f"tests/generated/{t}" for t in TESTS)]
    run = subprocess.run(command, cwd=ROOT, env=os.environ | sizes, text=True, capture_output=True)
    assert run.returncode == pytest.ExitCode.TESTS_FAILED
    return run.stdout


@pytest.mark.slow
def test_an_unknown_error_excuses_no_draw():
    assert re.match(r"\d+ failed in", sabotaged("broken").splitlines()[-1])


@pytest.mark.slow
def test_a_known_error_may_not_excuse_every_draw():
    printed = sabotaged("Symbolic operators of mid-circuit measurements are not supported.")
    assert re.match(r"\d+ skipped in", printed.splitlines()[-1])
    for test in TESTS:
        assert re.search(rf"{test} skipped (\d+) of \1 draws, which is too many", printed)
