"""No wrapped operation is silently wrong, and none raises where ``RX`` in its place works.

``QKT_DRAWS=1000 pytest tests/generated`` runs more draws than the quick sample, and
``QKT_WIDE_DRAWS`` more of those with further wires and a batch.
"""

import os
import warnings

import pennylane as qp
import pytest

from tests.generated.draws import by_matrices, draw, on_the_device, wide_draw
from tests.generated.excuses import ours_unless_shared
from tests.generated.operations import CASES, built_in
from tests.reference import assert_close

WIDE_DRAWS = int(os.environ.get("QKT_WIDE_DRAWS", "45"))
FOUND_A_FAULT = [142, 157, 275, 843]


def check(d, make_device=qp.device):
    print(d)
    case = CASES[d.case]
    with warnings.catch_warnings(action="ignore"), qp.decomposition.toggle_graph_ctx(d.graph):
        value, gradient = ours_unless_shared(
            lambda with_rx: on_the_device(d, built_in(case) if with_rx else case, make_device)
        )
        expected_value, expected_gradient = by_matrices(d)
    # With torch, PennyLane passes some results through single precision.
    tolerance = 2e-5 if d.interface == "torch" else 2e-6
    assert_close(value, expected_value, tolerance)
    assert_close(gradient, expected_gradient, tolerance)


@pytest.mark.parametrize("seed", range(int(os.environ.get("QKT_DRAWS", "100"))))
def test_value_and_gradient(seed):
    check(draw(seed))


@pytest.mark.slow
@pytest.mark.parametrize("seed", sorted({*range(WIDE_DRAWS), *FOUND_A_FAULT}))
def test_with_further_wires_and_a_batch(seed):
    check(wide_draw(seed))
