import autograd
import jax
import numpy as np
import pennylane as qp
import pytest
import torch
from torch.autograd import forward_ad

from qkt_pl import kravchuk_functions, kravchuk_matrix, kravchuk_transform
from qkt_pl.classical import transform
from tests.classical.large import image_of_edge
from tests.reference import K, assert_close, generator, random_state, spin


@pytest.mark.usefixtures("_each_path")
class TestEachPath:
    @pytest.mark.parametrize("N", [1, 2, 5, 16, 63])
    @pytest.mark.parametrize("order", [0, 1e-9, 1, 2, 3, 0.37, -7.3])
    def test_matrix_equals_expm(self, N, order):
        assert_close(kravchuk_matrix(N, order), K(N, order), 1e-12)

    @pytest.mark.parametrize("axis", [0, 1, 2, -1, -3])
    @pytest.mark.parametrize("part", [np.real, np.asarray])
    def test_any_axis(self, axis, part):
        x = part(random_state(5, batch=(3, 4)))
        expected = np.apply_along_axis(lambda v: K(len(v) - 1, 0.6) @ v, axis, x + 0j)
        assert_close(kravchuk_transform(x, 0.6, axis), expected)

    @pytest.mark.parametrize("axes", [(0, 2), [-1, 0], (1,), range(3), np.array([2, 1])])
    def test_several_axes(self, axes):
        x = expected = random_state(5, batch=(3, 4))
        for axis in axes:
            expected = np.apply_along_axis(lambda v: K(len(v) - 1, 0.6) @ v, axis, expected)
        assert_close(kravchuk_transform(x, 0.6, axes), expected)

    def test_orders_broadcast_against_images(self):
        x, orders = random_state(5, batch=(3, 2)), np.array([[0.2, 1.7], [-3.0, 0.9]])
        expected = [[K(2, a) @ x[:, i] @ K(4, a) for i, a in enumerate(row)] for row in orders]
        assert_close(kravchuk_transform(x, orders, (2, 0)), np.swapaxes(expected, 1, 2))

    def test_orders_broadcast_against_signals(self):
        x, orders = random_state(6, batch=(3,)), np.array([0.2, 1.7, -3.0])
        every_pair = np.array([x @ K(5, a) for a in orders])
        assert_close(kravchuk_transform(x, orders[:, None]), every_pair)
        assert_close(kravchuk_transform(x.T, orders, axis=0), np.einsum("iik->ki", every_pair))
        assert_close(kravchuk_transform(x[0], orders), every_pair[:, 0])
        assert_close(kravchuk_matrix(5, orders), [K(5, a) for a in orders])

    def test_keeps_interface_and_precision(self, framework):
        x = random_state(7)
        for function, value, expected in [
            (lambda x: kravchuk_transform(x, 0.37), x, K(6, 0.37) @ x),
            (lambda x: kravchuk_transform(x, 0.37), x.real, K(6, 0.37) @ x.real),
            (lambda a: kravchuk_transform([1, 2, 4], a), 0.37, K(2, 0.37) @ [1, 2, 4]),
            (lambda a: kravchuk_matrix(6, a), 0.37, K(6, 0.37)),
        ]:
            result = framework.call(function, value)
            assert qp.math.get_interface(result) == framework.interface
            assert qp.math.get_dtype_name(result) == f"complex{2 * framework.bits}"
            assert_close(result, expected, framework.tolerance)

    @pytest.mark.parametrize("order", [0.37, 2.0])
    def test_derivatives(self, framework, order):
        x, target = random_state(7, 1).real, random_state(7, 2)

        def loss(order, x):
            weights = qp.math.convert_like(target, x) if framework.name == "torch" else target
            return qp.math.real(qp.math.sum(kravchuk_transform(x * (1 + 2j), order) * weights))

        row, G = (1 + 2j) * target @ K(6, order), 1j * generator(6)
        in_order, in_signal = framework.gradient(loss, order, x)
        assert_close(in_order, (row @ G @ x).real, framework.tolerance)
        assert_close(in_signal, row.real, framework.tolerance)
        second = framework.call(framework.derivative(framework.derivative(loss)), order, x)
        assert_close(second, (row @ G @ G @ x).real, framework.tolerance)

    def test_constant_autograd_tensors_stay_constant(self):
        result = kravchuk_transform(qp.numpy.array([1, 2, 4], requires_grad=False), 0.3)
        assert qp.math.get_interface(result) == "autograd"
        assert not result.requires_grad

    @pytest.mark.filterwarnings("error")
    def test_gradient_in_a_real_signal_prints_no_warning(self):
        gradient = qp.grad(lambda x: qp.math.imag(kravchuk_transform(x, 0.3)[1]))
        assert_close(gradient(qp.numpy.ones(5)), K(4, 0.3)[1].imag)

    def test_vmap(self):
        x, orders = random_state(5), np.array([0.3, 2.5])
        mapped = jax.vmap(lambda a: kravchuk_transform(x, a))(jax.numpy.asarray(orders))
        assert_close(mapped, [K(4, a) @ x for a in orders])

    def test_torch_vmap(self):
        x, orders = random_state(5, batch=(2, 3)), np.array([0.3, 2.5, -1.0])
        signals, mapped = torch.tensor(x), torch.tensor(orders)
        matrices = np.array([K(4, a) for a in orders])
        assert_close(torch.vmap(kravchuk_transform)(torch.eye(4)), K(3, 1), 1e-6)
        assert_close(torch.vmap(lambda a: kravchuk_matrix(4, a))(mapped), matrices)
        both = torch.vmap(kravchuk_transform, in_dims=(1, 0))(signals, mapped)
        assert_close(both, x.swapaxes(0, 1) @ matrices)
        columns = torch.vmap(lambda v: kravchuk_transform(v, 0.3, axis=0))(signals)
        assert_close(columns, K(2, 0.3) @ x)

    @pytest.mark.parametrize(
        ("library", "inner", "outer", "order"),
        [
            (jax, "jacrev", "jacfwd", 2.0),
            (jax, "jacfwd", "jacrev", 0.37),
            (torch.func, "jacrev", "jacfwd", 0.0),
            (torch.func, "jacfwd", "jacrev", 0.37),
            (torch.func, "jacfwd", "jacfwd", 0.37),
            (torch.func, "jacrev", "jacrev", 2.0),
        ],
    )
    def test_both_modes_nest(self, library, inner, outer, order):
        def function(point):  # the order, and then a real signal
            return kravchuk_transform(point[1:] * (1 + 2j), point[0]).real

        x, G, matrix = random_state(4).real, 1j * generator(3), (1 + 2j) * K(3, order)
        point = (jax.numpy.asarray if library is jax else torch.tensor)(np.r_[order, x])
        compiled = jax.jit if library is jax else lambda function: function
        first = getattr(library, inner)(function)
        second = np.zeros((4, 5, 5))
        second[:, 0] = second[:, :, 0] = (G @ np.c_[G @ matrix @ x, matrix]).real
        assert_close(compiled(getattr(library, outer)(first))(point), second)

    def test_forward_mode_of_autograd_and_torch(self):
        x, change = random_state(5, 1), random_state(5, 2)
        expected = K(4, 0.4) @ (1j * generator(4) @ (x + 0.4 * change) + change)
        _, tangent = autograd.make_jvp(lambda a: kravchuk_transform(x + a * change, a))(0.4)(1.0)
        assert_close(tangent, expected)
        with forward_ad.dual_level():
            a = forward_ad.make_dual(*torch.tensor(np.array([0.4, 1.0])))
            y = kravchuk_transform(torch.tensor(x) + a * torch.tensor(change), a)
            assert_close(forward_ad.unpack_dual(y).tangent, expected)

    @pytest.mark.parametrize("part", [np.real, np.asarray])
    def test_autocast_costs_no_accuracy(self, part):
        x = part(random_state(40).astype(np.complex64))
        signal = torch.tensor(x, requires_grad=True)
        with torch.autocast("cpu", dtype=torch.bfloat16):
            y = kravchuk_transform(signal, 0.37)
            y[3].real.backward()
        assert y.dtype == torch.complex64
        assert_close(y, K(39, 0.37) @ x, 1e-6)
        assert_close(signal.grad, part(K(39, 0.37)[3].conj()), 1e-6)


@pytest.mark.parametrize("seed", range(10))
def test_group_law(seed):
    random = np.random.default_rng(seed)
    a, b = random.uniform(-9, 9, 2)
    x = random_state(random.integers(1, 300), seed)
    assert_close(kravchuk_transform(kravchuk_transform(x, a), b), kravchuk_transform(x, a + b))
    assert_close(kravchuk_transform(x, 2), x[::-1])
    assert_close(kravchuk_transform(x, 4e15 + 1), kravchuk_transform(x))


@pytest.mark.parametrize(
    ("axis", "message"),
    [
        ((0, -2), "axis repeats an axis"),
        ((0, 2), "axis must be below 2"),
        (-3, "at least -2"),
        ((), "at least one axis"),
        ((0, 1.0), "axis must be an integer"),
        (None, "axis must be an integer"),
    ],
)
def test_bad_axes(axis, message):
    with pytest.raises((TypeError, ValueError), match=message):
        kravchuk_transform(np.ones((2, 3)), 0.3, axis)


def test_orders_do_not_broadcast_against_transformed_axes():
    with pytest.raises(ValueError, match=r"order has shape \(2,\).*x, \(3,\)"):
        kravchuk_transform(np.ones((3, 2, 2)), [0.3, 0.4], (1, 2))


def test_order_one():
    N = 5
    matrix, L, k = kravchuk_matrix(N), kravchuk_functions(N), np.arange(N + 1)
    assert_close(np.linalg.matrix_power(matrix, 4), np.eye(N + 1))
    assert_close(matrix @ L.T, L.T * (-1j) ** k)
    assert_close(matrix, np.exp(-1j * np.pi * N / 4) * 1j ** (k - k[:, None]) * L)
    position = np.diag(k - N / 2)
    momentum = 1j * (position @ spin(N) - spin(N) @ position)
    assert_close(matrix.conj().T @ position @ matrix, momentum)
    assert_close(matrix.conj().T @ momentum @ matrix, -position)


def test_hong_ou_mandel_statistics():
    expected = np.array([[1, 4, 6, 4, 1], [4, 4, 0, 4, 4], [6, 0, 4, 0, 6]]).T / 16
    assert_close(np.abs(kravchuk_matrix(4)[:, :3]) ** 2, expected)


@pytest.mark.parametrize(
    ("N", "signals", "orders", "make", "path"),
    [
        (1300, 1, 1, np.asarray, "dense"),
        (2200, 1, 1, np.asarray, "matrix_free"),
        (2200, 1, 1, torch.tensor, "matrix_free"),
        (2200, 1, 1, jax.numpy.asarray, "matrix_free"),
        (2500, 8, 1, np.asarray, "matrix_free"),
        (2300, 8, 8, np.asarray, "dense"),
        (1500, 64, 1, torch.tensor, "dense"),
        (6000, 8, 8, np.asarray, "matrix_free"),
        (8193, 8, 8, np.asarray, "matrix_free"),
    ],
)
def test_both_sides_of_each_crossover(N, signals, orders, make, path, monkeypatch):
    monkeypatch.setattr(transform, {"dense": "matrix_free", "matrix_free": "dense"}[path], None)
    x, angles = np.zeros((signals // orders, orders, N + 1)), np.linspace(0.3, 1.6, orders)
    x[..., 0] = 1
    expected = np.broadcast_to([image_of_edge(N, a) for a in angles], x.shape)
    assert_close(kravchuk_transform(make(x), angles), expected, 1e-12)


def test_a_batch_that_vmap_hides_stays_dense(monkeypatch):
    monkeypatch.setattr(transform, "matrix_free", None)
    x, orders = np.eye(1, 2201)[0], np.array([0.3, 1.6])
    for vmap, tensor in [(torch.vmap, torch.tensor), (jax.vmap, jax.numpy.asarray)]:
        y = vmap(lambda a: kravchuk_transform(x, a))(tensor(orders))
        assert_close(y, [image_of_edge(2200, a) for a in orders], 1e-12)


def test_a_signal_past_the_limit_is_refused():
    x = np.broadcast_to(np.int8(1), 2**26 + 2)
    with pytest.raises(ValueError, match=r"N=67108865 is past the limit.*10 GiB"):
        kravchuk_transform(x)
