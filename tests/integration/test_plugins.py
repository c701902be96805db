"""The real plugins on their local back ends. Nothing here contacts a service."""

import numpy as np
import pennylane as qp
import pytest
import qiskit.qasm2
from qiskit.quantum_info import Operator
from qiskit_ibm_runtime.fake_provider import FakeManilaV2

from qkt_pl import QKT, FractionalQKT, leakage, shear_times
from tests.reference import GATE_SET, K, assert_close, slope

ANGLES = [0.4, 1.1, 2.3]
# For each device: its options, its shots and the error that those allow.
DEVICES = {
    "qiskit.aer": ({"seed_simulator": 1}, 20_000, 0.025),
    "cirq.simulator": ({}, None, 1e-4),  # single precision
    "braket.local.qubit": ({}, None, 1e-8),
    "lightning.kokkos": ({}, None, 1e-8),
    "default.tensor": ({"method": "mps"}, None, 1e-8),
}


def prepare(wires):
    for angle, wire in zip(ANGLES, wires, strict=False):
        qp.RY(angle, wire)
        qp.RZ(2 * angle, wire)


def top_wire(N, q, order):
    """<Z> of the top wire after ``prepare`` and K(order)."""
    state = qp.matrix(prepare, wire_order=range(q))(range(q))[:, 0]
    return np.abs(K(N, order, q) @ state) ** 2 @ np.repeat([1, -1], 2 ** (q - 1))


def check(device, shots, error, wires, N, apply, transform=lambda qnode: qnode):
    @transform
    @qp.qnode(device, diff_method="parameter-shift", shots=shots)
    def circuit(order):
        prepare(wires)
        apply(order)
        return qp.expval(qp.Z(wires[0]))

    for order in (0.7, 1):
        assert_close(circuit(order), top_wire(N, len(wires), order), error)
    expected = slope(lambda a: top_wire(N, len(wires), a), 0.7)
    assert abs(expected) > 0.4
    derivative = qp.grad(circuit)(qp.numpy.array(0.7))
    assert_close(derivative, expected, min(5 * error, abs(expected) / 2))


@pytest.mark.parametrize("name", DEVICES)
@pytest.mark.parametrize(
    ("wires", "N", "inverse"),
    [([2, 0, 1], 7, False), ([2, 0, 1], 7, True), ([1, 0], 3, False), ([1, 2, 0], 6, True)],
)
def test_fractional(name, wires, N, inverse):
    options, shots, error = DEVICES[name]

    def apply(order):
        if inverse:
            qp.adjoint(FractionalQKT(-order, wires, N))
        else:
            FractionalQKT(order, wires, N)

    check(qp.device(name, wires=3, **options), shots, error, wires, N, apply)


@pytest.mark.parametrize("name", DEVICES)
@pytest.mark.slow
def test_qkt(name):
    options, shots, error = DEVICES[name]
    device = qp.device(name, wires=6, **options)

    def apply(order):
        QKT(*shear_times(order), [3], [5, 0, 1, 2, 4], phases="rotations")

    # Two modes of three wires are off by up to 0.022 in amplitude, and far less in <Z>.
    check(device, shots, error + 0.003, [3], 1, apply)

    @qp.qnode(device, shots=shots)
    def with_diagonals():
        prepare([3])
        qp.adjoint(QKT(*shear_times(-0.7), [3], [5, 0, 1, 2, 4]))
        return qp.expval(qp.Z(3))

    assert_close(with_diagonals(), top_wire(1, 1, 0.7), error + 0.003)


@pytest.mark.parametrize("name", DEVICES)
def test_a_reversed_direct_gradient(name):
    options, _, _ = DEVICES[name]
    device, shots = qp.device(name, wires=6, **options), None if "tensor" in name else 20_000

    @qp.qnode(
        device, shots=shots, diff_method="hadamard", gradient_kwargs={"mode": "reversed-direct"}
    )
    def circuit(order):
        prepare([3])
        QKT(*shear_times(order), [3], [5, 0, 1, 2, 4])
        return qp.expval(qp.Z(3))

    with qp.Tracker(device) as tracker:
        derivative = qp.grad(circuit)(qp.numpy.array(0.7))
    assert_close(derivative, slope(lambda a: top_wire(1, 1, a), 0.7), 0.07)
    assert tracker.totals["executions"] == 1 + 8


@pytest.mark.parametrize("name", DEVICES)
def test_leakage_into_the_padding(name):
    options, shots, error = DEVICES[name]

    @qp.qnode(qp.device(name, wires=3, **options), shots=shots)
    def circuit():
        prepare([2, 0, 1])
        return qp.expval(leakage([2, 0, 1], N=4))

    state = qp.matrix(prepare, wire_order=range(3))(range(3))[:, 0]
    assert_close(circuit(), np.sum(abs(state[5:]) ** 2), min(error, 0.005))


@pytest.mark.parametrize("compile_first", [False, True])
@pytest.mark.parametrize(("wires", "N", "error"), [([1, 0], 3, 0.08), ([2, 0, 1], 7, 0.2)])
@pytest.mark.slow
def test_noisy_fake_device_with_a_coupling_map(wires, N, error, compile_first):
    backend = FakeManilaV2()
    backend.set_options(seed_simulator=1)
    device = qp.device("qiskit.remote", wires=5, backend=backend, seed_transpiler=1)
    compile_ = qp.transforms.decompose(gate_set=GATE_SET) if compile_first else lambda qnode: qnode
    check(device, 8000, error, wires, N, lambda a: qp.adjoint(FractionalQKT(-a, wires)), compile_)


@pytest.mark.parametrize(
    "op",
    [
        FractionalQKT(0.37, range(2)),
        FractionalQKT(0.37, range(4)),
        FractionalQKT(1, range(3)),
        FractionalQKT(0.37, range(3), 5),
        QKT(*shear_times(0.37), [0], range(1, 8)),
    ],
    ids=repr,
)
def test_openqasm_loads_in_qiskit(op):
    text = qp.to_openqasm(qp.tape.QuantumScript([op]), measure_all=False)
    loaded = qiskit.qasm2.loads(text, custom_instructions=qiskit.qasm2.LEGACY_CUSTOM_INSTRUCTIONS)
    matrix = Operator(loaded).reverse_qargs().data
    if op.name == "QKT":
        matrix, expected, error = matrix[::128, ::128], K(1, 0.37), 1e-4
    else:
        expected, error = K(op.hyperparameters["N"], op.data[0], len(op.wires)), 1e-10
    phase = np.vdot(expected, matrix)
    assert_close(matrix * abs(phase) / phase, expected, error)
