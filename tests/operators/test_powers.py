import numpy as np
import pennylane as qp
import pytest
import scipy.linalg

from qkt_pl import (
    QHT,
    QKT,
    CenteredQFT,
    FractionalQKT,
    KravchukFilter,
    KravchukMoments,
    PhaseLayer,
    SpinCoherentState,
)
from tests.reference import K, assert_close, grid, random_state, run


def F(order):
    return FractionalQKT(order, [0, 1])


ROOTS = {
    "lazy": (lambda: qp.pow(F(1.5), 0.5), 0.75),
    "of an adjoint": (lambda: qp.adjoint(F(1.5)) ** 0.5, -0.75),
    "of an adjoint, eager": (lambda: qp.pow(qp.adjoint(F(1.5)), 0.5, lazy=False), -0.75),
    "inside an adjoint": (lambda: qp.adjoint(qp.pow(F(1.5), 0.5)), -0.75),
    "of a power": (lambda: qp.pow(qp.pow(F(1.5), 3), 0.5), 2.25),
    "in a product": (lambda: qp.prod(qp.pow(F(1.5), 0.5), F(0.1)), 0.85),
    "simplified": (lambda: qp.simplify(qp.pow(F(-0.5), 0.5)), -0.25),
    "of a whole period, simplified": (lambda: qp.simplify(qp.pow(F(4), 0.5)), 2),
    "of an adjoint, simplified": (lambda: qp.simplify(qp.pow(qp.adjoint(F(4.5)), 0.5)), -2.25),
}


@pytest.mark.usefixtures("_both_systems")
@pytest.mark.parametrize("name", ROOTS)
def test_a_root_divides_the_order(name):
    build, order = ROOTS[name]
    assert_close(qp.matrix(build()), K(3, order))
    for device in ("default.qubit", "lightning.qubit"):
        state = random_state(4)
        assert_close(run([build()], state, [0, 1], device=device), K(3, order) @ state)


def test_root_of_a_controlled_transform():
    root = qp.pow(qp.ctrl(F(1.5), "c", [0]), 0.5)
    assert_close(qp.matrix(root), scipy.linalg.block_diag(K(3, 0.75), np.eye(4)))


def test_eigenvalues_of_a_root_match_its_diagonalising_gates():
    root = qp.pow(F(1.5), 0.5)
    V = qp.matrix(qp.tape.QuantumScript(root.diagonalizing_gates()), wire_order=[0, 1])
    assert_close(V.conj().T @ np.diag(root.eigvals()) @ V, K(3, 0.75))


def test_upstream_has_two_roots_of_one_rotation():
    root = qp.pow(qp.RX(7.0, 0), 0.5)
    [decomposed] = root.decomposition()
    assert not np.allclose(root.matrix(), decomposed.matrix())
    assert not np.allclose(np.sum(root.eigvals()), np.sum(decomposed.eigvals()))


def test_upstream_has_no_root_of_an_adjoint():
    assert not qp.pow(qp.adjoint(qp.RX(0.3, 0)), 0.5).has_decomposition


@pytest.mark.filterwarnings("error")
@pytest.mark.usefixtures("_both_systems")
@pytest.mark.parametrize("z", [-1, -2, 2])
def test_whole_powers_of_any_operation(z):
    x, state = grid(2), random_state(4)
    expected = np.linalg.matrix_power(np.exp(1j * np.outer(x, x)) / 2, z) @ state
    assert_close(run([qp.pow(CenteredQFT([0, 1]), z)], state, [0, 1]), expected)


def test_roots_of_a_layer_and_of_a_filter():
    state, phases = random_state(4), np.array([0.3, -1.0, 2.0, 4.5])
    layer = np.exp(2j * np.kron(grid(1), grid(1)))
    assert_close(run([qp.pow(PhaseLayer(4, [0], [1]), 0.5)], state, [0, 1]), layer * state)
    expected = K(3, -0.6) @ (np.exp(0.5j * phases) * (K(3, 0.6) @ state))
    assert_close(run([qp.pow(KravchukFilter(0.6, phases, [0, 1]), 0.5)], state, [0, 1]), expected)


def test_a_root_of_a_fixed_matrix_is_the_principal_one():
    op, state = QHT([0, 1], 2), random_state(4)
    assert_close(run([qp.pow(op, 0.5), qp.pow(op, 0.5)], state, [0, 1]), op.matrix() @ state, 1e-7)


def test_any_other_root_is_refused():
    with pytest.raises(ValueError, match=r"QKT has only whole powers, got z=0.5"):
        run([qp.pow(QKT(0.2, 0.5, [0], [1, 2, 3]), 0.5)], random_state(16), range(4))


def test_the_power_zero_keeps_a_batch():
    power, state = qp.pow(QKT([0.2, 0.3], 0.5, [0], [1, 2, 3]), 0), random_state(16)
    assert_close(run([power], state, range(4)), [state, state])


@pytest.mark.usefixtures("_both_systems")
@pytest.mark.parametrize("z", [10**9, -(10**9), 1e9])
@pytest.mark.parametrize("wrap", [lambda op: op, qp.adjoint, lambda op: qp.ctrl(op, 4)])
@pytest.mark.parametrize("op", [QKT(0.2, 0.3, [0], [1, 2, 3]), KravchukMoments(0.3, [0, 1])])
@pytest.mark.filterwarnings("ignore")
def test_a_huge_power_of_what_is_repeated_is_refused(op, wrap, z):
    for power in (qp.pow(wrap(op), z), wrap(qp.pow(op, z))):
        with pytest.raises(ValueError, match="past the limit of 10000 repetitions"):
            run([power], [1, 0], [0], num_wires=5)


@pytest.mark.parametrize("z", [2, -3])
def test_the_matrix_of_a_repeated_operation_has_a_gradient_under_autograd(z):
    def entry(theta):
        return qp.math.real(qp.pow(SpinCoherentState(theta, 0.0, [0], 0.5), z).matrix()[1, 0])

    assert_close(qp.grad(entry)(qp.numpy.array(0.4)), z / 2 * np.cos(z * 0.2))


def test_upstream_has_no_gradient_of_a_whole_power_under_autograd():
    def entry(angle):
        return qp.math.real(qp.pow(qp.Rot(0.1, angle, 0.2, 0), 2).matrix()[1, 0])

    with pytest.raises(NotImplementedError, match="matrix_power"):
        qp.grad(entry)(qp.numpy.array(0.4))


def test_upstream_loses_the_batch_of_a_zero_power_in_the_graph_system():
    tape = qp.tape.QuantumScript([qp.pow(qp.U2(np.array([0.1, 0.2]), 0.3, 0), 0)])
    with qp.decomposition.toggle_graph_ctx(True):
        [gates], _ = qp.transforms.decompose(tape, gate_set={"RX", "RY", "RZ", "GlobalPhase"})
    assert (tape.batch_size, gates.batch_size) == (2, None)
