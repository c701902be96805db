import copy
import pickle

import numpy as np
import pennylane as qp
import pytest
import scipy.linalg

from qkt_pl import SpinCoherentState, SpinRotation, SpinTwist, spin_observable
from tests.reference import assert_close, names, random_state, slope
from tests.spin_reference import J, each_framework

TILTED = (1, -2, -3)
STATE = np.kron(np.pad(random_state(5), (0, 3)), [0.6, 0.8j])  # a spin 2, and one more wire

# Each is a function of the spin's components, and of an observable of the other wire.
EXPRESSIONS = {
    "x": lambda J, other: J("x"),
    "minus z": lambda J, other: J((0, 0, -1)),
    "tilted cube": lambda J, other: J(TILTED, 3),
    "scaled": lambda J, other: -2 * J("y", 2),
    "Hamiltonian": lambda J, other: J("z") - 0.3 * (J("x", 2) - J("y", 2)) + other,
    "two registers": lambda J, other: J("y") @ other,
    "square": lambda J, other: 0.5 * J("x") @ J("x"),
    "anticommutator": lambda J, other: J("y") @ J("z") + J("z") @ J("y"),
    "commutator": lambda J, other: 1j * (J("x") @ J("y") - J("y") @ J("x")),
    "nested": lambda J, other: (J("x") + J("z")) @ other @ (J("x") + J("z")),
}
METHODS = [
    ("default.qubit", "backprop"),
    ("default.qubit", "adjoint"),
    ("default.mixed", "backprop"),
    ("lightning.qubit", "adjoint"),
    ("lightning.qubit", "parameter-shift"),
]


def component(axis, power=1):
    return spin_observable(range(3), 2, axis, power)


def dense(axis, power=1):
    return np.kron(np.pad(np.linalg.matrix_power(J(2, axis), power), (0, 3)), np.eye(2))


def observable_and_matrix(name):
    other = qp.Y(3)
    return EXPRESSIONS[name](component, other), EXPRESSIONS[name](dense, qp.matrix(other, range(4)))


def mean(matrix, angle):
    state = scipy.linalg.expm(-1j * angle * dense((1, 1, 1), 2)) @ STATE
    return (state.conj() @ matrix @ state).real


def twisted(measure, device, **options):
    @qp.qnode(qp.device(device, wires=4), **options)
    def circuit(angle, *args):
        qp.StatePrep(STATE, range(4))
        SpinTwist(angle, range(3), 2, (1, 1, 1))
        return measure(*args)

    return circuit


@pytest.mark.parametrize("axis", ["x", "y", "z", (0, 0, -1), (-3, 4, 0), TILTED], ids=str)
@pytest.mark.parametrize(("j", "q", "power"), [(0.5, 1, 1), (1, 3, 2), (1.5, 2, 1), (4, 4, 3)])
def test_matrix_and_diagonalisation_equal_qutip(axis, j, q, power):
    observable = spin_observable(range(q), j, axis, power)
    expected = np.pad(np.linalg.matrix_power(J(j, axis), power), (0, 2**q - round(2 * j + 1)))
    assert_close(qp.matrix(observable), expected)
    gates = qp.tape.QuantumScript([qp.Identity(range(q)), *observable.diagonalizing_gates()])
    V = qp.matrix(gates, range(q))
    assert_close(V.conj().T @ np.diag(observable.eigvals()) @ V, expected)


@pytest.mark.parametrize(("device", "method"), METHODS[:4])
@pytest.mark.parametrize("name", EXPRESSIONS)
def test_value_and_gradient(name, device, method):
    circuit = twisted(lambda: qp.expval(observable_and_matrix(name)[0]), device, diff_method=method)
    matrix = observable_and_matrix(name)[1]
    wanted = slope(lambda angle: mean(matrix, angle), 0.4)
    assert abs(wanted) > 1e-2
    assert_close(circuit(0.4), mean(matrix, 0.4))
    assert_close(qp.grad(circuit)(qp.numpy.array(0.4)), wanted, 1e-8)


@pytest.mark.parametrize("device", ["default.qubit", "lightning.qubit"])
@pytest.mark.parametrize("name", EXPRESSIONS)
def test_shots(name, device):
    np.random.seed(0)  # the devices draw their seeds from here
    observable, matrix = observable_and_matrix(name)
    circuit = twisted(lambda: qp.expval(observable), device, shots=40_000)
    assert_close(circuit(0.4), mean(matrix, 0.4), 0.02 * np.linalg.norm(matrix, 2))


@pytest.mark.parametrize(("device", "method"), METHODS[::2])
@pytest.mark.parametrize("name", ["x", "scaled", "Hamiltonian", "anticommutator"])
def test_variance(name, device, method):
    observable, matrix = observable_and_matrix(name)
    circuit = twisted(lambda: qp.var(observable), device, diff_method=method)

    def expected(angle):
        return mean(matrix @ matrix, angle) - mean(matrix, angle) ** 2

    assert_close(circuit(0.4), expected(0.4))
    assert_close(qp.grad(circuit)(qp.numpy.array(0.4)), slope(expected, 0.4), 1e-8)


def test_a_lone_product_gives_the_real_part_and_its_gradient():
    circuit = twisted(lambda: qp.expval(component("y") @ component("z")), "lightning.qubit")
    wanted = slope(lambda angle: mean(dense("y") @ dense("z"), angle), 0.4)
    assert_close(qp.grad(circuit)(qp.numpy.array(0.4)), wanted, 1e-8)


@each_framework
def test_trainable_coefficients_even_at_zero(framework):
    def measure(g):
        x, y = component("x"), component("y")
        commutator = qp.s_prod(1j * g, x @ y - y @ x)
        return qp.expval(qp.s_prod(g, x) @ (x + y) + commutator + qp.s_prod(g, component("z", 2)))

    matrix = dense("x") @ (dense("x") + dense("y")) - dense("z") + dense("z", 2)
    [gradient] = framework.gradient(lambda g: twisted(measure, "default.qubit")(0.4, g), 0.0)
    assert_close(gradient, mean(matrix, 0.4), framework.tolerance)


@pytest.mark.parametrize("device", ["qiskit.aer", "cirq.simulator"])
def test_plugins_get_gates_that_they_know(device):
    @qp.qnode(qp.device(device, wires=3), shots=4000)
    def circuit():
        SpinCoherentState(1.1, 2.0, range(3), 2)
        return qp.expval(2 * component(TILTED))

    direction = [np.sin(1.1) * np.cos(2.0), np.sin(1.1) * np.sin(2.0), np.cos(1.1)]
    assert_close(circuit(), 4 * np.dot(direction, TILTED) / np.sqrt(14), 0.2)


@pytest.mark.parametrize(("axis", "count"), [("z", 0), ("x", 49), ((-3, 4, 0), 49), (TILTED, 98)])
def test_cnots_of_a_measurement(axis, count):
    gates = spin_observable(range(5), 15.5, axis, power=2).diagonalizing_gates()
    assert names(gates)["CNOT"] == count


def test_one_that_goes_unmeasured_is_no_gate():
    assert qp.tape.make_qscript(lambda: component("x"))().operations == []


def test_samples_are_the_projections():
    samples = twisted(lambda: qp.sample(component("y")), "lightning.qubit", shots=2000)(0.4)
    assert {-2, 2} < set(samples) <= {-2, -1, 0, 1, 2}


def test_labelled_wires_in_another_order_and_a_batch():
    @qp.qnode(qp.device("default.qubit", wires=["b", "other", "a"]))
    def circuit(theta):
        SpinCoherentState(theta, 0, ["a", "b"], 1)
        x, z = (spin_observable(["a", "b"], 1, axis) for axis in "xz")
        return qp.expval(x), qp.expval(x @ z + z @ x)

    theta = np.array([0.3, 2.0])
    assert_close(np.array(circuit(theta)), [np.sin(theta), np.sin(theta) * np.cos(theta)])


def test_a_large_spin_needs_no_matrix():
    j, wires = 30_000, range(16)
    x, z = spin_observable(wires, j, "x"), spin_observable(wires, j, "z")

    @qp.qnode(qp.device("default.qubit"))
    def circuit(angle):
        SpinRotation(angle, wires, j, "y")
        return qp.expval(z + (x @ z + z @ x) * (1 / (j - 0.5)))

    # For a coherent state the anticommutator is j (j - 1/2) sin(2 angle).
    expected = j * (-np.sin(0.4) + 2 * np.cos(0.8))
    assert qp.grad(circuit)(qp.numpy.array(0.4)) == pytest.approx(expected, rel=1e-8)
    with pytest.raises(ValueError, match=r"wires=16 is past the limit.*backprop"):
        qp.matrix(x)


def test_behaves_as_an_operator():
    observable = component("y", 2)
    for twin in (copy.deepcopy(observable), pickle.loads(pickle.dumps(observable))):
        assert twin == observable != component("y")
        assert hash(twin) == hash(observable) != hash(component("x", 2))
    assert qp.pytrees.unflatten(*qp.pytrees.flatten(observable)) == observable
    assert eval(repr(observable)) == observable
    assert "<Jy^2>" in qp.draw(twisted(lambda: qp.expval(observable), "default.qubit"))(0.4)


@pytest.mark.parametrize(
    ("power", "error"), [(0, ValueError), (-1, ValueError), (1.5, TypeError), (5000, ValueError)]
)
def test_bad_power(power, error):
    with pytest.raises(error, match=f"power.*{power}"):
        component("x", power)
