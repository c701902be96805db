import numpy as np
import pennylane as qp
from pennylane.wires import Wires

from qkt_pl.blocks.exact_rotation import ExactRotation, rotation
from qkt_pl.operators import tally
from qkt_pl.polylog import parities
from tests.reference import assert_close

# (a + 1/2) (0.3 b) + (pi / 4) a, for a on the positions 0 and 1, and b on 2 and 3.
POLYNOMIAL = [
    *parities.product(parities.number([0, 1], 1, offset=0.5), parities.number([2, 3], 0.3)),
    *parities.number([0, 1], np.pi / 4),
]
B, A = np.divmod(np.arange(16), 4)
VALUES = (A + 0.5) * 0.3 * B + np.pi / 4 * A


def test_values():
    bits = (np.arange(16) >> np.arange(4)[:, None] & 1).astype(np.uint8)
    assert_close(parities.evaluate(POLYNOMIAL, bits), VALUES)
    assert_close(parities.evaluate(parities.collected(POLYNOMIAL), bits), VALUES)


def test_gates_and_their_count():
    gates = list(parities.signed_phase(POLYNOMIAL, [4, 3, 2, 1], Wires([0])))
    matrix = qp.matrix(qp.tape.QuantumScript(gates), wire_order=range(5))
    assert_close(matrix, np.diag(np.exp(1j * np.r_[VALUES, -VALUES])))
    kinds = (
        op.rep(**op.resource_params) if op.name == "ExactRotation" else type(op) for op in gates
    )
    assert tally((kind, 1) for kind in kinds) == tally(parities.signed_phase_counts(POLYNOMIAL))


def test_only_eighths_of_a_turn_are_marked_as_exact():
    angles = [-np.pi / 4, 3 * np.pi, np.pi / 8, 1e-20, 2.0**60]
    marked = [isinstance(rotation(qp.RY, angle, 0), ExactRotation) for angle in angles]
    assert marked == [True, True, False, False, False]
    assert_close(qp.matrix(rotation(qp.RY, -np.pi / 4, 0)), qp.RY(-np.pi / 4, 0).matrix())
    qp.ops.functions.assert_valid(rotation(qp.RY, -np.pi / 4, 0))
