"""The blocks of phases have generators, so a gradient from shots takes few circuits."""

import numpy as np
import pennylane as qp
import pytest
from scipy.linalg import expm

import qkt_pl as qk
from qkt_pl.blocks.common_phase import CommonPhase
from qkt_pl.blocks.index_phases import IndexPhases
from qkt_pl.blocks.levels import LevelPhases
from qkt_pl.blocks.phases import DiagonalPhases, FramePhases, LinearPhases
from qkt_pl.spins.phases import Projection, RotationPhases, TwistPhases
from tests.fock_reference import beamsplitter
from tests.reference import K, assert_close, fock_block, grid, random_state, slope

WIRES = qp.wires.Wires(["b", 2, 0])
k = np.arange(8)
M = Projection((4, 2, 1), (True, False, True))  # m = 2.5 - k
# Each block, and the diagonal of its generator.
BLOCKS = [
    (qk.PhaseLayer(0.3, WIRES[:2], WIRES[2:]), np.kron(grid(2), grid(1))),
    (qk.PhaseLayer(0.3, WIRES[:1], WIRES[1:], phases="rotations"), np.kron(grid(1), grid(2))),
    (CommonPhase(0.3, WIRES[:1]), np.ones(2)),
    (LinearPhases(0.3, WIRES, (0.0, 2.0, 1.0)), -(k % 4)),
    (LevelPhases(0.3, WIRES[:2], 3), -np.array([0, 2, 1, 3])),
    (FramePhases(0.3, WIRES, -2), -2 * k),
    (DiagonalPhases(0.3, WIRES, (3, 1, 4, 1, 5, 9, 2, 6)), -np.array([3, 1, 4, 1, 5, 9, 2, 6])),
    (IndexPhases(0.3, qp.wires.Wires(range(9)), 300), -np.arange(512) * (np.arange(512) <= 300)),
    (RotationPhases(0.3, WIRES, M), k - 2.5),
    (TwistPhases(0.3, WIRES, M), -((k - 2.5) ** 2)),
]
REVERSED_DIRECT = {"diff_method": "hadamard", "gradient_kwargs": {"mode": "reversed-direct"}}


@pytest.mark.parametrize(("block", "diagonal"), BLOCKS, ids=[op.name for op, _ in BLOCKS])
def test_the_generator_of_a_block(block, diagonal):
    with qp.queuing.AnnotatedQueue() as queue:
        G = block.generator()
    assert not queue.queue
    assert G.wires == block.wires
    assert_close(G.eigvals(), diagonal)
    assert_close(G.pauli_rep.to_mat(block.wires), np.diag(diagonal))
    assert_close(G.sparse_matrix([*block.wires, "x"]).diagonal(), np.repeat(diagonal, 2))

    controlled = qp.ctrl(qp.adjoint(block), ["c", "d"], [1, 0]).generator()
    assert_close(
        controlled.pauli_rep.to_mat(controlled.wires).diagonal(), -np.kron(k[:4] == 2, diagonal)
    )


def test_upstream_has_no_pauli_words_for_a_controlled_generator():
    assert qp.ctrl(qp.IsingZZ(0.3, [0, 1]), 2).generator().pauli_rep is None


def test_upstream_diagonalises_a_diagonal_sum():
    [gate] = (qp.Z(0) @ qp.Z(1) + qp.Z(0)).diagonalizing_gates()
    assert gate.name == "QubitUnitary"


def counted(device, circuit, *point):
    """Return a gradient, and the circuits that it takes besides the value's."""
    with qp.Tracker(device) as tracker:
        gradient = qp.grad(circuit)(*map(qp.numpy.array, point))
    return np.array(gradient), tracker.totals["executions"] - 1


@pytest.mark.parametrize("device", ["default.qubit", "lightning.qubit"])
@pytest.mark.parametrize("N", [1, 5, 15])
def test_qkt_takes_eight_circuits_for_each_term(device, N):
    q, start, device = N.bit_length(), random_state(N + 1), qp.device(device)
    H = qp.Z(0) + 0.5 * qp.Y(q - 1) if N == 15 else qp.Z(0)

    @qp.qnode(device, **REVERSED_DIRECT)
    def circuit(order):
        qp.StatePrep(start, range(q), pad_with=0)
        qk.QKT(*qk.shear_times(order), range(q), range(q, q + qk.num_work_wires(N)), N)
        return qp.expval(H)

    def value(order):
        state = K(N, order, q)[:, : N + 1] @ start
        return np.vdot(state, H.matrix(range(q)) @ state).real

    gradient, circuits = counted(device, circuit, 0.7)
    assert_close(gradient, slope(value, 0.7), 1e-4)
    assert circuits == 8 * (1 + (N == 15))


def test_a_controlled_qkt_takes_eight_too():
    device = qp.device("lightning.qubit")

    @qp.qnode(device, **REVERSED_DIRECT)
    def circuit(t1, t2):
        qp.Hadamard("c")
        qp.ctrl(qk.QKT(t1, t2, range(2), range(2, 10)), "c")
        return qp.expval(qp.Y("c"))

    gradient, circuits = counted(device, circuit, 0.1, 0.3)
    expected = [
        slope(lambda t1: fock_block(t1, 0.3, 3)[0, 0].imag, 0.1),
        slope(lambda t2: fock_block(0.1, t2, 3)[0, 0].imag, 0.3),
    ]
    assert_close(gradient, expected, 1e-6)
    assert circuits == 8


def test_the_oscillator_method_takes_eight(framework):
    device = qp.device("default.qubit")

    @qp.qnode(device, **REVERSED_DIRECT)
    def circuit(order):
        qk.FractionalQKT(order, range(2), method="oscillator", work_wires=range(2, 10))
        return qp.expval(qp.Z(0))

    with qp.Tracker(device) as tracker:
        [gradient] = framework.gradient(circuit, 2.7)
    assert_close(gradient, slope(lambda a: abs(K(3, a)[:, 0]) ** 2 @ [1, 1, -1, -1], 2.7), 1e-4)
    assert tracker.totals["executions"] == 1 + 8


@pytest.mark.parametrize(("trained", "expected_circuits"), [(0, 2), (1, 4)])
def test_an_angle_of_the_beam_splitter_takes_at_most_four(trained, expected_circuits):
    device, start = qp.device("lightning.qubit"), np.zeros(16, dtype=complex)
    start[[1, 4, 5, 8, 2]] = random_state(5)

    def angles(angle):
        return (angle, 0.4) if trained == 0 else (0.4, angle)

    @qp.qnode(device, **REVERSED_DIRECT)
    def circuit(angle):
        qp.StatePrep(start, range(4))
        qk.FockBeamsplitter(*angles(angle), [0, 1], [2, 3])
        return qp.expval(qp.Z(3))

    signs = qp.Z(3).matrix(range(4)).diagonal().real
    expected = slope(lambda x: abs(beamsplitter(*angles(x), 2) @ start) ** 2 @ signs, 0.7)
    gradient, circuits = counted(device, circuit, 0.7)
    assert abs(expected) > 0.05
    assert_close(gradient, expected, 1e-8)
    assert circuits == expected_circuits


@pytest.mark.parametrize("device", ["default.qubit", "lightning.qubit"])
def test_a_gradient_from_fewer_than_100_000_shots(device):
    @qp.qnode(qp.device(device, seed=3), shots=10_000, **REVERSED_DIRECT)
    def circuit(t):
        qk.QKT(t[0], t[1], range(2), range(2, 10))
        return qp.expval(qp.Z(0))

    gradient = qp.grad(circuit)(qp.numpy.array(qk.shear_times(0.7)))
    assert np.linalg.norm(gradient - [-2.1221, -1.1454]) < 0.1  # those of two ideal oscillators


@pytest.mark.parametrize("mode", ["standard", "direct", "reversed", "auto"])
@pytest.mark.parametrize("controls", [[], ["c"]])
def test_the_other_modes(mode, controls):
    wires = [*controls, *WIRES]
    start, H = random_state(2 ** len(wires)), qp.X(2) @ qp.Y(0) + qp.X(wires[0])
    options = {"mode": mode, "aux_wire": "aux"}

    @qp.qnode(qp.device("default.qubit"), diff_method="hadamard", gradient_kwargs=options)
    def circuit(t):
        qp.StatePrep(start, wires)
        for op in (qk.PhaseLayer(t, WIRES[:2], WIRES[2:]), CommonPhase(2 * t, WIRES[:1])):
            if controls:
                qp.ctrl(op, controls)
        return qp.expval(H)

    def value(t):
        G = np.kron([0, 1] if controls else 1, np.kron(grid(2), grid(1)) + 2)
        state = expm(1j * t * np.diag(G)) @ start
        return np.vdot(state, H.matrix(wires) @ state).real

    assert abs(slope(value, 0.3)) > 0.05
    assert_close(qp.grad(circuit)(qp.numpy.array(0.3)), slope(value, 0.3), 1e-8)
