"""``DickeEncoding`` and ``FockBeamsplitter`` by devices, gradient methods and frameworks."""

import jax
import numpy as np
import pennylane as qp
import pytest

from qkt_pl import DickeEncoding, FockBeamsplitter
from tests.dicke_reference import dicke_states
from tests.fock_reference import beamsplitter, photons
from tests.reference import assert_close, slope, zeros_after

WAYS = [
    ("default.qubit", "backprop"),
    ("lightning.qubit", "adjoint"),
    ("default.qubit", "adjoint"),
    ("default.qubit", "parameter-shift"),
    ("default.qubit", "finite-diff"),
    ("default.mixed", "backprop"),
    ("lightning.qubit", "parameter-shift"),
]
POINT = (2.0, 0.7)
# For each name: the wires of a mode, its options, its work wires and its own error.
SPLITTERS = {
    "direct": (2, {}, 0, 0),
    "oscillator": (1, {"method": "oscillator", "work_wires": range(2, 8), "eps": 2e-4}, 6, 4e-4),
}


def splitter(name):
    q, options, work, error = SPLITTERS[name]
    state = photons(2**q - 1, q)
    # No probability is zero in this basis, where default.mixed would give NaN.
    observable = qp.prod(*map(qp.X, range(2 * q - 1)), qp.Y(2 * q - 1))

    def circuit(theta, phi):
        qp.StatePrep(state, range(2 * q))
        FockBeamsplitter(theta, phi, range(q), range(q, 2 * q), **options)
        return qp.expval(observable)

    def expected(theta, phi):
        out = beamsplitter(theta, phi, q) @ state
        return (out.conj() @ observable.matrix(range(2 * q)) @ out).real

    return circuit, expected, 2 * q + work, error


def encoding():
    def circuit(first, second):
        qp.RY(first, 1)
        qp.RY(second, 2)
        DickeEncoding(range(3))
        return qp.expval(qp.X(0) + 0.5 * qp.Z(2))

    def expected(*angles):
        out = dicke_states(3) @ np.kron(*([np.cos(a / 2), np.sin(a / 2)] for a in angles))
        return (out @ (qp.X(0) + 0.5 * qp.Z(2)).matrix(range(3)) @ out).real

    return circuit, expected, 3, 0


def case(name, device, method):
    circuit, expected, wires, error = encoding() if name == "Dicke" else splitter(name)
    return qp.QNode(circuit, qp.device(device, wires=wires), diff_method=method), expected, error


def slopes(expected, x, y):
    both = [slope(lambda a: expected(a, y), x), slope(lambda b: expected(x, b), y)]
    assert min(map(abs, both)) > 1e-2
    return both


@pytest.mark.parametrize(("device", "method"), WAYS)
@pytest.mark.parametrize("name", ["Dicke", *SPLITTERS])
def test_every_gradient_method(name, device, method):
    circuit, expected, error = case(name, device, method)
    gradient = qp.grad(circuit)(*map(qp.numpy.array, POINT))
    tolerance = 1e-5 if method == "finite-diff" else 1e-9
    assert_close(np.array(gradient), slopes(expected, *POINT), tolerance + error)


@pytest.mark.parametrize(("device", "method"), WAYS[:2])
@pytest.mark.parametrize("name", ["Dicke", "direct"])
def test_every_framework(framework, name, device, method):
    circuit, expected, _ = case(name, device, method)
    gradient = framework.gradient(circuit, *POINT)
    assert_close(qp.math.stack(gradient), slopes(expected, *POINT), max(framework.tolerance, 2e-6))


@pytest.mark.parametrize("theta", [0.0, np.pi / 4, np.pi / 2])
@pytest.mark.parametrize("name", SPLITTERS)
def test_one_angle_trained_where_the_circuit_switches(name, theta):
    circuit, expected, error = case(name, *WAYS[1])
    derivative = qp.grad(lambda a: circuit(a, 0.7))(qp.numpy.array(theta))
    assert abs(derivative) > 0.1
    assert_close(derivative, slope(lambda a: expected(a, 0.7), theta), 1e-9 + 2 * error)


@pytest.mark.parametrize(("name", "way"), [("direct", WAYS[0]), ("oscillator", WAYS[1])])
def test_jit_of_vmap(name, way):
    circuit, expected, error = case(name, *way)
    thetas = [0.3, 2.0, -3.3]
    found = jax.jit(jax.vmap(jax.grad(lambda a: circuit(a, 0.7))))(jax.numpy.array(thetas))
    assert_close(found, [slope(lambda a: expected(a, 0.7), t) for t in thetas], 1e-9 + error)


@pytest.mark.parametrize("name", ["Dicke", *SPLITTERS])
def test_qjit(name):
    circuit, expected, error = case(name, *WAYS[1])
    value, gradient = qp.qjit(lambda *x: (circuit(*x), qp.grad(circuit, argnums=[0, 1])(*x)))(
        *POINT
    )
    assert_close(value, expected(*POINT), 1e-9 + error)
    assert_close(np.array(gradient), slopes(expected, *POINT), 1e-8 + error)


@pytest.mark.parametrize("device", ["default.qubit", "lightning.qubit", "default.mixed"])
@pytest.mark.parametrize("name", SPLITTERS)
@pytest.mark.parametrize("batched", ["t", "p", "s", "tps"])
def test_batches_of_theta_phi_and_states(device, name, batched):
    q, _, _, _ = SPLITTERS[name]
    work = 4 * (name == "oscillator")
    options = {"method": name, "work_wires": range(2 * q, 2 * q + work), "eps": 0.03}

    @qp.qnode(qp.device(device, wires=2 * q + work))
    def circuit(theta, phi, state):
        qp.StatePrep(state, range(2 * q))
        FockBeamsplitter(theta, phi, range(q), range(q, 2 * q), **options)
        return qp.state()

    for size in (1, 3):
        values = np.linspace(1.2, -3.4, size), np.linspace(0.4, 2.9, size)
        values = (*values, photons(2**q - 1, q, batch=(size,)))
        given = [x if key in batched else x[0] for key, x in zip("tps", values, strict=True)]
        each = zip(
            *(np.resize(g, x.shape) for g, x in zip(given, values, strict=True)), strict=True
        )
        expected = np.array([zeros_after(beamsplitter(t, p, q) @ s, work) for t, p, s in each])
        if device == "default.mixed":
            expected = np.einsum("bi,bj->bij", expected, expected.conj())
        assert_close(circuit(*given), expected, 0.03 if work else 1e-10)


def test_the_metric_of_both_angles():
    before, point = photons(3, 2), np.array(POINT)

    @qp.qnode(qp.device("default.qubit", wires=5))
    def circuit(angles):
        qp.StatePrep(before, range(4))
        FockBeamsplitter(angles[0], angles[1], [0, 1], [2, 3])
        return qp.expval(qp.Z(0))

    def state(angles):
        return beamsplitter(*angles, 2) @ before

    tangents = np.array([slope(lambda h, e=e: state(point + h * e), 0) for e in np.eye(2)])
    along = tangents @ state(point).conj()
    expected = (tangents.conj() @ tangents.T - np.outer(along.conj(), along)).real
    point = qp.numpy.array(point)
    for transform in (qp.metric_tensor, qp.adjoint_metric_tensor):
        assert_close(transform(circuit)(point), expected, 1e-8)
    assert_close(qp.gradients.quantum_fisher(circuit)(point), 4 * expected, 1e-8)


@pytest.mark.parametrize("name", ["Dicke", "direct"])
def test_second_derivative_and_shots(name):
    circuit, expected, _ = case(name, "default.qubit", "backprop")
    x, y = POINT
    curvature = qp.grad(qp.grad(lambda a: circuit(a, y)))(qp.numpy.array(x))
    wanted = slope(lambda a: slope(lambda b: expected(b, y), a, 1e-3), x, 1e-3)
    assert abs(wanted) > 1e-2
    assert_close(curvature, wanted, 1e-6)
    np.random.seed(0)
    sampled = qp.set_shots(case(name, "lightning.qubit", "parameter-shift")[0], 40_000)
    assert_close(sampled(x, y), expected(x, y), 0.03)
