"""Faults that PennyLane's own gates show too. docs/traps.md lists them, unmended."""

import subprocess
import sys

import numpy as np
import pennylane as qp
import pytest
from pennylane.devices.preprocess import measurements_from_samples

from qkt_pl import spin_observable

DEVICE = qp.device("default.qubit", wires=2)


def test_a_constant_diagonal_zeroes_an_earlier_derivative():
    @qp.qnode(qp.device("lightning.qubit", wires=1), diff_method="adjoint")
    def circuit(angles):
        qp.RX(angles[0], 0)
        qp.DiagonalQubitUnitary(np.ones(2), [0])
        qp.RX(angles[1], 0)
        return qp.expval(qp.Z(0))

    assert qp.grad(circuit)(qp.numpy.array([0.3, 0.4]))[0] == 0


def test_spectrum_after_a_constant_gate_is_that_of_the_wrong_gate():
    @qp.qnode(DEVICE)
    def circuit(angle):
        qp.RY(0.3, 1)
        qp.CRX(angle, [1, 0])
        return qp.expval(qp.Z(0))

    assert 0.5 not in qp.fourier.qnode_spectrum(circuit)(qp.numpy.array(0.3))["angle"][()]


def test_quantum_fisher_of_several_arguments_has_no_mixed_entries():
    @qp.qnode(DEVICE)
    def circuit(a, b):
        qp.RX(a, 0)
        qp.RX(b, 0)
        return qp.state()

    assert np.shape(qp.gradients.quantum_fisher(circuit)(*map(qp.numpy.array, [0.3, 0.5]))) == (2,)


def test_is_commuting_knows_only_a_list_of_names():
    with pytest.raises(KeyError):
        qp.is_commuting(qp.PSWAP(0.3, [0, 1]), qp.CNOT([0, 2]))


def test_noise_is_inserted_only_after_direct_subclasses_of_operation():
    tape = qp.tape.QuantumScript([qp.CNOT([0, 1])], [qp.probs()])
    with pytest.raises(ValueError, match="Position must be"):
        qp.noise.insert(tape, qp.BitFlip, 0.1, position=qp.CNOT)


@pytest.mark.filterwarnings("ignore")
def test_default_mixed_has_no_gradient_at_a_zero_probability():
    @qp.qnode(qp.device("default.mixed", wires=2))
    def circuit(angle):
        qp.X(1)
        qp.RX(angle, 0)
        return qp.expval(qp.Y(0))

    assert np.isnan(qp.grad(circuit)(qp.numpy.array(0.3)))


def test_an_exponential_of_a_sum_has_a_wrong_value_or_no_gradient():
    def circuit(t):
        qp.exp(qp.Z(0) + qp.X(0), -1j * t)
        return qp.expval(qp.Z(0))

    t, backprop = qp.numpy.array(0.3), qp.QNode(circuit, DEVICE)
    assert backprop(0.3) == pytest.approx(np.cos(0.3 * 2**0.5) ** 2)
    assert backprop(t) != pytest.approx(backprop(0.3))
    assert qp.grad(qp.QNode(circuit, DEVICE, diff_method="parameter-shift"))(t) == 0


def test_the_adjoint_method_gives_a_coefficient_no_gradient():
    @qp.qnode(qp.device("lightning.qubit", wires=1))
    def circuit(c):
        return qp.expval(qp.Z(0) * c)

    with pytest.warns(UserWarning, match="not supported with the adjoint"):
        assert qp.grad(circuit)(qp.numpy.array(0.3)) == 0


def test_quantum_fisher_takes_a_mixed_state_for_a_pure_one():
    @qp.qnode(qp.device("default.mixed", wires=2))
    def circuit(angle):
        qp.Hadamard(0)
        qp.PhaseFlip(0.5, 0)  # after which no angle can be seen
        qp.RZ(angle, 0)
        return qp.state()

    assert qp.gradients.quantum_fisher(circuit)(qp.numpy.array(0.3)) == pytest.approx(1)


def test_samples_of_a_hermitian_come_without_its_change_of_basis():
    @qp.qnode(DEVICE, shots=10)
    def circuit():
        qp.Hadamard(0)
        qp.Z(0)
        qp.Hadamard(0)
        return qp.expval(qp.Hermitian(qp.matrix(qp.Z(0)), 0))

    assert (circuit(), measurements_from_samples(circuit)()) == (-1, 1)


def test_autograd_takes_over_the_product_of_a_number_and_an_observable():
    with pytest.raises(AttributeError, match="ArrayBox"):
        qp.grad(qp.QNode(lambda c: qp.expval(c * qp.Z(0)), DEVICE))(qp.numpy.array(0.3))


@pytest.mark.filterwarnings("ignore")
def test_a_zero_amplitude_has_no_gradient_without_backprop():
    @qp.qnode(DEVICE, diff_method="parameter-shift")
    def circuit(x):
        qp.StatePrep(x, [0, 1])
        return qp.expval(qp.X(1))

    assert np.isnan(qp.grad(circuit)(qp.numpy.array([0.6, 0.8, 0, 0]))).any()


def test_a_trotter_product_takes_no_square_written_as_a_product():
    with pytest.raises(ValueError, match="not verified to be Hermitian"):
        qp.TrotterProduct(qp.Z(0) @ qp.Z(0) + qp.X(0), 0.3)


def test_a_hamiltonian_that_is_added_to_stays_in_the_circuit():
    tape = qp.tape.make_qscript(lambda: qp.expval(qp.Hamiltonian([2.0], [qp.X(0)]) + qp.Z(0)))()
    assert [op.name for op in tape.operations] == ["LinearCombination"]


def test_a_reversed_gradient_drops_the_constant_of_an_observable():
    H = qp.Z(0) + 2 * qp.I(0)
    options = {"diff_method": "hadamard", "gradient_kwargs": {"mode": "reversed-direct"}}

    @qp.qnode(qp.device("lightning.qubit", wires=1), **options)
    def circuit(angle):
        qp.RX(angle, 0)
        return qp.expval(H)

    assert circuit(0.3) == pytest.approx(np.cos(0.3) + 2)
    assert qp.grad(circuit)(qp.numpy.array(0.3)) == pytest.approx(-np.sin(0.3))
    assert circuit(0.3) == pytest.approx(np.cos(0.3))


@pytest.mark.filterwarnings("ignore:Using qp.probs with a Hermitian")
def test_braket_ignores_the_basis_of_a_hermitian_in_probs():
    def measured(build, transform=lambda qnode: qnode):
        @qp.qnode(qp.device("braket.local.qubit", wires=2))
        def circuit():
            qp.Identity(0)
            return qp.probs(op=build())

        return transform(circuit)()

    assert measured(lambda: qp.Hermitian(qp.matrix(qp.X(0)), 0)) == pytest.approx([1, 0])
    Jx = spin_observable([0, 1], 1, "x")
    assert measured(lambda: Jx) == pytest.approx([1, 0, 0, 0])
    mended = measured(lambda: Jx, qp.transforms.diagonalize_measurements)
    assert mended == pytest.approx([0.25, 0.5, 0.25, 0])


def test_a_thread_can_leave_the_queue_locked():
    """One order of events in which two QNodes leave every later one waiting."""
    program = """
import threading
from concurrent.futures import ThreadPoolExecutor
import pennylane as qp

recording, restored = threading.Event(), threading.Event()

def record():
    recording.set()
    restored.wait()
    return qp.probs()

circuit = qp.QNode(record, qp.device("default.qubit", wires=1))
with qp.QueuingManager.stop_recording():  # as in many methods of operators
    other = ThreadPoolExecutor(1)
    first = other.submit(circuit)
    recording.wait()
restored.set()
print(type(first.exception()).__name__, qp.queuing.AnnotatedQueue._lock.acquire(blocking=False))
"""
    printed = subprocess.check_output([sys.executable, "-c", program], text=True, timeout=120)
    assert printed.split() == ["IndexError", "False"]
