"""The matrix-free path at the sizes that it serves. Errors are norms, for inputs of norm 1."""

import numpy as np
import pennylane as qp
import pytest
import scipy.linalg

from qkt_pl import FractionalQKT, kravchuk_transform
from qkt_pl.classical.fast import kernel
from tests.classical.large import evolved, image_of_edge, image_of_point, sparse_generator
from tests.reference import assert_close, random_state, spin


def assert_within_promise(actual, expected):
    N = expected.shape[-1] - 1
    assert actual.shape == expected.shape
    assert np.linalg.norm(actual - expected, axis=-1).max() < (1e-11 if N <= 2**14 else 1e-15 * N)


@pytest.mark.parametrize("N", [144, 466, 829])  # the polar caps meet, and the widest bands
def test_every_point_near_the_poles(N):
    vectors = scipy.linalg.eigh(spin(N))[1]
    x = np.eye(N + 1, dtype=complex)[: min(N, 280) : 3]
    for order in (0.04, -0.6, 1.0, 2.9):
        phases = np.exp(0.5j * np.pi * order * np.arange(-N, 1))
        y = kernel.transform(x, np.full(len(x), order))
        assert_close(y, x @ vectors * phases @ vectors.T, 1e-12)


@pytest.mark.parametrize("order", [1e-12, 0.003, 1, 1 + 1e-9, 2 - 1e-6])
@pytest.mark.parametrize("N", [4098, 2**14 - 1, 2**16])  # the first and the last have prime lengths
def test_edges_become_binomials_and_back(N, order):
    edge, image = np.eye(1, N + 1)[0], image_of_edge(N, order)
    y = kravchuk_transform([edge, edge[::-1], image.conj()], order)
    assert_within_promise(y, np.array([image, image[::-1], edge]))


@pytest.mark.parametrize("seed", range(6))
def test_any_point_at_any_order(seed):
    random = np.random.default_rng(seed)
    N, order = int(random.integers(4100, 2**14)), random.uniform(0, 2)
    points = [int(random.integers(200)), int(random.integers(N))]
    y = kravchuk_transform([np.eye(1, N + 1, point)[0] for point in points], order)
    assert_within_promise(y, np.array([image_of_point(N, order, point) for point in points]))


@pytest.mark.parametrize("order", [1e-9, -0.015, 0.03])
def test_near_an_even_order_it_equals_expm_multiply(order):
    x = random_state(5003)
    expected = evolved(x, order)
    assert_within_promise(kravchuk_transform(x, order), expected)
    assert_within_promise(kravchuk_transform(x, order + 2), expected[::-1])


def test_large_phases_round_little():
    N, order = 2**14 - 1, 0.999
    x = image_of_point(N, order, 5000).conj()
    assert np.linalg.norm(kravchuk_transform(x, order) - np.eye(1, N + 1, 5000)[0]) < 2e-12


def test_a_million_points():
    N = 2**20 - 1
    y = kravchuk_transform(np.eye(1, N + 1, 300_001)[0], 0.6875)
    assert_within_promise(y, image_of_point(N, 0.6875, 300_001))


def test_even_orders_are_exact_and_leave_the_input_alone():
    x = random_state(9000)
    y = kravchuk_transform(x, [0, 2, -4, 0.3])
    assert_close(y[:3], [x, x[::-1], x], 0)
    assert_close(x, random_state(9000), 0)


def test_a_traced_nan_gives_nan():
    y = kernel.transform(np.ones((3, 200), complex), np.array([np.nan, 0.3, np.inf]))
    assert np.isnan(y).all(axis=1).tolist() == [True, False, True]


@pytest.mark.parametrize("order", [0.0, 0.7])
def test_gradient_on_default_qubit(order):
    wires, N = range(15), 2**15 - 1
    x = image_of_edge(N, 1 - order)

    @qp.qnode(qp.device("default.qubit"))
    def circuit(order):
        qp.StatePrep(x, wires)
        FractionalQKT(order, wires)
        return qp.expval(qp.Z(0))

    y, z = image_of_edge(N, 1), np.repeat([1, -1], 2**14)
    expected = 2 * np.vdot(z * y, 1j * sparse_generator(N) @ y).real
    assert expected < -200
    assert qp.grad(circuit)(qp.numpy.array(order)) == pytest.approx(expected, rel=1e-9)
