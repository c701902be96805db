"""Faults that PennyLane's own gates show too. docs/traps.md lists them, unmended."""

import subprocess
import sys

import numpy as np
import pennylane as qp
import pennylane.estimator as qre
import pytest
import scipy.linalg
import torch
from pennylane.devices.preprocess import measurements_from_samples

from qkt_pl import QKT, FractionalQKT, leakage, spin_observable
from tests.reference import GATE_SET, K, assert_close, slope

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


def after(order, rest):
    """Return <Z(0)> after RY(0.9), the transform on two of three wires, and other gates."""
    matrices = [qp.matrix(qp.prod(*gates[::-1], qp.I(0)), range(3)) for gates in rest]
    state = (
        matrices[1] @ np.kron(K(3, order), np.eye(2)) @ matrices[0] @ qp.RY(0.9, 0).matrix(range(3))
    )
    return abs(state[:, 0]) ** 2 @ np.repeat([1, -1], 4)


def in_rotations(qnode):
    return qp.decompose(qnode, gate_set=GATE_SET)


ANGLES = (0.3, 0.5, 0.7)
FROZEN = np.arange(6).reshape(1, 2, 3) / 7


@pytest.mark.parametrize(
    ("device", "earlier", "later"),
    [
        ("lightning.qubit", [qp.CRot(*ANGLES, [0, 1])], []),
        ("default.qubit", [], [qp.CRot(*ANGLES, [1, 0])]),
        ("default.qubit", [], [qp.Rot(*ANGLES, 0)]),
        ("default.qubit", [], [qp.U3(*ANGLES, 0)]),
        ("default.qubit", [], [qp.StronglyEntanglingLayers(FROZEN, [0, 1])]),
    ],
)
def test_a_constant_gate_of_several_angles_misleads_the_adjoint_method(device, earlier, later):
    def qnode(trained):
        @qp.qnode(qp.device(device, wires=3), diff_method="adjoint")
        def circuit(x):
            qp.RY(0.9, 0)
            for gate in earlier:
                qp.apply(gate)
            trained(x)
            for gate in later:
                qp.apply(gate)
            return qp.expval(qp.Z(0))

        return circuit

    def rotations(x):
        return [qp.RX(x, 0), qp.RY(0.6, 0), qp.RX(1.1, 1), qp.CNOT([1, 0]), qp.RY(1.2, 1)]

    x = qp.numpy.array(0.4)
    assert abs(qp.grad(qnode(rotations))(x) - slope(qnode(rotations), 0.4)) > 0.01
    ours = qnode(lambda order: FractionalQKT(order, [0, 1]))
    expected = slope(lambda order: after(order, [earlier, later]), 0.4)
    assert abs(qp.grad(ours)(x) - expected) > 0.05
    assert_close(qp.grad(in_rotations(ours))(x), expected, 1e-8)


def polynomial_of_the_transform(template, device):
    """Return a QNode with QSVT or GQSP of the transform, and its derivative at the order 0.4."""

    def circuit(build):
        qp.RY(0.9, 0)
        if template == "QSVT":
            qp.QSVT(build(), [qp.PCPhase(angle, 1, [0, 1]) for angle in ANGLES])
        else:
            qp.GQSP(build(), np.arange(1, 10).reshape(3, 3) / 10, control=2)
        return qp.expval(qp.Z(0) @ qp.X(1) + qp.Z(0))

    plain = qp.QNode(circuit, qp.device("default.qubit"))
    expected = slope(lambda order: plain(lambda: qp.QubitUnitary(K(3, order), [0, 1])), 0.4)
    assert abs(expected) > 0.1

    @qp.qnode(qp.device(device, wires=3), diff_method="adjoint")
    def ours(order):
        return circuit(lambda: FractionalQKT(order, [0, 1]))

    return ours, expected


@pytest.mark.parametrize("device", ["default.qubit", "lightning.qubit"])
@pytest.mark.parametrize("template", ["QSVT", "GQSP"])
def test_polynomials_of_the_transform_under_the_adjoint_method(template, device):
    circuit, expected = polynomial_of_the_transform(template, device)
    order = qp.numpy.array(0.4)
    assert_close(qp.grad(in_rotations(circuit))(order), expected, 1e-8)
    if (template, device) == ("QSVT", "lightning.qubit"):
        with pytest.raises(RuntimeError, match="Lightning"):
            qp.grad(circuit)(order)
    elif (template, device) == ("GQSP", "default.qubit"):  # whose U3 gates are constant
        assert abs(qp.grad(circuit)(order) - expected) > 0.05
    else:
        assert_close(qp.grad(circuit)(order), expected, 1e-8)


def test_an_evolution_under_a_sum_is_right_for_spin_observables_or_by_trotter():
    def value_and_slope(evolution):
        @qp.qnode(DEVICE, diff_method="backprop")
        def circuit(t):
            qp.RY(0.4, 0)
            evolution(t)
            return qp.expval(qp.Z(0))

        t = qp.numpy.array(0.3)
        return np.array([circuit(t), qp.grad(circuit)(t)])

    def value(t):
        state = scipy.linalg.expm(-1j * t * np.array([[1, 1], [1, -1]])) @ qp.RY(0.4, 0).matrix()
        return abs(state[:, 0]) ** 2 @ [1, -1]

    expected, H = [value(0.3), slope(value, 0.3)], qp.Z(0) + qp.X(0)
    spins = 2 * spin_observable([0], 0.5, "z") + 2 * spin_observable([0], 0.5, "x")
    assert value_and_slope(lambda t: qp.evolve(H, t))[0] > 1
    assert_close(value_and_slope(lambda t: qp.evolve(spins, t)), expected, 1e-8)
    assert_close(value_and_slope(lambda t: qp.TrotterProduct(H, -t, n=20, order=2)), expected, 1e-3)


def test_the_variance_of_a_multiple_needs_backprop():
    def derivative(observable, device, method):
        @qp.qnode(qp.device(device, wires=2), diff_method=method)
        def circuit(angle):
            qp.RX(angle, 1)
            return qp.var(observable)

        return qp.grad(circuit)(qp.numpy.array(0.3))

    for observable in (2 * qp.Projector([1], [1]), 2 * leakage([0], [1])):
        assert_close(derivative(observable, "default.qubit", "backprop"), np.sin(0.6))
        assert abs(derivative(observable, "lightning.qubit", "best") - np.sin(0.6)) > 0.1


def test_a_batched_torch_layer_needs_a_list():
    def layer(collection):
        @qp.qnode(DEVICE)
        def circuit(inputs, angle):
            qp.AngleEmbedding(inputs, [0, 1])
            qp.RZ(angle, 0)
            return collection(qp.expval(qp.Z(wire)) for wire in (0, 1))

        return qp.qnn.TorchLayer(circuit, {"angle": ()})

    inputs = torch.arange(6.0).reshape(3, 2)
    assert layer(tuple)(inputs).shape != (3, 2)
    assert_close(layer(list)(inputs), np.cos(inputs.numpy()), 1e-6)


@pytest.mark.parametrize("wrap", [qp.adjoint, lambda op: qp.ctrl(op, "c")])
@pytest.mark.parametrize("z", [2, -1])
def test_the_estimator_repeats_a_control_or_an_adjoint(wrap, z):
    def cnots(op):
        return qre.estimate(op).gate_counts["CNOT"]

    for op in (qp.IsingXX(0.3, [0, 1]), FractionalQKT(0.3, range(5))):
        assert cnots(qp.pow(wrap(op), z)) == z * cnots(wrap(op))
    assert cnots(wrap(qp.pow(op, z))) == cnots(wrap(op))


def allocated(t1):
    with qp.allocate(4, state="zero") as work_wires:
        QKT(t1, 0.6, [0, 1], work_wires)
    return qp.expval(qp.Z(0))


def named(t1):
    QKT(t1, 0.6, [0, 1], range(2, 6))
    return qp.expval(qp.Z(0))


def shears(t1):
    return abs(qp.matrix(QKT(t1, 0.6, [0, 1], range(2, 6)))[:, 0]) ** 2 @ np.repeat([1, -1], 32)


@pytest.mark.parametrize(
    ("device", "options", "fails"),
    [
        ("default.qubit", {"diff_method": "backprop"}, False),
        ("lightning.qubit", {"diff_method": "adjoint"}, False),
        ("lightning.qubit", {"diff_method": "parameter-shift"}, False),
        ("default.qubit", {"diff_method": "adjoint"}, True),
        ("default.mixed", {"diff_method": "backprop"}, True),
        (
            "lightning.qubit",
            {"diff_method": "hadamard", "gradient_kwargs": {"mode": "reversed-direct"}},
            True,
        ),
    ],
)
def test_allocated_work_wires_work_once_they_are_resolved(device, options, fails):
    circuit, t1 = qp.QNode(allocated, qp.device(device, wires=6), **options), qp.numpy.array(0.2)
    if fails:
        with pytest.raises((qp.exceptions.WireError, qp.exceptions.DeviceError), match="Dynamic"):
            qp.grad(circuit)(t1)
        circuit = qp.transforms.resolve_dynamic_wires(circuit, zeroed=range(2, 6))
    assert_close(qp.grad(circuit)(t1), slope(shears, 0.2), 1e-8)


def test_the_estimator_and_program_capture_need_named_work_wires():
    with pytest.raises(TypeError, match="Allocate"):
        qre.estimate(allocated)(0.2)
    assert qre.estimate(named)(0.2).total_wires == 6
    expected, device = shears(0.2), qp.device("default.qubit", wires=6)
    qp.capture.enable()
    try:
        with pytest.raises(NotImplementedError, match="allocation"):
            qp.QNode(allocated, device)(0.2)
        assert_close(qp.QNode(named, device)(0.2), expected)
    finally:
        qp.capture.disable()
