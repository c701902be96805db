from fractions import Fraction

import numpy as np
import pennylane as qp
import pytest

from qkt_pl import FractionalQKT, KravchukMoments, SpinRotation, num_work_wires
from tests.reference import assert_close, compiled, random_state, run, slope, unitary, zeros_after
from tests.spin_reference import cnots, each_framework, exact_rows


@pytest.mark.parametrize("p", ["1/2", "3/10", "1/1000000", "999/1000"])
@pytest.mark.parametrize("N", [1, 2, 4, 7])
def test_matrix_and_gates_equal_the_definition(p, N):
    op = KravchukMoments(float(Fraction(p)), range(3), N)
    matrix = qp.matrix(op)
    assert_close(matrix[:, : N + 1], np.pad(exact_rows(N, p), ((0, 7 - N), (0, 0))), 1e-12)
    assert_close(unitary(compiled(op), 3), matrix)


@pytest.mark.parametrize("device", ["default.qubit", "lightning.qubit"])
def test_the_adjoint_undoes_it_above_N_too(device):
    state, op = random_state(8), KravchukMoments(0.3, range(3), 4)
    assert_close(run([op, qp.adjoint(op)], state, range(3), device=device), state)


def first_moment(device, diff_method, **options):
    """The probability of level 1 for the point 0 at N = 2, which is 2p(1 - p)."""

    @qp.qnode(qp.device(device), diff_method=diff_method)
    def circuit(p):
        KravchukMoments(p, range(2), 2, **options)
        return qp.expval(qp.Projector([1], [1]))

    return circuit


@pytest.mark.parametrize(
    ("device", "method"),
    [
        ("default.qubit", "backprop"),
        ("default.qubit", "adjoint"),
        ("lightning.qubit", "adjoint"),
        ("lightning.qubit", "parameter-shift"),
    ],
)
@pytest.mark.parametrize("p", [0.3, 0.5])
def test_gradient(device, method, p):
    state = random_state(4)

    @qp.qnode(qp.device(device, wires=2), diff_method=method)
    def circuit(p):
        qp.StatePrep(state, range(2))
        KravchukMoments(p, range(2))
        return qp.expval(qp.X(0))

    def expected(p):
        y = exact_rows(3, p) @ state
        return 2 * np.vdot(y[:2], y[2:]).real

    assert_close(qp.grad(circuit)(qp.numpy.array(p)), slope(expected, p), 1e-9)


@each_framework
def test_gradient_of_a_batch(framework):
    circuit = first_moment("default.qubit", "backprop")
    [gradient] = framework.gradient(lambda p: qp.math.sum(circuit(p)), [0.3, 0.9])
    assert_close(gradient, [0.8, -1.6], framework.tolerance)


@pytest.mark.parametrize("p", ["3/10", "9/10"])
def test_oscillator_method(p):
    work, weight = range(2, 2 + num_work_wires(2, 1e-3)), float(Fraction(p))
    options = {"method": "oscillator", "work_wires": work, "eps": 1e-3}
    x = np.pad(random_state(3), (0, 1))
    out = run([KravchukMoments(weight, range(2), 2, **options)], x, range(2), work.stop)
    assert_close(out, zeros_after(np.pad(exact_rows(2, p) @ x[:3], (0, 1)), len(work)), 1e-3)
    circuit = first_moment("lightning.qubit", "adjoint", **options)
    assert_close(qp.grad(circuit)(qp.numpy.array(weight)), 2 - 4 * weight, 1e-3)


@pytest.mark.parametrize("N", [2, 4, 5, 7, 12])
def test_no_more_cnots_than_the_transform(N):
    wires = range(N.bit_length())
    assert cnots(KravchukMoments(0.3, wires, N)) <= cnots(FractionalQKT(0.3, wires, N))
    assert cnots(KravchukMoments(0.5, wires, N)) <= cnots(FractionalQKT(1, wires, N))


def test_one_basis_change_at_one_half():
    assert [cnots(KravchukMoments(p, range(5))) for p in (0.3, 0.5)] == [98, 49]


def test_the_polylog_method_reaches_the_rotation():
    work = range(2, 2 + num_work_wires(2, 0.1, "polylog"))
    options = {"method": "polylog", "work_wires": work, "eps": 0.1}
    *_, rotation = KravchukMoments(0.25, range(2), 2, **options).decomposition()
    qp.assert_equal(rotation, SpinRotation(np.pi / 3, range(2), 1, "y", **options))


@pytest.mark.parametrize("p", [0.3, 0.5])
def test_assert_valid(p):
    qp.ops.functions.assert_valid(KravchukMoments(p, range(2), 2))


@pytest.mark.parametrize("p", [0, 1, -0.2, [0.5, 1.5]])
def test_a_weight_outside_the_interval(p):
    with pytest.raises(ValueError, match="p must be above 0 and below 1"):
        KravchukMoments(p, range(2))
