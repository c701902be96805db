import pickle
import warnings

import numpy as np
import pennylane as qp
import pytest
import scipy.optimize

from qkt_pl import QKT, leakage, num_work_wires, shear_times
from tests.reference import K, assert_close, fock_block, random_state, run, slope, zeros_after


def columns(t1, t2, N, num_work, **options):
    """Return the full output state for each input 0..N, as columns."""
    q = N.bit_length()
    op = QKT(t1, t2, range(q), range(q, q + num_work), N, **options)
    return run([op], np.eye(2**q)[: N + 1], range(q), q + num_work, "default.qubit").T


def operator_error(order, N, num_work):
    expected = zeros_after(K(N, order, N.bit_length())[: N + 1], num_work).T
    return np.linalg.norm(columns(*shear_times(order), N, num_work) - expected, 2)


@pytest.mark.parametrize("N", [*range(1, 9), 15, 31])
@pytest.mark.parametrize("order", [1, -0.63])
def test_equals_the_transform_with_work_wires_back_at_zero(N, order):
    assert operator_error(order, N, num_work_wires(N)) < 1e-6


@pytest.mark.parametrize("N", [1, 2, 3, 4, 7, 8, 15, 20])
@pytest.mark.parametrize("eps", [1e-2, 1e-3, 1e-5, 1e-9])
def test_num_work_wires_is_the_fewest_that_meet_eps(N, eps):
    count = num_work_wires(N, eps)
    assert operator_error(1, N, count) <= eps
    if 2 ** ((count + N.bit_length()) // 2 - 1) > 1.3 * (N + 1):  # else QKT refuses the grid
        assert operator_error(1, N, count - 2) > eps


def test_num_work_wires_at_the_extremes():
    assert num_work_wires(15) == 8
    assert num_work_wires(2**60 - 1, 1e-12) == 2 * 61 - 60


def test_large_grid_on_lightning():
    state, work = random_state(128), num_work_wires(127)
    op = QKT(*shear_times(0.8), range(7), range(7, 7 + work))
    assert_close(run([op], state, range(7), 7 + work), zeros_after(K(127, 0.8) @ state, work), 1e-7)


@pytest.mark.parametrize("phases", ["diagonal", "rotations"])
@pytest.mark.parametrize("N", [3, 4])
def test_off_the_curve_equals_fock_space(phases, N):
    work = 12 - N.bit_length()
    block = columns(0.15, 0.55, N, work, phases=phases)[:: 2**work][: N + 1]
    assert_close(block, fock_block(0.15, 0.55, N), 1e-8)


@pytest.mark.parametrize("phases", ["diagonal", "rotations"])
@pytest.mark.parametrize(
    ("device", "method"),
    [
        ("default.qubit", "backprop"),
        ("lightning.qubit", "adjoint"),
        ("lightning.qubit", "parameter-shift"),
    ],
)
def test_gradients_of_an_observable_and_of_the_leakage(phases, device, method):
    N, state, wires, work = 2, random_state(3), [0, 1], range(2, 10)
    target = np.outer(random_state(3, 1), random_state(3, 1).conj())

    @qp.qnode(qp.device(device, wires=10), diff_method=method)
    def circuit(t1, t2):
        qp.StatePrep(np.r_[state, 0], wires)
        QKT(t1, t2, wires, work, N, phases=phases)
        clean = [qp.Projector([0], [wire]) for wire in work]
        overlap = qp.prod(qp.Hermitian(np.pad(target, (0, 1)), wires), *clean)
        return qp.expval(overlap), qp.expval(leakage(wires, work, N))

    def expected(t1, t2):
        out = fock_block(t1, t2, N, 50) @ state
        return np.array([(out.conj() @ target @ out).real, 1 - np.linalg.norm(out) ** 2])

    t1, t2 = times = 0.0, 0.55  # a gate of angle zero must keep its gradient
    slopes = [slope(lambda t: expected(t, t2), t1), slope(lambda t: expected(t1, t), t2)]
    assert_close(np.array(circuit(t1, t2)), expected(t1, t2), 1e-7)
    jacobian = qp.jacobian(lambda *t: qp.math.stack(circuit(*t)))(*map(qp.numpy.array, times))
    assert_close(np.array(jacobian), slopes, 1e-6)


def test_leakage_counts_states_above_n_and_takes_shots():
    @qp.qnode(qp.device("default.qubit", seed=1))
    def circuit(bits):
        qp.BasisState(np.array(bits), range(4))
        return qp.expval(leakage([0, 1, 2], [3], N=4))

    cases = {(1, 0, 0, 0): 0, (0, 1, 1, 0): 0, (1, 0, 1, 0): 1, (0, 0, 1, 1): 1}
    assert {bits: qp.set_shots(circuit, 10)(bits) for bits in cases} == cases


def test_reads_like_algorithm_1():
    steps = [op.name for op in QKT(0.1, 0.2, [0], [1, 2, 3]).decomposition()]
    assert steps == [
        *["WireOrder", "Subtractor", "QHT", "QHT"],
        *["PhaseLayer", "CenteredQFT", "CenteredQFT", "PhaseLayer"],
        *["Adjoint(CenteredQFT)", "Adjoint(CenteredQFT)", "PhaseLayer"],
        *["Adjoint(QHT)", "Adjoint(QHT)", "Adjoint(Subtractor)", "CommonPhase"],
    ]


def test_shear_times_are_differentiable(framework):
    for which, expected in enumerate([np.pi / 8 / np.cos(np.pi / 16) ** 2, 0.7256132880]):
        [derivative] = framework.gradient(lambda a, i=which: shear_times(a)[i], 0.5)
        assert_close(derivative, expected, framework.tolerance)


@pytest.mark.parametrize(
    ("q", "N", "work", "eps", "needed"),
    [(2, 3, 4, 1e-9, 10), (2, 3, 4, 1e-6, 8), (3, 2, 3, 1e-3, 5)],
)
def test_a_warning_names_the_work_wires_that_eps_needs(q, N, work, eps, needed):
    with pytest.warns(UserWarning, match=f"eps={eps:g}. Pass {needed} work wires") as caught:
        QKT(0.2, 0.4, range(q), range(q, q + work), N, eps=eps)
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings(action="error"):
        op = QKT(*shear_times(1), range(q), range(q, q + needed), N, eps=eps)
    out = run([op], np.eye(2**q)[: N + 1], range(q), q + needed, "default.qubit")
    assert np.linalg.norm(out - zeros_after(K(N, 1, q)[: N + 1], needed), 2) < eps


@pytest.mark.parametrize("options", [{}, {"eps": 1e-9}])
def test_a_coarse_grid_warns_only_where_it_is_built_with_an_eps(options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        op = QKT(0.2, 0.4, [0, 1], range(2, 6), **options)
        rebuilt = [op.adjoint().adjoint(), op.map_wires({}), pickle.loads(pickle.dumps(op))]
        rebuilt.append(qp.pytrees.unflatten(*qp.pytrees.flatten(rebuilt[-1])))
    assert len(caught) == len(options)
    assert all(qp.equal(op, other) for other in rebuilt)
    assert type(op.hyperparameters["eps"]) is float


def gaussian_on_the_grid(N):
    """Return a Gaussian signal, and what ``QKT`` leaves of it with all work wires at zero."""
    q, signal = N.bit_length(), np.exp(-(((np.arange(N + 1) - 0.4 * N) / (N / 8)) ** 2) / 2)
    signal /= np.linalg.norm(signal)

    @qp.qnode(qp.device("default.qubit"))
    def state(times):
        qp.StatePrep(signal, range(q))
        QKT(times[0], times[1], range(q), range(q, q + num_work_wires(N)))
        return qp.state()

    return signal, lambda times: state(times).reshape(N + 1, -1)[:, 0]


@pytest.mark.parametrize("N", [15, 63])
def test_the_leakage_beside_the_curve_is_what_the_docstring_says(N):
    _, output = gaussian_on_the_grid(N)
    near, far = (
        1 - np.linalg.norm(output(np.add(shear_times(0.5), [0, miss / N]))) ** 2 for miss in (1, 3)
    )
    assert_close(near, 1 / 8, 0.015)
    assert far > 0.75


def test_l_bfgs_finds_the_order_from_a_start_on_the_curve():
    signal, output = gaussian_on_the_grid(63)
    target = K(63, 0.6) @ signal
    gradient = qp.grad(lambda t: 1 - abs(qp.numpy.sum(output(t) * target.conj())) ** 2, argnums=0)

    def loss_and_gradient(times):
        slopes = gradient(times)
        return gradient.forward, slopes

    fit = scipy.optimize.minimize(loss_and_gradient, shear_times(0.5), jac=True, method="L-BFGS-B")
    assert_close(fit.x, [np.tan(0.075 * np.pi), np.sin(0.15 * np.pi)], 1e-6)
