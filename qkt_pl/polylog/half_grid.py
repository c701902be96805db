"""The grid of half-integer points, x_j = (j - (2^g - 1) / 2) times a spacing.

There a mirror flips every bit, so a state's parity is exact, and x is a weighted sum of Pauli Z
alone. A *folded* register holds each bit's parity with the next, and the last bit as it is.
"""

import itertools
import math

import pennylane as qp
from pennylane.wires import Wires

from ..blocks.exact_rotation import rotation, rotation_counts
from ..operators import Block, Circuit, Counts


def unfold(wires: Wires) -> Circuit:
    """Yield the CNOTs that return a folded register to its bits."""
    yield from (qp.CNOT([lower, upper]) for lower, upper in itertools.pairwise(wires[::-1]))


def _pair_angle(finished: int, later: int) -> float:
    return -math.pi / 2 ** (later - finished + 1)


class HalfGridQFT(Block):
    """Apply exp(i x_j x_k) / sqrt(2^g), and leave the result folded on the reversed wires.

    It takes one CNOT a pair of bits, half as many as ``qp.QFT``, and a third of the rotations.
    """

    @staticmethod
    def circuit(wires: Wires) -> Circuit:
        # The pairs of bits whose phase is a quarter or a half turn come to these gates.
        top = wires[:1]
        yield from [qp.X(top), qp.Z(top), qp.X(top), qp.Z(wires[-1:]), qp.SX(top)]
        for i, wire in enumerate(wires[1:], start=1):
            for j in range(i):  # through its parity with each finished bit
                yield qp.CNOT([wires[j], wire])
                yield rotation(qp.RZ, _pair_angle(j, i), [wire])
            yield qp.adjoint(qp.SX([wire]))

    @staticmethod
    def counts(num_wires: int) -> Counts:
        pairs, later = math.comb(num_wires, 2), num_wires - 1
        yield from [(qp.X, 2), (qp.Z, 2), (qp.SX, 1), (qp.CNOT, pairs)]
        yield from rotation_counts(
            qp.RZ, (_pair_angle(*p) for p in itertools.combinations(range(num_wires), 2))
        )
        yield qp.decomposition.adjoint_resource_rep(qp.SX), later


def _half_step(num_wires: int) -> list[float]:
    """Return the angle on each wire that moves the momentum by half a point."""
    return [-math.pi / 2 ** (i + 1) for i in range(num_wires)]


class WholeGridQFT(Block):
    """Fourier transform a folded register onto the grid of ``QHT``, on the reversed wires."""

    @staticmethod
    def circuit(wires: Wires) -> Circuit:
        yield from unfold(wires)
        for wire, angle in zip(wires, _half_step(len(wires)), strict=True):
            yield rotation(qp.RZ, angle, [wire])
        yield HalfGridQFT(wires=wires)
        yield from unfold(wires[::-1])

    @staticmethod
    def counts(num_wires: int) -> Counts:
        yield from [(qp.CNOT, 2 * (num_wires - 1)), (HalfGridQFT.rep(num_wires=num_wires), 1)]
        yield from rotation_counts(qp.RZ, _half_step(num_wires))
