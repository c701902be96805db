import numpy as np
import pennylane as qp
import pytest
import torch

from qkt_pl import QKT, FractionalQKT, shear_times
from tests.reference import K, assert_close, slope

BUILDS = {
    "full": (lambda a: FractionalQKT(a, [0, 1]), lambda a: K(3, a), 1e-6),
    "padded": (lambda a: FractionalQKT(a, [0, 1], 2), lambda a: K(2, a, 2), 1e-6),
    "QKT": (
        lambda a: QKT(*shear_times(a), [1], range(2, 7)),
        lambda a: np.kron(np.eye(2), K(1, a)),
        2e-2,
    ),
}


def on_default_mixed(gate, angles, first=0.9):
    @qp.qnode(qp.device("default.mixed"), diff_method="backprop")
    def circuit():
        qp.RY(first, 0)
        qp.RX(0.5, 1)
        gate(angles)
        return qp.expval(qp.Hermitian(OBSERVABLE, [0, 1]))

    return circuit()


OBSERVABLE = qp.matrix(qp.X(0) @ qp.Y(1) + qp.Y(0) + qp.X(1))
START = qp.matrix(qp.RY(0.9, 0) @ qp.RX(0.5, 1))[:, 0]


def mean(U):
    return np.vdot(U @ START, OBSERVABLE @ U @ START).real


@pytest.mark.usefixtures("_both_systems")
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("orders", [[0.4], [0.4, -0.3, 0.2]])
@pytest.mark.parametrize("name", BUILDS)
def test_the_gradient_of_a_torch_batch_on_default_mixed(name, orders, sign):
    build, matrix, error = BUILDS[name]
    batch = torch.tensor(orders, dtype=torch.float64, requires_grad=True)
    values = on_default_mixed(build if sign == 1 else qp.adjoint(build), batch)
    assert_close(values, [mean(matrix(sign * a)) for a in orders], error)
    slopes = [slope(lambda a: mean(matrix(sign * a)), order) for order in orders]
    assert_close(torch.autograd.grad(values.sum(), batch)[0], slopes, 5 * error)


@pytest.mark.parametrize("first", [0.9, torch.tensor(0.9, dtype=torch.float64, requires_grad=True)])
def test_a_constant_batch_of_one(first):
    assert_close(
        on_default_mixed(BUILDS["full"][0], np.array([0.4]), first), [mean(K(3, 0.4))], 1e-6
    )


def test_upstream_drops_the_gradient_of_a_torch_batch():
    batch = torch.tensor([0.4, 0.7], requires_grad=True)
    assert not on_default_mixed(lambda a: qp.PhaseShift(a, 0), batch).requires_grad


def test_upstream_cannot_start_a_batch_of_one():
    with pytest.raises((KeyError, ValueError)):
        on_default_mixed(lambda a: qp.PhaseShift(a, 0), np.array([0.7]))
