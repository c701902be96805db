"""Quantum Fourier transforms."""

import math

import numpy as np
import pennylane as qp
from pennylane.wires import Wires, WiresLike

from .._tensors import Tensor
from .._tensors.operands import scaled
from ..operators import Block, Circuit, Counts, registers


class ReversedQFT(Block):
    """``qp.QFT`` without its swaps. Wire i of n ends with the phase 2 pi value / 2^(n-i).

    The decomposition of ``qp.QFT`` itself fails on wires that are labelled by tuples.
    """

    @staticmethod
    def circuit(wires: Wires) -> Circuit:
        for position, wire in enumerate(wires):
            yield qp.Hadamard([wire])
            for distance, control in enumerate(wires[position + 1 :], start=1):
                yield qp.ControlledPhaseShift(math.ldexp(math.pi, -distance), [control, wire])

    @staticmethod
    def counts(num_wires: int) -> Counts:
        yield qp.Hadamard, num_wires
        yield qp.ControlledPhaseShift, num_wires * (num_wires - 1) // 2

    @staticmethod
    def fixed_rotations(num_wires: int) -> list[tuple[str, float]]:
        """List the rotations whose angle needs no computation."""
        return (num_wires - 1) * [("ControlledPhaseShift", np.pi / 2)]


def fourier_addition(value: int, num_wires: int) -> np.ndarray:
    """Return the phase on each wire that adds ``value`` after a ``ReversedQFT``."""
    periods = [2 ** (num_wires - i) for i in range(num_wires)]
    return np.array([2 * np.pi * (value % period / period) for period in periods])


class CenteredQFT(Block):
    r"""The Fourier transform on a grid whose origin is the middle point.

    .. math:: \langle j|F|k\rangle = e^{i x_j x_k} / \sqrt{2^g},
        \qquad x_j = (j - 2^{g-1}) \sqrt{2\pi/2^g}

    Args:
        wires: the g wires of one mode, top bit first.
        swaps: if False, the swaps are saved and the result stands on the reversed wires.

    Example:
        >>> qp.matrix(CenteredQFT([0, 1]))[2].real.round(3)
        array([0.5, 0.5, 0.5, 0.5])
    """

    stage = "Fourier transforms"

    def __init__(self, wires: WiresLike, *, swaps: bool = True) -> None:
        super().__init__(wires=registers.register("wires", wires), swaps=bool(swaps))

    @staticmethod
    def circuit(wires: Wires, swaps: bool) -> Circuit:
        yield qp.X(wires[:1])  # moves the origin from the middle to 0
        yield ReversedQFT(wires=wires)
        if swaps:
            yield from (qp.SWAP([wires[k], wires[-1 - k]]) for k in range(len(wires) // 2))
        yield qp.X(wires[:1] if swaps else wires[-1:])

    @staticmethod
    def counts(num_wires: int, swaps: bool) -> Counts:
        yield from [(qp.X, 2), (ReversedQFT.rep(num_wires=num_wires), 1)]
        if swaps and num_wires > 1:
            yield qp.SWAP, num_wires // 2

    def act(self, amplitudes: Tensor) -> Tensor:
        signs, overall = self._signs()
        spectrum = qp.math.fft.ifft(scaled(amplitudes, signs)) * len(signs) ** 0.5
        return self._in_wire_order(scaled(spectrum, overall * signs))

    def act_inversely(self, amplitudes: Tensor) -> Tensor:
        signs, overall = self._signs()
        signal = qp.math.fft.fft(scaled(self._in_wire_order(amplitudes), overall * signs))
        return scaled(signal, signs / len(signs) ** 0.5)

    def _signs(self) -> tuple[np.ndarray, int]:
        """Return the signs that move the origin of a plain FFT, and the one that is left over."""
        size = 2 ** len(self.wires)
        return 1.0 - 2 * (np.arange(size) % 2), (-1) ** (size // 2)

    def _in_wire_order(self, x: Tensor) -> Tensor:
        """Reverse the bits of the index if the swaps are saved."""
        if self.hyperparameters["swaps"]:
            return x
        g = len(self.wires)
        bits = qp.math.transpose(qp.math.reshape(x, (-1, *[2] * g)), [0, *range(g, 0, -1)])
        return qp.math.reshape(bits, x.shape)
