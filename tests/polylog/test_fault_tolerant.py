"""Whole circuits of the fault-tolerant method."""

import pickle

import numpy as np
import pennylane as qp
import pennylane.estimator as qre
import pytest

from benchmarks.hermite_model import model_errors
from qkt_pl import (
    QHT,
    QKT,
    FockBeamsplitter,
    FractionalQKT,
    KravchukMoments,
    SpinRotation,
    estimate_resources,
    num_work_wires,
)
from qkt_pl.polylog.additions import addition_program, level_table
from qkt_pl.polylog.additions.ramp_plan import ramp_plan, rounding_error
from qkt_pl.polylog.plan import wires_for_levels
from tests.polylog.additions import gates, run_with_eigenvalue
from tests.reference import K, assert_close, fock_block, hermite_states, random_state

METHOD = "fault-tolerant"


def work(start, N, eps):
    return range(start, start + num_work_wires(N, eps, METHOD))


def hermite(g, levels, eps):
    work_wires = range(g, g + QHT.num_work_wires(g, levels, eps, method=METHOD))
    return QHT(range(g), levels, method=METHOD, work_wires=work_wires, eps=eps)


def error(op, start, expected):
    """Run the real gates. The error includes phases, and what stays on the work wires."""
    state, stray = run_with_eigenvalue(op, start, range(len(start).bit_length() - 1))
    return np.hypot(np.linalg.norm(state - expected), stray)


def hermite_error(g, amplitudes, eps):
    levels, psi = len(amplitudes), hermite_states(g, len(amplitudes))
    expected = psi / np.linalg.norm(psi, axis=0) @ amplitudes
    return error(hermite(g, levels, eps), np.pad(amplitudes, (0, 2**g - levels)), expected)


def replan(monkeypatch, **changes):
    def changed(*sizes):
        return ramp_plan(*sizes)._replace(**changes)

    monkeypatch.setattr("qkt_pl.transforms.planning.ramp_plan", changed)


def test_the_real_gates_give_the_hermite_functions():
    assert hermite_error(4, random_state(3), 0.02) < 0.02 / 4


def test_and_so_they_do_with_classes_and_more_rounds_as_on_a_wide_mode(monkeypatch):
    replan(monkeypatch, degree=7, table_bits=0)
    assert hermite_error(3, random_state(2), 0.3) < 0.3 / 4


def test_a_short_ramp_misses_eps(monkeypatch):
    replan(monkeypatch, ramp_bits=7)
    assert hermite_error(4, random_state(3), 0.02) > 0.02


def test_a_wrong_sign_misses_eps(monkeypatch):
    signs = addition_program._signs
    monkeypatch.setattr(addition_program, "_signs", lambda bits: -signs(bits))
    assert hermite_error(3, random_state(2), 0.3) > 0.3


@pytest.mark.parametrize(("g", "levels", "eps", "n"), [(3, 2, 0.3, 1), (4, 4, 0.1, 2)])
def test_the_vector_model_bounds_the_circuit(g, levels, eps, n):
    plan = ramp_plan(g, levels, eps)
    [modelled], real = model_errors(plan, [n]), hermite_error(g, np.eye(levels)[n], eps)
    assert modelled / 3 < real < modelled + rounding_error(plan)


@pytest.mark.parametrize("seed", range(20))
def test_the_rule_meets_eps_in_the_vector_model(seed):
    random = np.random.default_rng(seed)
    levels, eps = int(2 ** random.uniform(0, 5)), 10 ** random.uniform(-6, -0.1)
    plan = ramp_plan(wires_for_levels(levels, eps) + int(random.integers(3)), levels, eps)
    assert max(model_errors(plan, range(levels))) + rounding_error(plan) < eps


@pytest.mark.parametrize(("N", "eps"), [(2047, 1e-3), (2047, 1e-6), (2**13 - 1, 1e-3)])
def test_and_at_large_sizes(N, eps):
    share = eps / 4.25
    plan = ramp_plan(wires_for_levels(N + 1, share), N + 1, share)
    assert bool(plan.table_bits) == (plan.num_wires <= level_table.MAX_MODE_WIRES)
    assert max(model_errors(plan, {0, 77, (N + 1) // 2, N})) + rounding_error(plan) < share


@pytest.mark.slow
def test_a_whole_kravchuk_transform():
    op = FractionalQKT(1.6, [0], method=METHOD, work_wires=work(1, 1, 0.9), eps=0.9)
    state = random_state(2)
    assert error(op, state, K(1, 1.6) @ state) < 0.1


@pytest.fixture
def _exact_hermite(monkeypatch):
    """Put the dense matrix in place of each Hermite transform, to run all else from its gates."""

    def dense(plan, wires, _work_wires):
        yield from qp.transforms.decompose(
            qp.tape.QuantumScript([QHT(wires, 2**plan.index_bits)]),
            gate_set={"CNOT", "RX", "RY", "RZ", "GlobalPhase"},
        )[0][0].operations

    monkeypatch.setattr("qkt_pl.polylog.hermite.circuit", dense)


@pytest.mark.usefixtures("_exact_hermite")
def test_the_shears_at_any_times():
    op = QKT(0.2, 0.5, [0, 1], work(2, 2, 0.01), 2, hermite=METHOD, eps=0.01)
    state = random_state(3)
    result, _ = run_with_eigenvalue(op, np.r_[state, 0], range(2))
    assert np.linalg.norm(result[:3] - fock_block(0.2, 0.5, 2) @ state) < 1e-3


@pytest.mark.usefixtures("_exact_hermite")
def test_an_order_beyond_one_with_the_adders_of_its_reversal_and_subtraction():
    op = FractionalQKT(1.6, [0, 1], 2, method=METHOD, work_wires=work(2, 2, 0.01), eps=0.01)
    state = np.r_[random_state(3), 0]
    assert error(op, state, K(2, 1.6, 2) @ state) < 1e-3


def test_the_order_reaches_the_rotations_of_a_shear_with_its_derivative(framework):
    def smallest_angle(order):
        op = FractionalQKT(order, [0, 1], 2, method=METHOD, work_wires=work(2, 2, 0.9), eps=0.9)
        steps = op.decomposition()[-1].decomposition()
        _, middle, _ = (step for step in steps if step.name == "SummedShear")
        return next(gate for gate in middle.decomposition() if gate.num_params).data[0]

    # It is -t2 / 2 times the squared spacing of 4 wires, and t2 is sin((order - 2) pi / 4).
    expected = -np.pi / 16 * np.pi / 4 * np.cos(-0.4 * np.pi / 4)
    [derivative] = framework.gradient(smallest_angle, 1.6)
    assert_close(derivative, expected, framework.tolerance)


@pytest.mark.parametrize(
    ("N", "eps", "most"),
    [(2047, 1e-3, 5e5), (2047, 1e-6, 1e6), (2**20, 1e-3, 3e6), (2**40, 1e-3, 1.4e7)],
)
def test_t_gates(N, eps, most):
    estimate = estimate_resources(N, eps, METHOD)
    assert estimate.t_gates <= most
    assert estimate.num_work_wires == num_work_wires(N, eps, METHOD)
    assert "None" not in estimate.stages
    assert (N, eps) != (2047, 1e-3) or estimate.num_wires <= 300


def test_a_pickle_has_the_same_gates():
    op = hermite(3, 2, 0.3)
    steps = pickle.loads(pickle.dumps(op.decomposition()))
    qp.assert_equal(pickle.loads(pickle.dumps(op)), op)
    stored = [repr(gate) for step in steps[1:] for gate in gates(step, {})]
    assert stored == [repr(gate) for step in op.decomposition()[1:] for gate in gates(step, {})]


def test_a_control_leaves_the_hermite_transforms_alone():
    op = FractionalQKT(0.3, range(11), method=METHOD, work_wires=work(11, 2047, 1e-3), eps=1e-3)
    toffolis = estimate_resources(2047, 1e-3, METHOD).toffolis
    for wrapped in (op, qp.adjoint(op), qp.ctrl(op, "c"), qp.ctrl(qp.adjoint(op), "c", [0])):
        assert toffolis <= qre.estimate(wrapped).gate_counts["Toffoli"] < 1.001 * toffolis


def test_the_other_operations_take_the_method():
    options = {"method": METHOD, "eps": 1e-3}
    beam = range(22, 22 + FockBeamsplitter.num_work_wires(2000, 1e-3, METHOD))
    operations = [
        (SpinRotation(0.7, range(11), 1000, "y", work_wires=work(11, 2000, 1e-3), **options), 1),
        (SpinRotation(0.7, range(11), 1000, (1, 2, 3), work_wires=range(11, 400), **options), 2),
        (KravchukMoments(0.3, range(11), 2000, work_wires=work(11, 2000, 1e-3), **options), 1),
        (FockBeamsplitter(2, 1, range(11), range(11, 22), 2000, work_wires=beam, **options), 1),
    ]
    toffolis = estimate_resources(2000, 1e-3, METHOD).toffolis
    for op, transforms in operations:
        assert 0.99 < qre.estimate(op).gate_counts["Toffoli"] / toffolis / transforms < 1.1


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: FractionalQKT(1, [0, 1], method=METHOD, work_wires=range(2, 40)), "Pass \\d{3}"),
        (lambda: QKT(0.1, 0.2, [0, 1], range(2, 40), hermite=METHOD), "Pass \\d{3} work"),
        (lambda: QHT(range(4), 2, method=METHOD, work_wires=range(4, 40), eps=0.3), "holds 36"),
        (lambda: QHT.num_work_wires(4, 2, 0.3, method="exact"), "method must be .*got 'exact'"),
        (lambda: num_work_wires(3, 1e-9, METHOD), "eps must be at least 1e-08"),
    ],
)
def test_errors(build, message):
    with pytest.raises(ValueError, match=message):
        build()
