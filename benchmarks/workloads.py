"""The calls that ``benchmarks.speed`` times: ours, the peers' and the floors.

Each function does its set-up and returns a function of the order. None of the peers uses qkt_pl.
"""

import itertools
from collections.abc import Callable

import numpy as np
import pennylane as qp
import scipy.fft
import scipy.linalg
import scipy.sparse
import scipy.sparse.linalg

import qkt_pl

Call = Callable[[float], object]


def signals(*shape: int) -> np.ndarray:
    """Return seeded complex signals of unit norm."""
    x = np.random.default_rng(0).normal(size=(*shape, 2)).view(complex)[..., 0]
    x /= np.linalg.norm(x, axis=-1, keepdims=True)
    return x


def generator(size: int) -> scipy.sparse.sparray:
    """Return G, for K(a) = exp(i a G)."""
    k = np.arange(1.0, size)
    band = np.sqrt(k * (size - k)) / 2
    bands = [band, np.full(size, (1 - size) / 2), band]
    return np.pi / 2 * scipy.sparse.diags_array(bands, offsets=[-1, 0, 1], format="csr")


def qnode(device: str, wires: int, apply: Callable[..., object], work: int = 0) -> qp.QNode:
    """Return <Z> of the top wire after a seeded state and ``apply``."""
    state = signals(2**wires)

    @qp.qnode(qp.device(device, wires=wires + work))
    def circuit(*args: object) -> object:
        qp.StatePrep(state, range(wires))
        apply(*args, wires=range(wires))
        return qp.expval(qp.Z(0))

    return circuit


def with_gradient(function: Callable[..., object]) -> Call:
    """Return the value and the gradient, from one pass."""
    gradient = qp.grad(function)

    def call(order: float) -> object:
        slope = gradient(qp.numpy.array(order))
        return gradient.forward, slope

    return call


def fractional(device: str, wires: int) -> Call:
    return with_gradient(qnode(device, wires, qkt_pl.FractionalQKT))


def expm_unitary(device: str, wires: int) -> Call:
    circuit, G = qnode(device, wires, qp.QubitUnitary), generator(2**wires).toarray()
    return lambda order: circuit(scipy.linalg.expm(1j * order * G))


def ten_transforms(device: str, N: int, num_wires: int) -> Call:
    """Each transform stands on the top wires, and a layer of ordinary gates on all follows it."""

    def apply(order: float, wires: range) -> None:
        for step in range(10):
            qkt_pl.FractionalQKT(order + step / 7, wires[: N.bit_length()], N)
            for wire in wires[1:]:
                qp.RY(0.3, wire)
                qp.CNOT([wire, wire - 1])

    return with_gradient(qnode(device, num_wires, apply))


def sheared(device: str, wires: int) -> Call:
    work = range(wires, wires + qkt_pl.num_work_wires(2**wires - 1))

    def apply(order: float, wires: range) -> None:
        qkt_pl.QKT(*qkt_pl.shear_times(order), wires, work)

    return with_gradient(qnode(device, wires, apply, len(work)))


def bare_gates(width: int, dense: bool) -> Call:
    """The dense matrices of a ``QKT`` on lightning, or its trainable phases, without qkt_pl."""
    matrix = scipy.linalg.hadamard(2**width, complex) / 2 ** (width / 2)
    modes = range(width), range(width, 2 * width)

    @qp.qnode(qp.device("lightning.qubit", wires=2 * width))
    def circuit(order: float) -> object:
        if dense:
            for step in range(4):
                qp.QubitUnitary(matrix, modes[step % 2])
                if step == 1:
                    qp.RY(order, 0)
        else:
            for pair in 3 * list(itertools.product(*modes)):
                qp.ControlledPhaseShift(order, pair)
        return qp.expval(qp.Z(0))

    return with_gradient(circuit)


def transform(*shape: int) -> Call:
    x = signals(*shape)
    return lambda order: qkt_pl.kravchuk_transform(x, order)


def own_orders(count: int, size: int) -> Call:
    x, factors = signals(count, size), np.linspace(1, 2, count)
    return lambda order: qkt_pl.kravchuk_transform(x, order * factors)


def estimate_order(size: int) -> Call:
    x = signals(size)
    y = qkt_pl.kravchuk_transform(x, 2.71)
    return lambda _: qkt_pl.estimate_order(x, y)


def expm_multiply(size: int) -> Call:
    x, G = signals(size), generator(size)
    return lambda order: scipy.sparse.linalg.expm_multiply(1j * order * G, x)


def expm_multiply_expval(wires: int) -> Call:
    evolve, z = expm_multiply(2**wires), np.repeat([1, -1], 2 ** (wires - 1))
    return lambda order: np.abs(evolve(order)) ** 2 @ z


def qutip_rotation(size: int) -> Call:
    import qutip

    x, j = signals(size), (size - 1) / 2
    shifted = qutip.jmat(j, "x") - j
    return lambda order: (0.5j * np.pi * order * shifted).expm(dtype="dense").full() @ x


def fft(size: int) -> Call:
    x = signals(size)
    return lambda _: scipy.fft.fft(x)
