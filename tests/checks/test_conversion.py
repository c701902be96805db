"""Whatever an FFT accepts gives the same result as a clean array."""

import array
import collections
from decimal import Decimal
from fractions import Fraction

import jax
import numpy as np
import pandas as pd
import pennylane as qp
import pytest
import torch

from qkt_pl import (
    FractionalQKT,
    KravchukEmbedding,
    KravchukFilter,
    PhaseLayer,
    SeparableQKT,
    estimate_order,
    kravchuk_matrix,
    kravchuk_transform,
    shear_times,
)
from tests.reference import K, assert_close, generator

X = np.array([3.0, 1.0, 4.0, 2.0])


class Wrapper:
    def __init__(self, values):
        self.values = values

    def __array__(self, dtype=None, copy=None):
        return self.values


class Subclass(torch.Tensor):
    pass


ARRAYS = {
    "Series": lambda x: pd.Series(x, index=range(len(x), 0, -1)),
    "nullable Series": lambda x: pd.Series(x, dtype="Float64"),
    "Index": pd.Index,
    "objects": lambda x: x.astype(object),
    "fractions": lambda x: [Fraction(v) for v in x],
    "decimals": lambda x: np.array([Decimal(v) for v in x]),
    "big-endian": lambda x: x.astype(">f8"),
    "big-endian integers": lambda x: x.astype(">i2"),
    "longdouble": lambda x: x.astype(np.longdouble),
    "array.array": lambda x: array.array("d", x),
    "memoryview": memoryview,
    "bytearray": lambda x: bytearray(map(int, x)),
    "deque": collections.deque,
    "__array__": Wrapper,
    "nothing masked": np.ma.masked_invalid,
    "read-only": lambda x: np.broadcast_to(x[::-1].copy()[::-1], x.shape),
    "float16": lambda x: x.astype(np.float16),
    "NumPy bfloat16": lambda x: x.astype(jax.numpy.bfloat16),
    "autograd float16": lambda x: qp.numpy.array(x, dtype=np.float16),
    "autograd big-endian": lambda x: qp.numpy.array(x, dtype=">f8"),
    "torch bfloat16": lambda x: torch.tensor(x, dtype=torch.bfloat16),
    "torch float16": lambda x: torch.tensor(x, dtype=torch.float16),
    "torch uint8": lambda x: torch.tensor(x, dtype=torch.uint8),
    "torch negated view": lambda x: torch.tensor(-1j * x).conj().imag,
    "torch Parameter": lambda x: torch.nn.Parameter(torch.tensor(x)),
    "torch subclass": lambda x: torch.tensor(x).as_subclass(Subclass),
    "a tensor late in a list": lambda x: [*x[:-1].tolist(), torch.tensor(x[-1])],
}


def state(operation, *arguments):
    @qp.qnode(qp.device("default.qubit", wires=2))
    def circuit():
        operation(*arguments, [0, 1])
        return qp.state()

    return circuit()


def close(actual, expected):
    actual = actual.numpy(force=True) if torch.is_tensor(actual) else actual
    assert_close(actual, expected, 3e-6)


@pytest.mark.parametrize("make", ARRAYS.values(), ids=ARRAYS)
class TestArrays:
    def test_as_a_signal(self, make):
        y = K(3, 0.6) @ X
        close(kravchuk_transform(make(X), 0.6), y)
        close(state(KravchukEmbedding, make(X), 0.6), y / np.linalg.norm(X))
        assert estimate_order(make(X), y) == pytest.approx(0.6)

    def test_as_parameters(self, make):
        matrices = np.array([K(3, a) for a in X])
        close(kravchuk_matrix(3, make(X)), matrices)
        close(state(FractionalQKT, make(X)), matrices[:, 0])
        close(state(SeparableQKT, make(X[:2])), np.kron(K(1, 3), K(1, 1))[0])
        close(state(KravchukFilter, 0.6, make(X)), K(3, -0.6) @ (np.exp(1j * X) * K(3, 0.6)[0]))
        close(shear_times(make(X[:2]))[1], np.sin(X[:2] * np.pi / 4))


@pytest.mark.filterwarnings("ignore:the matrix subclass")
@pytest.mark.parametrize(
    "make", [pd.DataFrame, np.matrix, lambda x: [pd.Series(row) for row in x], Wrapper]
)
def test_tables(make):
    x = np.array([X, 1j * X[::-1]])
    y = kravchuk_transform(make(x), 0.6)
    assert type(y) is np.ndarray
    assert_close(y, x @ K(3, 0.6))


@pytest.mark.parametrize(
    ("given", "result"),
    [(">f4", "c8"), (">c8", "c8"), ("f2", "c8"), (">c16", "c16"), (np.clongdouble, "c16")],
)
def test_precision(given, result):
    y = kravchuk_transform(X.astype(given), torch.tensor(0.5)).numpy()
    assert y.dtype == result
    assert_close(y, K(3, 0.5) @ X, 20 * np.finfo(result).eps)


@pytest.mark.parametrize(
    "order",
    [Fraction(1, 2), np.float16(0.5), np.longdouble(0.5), torch.tensor(0.5, dtype=torch.bfloat16)],
)
def test_scalars(order):
    close(kravchuk_transform(X, order), K(3, 0.5) @ X)
    close(qp.matrix(FractionalQKT(order, [0, 1])), K(3, 0.5))


def test_jax_bfloat16():
    y = jax.jit(kravchuk_transform)(*(np.asarray(v, jax.numpy.bfloat16) for v in (X, 0.5)))
    close(y, K(3, 0.5) @ X)


def test_derivatives_pass_through():
    expected = (1j * generator(3) @ K(3, 0.5) @ X)[0].real
    order = torch.tensor(0.5, dtype=torch.bfloat16, requires_grad=True)
    kravchuk_transform(X, order)[0].real.backward()
    assert order.grad.item() == pytest.approx(expected, rel=2**-8)
    in_a_list = qp.grad(lambda a: qp.math.real(kravchuk_transform(X, [0.1, a])[1, 0]))
    assert_close(in_a_list(qp.numpy.array(0.5)), expected)


MASKED = np.ma.masked_equal([3, -9999, 4, 2], -9999)


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("x", lambda: kravchuk_transform(MASKED)),
        ("x", lambda: kravchuk_transform([X, MASKED])),
        ("x", lambda: kravchuk_transform(list(MASKED))),
        ("x", lambda: kravchuk_transform(Wrapper(MASKED))),
        (
            "x",
            lambda: kravchuk_transform(torch.masked.masked_tensor(*map(torch.tensor, (X, X > 1)))),
        ),
        ("order", lambda: kravchuk_matrix(3, np.ma.masked)),
        ("y", lambda: estimate_order(X, MASKED)),
        ("features", lambda: KravchukEmbedding(MASKED, 1, [0, 1])),
        ("order", lambda: FractionalQKT(MASKED, [0, 1])),
        ("phases", lambda: KravchukFilter(1, MASKED, [0, 1])),
        ("t", lambda: PhaseLayer(MASKED, [0], [1])),
    ],
)
@pytest.mark.filterwarnings("ignore:The PyTorch API of MaskedTensors")
def test_a_mask_is_refused(name, call):
    with pytest.raises(ValueError, match=f"^{name} has a mask that hides 1 of"):
        call()


@pytest.mark.parametrize(
    "x",
    [
        ["1", "2"],
        np.array([1, "2"], dtype=object),
        [1, None],
        pd.Series([True, None], dtype="boolean"),
        np.arange(3).astype("m8[s]"),
        {1, 2},
        [torch.ones(2), torch.ones(3)],
    ],
)
def test_other_things_are_refused(x):
    with pytest.raises(TypeError, match="x must be a number or a rectangular array"):
        kravchuk_transform(x)


@pytest.mark.parametrize("order", [[2**62 + 1], np.array([1, 2**62 + 1]), 2**70 + 1])
def test_an_order_that_a_float_would_round_is_refused(order):
    with pytest.raises(ValueError, match="order must be exact as a float"):
        kravchuk_transform(X, order)


def test_errors_inside_torch_transforms_are_ours():
    with pytest.raises(ValueError, match="x must be finite"):
        torch.func.grad(lambda x: kravchuk_transform(x)[0].real)(torch.tensor([1, np.nan]))
    with pytest.raises(TypeError, match="order must be real"):
        torch.vmap(lambda order: kravchuk_transform(X, order))(torch.tensor([1j]))


@pytest.mark.parametrize("bad", [np.nan, -np.inf, complex(1, np.inf), complex(0, np.nan)])
@pytest.mark.parametrize("tensor", [np.array, qp.numpy.array, torch.tensor, jax.numpy.array])
def test_each_framework_refuses_what_is_not_finite_and_takes_a_huge_value(tensor, bad):
    with pytest.raises(ValueError, match="x must be finite"):
        kravchuk_transform(tensor([1.0, bad]))
    huge = np.array([1e308, -1e308]) / 2
    assert_close(np.asarray(kravchuk_transform(tensor(huge), 0)) / huge, [1, 1])
