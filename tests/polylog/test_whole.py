import numpy as np
import pennylane as qp
import pytest

from benchmarks.hermite_model import model_errors
from qkt_pl import QHT, QKT, FractionalQKT, num_work_wires
from qkt_pl.polylog import plan
from tests.polylog.bitwise import run_sparse
from tests.reference import (
    K,
    assert_close,
    hermite_states,
    random_state,
    run,
    slope,
    zeros_after,
)


def hermite_error(g, amplitudes, eps):
    levels = len(amplitudes)
    work = QHT.num_work_wires(g, levels, eps)
    op = QHT(range(g), levels, method="polylog", work_wires=range(g, g + work), eps=eps)
    state = run([op], np.pad(amplitudes, (0, 2**g - levels)), range(g), g + work)
    psi = hermite_states(g, levels)
    return np.linalg.norm(state - zeros_after(psi / np.linalg.norm(psi, axis=0) @ amplitudes, work))


def test_qht_error_falls_with_eps():
    bounds = [0.3, 0.02, 0.005]
    errors = [hermite_error(5, random_state(4), eps) for eps in bounds]
    assert all(np.less(errors, bounds))
    assert errors == sorted(errors, reverse=True)
    assert QHT.num_work_wires(5, 4, 0.02) <= 17


def test_a_device_without_wires_keeps_their_order():
    work = QHT.num_work_wires(3, 2, 0.3)
    op = QHT(list("abc"), 2, method="polylog", work_wires=range(work), eps=0.3)
    [state] = qp.execute([qp.tape.QuantumScript([op], [qp.state()])], qp.device("default.qubit"))
    assert_close(state, zeros_after(hermite_states(3, 1)[:, 0], work), 0.02)


def test_the_arithmetic_replaces_the_table_at_the_stated_count():
    def parts(work):
        op = QHT(range(4), 2, method="polylog", work_wires=range(4, 4 + work), eps=0.3)
        tape = qp.tape.QuantumScript([op])
        for _ in range(4):  # down to the parts of the angle oracle
            first = next(part for part in tape.operations if part.name in path)
            tape = qp.tape.QuantumScript(first.decomposition())
        return {part.name for part in tape.operations}

    path = ("QHT", "FixedPointAmplification", "OrbitSeed", "SeedAngle")
    needed = QHT.num_work_wires(4, 2, 0.3, arithmetic=True)
    assert parts(needed - 1) == {"SelectPauliRot"}
    assert parts(needed) == {
        "SeedArithmetic",
        "CNOT",
        "RZ",
        "ExactRotation",
        "Adjoint(SeedArithmetic)",
    }


def test_the_whole_state_is_the_same_with_the_arithmetic():
    def hermite(arithmetic):
        work = QHT.num_work_wires(4, 3, 0.3, arithmetic=arithmetic)
        return QHT(range(4), 3, method="polylog", work_wires=range(4, 4 + work), eps=0.3)

    start, width = np.pad(random_state(3), (0, 13)), len(hermite(False).wires)
    bits, amplitudes = run_sparse(hermite(True), start, range(4))
    assert len(bits) > 60
    assert not bits[width:].any()
    state = np.zeros(2**width, dtype=complex)
    state[2 ** np.arange(width)[::-1] @ bits[:width]] = amplitudes
    assert_close(state, run([hermite(False)], start, range(4), width))


@pytest.mark.parametrize(
    ("g", "levels", "eps", "n"),
    [(3, 2, 0.3, 1), (4, 3, 0.02, 2), (5, 8, 0.03, 5), (6, 9, 0.1, 8)],
)
def test_vector_model_predicts_the_circuit(g, levels, eps, n):
    [modelled] = model_errors(plan.plan(g, levels, eps), [n])
    assert_close(hermite_error(g, np.eye(levels)[n], eps), modelled, 1e-9)


@pytest.mark.parametrize(
    ("N", "eps"),
    [(1, 0.1), (3, 1e-2), (6, 1e-3), (15, 1e-4), (63, 1e-5), (1023, 1e-3), (1023, 1e-6)],
)
def test_rule_meets_eps_in_the_vector_model(N, eps):
    sizes = plan.plan(plan.wires_for_levels(N + 1, eps), N + 1, eps)
    assert max(model_errors(sizes, {0, (N + 1) // 2, N})) < eps


@pytest.mark.parametrize("seed", range(40))
def test_rule_meets_eps_on_modes_of_any_width(seed):
    random = np.random.default_rng(seed)
    levels, eps = int(2 ** random.uniform(0, 5)), 10 ** random.uniform(-6, -0.1)
    sizes = plan.plan(plan.wires_for_levels(levels, eps) + int(random.integers(3)), levels, eps)
    assert max(model_errors(sizes, range(levels))) < eps


def test_whole_transform():
    work, state = num_work_wires(1, 0.2, "polylog"), random_state(2)
    op = FractionalQKT(1.6, [0], method="polylog", work_wires=range(1, 1 + work), eps=0.2)
    error = run([op], state, [0], 1 + work) - zeros_after(K(1, 1.6) @ state, work)
    assert np.linalg.norm(error) < 0.05


def test_gradient():
    work = num_work_wires(1, 0.5, "polylog")

    @qp.qnode(qp.device("lightning.qubit", wires=1 + work), diff_method="adjoint")
    def circuit(order):
        FractionalQKT(order, [0], method="polylog", work_wires=range(1, 1 + work), eps=0.5)
        return qp.expval(qp.Z(0))

    derivative = qp.grad(circuit)(qp.numpy.array(0.7))
    assert_close(derivative, (circuit(0.7001) - circuit(0.6999)) / 2e-4, 1e-6)
    assert_close(derivative, slope(lambda a: np.cos(a * np.pi / 2), 0.7), 0.05)


@pytest.mark.parametrize(
    "op",
    [
        QHT(range(4), 2, method="polylog", work_wires=range(4, 10), eps=0.3),
        QHT(range(4), 2, method="polylog", work_wires=range(4, 90), eps=0.3),
        QKT(0.2, 0.3, [0], range(1, 14), hermite="polylog", eps=0.9),
        FractionalQKT(0.2, [0], method="polylog", work_wires=range(1, 14), eps=0.9),
    ],
    ids=lambda op: op.name,
)
def test_assert_valid(op):
    # The differentiation check runs some 10^4 gates for each of hundreds of shifts, and the wire
    # check has 26 labels. test_gradient and the small cases cover both.
    qp.ops.functions.assert_valid(
        op, skip_differentiation=True, skip_wire_mapping=len(op.wires) > 26
    )
