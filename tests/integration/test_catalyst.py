import jax
import numpy as np
import pennylane as qp
import pytest

from qkt_pl import QHT, QKT, FractionalQKT, shear_times
from tests.integration.spin_cases import SPIN_OPERATIONS
from tests.reference import K, assert_close, fock_block, hermite_states, random_state, slope

WORK = range(1, 8)
OPERATIONS = {
    "direct": (lambda a: FractionalQKT(a, range(3)), 3, lambda a: K(7, a), 1e-6),
    "padded": (lambda a: FractionalQKT(a, range(3), 5), 3, lambda a: K(5, a, 3), 1e-6),
    "oscillator": (
        lambda a: FractionalQKT(a, [0], method="oscillator", work_wires=WORK, eps=2e-4),
        8,
        lambda a: K(1, a),
        2e-4,
    ),
    "QKT": (lambda a: QKT(*shear_times(a / 2), [0], WORK), 8, lambda a: K(1, a / 2), 2e-4),
    **{name: (build, 2, matrix, 1e-6) for name, (build, matrix) in SPIN_OPERATIONS.items()},
}


def qnode(name, method):
    build, num_wires, matrix, _ = OPERATIONS[name]

    @qp.qnode(qp.device("lightning.qubit", wires=num_wires), diff_method=method)
    def circuit(order):
        build(order)
        return qp.expval(qp.Z(0))

    def expected(order):
        upper, lower = (abs(matrix(order)[:, 0]) ** 2).reshape(2, -1).sum(axis=1)
        return upper - lower

    return circuit, expected


@pytest.mark.parametrize("name", OPERATIONS)
def test_forward(name):
    circuit, expected = qnode(name, None)
    compiled = qp.qjit(circuit)
    for order in (1.3, 2.0):
        assert_close(compiled(order), expected(order), OPERATIONS[name][3])


@pytest.mark.parametrize("name", OPERATIONS)
@pytest.mark.parametrize("method", ["parameter-shift", "adjoint", "fd"])
def test_gradient(name, method):
    circuit, expected = qnode(name, "best" if method == "fd" else method)
    gradient = qp.qjit(qp.grad(circuit, method="fd" if method == "fd" else "auto"))
    assert_close(gradient(1.3), slope(expected, 1.3), OPERATIONS[name][3])


def test_qht():
    @qp.qjit
    @qp.qnode(qp.device("lightning.qubit", wires=5))
    def circuit():
        qp.X(4)
        QHT(range(5), 2)
        return qp.state()

    assert_close(circuit(), hermite_states(5, 2)[:, 1])


def test_a_gradient_through_a_loop():
    @qp.qnode(qp.device("lightning.qubit", wires=3))
    def circuit(order):
        qp.for_loop(0, 2)(lambda _: FractionalQKT(order, range(3)) and None)()
        return qp.expval(qp.Z(0))

    expected = slope(lambda a: abs(K(7, 2 * a)[:, 0]) ** 2 @ ([1] * 4 + [-1] * 4), 0.3)
    assert_close(qp.qjit(qp.grad(circuit))(0.3), expected, 1e-8)


def test_upstream_keeps_the_adjoint_of_a_matrix_inside_a_loop():
    @qp.qnode(qp.device("lightning.qubit", wires=1))
    def circuit(angle):
        qp.RX(angle, 0)
        qp.for_loop(0, 2)(lambda _: qp.adjoint(qp.QubitUnitary(K(1, 0.3), 0)) and None)()
        return qp.expval(qp.Z(0))

    with pytest.raises(Exception, match=r"Adjoint\(QubitUnitary\) is non-differentiable"):
        qp.qjit(qp.grad(circuit))(0.3)


def test_upstream_has_no_gradient_through_the_lazy_adjoint_of_a_function():
    def gradient(gate, lazy):
        @qp.qnode(qp.device("lightning.qubit", wires=3))
        def circuit(x):
            qp.adjoint(gate, lazy=lazy)(x)
            return qp.expval(qp.Z(0))

        return qp.qjit(qp.grad(circuit))(0.3)

    with pytest.raises(Exception, match="catalyst failed"):
        gradient(lambda x: qp.RX(x, 0), lazy=True)
    expected = slope(lambda a: abs(K(7, -a)[:, 0]) ** 2 @ ([1] * 4 + [-1] * 4), 0.3)
    assert_close(gradient(lambda x: FractionalQKT(x, range(3)), lazy=False), expected, 1e-8)


def squared_error(circuit):
    return lambda x: (circuit(x) - 0.3) ** 2


@pytest.mark.parametrize("method", ["adjoint", "parameter-shift"])
def test_a_loss_around_qkt(method):
    @qp.qnode(qp.device("lightning.qubit", wires=6), diff_method=method)
    def circuit(t):
        QKT(t[0], t[1], [0, 1], range(2, 6))
        return qp.expval(qp.Z(0))

    gradient = qp.qjit(qp.grad(squared_error(circuit)))(jax.numpy.array([0.2, 0.4]))
    assert_close(gradient, [-1.27188, -0.71406], 1e-5)


def test_upstream_aborts_at_a_loss_around_a_long_circuit_with_a_constant_array():
    @qp.qnode(qp.device("lightning.qubit", wires=1))
    def circuit(x):
        for k in range(100):
            qp.RX(x / (k + 1), 0)
        qp.QubitUnitary(K(1, 0.3), 0)
        return qp.expval(qp.Z(0))

    with pytest.raises(Exception, match="DUP_NONEED"):
        qp.qjit(qp.grad(squared_error(circuit)))(0.3)


def test_the_forms_that_the_manual_gives_for_a_projector_and_a_loss():
    target, work = random_state(4), range(2, 10)

    @qp.qnode(qp.device("lightning.qubit", wires=10))
    def circuit(t):
        QKT(t, 0.4, [0, 1], work)
        at_zero = [qp.Hermitian(np.diag([1, 0j]), wire) for wire in work]
        return qp.expval(qp.prod(qp.Hermitian(np.outer(target, target.conj()), [0, 1]), *at_zero))

    def expected(t):
        return abs(np.vdot(target, fock_block(t, 0.4, 3)[:, 0])) ** 2

    value, gradient = qp.qjit(qp.value_and_grad(circuit))(0.2)
    assert_close(np.array([value, gradient]), [expected(0.2), slope(expected, 0.2)], 1e-6)
    from_outside = jax.grad(squared_error(qp.qjit(circuit)))(0.2)
    assert_close(from_outside, slope(squared_error(expected), 0.2), 1e-6)
