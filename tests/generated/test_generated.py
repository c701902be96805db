"""No wrapped operation is silently wrong, and none raises where ``RX`` in its place works.

``QKT_DRAWS=1000 pytest tests/generated`` runs more draws than the quick sample.
"""

import os
import warnings

import pennylane as qp
import pytest

from tests.generated.draws import by_matrices, draw, on_the_device
from tests.generated.operations import BUILT_IN, CASES
from tests.reference import assert_close


@pytest.fixture(params=range(int(os.environ.get("QKT_DRAWS", "100"))))
def drawn(request):
    d = draw(request.param)
    print(d)
    if d.graph:
        qp.decomposition.enable_graph()
    with warnings.catch_warnings(action="ignore"):
        yield d
    qp.decomposition.disable_graph()


def test_value_and_gradient(drawn):
    try:
        value, gradient = on_the_device(drawn, CASES[drawn.case])
    except Exception as error:
        try:
            on_the_device(drawn, BUILT_IN)
        except Exception:
            pytest.skip(f"RX fails here too: {type(error).__name__}")
        raise
    expected_value, expected_gradient = by_matrices(drawn)
    # With torch, PennyLane passes some results through single precision.
    tolerance = 2e-5 if drawn.interface == "torch" else 2e-6
    assert_close(value, expected_value, tolerance)
    assert_close(gradient, expected_gradient, tolerance)
