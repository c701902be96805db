"""The traps in docs/traps.md that follow from our own conventions, each with its way round."""

import numpy as np
import pennylane as qp
import pytest
from scipy.linalg import expm

import qkt_pl
from qkt_pl import DickeEncoding, FockBeamsplitter, FractionalQKT, leakage, spin_observable
from tests.reference import K, assert_close

GATES = {"CNOT", "RX", "RY", "RZ", "GlobalPhase"}


@pytest.mark.parametrize("where", ["QNode", "device"])
def test_a_noise_model_on_cnots_needs_a_decomposition(where):
    model = qp.NoiseModel(
        {qp.noise.op_eq(qp.CNOT): lambda op, **_: qp.DepolarizingChannel(0.05, op.wires[1])}
    )

    def purity(*transforms):
        def circuit():
            FractionalQKT(0.6, range(3))
            return qp.purity(range(3))

        device = qp.device("default.mixed", wires=3)
        qnode = qp.QNode(circuit, qp.add_noise(device, model) if where == "device" else device)
        for transform in transforms:
            qnode = transform(qnode)
        return (qp.add_noise(qnode, model) if where == "QNode" else qnode)()

    assert purity() == pytest.approx(1)
    assert purity(qp.transforms.decompose(gate_set=GATES)) < 0.7


def test_the_padding_lies_below_a_positive_ground_energy():
    Jx, Jz = (spin_observable(range(3), 2, axis) for axis in "xz")
    H = Jz**2 + Jx**2 / 2 + Jz / 10
    assert min(qp.eigvals(H).real) == pytest.approx(0)
    assert min(qp.eigvals(H + 10 * leakage(range(3), N=4)).real) == pytest.approx(1.267118)


def test_binary_mapping_puts_the_low_bit_first():
    number = qp.binary_mapping(qp.BoseWord({(0, 0): "+", (1, 0): "-"}), n_states=4)

    @qp.qnode(qp.device("default.qubit", wires=4))
    def photons(wires):
        qp.BasisEmbedding(1, [0, 1])
        FockBeamsplitter(0.6, 0, [0, 1], [2, 3])
        return qp.expval(number.map_wires(dict(enumerate(wires))))

    assert photons([2, 3]) == pytest.approx(2 * np.sin(0.6) ** 2)
    assert photons([3, 2]) == pytest.approx(np.sin(0.6) ** 2)


def test_a_total_above_the_largest_needs_wider_registers():
    def two_stay(width):
        @qp.qnode(qp.device("default.qubit"))
        def circuit():
            modes = range(width), range(width, 2 * width)
            for mode in modes:
                qp.BasisEmbedding(2, mode)
            FockBeamsplitter(0.6, 0, *modes)
            return qp.probs(modes[0])

        return circuit()[2]

    hop = np.diag(np.sqrt([4, 6, 6, 4]), 1)  # between the five states of four photons
    stays = expm(0.6 * (hop - hop.T))[2, 2] ** 2
    assert abs(two_stay(2) - stays) > 0.1
    assert two_stay(3) == pytest.approx(stays)


def test_a_weight_in_unary_is_read_as_binary():
    @qp.qnode(qp.device("default.qubit", wires=4))
    def state(bits):
        qp.BasisState(np.array(bits), range(4))
        DickeEncoding(range(4))
        return qp.state()

    weights = np.array([k.bit_count() for k in range(16)])
    assert_close(state([0, 0, 1, 1]), (weights == 3) / 2)
    assert_close(state([0, 0, 1, 0]), (weights == 2) / 6**0.5)


def test_the_table_of_the_four_matrices():
    N, n = 3, np.arange(4)
    L, D = qkt_pl.kravchuk_functions(N), np.diag(1j**n)
    assert_close(np.exp(-1j * np.pi * N / 4) * D.conj() @ L @ D, K(N, 1))
    assert_close(qkt_pl.kravchuk_moments(np.eye(4), axes=0), np.diag((-1) ** n) @ L)
    rotation = qkt_pl.SpinRotation(0.7, wires=[0, 1], j=N / 2).matrix()
    assert_close(rotation, np.exp(-0.7j * N / 2) * K(N, -1.4 / np.pi))
