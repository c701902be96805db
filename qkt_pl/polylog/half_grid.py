"""The grid of half-integer points, x_j = (j - (2^g - 1) / 2) times a spacing.

There a mirror flips every bit, so a state's parity is exact, and x is a weighted sum of Pauli Z
alone. A *folded* register holds each bit's parity with the next, and the last bit as it is.
"""

import itertools
import math

import pennylane as qp
from pennylane.wires import Wires

from ..blocks.exact_rotation import rotation, rotation_counts
from ..operators import Circuit, Counts
from .additions.added_phase import AddedPhase, added_rep, as_terms
from .additions.addition_program import Term
from .additions.ramp import NO_WIRES, TwoFormBlock


def unfold(wires: Wires) -> Circuit:
    """Yield the CNOTs that return a folded register to its bits."""
    yield from (qp.CNOT([lower, upper]) for lower, upper in itertools.pairwise(wires[::-1]))


def _pair_angle(finished: int, later: int) -> float:
    return -math.pi / 2 ** (later - finished + 1)


def _pair_terms(later: int) -> tuple[Term, ...]:
    """Return the phases of a wire with each finished one. Those are folded, so parities add up."""
    return as_terms((-_pair_angle(j, later) / 2, (*range(j + 1), later)) for j in range(later))


class HalfGridQFT(TwoFormBlock):
    """Apply exp(i x_j x_k) / sqrt(2^g), and leave the result folded on the reversed wires.

    It takes one CNOT a pair of bits, half as many as ``qp.QFT``, and a third of the rotations. With
    a ramp, each wire instead adds or subtracts the finished bits.
    """

    @staticmethod
    def circuit(wires: Wires, *, ramp: Wires = NO_WIRES, scratch: Wires = NO_WIRES) -> Circuit:
        # The pairs of bits whose phase is a quarter or a half turn come to these gates.
        top = wires[:1]
        yield from [qp.X(top), qp.Z(top), qp.X(top), qp.Z(wires[-1:]), qp.SX(top)]
        for i, wire in enumerate(wires[1:], start=1):
            if ramp:
                yield AddedPhase(wires[: i + 1], ramp, scratch, _pair_terms(i))
            for j in range(i):  # through its parity with each finished bit
                yield qp.CNOT([wires[j], wire])
                if not ramp:
                    yield rotation(qp.RZ, _pair_angle(j, i), [wire])
            yield qp.adjoint(qp.SX([wire]))

    @staticmethod
    def counts(num_wires: int, num_ramp: int) -> Counts:
        pairs = list(itertools.combinations(range(num_wires), 2))
        yield from [(qp.X, 2), (qp.Z, 2), (qp.SX, 1), (qp.CNOT, len(pairs))]
        if num_ramp:
            yield from ((added_rep(_pair_terms(i), num_ramp), 1) for i in range(1, num_wires))
        else:
            yield from rotation_counts(qp.RZ, (_pair_angle(*pair) for pair in pairs))
        yield qp.decomposition.adjoint_resource_rep(qp.SX), num_wires - 1


def _half_angles(num_wires: int) -> list[float]:
    return [-math.pi / 2 ** (i + 1) for i in range(num_wires)]


def _half_terms(num_wires: int) -> tuple[Term, ...]:
    return as_terms((-angle / 2, (i,)) for i, angle in enumerate(_half_angles(num_wires)))


def half_step(wires: Wires, ramp: Wires, scratch: Wires) -> Circuit:
    """Yield the phases that move the momentum by half a point."""
    if ramp:
        yield AddedPhase(wires, ramp, scratch, _half_terms(len(wires)))
    else:
        for wire, angle in zip(wires, _half_angles(len(wires)), strict=True):
            yield rotation(qp.RZ, angle, [wire])


def half_step_counts(num_wires: int, num_ramp: int) -> Counts:
    """Count the operators of ``half_step``."""
    if num_ramp:
        yield added_rep(_half_terms(num_wires), num_ramp), 1
    else:
        yield from rotation_counts(qp.RZ, _half_angles(num_wires))


class WholeGridQFT(TwoFormBlock):
    """Fourier transform a folded register onto the grid of ``QHT``, on the reversed wires."""

    @staticmethod
    def circuit(wires: Wires, *, ramp: Wires = NO_WIRES, scratch: Wires = NO_WIRES) -> Circuit:
        yield from unfold(wires)
        yield from half_step(wires, ramp, scratch)
        yield HalfGridQFT(wires=wires, ramp=ramp, scratch=scratch)
        yield from unfold(wires[::-1])

    @staticmethod
    def counts(num_wires: int, num_ramp: int) -> Counts:
        yield qp.CNOT, 2 * (num_wires - 1)
        yield HalfGridQFT.rep(num_wires=num_wires, num_ramp=num_ramp), 1
        yield from half_step_counts(num_wires, num_ramp)
