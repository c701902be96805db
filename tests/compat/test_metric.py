import numpy as np
import pennylane as qp
import pytest
import qutip
import scipy.linalg

from qkt_pl import KravchukMoments, SpinCoherentState, SpinRotation
from tests.reference import assert_close
from tests.spin_reference import J, slopes

POINT = np.array([1.1, 0.5, 0.3])


def metric(state, point):
    """The Fubini-Study metric of a family of states."""
    psi, tangents = state(point), slopes(state, point)
    overlaps = tangents.conj() @ psi
    return (tangents.conj() @ tangents.T - np.outer(overlaps, overlaps.conj())).real


def turned(x):
    coherent = qutip.spin_coherent(1, x[0], x[1]).full().ravel()
    return scipy.linalg.expm(-1j * x[2] * J(1, "y")) @ coherent


def moments(x):
    return turned([x[0], x[1], 0]) * [1, -1, 1] @ turned_by(2 * np.arcsin(np.sqrt(x[2]))).T


def turned_by(beta):
    return scipy.linalg.expm(-1j * beta * J(1, "y"))


LAST = {
    "rotation": (lambda angle: SpinRotation(angle, [0, 1], 1, "y"), turned),
    "moments": (lambda p: KravchukMoments(p, [0, 1], 2), moments),
}


def circuit(last):
    @qp.qnode(qp.device("default.qubit", wires=3))
    def run(x):
        SpinCoherentState(x[0], x[1], [0, 1], 1)
        LAST[last][0](x[2])
        return qp.expval(qp.Z(0))

    return run


@pytest.mark.parametrize("transform", [qp.metric_tensor, qp.adjoint_metric_tensor])
@pytest.mark.parametrize("last", LAST)
def test_metric_of_a_coherent_state(last, transform):
    expected = metric(LAST[last][1], POINT)
    assert abs(expected[1, 2]) > 0.05
    assert_close(transform(circuit(last))(qp.numpy.array(POINT)), expected, 1e-8)


def test_upstream_takes_the_wrong_generator_for_a_phase_shift():
    def entry(gate):
        @qp.qnode(qp.device("default.qubit", wires=2))
        def run(x):
            qp.RY(1.1, 0)
            gate(x[0], 0)
            qp.RX(x[1], 0)
            return qp.expval(qp.Z(0))

        return qp.metric_tensor(run)(qp.numpy.array([0.5, 0.3]))[0, 1]

    assert entry(qp.U1) == pytest.approx(entry(qp.RZ))
    assert entry(qp.PhaseShift) != pytest.approx(entry(qp.RZ))


@pytest.mark.parametrize("last", LAST)
def test_quantum_fisher_raises_where_it_would_be_wrong(last):
    x = qp.numpy.array(POINT)
    with pytest.raises(ValueError, match=r"trainable SpinCoherentState.*adjoint_metric_tensor"):
        qp.gradients.quantum_fisher(circuit(last))(x)


def test_quantum_fisher_after_constant_operations_without_a_generator():
    @qp.qnode(qp.device("default.qubit", wires=2))
    def run(angle):
        SpinCoherentState(1.1, 0.5, [0, 1], 1)
        SpinRotation(angle, [0, 1], 1, "y")
        KravchukMoments(0.3, [0, 1], 2)
        return qp.state()

    fisher = qp.gradients.quantum_fisher(run)(qp.numpy.array(0.3))
    assert_close(fisher, 4 * metric(turned, POINT)[2:, 2:], 1e-8)


def test_upstream_quantum_fisher_counts_the_parameters_of_a_decomposition():
    @qp.qnode(qp.device("default.qubit"))
    def run(x):
        qp.CRot(*x, [0, 1])
        return qp.state()

    assert qp.gradients.quantum_fisher(run)(qp.numpy.array(POINT)).shape == (5, 5)


def on_reversed_wires(build, shots=None, device="default.qubit"):
    @qp.qnode(qp.device(device, wires=3, seed=1), shots=shots)
    def run(x):
        qp.RY(x[0], 1)
        qp.RX(0.9, 0)
        build(x[1])
        qp.RX(x[2], 0)
        return qp.expval(qp.Z(0))

    return run


def rotation(angle):
    return SpinRotation(angle, [0, 1], 1.5, "y")


def rotated(x):
    state = np.kron(qp.RX(0.9, 0).matrix(), qp.RY(x[0], 0).matrix())[:, 0]
    state = scipy.linalg.expm(-1j * x[1] * J(1.5, "y")) @ state
    return np.kron(qp.RX(x[2], 0).matrix(), np.eye(2)) @ state


@pytest.mark.parametrize("approx", [None, "block-diag", "diag"])
def test_a_generator_on_wires_out_of_order_is_refused(approx):
    with pytest.raises(ValueError, match=r"SpinRotation.*order of first use.*allow_nonunitary"):
        qp.metric_tensor(on_reversed_wires(rotation), approx=approx)(qp.numpy.array(POINT))


@pytest.mark.parametrize(("shots", "error"), [(None, 1e-8), (100_000, 0.03)])
def test_the_way_round_that_the_error_names(shots, error):
    run = on_reversed_wires(rotation, shots, "lightning.qubit")
    result = qp.metric_tensor(run, allow_nonunitary=False)(qp.numpy.array(POINT))
    assert_close(result, metric(rotated, POINT), error)


def test_a_generator_with_shots_is_refused():
    run = on_reversed_wires(lambda angle: SpinRotation(angle, [1, 0], 1.5), 10, "lightning.qubit")
    with pytest.raises(ValueError, match="with shots is wrong"):
        qp.metric_tensor(run)(qp.numpy.array(POINT))


def test_quantum_fisher_on_lightning_cannot_decompose_ours():
    run = on_reversed_wires(rotation, device="lightning.qubit")
    with pytest.raises(ValueError, match="has to decompose"):
        qp.gradients.quantum_fisher(run, allow_nonunitary=False)(qp.numpy.array(POINT))


def test_upstream_reads_a_generator_in_the_wrong_order_of_wires():
    run, x = on_reversed_wires(lambda angle: qp.CRX(angle, [0, 1])), qp.numpy.array(POINT)
    assert abs(qp.metric_tensor(run)(x) - qp.adjoint_metric_tensor(run)(x)).max() > 1e-2
