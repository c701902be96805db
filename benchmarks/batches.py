"""Batches of one order, as ratios of CPU time to matrix products by hand in the same run.

``benchmarks.speed`` prints these tables. To run only some, name words of their titles here.
"""

import functools
import sys
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import scipy.linalg

import qkt_pl

from ._report import table
from .everyday import Pair, race
from .workloads import Call, signals

Function = Callable[[Any, Any], Any]  # of a batch and an order
Shape = tuple[int, ...]

IMAGES = [(256, 28, 28), (64, 64, 64), (64, 256, 256), (4, 1024, 1024)]
OTHERS = [(256, 27, 45), (4096, 64), (1024, 255)]


def transform(x: Any, order: Any) -> Any:
    return qkt_pl.kravchuk_transform(x, order, range(1, x.ndim))


def by_hand(shape: Shape, tensor: Callable[[np.ndarray], Any], exp: Callable) -> Function:
    """Build M from a stored eigenbasis, and return ``M @ x @ M``, or ``x @ M`` for signals."""
    stored = {}
    for size in shape[1:]:
        k = np.arange(1, size)
        basis = scipy.linalg.eigh_tridiagonal(np.zeros(size), -np.sqrt(k * (size - k)) / 2)[1]
        stored[size] = tensor(basis + 0j), tensor(-0.5j * np.pi * np.arange(size))

    def call(x: Any, order: Any) -> Any:
        M = {size: basis * exp(order * rates) @ basis.T for size, (basis, rates) in stored.items()}
        x = x + 0j if "complex" not in str(x.dtype) else x
        return (M[shape[1]] @ x if x.ndim == 3 else x) @ M[shape[-1]]

    return call


def in_numpy(x: np.ndarray) -> Pair:
    peer = by_hand(x.shape, np.asarray, np.exp)
    return functools.partial(transform, x), functools.partial(peer, x)


def single(x: np.ndarray) -> np.ndarray:
    return x.astype(np.complex64 if np.iscomplexobj(x) else np.float32)


def in_torch(x: np.ndarray) -> Pair:
    import torch

    batch = torch.tensor(single(x), requires_grad=True)
    weights = torch.tensor(single(signals(*x.shape)[::-1]))

    def gradients(function: Function, order: float) -> torch.Tensor:
        trained = torch.tensor(order, requires_grad=True)
        return torch.autograd.grad(function(batch, trained), (batch, trained), weights)[0]

    peer = by_hand(x.shape, lambda array: torch.tensor(single(array)), torch.exp)
    return functools.partial(gradients, transform), functools.partial(gradients, peer)


def in_autograd(x: np.ndarray) -> Pair:
    import autograd

    weights = signals(*x.shape)[::-1].copy()

    def gradients(function: Function, order: float) -> np.ndarray:
        return autograd.make_vjp(function, (0, 1))(x, order)[0](weights)[0]

    peer = by_hand(x.shape, np.asarray, autograd.numpy.exp)
    return functools.partial(gradients, transform), functools.partial(gradients, peer)


def in_jax(x: np.ndarray) -> Pair:
    import jax

    batch, weights = (jax.numpy.asarray(single(each)) for each in (x, signals(*x.shape)[::-1]))

    def gradients(function: Function) -> Call:
        compiled = jax.jit(lambda x, order, weights: jax.vjp(function, x, order)[1](weights))
        return lambda order: jax.block_until_ready(compiled(batch, np.float32(order), weights))[0]

    return gradients(transform), gradients(by_hand(x.shape, single, jax.numpy.exp))


def moments(function: Callable[..., np.ndarray], x: np.ndarray) -> Pair:
    """The peer is given the real matrices, and so is right at one p alone."""
    Y = [qkt_pl.kravchuk_moments(np.eye(size), 0.37, axes=0) for size in x.shape[1:]]
    return (
        lambda p: function(x, p, range(1, x.ndim)),
        lambda _: (Y[0] @ x if x.ndim == 3 else x) @ Y[-1],
    )


def rotation(x: np.ndarray) -> Pair:
    """The peer is given the Wigner matrix."""
    matrix = qkt_pl.wigner_D((x.shape[-1] - 1) / 2, 0.2, 0.37, -0.4).T.copy()
    rows = x.reshape(-1, x.shape[-1])
    return (
        lambda beta: qkt_pl.spin_rotate(x, 0.2, beta, -0.4),
        lambda _: (rows @ matrix).reshape(x.shape),
    )


def ratio(build: Callable[[np.ndarray], Pair], x: np.ndarray) -> str:
    ours, peer = build(x)
    found, expected = np.asarray(ours(0.37)), np.asarray(peer(0.37))
    assert np.linalg.norm(found - expected) < 1e-4 * np.linalg.norm(expected)
    our_time, peer_time = race(ours, peer, rounds=3 if x.size > 2**20 else 11)
    return f"{our_time / peer_time:.2f}"


def rows(*builds: Callable[[np.ndarray], Pair], real_only: bool = False) -> Iterator[list[str]]:
    for shape in IMAGES + OTHERS:
        x = signals(*shape)
        kinds = [x.real.copy()] if real_only else [x.real.copy(), x]
        cells = (", ".join(ratio(build, kind) for kind in kinds) for build in builds)
        yield [f"{shape[0]} of {' x '.join(map(str, shape[1:]))}", *cells]


def batches(*words: str) -> None:
    """Print the tables whose title holds one of the words, or all."""
    both = (
        functools.partial(moments, function)
        for function in (qkt_pl.kravchuk_moments, qkt_pl.inverse_kravchuk_moments)
    )
    tables = [
        ("the transform in NumPy and torch", ["NumPy", "torch"], rows(in_numpy, in_torch)),
        ("its gradient in autograd and JAX", ["autograd", "JAX"], rows(in_autograd, in_jax)),
        ("the moments", ["moments", "inverse"], rows(*both, real_only=True)),
        ("a rotation of the last axis", ["`spin_rotate`"], rows(rotation)),
    ]
    for title, header, cells in tables:
        if any(word in title for word in words or [""]):
            table(f"### Time / peer's time for {title}: real, complex", ["batch", *header], cells)


if __name__ == "__main__":
    batches(*sys.argv[1:])
