"""When a draw that raises may be skipped. ``tests/skips.py`` also caps the share of such draws."""

import re

import pytest

REFUSALS = "no derivative in the coefficients|at most 512|no constant basis"

# What PennyLane raises in some draws, also with its own operators in the place of ours.
SHARED_FAULTS = [
    "does not support adjoint with requested circuit",  # which has a mid-circuit measurement
    "Symbolic operators of mid-circuit measurements are not supported",
    r"Operation Conditional\(.*\) does not have a generator",
    "VJP of matrix_power",  # of a product
    "qjit_compatible_pow_rotation",  # of a power inside qp.cond, in the graph system
    "Hamiltonians are not supported for rotating probabilities",
]


def ours_unless_shared(run):
    """Return ``run(False)``. If it raises, ``run(True)`` must raise a known fault of PennyLane."""
    try:
        return run(False)
    except Exception as error:
        if isinstance(error, ValueError) and re.search(REFUSALS, str(error)):
            pytest.skip("refused by an error of ours")
        try:
            run(True)
        except Exception as shared:
            if re.search("|".join(SHARED_FAULTS), repr(shared)):
                pytest.skip(f"PennyLane's own fail here too: {shared!r:.150}")
        raise
