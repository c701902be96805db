"""Sums, products, powers and adjoints of spin observables, against plain matrices."""

import numpy as np
import pennylane as qp
import pytest
import qutip
import torch
from numpy.linalg import matrix_power
from pennylane.devices.preprocess import measurements_from_counts, measurements_from_samples

from qkt_pl import SpinCoherentState, spin_observable
from tests.reference import assert_close
from tests.spin_reference import J, each_framework, slopes


def components(j, first=0):
    wires = range(first, first + int(2 * j).bit_length())
    return [spin_observable(wires, j, axis) for axis in "xyz"]


def mean(matrix):
    state = qutip.spin_coherent((len(matrix) - 1) / 2, 1.1, 0.5).full().ravel()
    return (state.conj() @ matrix @ state).real


def circuit(measure, j=1, device="default.qubit", **options):
    wires = range(int(2 * j).bit_length())

    @qp.qnode(qp.device(device, wires=wires, seed=1), **options)
    def run(*args):
        SpinCoherentState(1.1, 0.5, wires, j)
        return measure(*components(j), *args)

    return run


X, Y, Z = (J(1, axis) for axis in "xyz")


@pytest.mark.parametrize("device", ["default.qubit", "lightning.qubit", "default.mixed"])
def test_a_product_plus_its_adjoint(device):
    value = circuit(lambda _, y, z: qp.expval(y @ z + qp.adjoint(y @ z)), device=device)()
    assert_close(value, mean(Y @ Z + Z @ Y))


@pytest.mark.parametrize("point", [[0.7, -0.2], [0.0, 1.0]])
@pytest.mark.parametrize(("shots", "error"), [(None, 1e-6), (20_000, 0.02)])
def test_torch_coefficients_by_parameter_shift(point, shots, error):
    a = torch.tensor(point, requires_grad=True, dtype=torch.float64)
    options = {"diff_method": "parameter-shift", "shots": shots}
    circuit(lambda x, _, z: qp.expval(a[0] * z + a[1] * x), **options)().backward()
    assert_close(a.grad, [mean(Z), mean(X)], error)


def test_a_lone_coefficient_of_one():
    run = circuit(lambda x, _, __, c: qp.expval(x * c), diff_method="parameter-shift")
    assert_close(qp.grad(run)(qp.numpy.array(1.0)), mean(X))


@each_framework
@pytest.mark.parametrize(
    ("device", "method"),
    [
        ("default.qubit", "backprop"),
        ("default.mixed", "backprop"),
        ("lightning.qubit", "parameter-shift"),
    ],
)
def test_variance_in_a_coefficient(framework, device, method):
    def expected(c):
        H = c[0] * J(2, "x") + J(2, "z")
        return mean(H @ H) - mean(H) ** 2

    run = circuit(
        lambda x, _, z, c: qp.var(qp.dot([c, 1.0], [x, z])), 2, device, diff_method=method
    )
    [gradient] = framework.gradient(run, 0.3)
    assert_close(gradient, slopes(expected, np.array([0.3]))[0], max(framework.tolerance, 1e-8))


@pytest.mark.parametrize("transform", [measurements_from_samples, measurements_from_counts])
@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        (lambda x, y, z: [qp.expval(y)], [mean(Y)]),
        (lambda x, y, z: [qp.expval(x + z @ z)], [mean(X + Z @ Z)]),
        (
            lambda x, y, z: [qp.expval(-2 * x), qp.var(x)],
            [-2 * mean(X), mean(X @ X) - mean(X) ** 2],
        ),
        (lambda x, y, z: [qp.expval(z), qp.expval(z**2)], [mean(Z), mean(Z @ Z)]),
    ],
)
def test_measurements_from_shots(transform, measure, expected):
    assert_close(np.array(transform(circuit(measure, shots=200_000))()), expected, 0.01)


@pytest.mark.parametrize("other", [lambda z: z, lambda _: qp.Z(1), lambda _: qp.X(1)])
@pytest.mark.parametrize("order", [1, -1])
def test_one_set_of_shots_cannot_serve_two_bases(other, order):
    run = circuit(lambda x, _, z: list(map(qp.expval, [x, other(z)][::order])), shots=10)
    with pytest.raises(ValueError, match=r"another basis|non-commuting"):
        measurements_from_samples(run)()


def test_a_square_in_a_sum_on_eight_wires():
    x, y, z = (J(100, axis) for axis in "xyz")
    value = circuit(lambda x, y, z: qp.expval((x + z) ** 2 + y), 100, diff_method=None)()
    assert_close(value, mean((x + z) @ (x + z) + y), 1e-8)


@pytest.mark.parametrize("power", [lambda x: x**2, lambda x: qp.pow(x, 2)])
def test_sparse_matrix_of_a_power(power):
    assert_close(power(components(1)[0]).sparse_matrix().toarray(), np.pad(X @ X, (0, 1)))


def test_high_powers_are_not_multiplied_out():
    value = circuit(lambda x, y, z: qp.expval((0.3 * x + y + z) ** 30))()
    assert value == pytest.approx(mean(matrix_power(0.3 * X + Y + Z, 30)))
    assert_close(circuit(lambda x, *_: qp.expval(x ** (10**7 + 1)))(), mean(X))
    assert circuit(lambda x, *_: qp.expval(x**10**7), 0.5)() == 0


def test_a_power_with_a_trainable_coefficient():
    run = circuit(lambda x, y, z, c, n: qp.expval((x * c + y + z) ** n))
    expected = slopes(lambda c: mean(matrix_power(c[0] * X + Y + Z, 4)), np.array([0.3]))
    assert_close(qp.grad(run)(qp.numpy.array(0.3), 4), expected[0], 1e-8)
    with pytest.raises(ValueError, match=r"at most 512 terms.*lower power"):
        run(qp.numpy.array(0.3), 12)


@pytest.mark.parametrize(
    ("measure", "message"),
    [
        (lambda x, y, z: qp.expval((x + z) ** 10**7), "at most 100000 factors"),
        (lambda x, y, z: qp.probs(op=qp.numpy.array(0.3) * x + z), "no derivative in the coeff"),
    ],
)
def test_refusals(measure, message):
    with pytest.raises(ValueError, match=message):
        circuit(measure)()


def test_default_mixed_has_the_gradient_of_a_variance_beside_empty_states():
    @qp.qnode(qp.device("default.mixed", wires=2))
    def run(angle):
        qp.RY(angle, 1)
        return qp.var(components(1)[0]), qp.expval(2 * components(1)[2] + qp.Y(0))

    def expected(angle):
        state = np.array([np.cos(angle[0] / 2), np.sin(angle[0] / 2), 0])
        return (state @ X @ X @ state - (state @ X @ state) ** 2 + 2 * state @ Z @ state).real

    gradient = qp.grad(lambda angle: sum(run(angle)))(qp.numpy.array(0.3))
    assert_close(gradient, slopes(expected, np.array([0.3]))[0], 1e-8)


def test_a_variance_on_fourteen_wires():
    j = 5000
    expected = j / 2 * (1 - (np.sin(1.1) * np.cos(0.5)) ** 2)
    assert circuit(lambda x, *_: qp.var(x), j)() == pytest.approx(expected, rel=1e-6)


def test_a_hamiltonian_that_is_added_to_is_no_gate():
    run = circuit(lambda x, y, z: qp.expval(qp.Hamiltonian([2.0], [x]) + y + z))
    assert_close(run(), mean(2 * X + Y + Z))


def test_a_variance_with_a_traced_coefficient_under_qjit():
    run = circuit(lambda x, _, z, c: qp.var(x * c + z), device="lightning.qubit")
    assert_close(qp.qjit(run)(0.3), mean(matrix_power(0.3 * X + Z, 2)) - mean(0.3 * X + Z) ** 2)
