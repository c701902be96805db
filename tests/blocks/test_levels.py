import numpy as np
import pennylane as qp
import pytest
import scipy.linalg
from pennylane.wires import Wires

from qkt_pl import estimate_resources
from qkt_pl.blocks.kravchuk_basis import KravchukBasis
from qkt_pl.blocks.levels import LevelBasis, QuarterTurn, level_weights
from qkt_pl.synthesis import constructions
from qkt_pl.transforms import level_action
from tests.frameworks import Framework
from tests.reference import K, assert_close, compiled, names, random_state, slope, unitary


def levels(N):
    weights = level_weights(N)
    return np.array(list(np.ndindex(*[2] * len(weights)))) @ weights


@pytest.mark.parametrize("N", [*range(1, 19), 20, 31, 32, 33, 34, 36, 62, 64, 66, 127])
def test_gates_and_classical_action_agree_on_the_whole_register(N):
    q = N.bit_length()
    W = qp.matrix(LevelBasis(wires=Wires(range(q)), N=N))

    def between(factor):
        return W.conj().T @ np.diag(factor(levels(N))) @ W

    def twist(n):
        return np.exp(0.3j * n**2)

    rotation = between(lambda n: np.exp(-0.37j * np.pi / 2 * n))
    assert_close(rotation[: N + 1, : N + 1], K(N, 0.37, q)[: N + 1, : N + 1])
    assert_close(level_action.rotate(np.eye(2**q), np.array(0.37), N).T, rotation)
    assert_close(level_action.multiply(np.eye(2**q), twist, N).T, between(twist))
    turn = QuarterTurn(wires=Wires(range(q)), N=N)
    assert_close(qp.matrix(turn), between(lambda n: (-1j) ** n))


@pytest.mark.parametrize(
    "framework", [Framework(name, 64) for name in ("autograd", "torch", "jax-jit")], ids=str
)
@pytest.mark.parametrize("N", [8, 12, 64, 66])
def test_the_action_above_is_differentiable(N, framework):
    state, q = random_state(2 ** N.bit_length()), N.bit_length()
    W = qp.matrix(LevelBasis(wires=Wires(range(q)), N=N))

    def expected(order):
        return (W.conj().T @ (np.exp(-0.5j * np.pi * order * levels(N)) * (W @ state)))[-1].real

    def value(order):
        return qp.math.real(level_action.rotate(state, order, N)[-1])

    [derivative] = framework.gradient(value, 0.37)
    assert_close(derivative, slope(expected, 0.37), framework.tolerance)


@pytest.mark.parametrize("N", [40000, 40001, 2**15])
def test_a_wide_register_needs_no_matrix(N):
    state = random_state(2**16)
    turned = level_action.rotate(state, np.array(0.37), N)
    assert abs(np.vdot(turned[N + 1 :], state[N + 1 :])) < 0.1
    back = level_action.multiply(turned, lambda n: np.exp(0.37j * np.pi / 2 * n), N)
    assert_close(back, state)


@pytest.mark.parametrize(
    ("N", "basis", "turn"), [(2, 1, 2), (4, 5, 9), (6, 6, 9), (15, 14, 15), (32, 122, 195)]
)
def test_cnot_counts(N, basis, turn):
    for kind, cnots in [(LevelBasis, basis), (QuarterTurn, turn)]:
        assert names(compiled(kind(wires=Wires(range(N.bit_length())), N=N)))["CNOT"] == cnots


def test_a_control_of_the_quarter_turn_reaches_only_the_phases():
    turn = QuarterTurn(wires=Wires([1, 2, 3]), N=5)
    gates = compiled(qp.ctrl(turn, 0))
    assert names(gates)["CNOT"] == 2 * 5 + 2 * 3
    assert_close(unitary(gates, 4), scipy.linalg.block_diag(np.eye(8), qp.matrix(turn)))


def test_moving_the_states_above_never_costs_more_than_leaving_them():
    for N in range(4, 128):
        rotation = 2 * constructions.level_basis(N).counts()["CNOT"]
        turn = constructions.quarter_turn(N).counts()["CNOT"]
        assert turn < rotation <= estimate_resources(N).cnots, N
        assert turn <= constructions.order_one(N).counts()["CNOT"], N


def test_the_basis_of_32_points_is_one_matrix_with_the_gates_of_the_fold():
    wires = Wires(range(5))
    [matrix] = LevelBasis(wires=wires, N=31).decomposition()
    gates = compiled(matrix)
    assert names(gates) == names(compiled(KravchukBasis(wires=wires, N=31)))
    assert_close(unitary(gates, 5), matrix.matrix())
    assert_close(
        matrix.matrix() @ K(31, 0.37),
        np.exp(-0.185j * np.pi * np.arange(32))[:, None] * matrix.matrix(),
    )
