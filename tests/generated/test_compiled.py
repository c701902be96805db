"""Seeded control flow around an operation under ``qjit``, against plain matrices.

``QKT_COMPILED_DRAWS=200 pytest tests/generated/test_compiled.py`` runs that many draws.
"""

import os

import numpy as np
import pennylane as qp
import pytest

from tests.generated.draws import before
from tests.generated.expressions import picker
from tests.generated.operations import BUILT_IN, CASES
from tests.reference import assert_close, slope

# Each kind of control flow, as a function of a body, and the power of the body that it applies.
FLOWS = {
    "for_loop": (lambda body: qp.for_loop(0, 2)(lambda _: body())(), 2),
    "cond": (lambda body: qp.cond(qp.math.asarray(1, like="jax") > 0, body)(), 1),
    "else": (lambda body: qp.cond(qp.math.asarray(1, like="jax") < 0, lambda: None, body)(), 1),
    "adjoint": (lambda body: qp.adjoint(body, lazy=False)(), -1),  # see docs/traps.md
}


@pytest.mark.parametrize("seed", range(int(os.environ.get("QKT_COMPILED_DRAWS", "12"))))
def test_a_gradient_through_control_flow(seed):
    pick = picker(np.random.default_rng([4, seed]))
    name, method = pick(list(CASES)), pick(["adjoint", "adjoint", "parameter-shift"])
    flows = [pick(list(FLOWS)) for _ in range(pick([1, 1, 2]))]
    case, point = CASES[name], np.array(CASES[name].points[-1])
    wires = range(len(case.build(point).wires))
    H = qp.sum(*(qp.Y(wire) if wire % 2 else qp.Z(wire) for wire in wires), qp.X(0))
    print(name, method, flows)

    def gradient(case):
        @qp.qnode(qp.device("lightning.qubit", wires=len(wires)), diff_method=method)
        def circuit(x):
            def nested(flows):
                if flows:
                    FLOWS[flows[0]][0](lambda: nested(flows[1:]))
                else:
                    case.build(x * point)

            before(x, wires)
            nested(flows)
            return qp.expval(H)

        return qp.qjit(qp.grad(circuit))(1.0)

    def value(x):
        times = np.prod([FLOWS[flow][1] for flow in flows])
        U = np.linalg.matrix_power(case.power(x * point, np.sign(times)), abs(times))
        state = U @ qp.matrix(before, wire_order=wires)(x, wires)[:, 0]
        return np.vdot(state, H.matrix(wires) @ state).real

    try:
        result = gradient(case)
    except Exception:
        try:
            gradient(BUILT_IN)
        except Exception as error:
            pytest.skip(f"RX fails here too: {type(error).__name__}")
        raise
    assert_close(result, slope(value, 1.0), 1e-6)
