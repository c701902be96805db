"""A seeded loss and control flow around an operation under ``qjit``, against plain matrices.

``QKT_COMPILED_DRAWS=200 pytest tests/generated/test_compiled.py`` runs that many draws.
"""

import os

import jax
import numpy as np
import pennylane as qp
import pytest

from tests.generated.draws import before
from tests.generated.excuses import ours_unless_shared
from tests.generated.expressions import picker
from tests.generated.operations import CASES, built_in
from tests.reference import assert_close, slope

# Each kind of control flow, as a function of a body, and the power of the body that it applies.
FLOWS = {
    "for_loop": (lambda body: qp.for_loop(0, 2)(lambda _: body())(), 2),
    "cond": (lambda body: qp.cond(qp.math.asarray(1, like="jax") > 0, body)(), 1),
    "else": (lambda body: qp.cond(qp.math.asarray(1, like="jax") < 0, lambda: None, body)(), 1),
    "adjoint": (lambda body: qp.adjoint(body, lazy=False)(), -1),  # see docs/traps.md
}


def check_a_loss(name, method, flows=(), differentiate="grad"):
    case, point = CASES[name], np.array(CASES[name].points[-1])
    wires = range(len(case.build(point).wires))
    H = qp.sum(*(qp.Y(wire) if wire % 2 else qp.Z(wire) for wire in wires), qp.X(0))
    print(name, method, flows, differentiate)

    def scaled(x):  # an array of constants would meet a fault of Catalyst: see docs/traps.md
        return jax.numpy.stack([x * entry for entry in point]) if point.ndim else x * point

    def run(with_rx):
        @qp.qnode(qp.device("lightning.qubit", wires=len(wires)), diff_method=method)
        def circuit(x):
            def nested(flows):
                if flows:
                    FLOWS[flows[0]][0](lambda: nested(flows[1:]))
                else:
                    (built_in(case) if with_rx else case).build(scaled(x))

            before(x, wires)
            nested(flows)
            return qp.expval(H)

        def loss(x):
            return (circuit(x) - 0.3) ** 2

        return qp.qjit(getattr(qp, differentiate)(loss))(1.0)

    def expected(x):
        times = int(np.prod([FLOWS[flow][1] for flow in flows]))
        U = np.linalg.matrix_power(case.power(x * point, np.sign(times)), abs(times))
        state = U @ qp.matrix(before, wire_order=wires)(x, wires)[:, 0]
        return (np.vdot(state, H.matrix(wires) @ state).real - 0.3) ** 2

    result = ours_unless_shared(run)
    if differentiate == "value_and_grad":
        value, result = result
        assert_close(value, expected(1.0), 1e-6)
    assert_close(result, slope(expected, 1.0), 1e-6)


@pytest.mark.parametrize("seed", range(int(os.environ.get("QKT_COMPILED_DRAWS", "12"))))
def test_a_loss_through_control_flow(seed):
    pick = picker(np.random.default_rng([4, seed]))
    name, method = pick(list(CASES)), pick(["adjoint", "adjoint", "parameter-shift"])
    flows = [pick(list(FLOWS)) for _ in range(pick([1, 1, 2]))]
    flows.sort(key=lambda flow: flow == "adjoint")  # around control flow it fails for RX too
    check_a_loss(name, method, flows, pick(["grad", "value_and_grad"]))


@pytest.mark.slow
@pytest.mark.parametrize(("number", "name"), list(enumerate(CASES)))
def test_a_loss_of_each_operation(number, name):
    method = ["adjoint", "parameter-shift"][number % 2]
    check_a_loss(name, method, (), ["grad", "value_and_grad"][number // 2 % 2])
