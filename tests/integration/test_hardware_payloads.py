"""The jobs that the real IonQ and AQT plugins would send, simulated here. No connection opens."""

import json
import socket
from types import SimpleNamespace

import numpy as np
import pennylane as qp
import pytest
import qutip
from pennylane.devices.preprocess import measurements_from_samples
from scipy.linalg import expm

import qkt_pl as qk
from tests.generated.operations import CASES
from tests.reference import K, assert_close, slope, unitary
from tests.spin_reference import J

# The gates of IonQ's "qis" set, from its API reference.
IONQ = {"x": qp.X, "y": qp.Y, "z": qp.Z, "h": qp.H, "s": qp.S, "t": qp.T, "v": qp.SX}
IONQ |= {f"{name}i": qp.adjoint(IONQ[name]) for name in "stv"}
IONQ |= {"rx": qp.RX, "ry": qp.RY, "rz": qp.RZ, "cnot": qp.CNOT, "swap": qp.SWAP}
IONQ |= {"xx": qp.IsingXX, "yy": qp.IsingYY, "zz": qp.IsingZZ}
AQT = {"X": qp.RX, "Y": qp.RY, "Z": qp.RZ, "MS": qp.IsingXX}  # with angles in units of pi


@pytest.fixture(autouse=True)
def _offline(monkeypatch):
    def refuse(*_):
        raise AssertionError("A test tried to open a connection.")

    monkeypatch.setattr(socket.socket, "connect", refuse)
    monkeypatch.setattr(socket, "getaddrinfo", refuse)


def little_endian_probabilities(matrix, num_wires):
    return (abs(matrix[:, 0]) ** 2).reshape([2] * num_wires).T.ravel()


def ionq(num_wires, monkeypatch, sent):
    def gate(gate, rotation=None, **wires):
        if gate == "pauliexp":  # exp(-i time c P), as the plugin reads it
            [word], [c] = wires["terms"], wires["coefficients"]
            return qp.PauliRot(2 * wires["time"] * c, word, wires["targets"])
        ordered = wires.get("targets") or [
            wires[key] for key in ("control", "target") if key in wires
        ]
        return IONQ[gate](*[rotation] * (rotation is not None), wires=ordered)

    def submit(device):
        payload = json.loads(json.dumps(device.job))["input"]
        for job in payload.get("circuits", [payload]):
            sent.append(unitary([gate(**each) for each in job["circuit"]], payload["qubits"]))
            histogram = enumerate(little_endian_probabilities(sent[-1], num_wires))
            device.histograms.append({str(k): p for k, p in histogram})

    monkeypatch.setattr("pennylane_ionq.device.IonQDevice._submit_job", submit)
    return qp.device("ionq.qpu", wires=num_wires, api_key="unused")


def aqt(num_wires, monkeypatch, sent):
    def submit(_method, _url, job, _header):
        gates = [AQT[name](np.pi * angle, wires) for name, angle, wires in json.loads(job["data"])]
        sent.append(unitary(gates, job["no_qubits"]))
        p = little_endian_probabilities(sent[-1], num_wires)
        samples = np.random.choice(len(p), job["repetitions"], p=p)
        answer = {"id": 0, "status": "finished", "samples": samples}
        return SimpleNamespace(status_code=200, json=lambda: answer)

    monkeypatch.setattr("pennylane_aqt.device.submit", submit)
    return qp.device("aqt.sim", wires=num_wires, api_key="unused")


@pytest.mark.parametrize("wrapper", ["plain", "inverse under a control"])
@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("vendor", [ionq, aqt])
def test_the_payload_is_the_operation(vendor, name, wrapper, monkeypatch):
    point, sent = np.array(CASES[name].points[-1]), []
    op, expected = CASES[name].build(point), CASES[name].matrix(point)
    op = op.map_wires({wire: k for k, wire in enumerate(op.wires)})
    if wrapper != "plain":
        op = qp.ctrl(qp.adjoint(op), len(op.wires))
        off, on = np.diag([1, 0]), np.diag([0, 1])
        expected = np.kron(np.eye(len(expected)), off) + np.kron(CASES[name].power(point, -1), on)
    tape = qp.tape.QuantumScript([op], [qp.probs(op.wires)], shots=10)
    qp.execute([tape], vendor(len(op.wires), monkeypatch, sent))
    phase = np.vdot(expected, *sent)
    assert_close(sent[0] * abs(phase) / phase, expected, 1e-7)


def spin_circuit(device):
    x, y, z = (qk.spin_observable([0, 1], 1, axis) for axis in "xyz")

    @qp.qnode(device, shots=40_000)
    def circuit(t):
        qk.SpinCoherentState(1.1, 0.5, [0, 1], 1)
        qp.evolve(z**2 + x, t)
        return qp.expval(z + 0.5 * (y @ z + z @ y) - x)

    return circuit


@pytest.mark.parametrize("vendor", [ionq, aqt])
def test_a_spin_observable_is_measured_from_samples(vendor, monkeypatch):
    np.random.seed(0)
    X, Y, Z = (J(1, axis) for axis in "xyz")

    def expected(t):
        state = expm(-1j * t * (Z @ Z + X)) @ qutip.spin_coherent(1, 1.1, 0.5).full().ravel()
        return (state.conj() @ (Z + 0.5 * (Y @ Z + Z @ Y) - X) @ state).real

    circuit = spin_circuit(vendor(2, monkeypatch, []))
    circuit = measurements_from_samples(qp.transforms.split_non_commuting(circuit))
    assert_close(circuit(0.6), expected(0.6), 0.02)


def test_upstream_ionq_takes_only_pauli_observables(monkeypatch):
    with pytest.raises(qp.exceptions.DeviceError, match="Hermitian not supported"):
        spin_circuit(ionq(2, monkeypatch, []))(0.6)


def test_aqt_takes_a_component_but_no_product_of_two(monkeypatch):
    np.random.seed(0)
    device = aqt(2, monkeypatch, [])

    @qp.qnode(device, shots=10_000)
    def circuit():
        qk.SpinCoherentState(1.1, 0.5, [0, 1], 1)
        return qp.expval(qk.spin_observable([0, 1], 1, "y"))

    assert_close(circuit(), np.sin(1.1) * np.sin(0.5), 0.03)
    with pytest.raises(qp.exceptions.DeviceError, match="not supported on AQT"):
        spin_circuit(device)(0.6)


def test_a_gradient_on_ionq_from_probabilities(monkeypatch):
    np.random.seed(0)
    x = qk.spin_observable([0, 1], 1, "x")

    @qp.qnode(ionq(2, monkeypatch, []), shots=10_000)
    def circuit(angle):
        qk.SpinRotation(angle, [0, 1], 1, "y")
        x.diagonalizing_gates()
        return qp.probs([0, 1])

    gradient = qp.grad(lambda angle: circuit(angle) @ x.eigvals())(qp.numpy.array(0.6))
    assert_close(gradient, np.cos(0.6), 0.05)


@pytest.mark.filterwarnings("ignore:The 'num_steps' argument")
@pytest.mark.parametrize("vendor", [ionq, aqt])
def test_a_reversed_direct_gradient_takes_eight_jobs(vendor, monkeypatch):
    np.random.seed(0)
    sent, options = [], {"diff_method": "hadamard", "gradient_kwargs": {"mode": "reversed-direct"}}

    @qp.qnode(vendor(6, monkeypatch, sent), shots=20_000, **options)
    def circuit(order):
        qp.RY(0.4, 0)
        qk.QKT(*qk.shear_times(order), [0], range(1, 6))
        return qp.expval(qp.Z(0))

    expected = slope(lambda a: abs(K(1, a) @ [np.cos(0.2), np.sin(0.2)]) ** 2 @ [1, -1], 0.7)
    assert_close(qp.grad(circuit)(qp.numpy.array(0.7)), expected, 0.05)
    assert len(sent) == 1 + 8
