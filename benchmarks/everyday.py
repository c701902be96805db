"""Calls on a few to a few thousand points, as ratios of CPU time to a peer's in the same run.

``benchmarks.speed`` prints these tables. To run only some rows, name words of their titles here.
"""

import functools
import itertools
import statistics
import sys
import time
from collections.abc import Callable, Iterator

import numpy as np
import pennylane as qp
import scipy.fft
import scipy.linalg

import qkt_pl

from ._report import rounded, seconds, table
from .workloads import Call, generator, signals, with_gradient

Pair = tuple[Call, Call]
Layer = Callable[[float], object]
WIRES = range(5)

_ORDERS = (0.3 + 0.4 * (step * 0.6180339887 % 1) for step in itertools.count())


def race(*calls: Call, rounds: int = 9) -> list[float]:
    """Return the median warm CPU time of calls that take turns. No order comes twice."""

    def timed(call: Call, repeats: int) -> float:
        orders = list(itertools.islice(_ORDERS, repeats))
        start = time.process_time()
        for order in orders:
            call(order)
        return (time.process_time() - start) / repeats

    for call in calls:
        timed(call, 1)
    repeats = [int(0.02 / (timed(call, 1) + 1e-6)) + 1 for call in calls]
    times = [list(map(timed, calls, repeats)) for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def vector(size: int) -> Pair:
    x = signals(size)
    return lambda order: qkt_pl.kravchuk_transform(x, order), lambda _: np.fft.fft(x)


def block(function: Callable[..., object], peer: Callable[..., object]) -> Pair:
    x = signals(8, 8).real.copy()
    return lambda p: function(x, p), lambda _: peer(x)


def image(function: Callable[..., object]) -> Pair:
    x, matrix = signals(2, 512, 512).real.copy()
    return lambda p: function(x, p), lambda _: matrix @ x @ matrix.T


def rotation(size: int) -> Pair:
    x = signals(size)
    return lambda angle: qkt_pl.spin_rotate(x, 0.2, angle, -0.4), lambda _: np.fft.fft(x)


def wigner(size: int) -> Pair:
    """The peer diagonalises Jy once, and then takes one product."""
    j, k = (size - 1) / 2, np.arange(1, size)
    values, vectors = scipy.linalg.eigh(np.diag(0.5j * np.sqrt(k * (size - k)), -1))
    m, inverse = j - np.arange(size), vectors.conj().T.copy()

    def by_hand(angle: float) -> np.ndarray:
        d = vectors * np.exp(-1j * angle * values) @ inverse
        return np.exp(-0.2j * m)[:, None] * d * np.exp(0.4j * m)

    return agreeing(lambda angle: qkt_pl.wigner_D(j, 0.2, angle, -0.4), by_hand)


def in_torch(size: int, backward: bool) -> Pair:
    """The value stands beside an FFT, and the gradient in the order beside two products."""
    import torch

    x = torch.tensor(signals(size))
    if not backward:
        return lambda order: qkt_pl.kravchuk_transform(x, order), lambda _: torch.fft.fft(x)
    values, vectors = (torch.tensor(a + 0j) for a in scipy.linalg.eigh(generator(size).toarray()))

    def slope(function: Callable[..., torch.Tensor], order: float) -> torch.Tensor:
        trained = torch.tensor(order, dtype=torch.float64, requires_grad=True)
        return torch.autograd.grad(function(trained)[1].real, trained)[0]

    return agreeing(
        functools.partial(slope, lambda a: qkt_pl.kravchuk_transform(x, a)),
        functools.partial(slope, lambda a: vectors @ (torch.exp(1j * a * values) * (x @ vectors))),
    )


def agreeing(ours: Call, peer: Call) -> Pair:
    np.testing.assert_allclose(ours(0.37), peer(0.37), atol=1e-9)
    return ours, peer


def ten_layers(device: str, layer: Layer) -> qp.QNode:
    """Return <Z> of one wire after ten layers, with an RZ on it after each."""

    @qp.qnode(qp.device(device, wires=len(WIRES)))
    def circuit(order: float) -> object:
        for step in range(10):
            layer(order + step / 7)
            qp.RZ(0.3, 0)
        return qp.expval(qp.Z(0))

    return circuit


def on_lightning(N: int, wrap: Callable[[Call], Call] = lambda circuit: circuit) -> Pair:
    """The peer's gates give K at N = 31. At a lower N they are the same gates, and no longer K."""
    basis = scipy.linalg.eigh(-generator(32).toarray())[1].astype(complex)
    inverse = basis.T.copy()

    def by_hand(order: float) -> None:
        qp.QubitUnitary(inverse, WIRES)
        for wire in WIRES:
            qp.PhaseShift(-np.pi / 2 * 2 ** (4 - wire) * order, wire)
        qp.QubitUnitary(basis, WIRES)

    layers = lambda order: qkt_pl.FractionalQKT(order, WIRES, N), by_hand
    ours, peer = (wrap(ten_layers("lightning.qubit", layer)) for layer in layers)
    return agreeing(ours, peer) if N == 31 else (ours, peer)


def beside_gray_code() -> Pair:
    """The peer writes out as many gates as N = 21 needs: a diagonal of 31 RZ and 30 CNOT."""
    basis = scipy.linalg.hadamard(32, complex) / 32**0.5

    def by_hand(order: float) -> None:
        qp.QubitUnitary(basis, WIRES)
        for step in range(31):
            qp.RZ((1 + step) * order, 4)
            if step < 30:
                qp.CNOT([step % 4, 4])
        qp.QubitUnitary(basis, WIRES)

    return on_lightning(21, with_gradient)[0], with_gradient(ten_layers("lightning.qubit", by_hand))


def compiling(circuit: qp.QNode) -> Call:
    import jax

    jax.config.update("jax_enable_x64", True)
    return lambda order: jax.jit(jax.grad(lambda a: circuit(a))).lower(order).compile()


def beside_rx(layer: Layer, wrap: Callable[[qp.QNode], Call] = with_gradient) -> Pair:
    ours, peer = (ten_layers("default.qubit", each) for each in (layer, lambda a: qp.RX(a, 0)))
    return wrap(ours), wrap(peer)


def fractional(order: float) -> None:
    qkt_pl.FractionalQKT(order, WIRES)


def spin(axis: str) -> Layer:
    return lambda angle: qkt_pl.SpinRotation(angle, WIRES, 15.5, axis)


FFT, PRODUCTS, RX = "`np.fft.fft`", "two real matrix products", "ten `RX`"
MOMENTS, INVERSE = qkt_pl.kravchuk_moments, qkt_pl.inverse_kravchuk_moments
# The work, its peer, and the function that builds both with its arguments.
FUNCTIONS = [
    *((f"`kravchuk_transform`, {size} points", FFT, vector, size) for size in (8, 32, 64, 256)),
    ("`kravchuk_moments`, 8 x 8", "`scipy.fft.dctn`", block, MOMENTS, scipy.fft.dctn),
    ("`inverse_kravchuk_moments`, 8 x 8", "`scipy.fft.idctn`", block, INVERSE, scipy.fft.idctn),
    ("`kravchuk_moments`, 512 x 512", PRODUCTS, image, MOMENTS),
    ("`inverse_kravchuk_moments`, 512 x 512", PRODUCTS, image, INVERSE),
    *((f"`spin_rotate`, {size} points", FFT, rotation, size) for size in (64, 256)),
    *(
        (f"`wigner_D`, {size} x {size}", "Jy diagonalised once", wigner, size)
        for size in (8, 64, 256)
    ),
    ("`kravchuk_transform` in torch, 64 points", "`torch.fft.fft`", in_torch, 64, False),
    (
        "`kravchuk_transform` in torch, 64 points, with the gradient",
        "S diagonalised once",
        in_torch,
        64,
        True,
    ),
]
CIRCUITS = [
    (
        "`FractionalQKT` on lightning, N = 31: value",
        "`QubitUnitary` and `PhaseShift`",
        on_lightning,
        31,
    ),
    (
        "`FractionalQKT` on lightning, N = 31: gradient",
        "`QubitUnitary` and `PhaseShift`",
        on_lightning,
        31,
        with_gradient,
    ),
    (
        "`FractionalQKT` on lightning, N = 21: gradient",
        "`QubitUnitary` and `PhaseShift`",
        on_lightning,
        21,
        with_gradient,
    ),
    (
        "`FractionalQKT` on lightning, N = 21: gradient",
        "as many gates, written out",
        beside_gray_code,
    ),
    ("`FractionalQKT` on default.qubit: gradient", RX, beside_rx, fractional),
    ("`SpinRotation` about x on default.qubit: gradient", RX, beside_rx, spin("x")),
    ("`SpinRotation` about y on default.qubit: gradient", RX, beside_rx, spin("y")),
    (
        "`SpinRotation` about y: `jax.jit` compiles the gradient",
        RX,
        beside_rx,
        spin("y"),
        compiling,
    ),
]


def rows(cases: list[tuple]) -> Iterator[list[object]]:
    for work, against, build, *arguments in cases:
        ours, peer = race(*build(*arguments), rounds=3 if compiling in arguments else 41)
        yield [work, seconds(ours), against, rounded(ours / peer, 2)]


def everyday(*words: str) -> None:
    """Print the rows whose title holds one of the words, or all rows."""
    for title, cases in [("one call", FUNCTIONS), ("a circuit of ten layers", CIRCUITS)]:
        if chosen := [case for case in cases if any(word in case[0] for word in words or [""])]:
            header = ["work", "time", "peer", "time / peer's time"]
            table(f"### How long does {title} take?", header, rows(chosen))


if __name__ == "__main__":
    everyday(*sys.argv[1:])
