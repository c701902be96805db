"""Evolutions of one oscillator, with chirps and Fourier transforms by additions to the ramp."""

import functools
import itertools
from collections.abc import Sequence

import pennylane as qp
from pennylane.wires import Wires

from ...classical.oscillator import spacing
from ...operators import Block, Circuit, Counts
from ..half_grid import HalfGridQFT, unfold
from ..parities import number
from ..schedule import Strengths
from .added_phase import AddedPhase, added_rep, as_terms
from .addition_program import Term
from .parity_sum import SumProgram


@functools.lru_cache(maxsize=8)
def square_program(num_wires: int) -> SumProgram:
    """Return the steps to the number S for which x^2 = (2^g - 1)^2 / 4 - 2 S, in squared spacings.

    S is the sum of 2^(i+j-1) (bit i XOR bit j) over the pairs i < j.
    """
    summands = [(i + j - 1, (i, j)) for i, j in itertools.combinations(range(num_wires), 2)]
    return SumProgram(summands, num_wires, size=2 * num_wires - 3)


def square_scratch(num_wires: int) -> int:
    """Return the scratch that holds the square while its phase is added."""
    return square_program(num_wires).num_bits - num_wires


def _chirp_terms(num_wires: int, strengths: Strengths) -> tuple[Term, ...]:
    """Return the exponent, for the bits of S at the first positions and the controls after them."""
    size = 2 * num_wires - 3
    _, *bits = number(range(size), -2)
    square = [*bits, ((2**num_wires - 1) ** 2 / 4 - (2**size - 1), ())]
    return as_terms(
        (-strength * spacing(num_wires) ** 2 / 2 * weight, (*positions, size + i))
        for weight, positions in square
        for i, strength in enumerate(strengths)
    )


class AddedChirp(Block):
    """Apply exp(-i strength Z x^2 / 2) for each strength, with Z on its wire of ``control``.

    The register is not folded. Two chirps share the square, and also the lookups and additions.
    """

    cancelling = (qp.CNOT, qp.TemporaryAND)

    @staticmethod
    def circuit(
        wires: Wires, control: Wires, ramp: Wires, scratch: Wires, strengths: Strengths
    ) -> Circuit:
        square, positions = square_program(len(wires)), wires[::-1] + scratch
        phase = AddedPhase(
            wires=positions.subset(square.bits) + control,
            ramp=ramp,
            scratch=positions[square.num_bits :],
            terms=_chirp_terms(len(wires), strengths),
        )
        yield from square.around([phase], positions)

    @staticmethod
    def counts(num_wires: int, num_ramp: int, strengths: Strengths) -> Counts:
        yield from square_program(num_wires).around_counts()
        yield added_rep(_chirp_terms(num_wires, strengths), num_ramp), 1


def _between_turns(chirps: Sequence[Strengths]) -> list[dict[int, float]]:
    """Return the strength of each control, before, between and after the Fourier transforms."""
    gaps: list[dict[int, float]] = [{}]
    for control, (first, *later) in enumerate(chirps):
        gaps[-1][control] = first
        gaps += [{control: strength} for strength in later]
    return gaps


class AddedEvolutions(Block):
    """Apply the ``SignedEvolution`` of each of ``chirps`` in turn, each with its own control."""

    @staticmethod
    def circuit(
        wires: Wires, control: Wires, ramp: Wires, scratch: Wires, chirps: tuple[Strengths, ...]
    ) -> Circuit:
        for turn, gap in enumerate(_between_turns(chirps)):
            if turn:
                yield HalfGridQFT(wires=wires, ramp=ramp, scratch=scratch)
                wires = wires[::-1]
            yield from unfold(wires)
            controls, strengths = control.subset(list(gap)), tuple(gap.values())
            yield AddedChirp(wires, controls, ramp, scratch, strengths)
        yield from reversed(list(unfold(wires)))

    @staticmethod
    def counts(num_wires: int, num_ramp: int, chirps: tuple[Strengths, ...]) -> Counts:
        gaps, sizes = _between_turns(chirps), {"num_wires": num_wires, "num_ramp": num_ramp}
        yield HalfGridQFT.rep(**sizes), len(gaps) - 1
        yield qp.CNOT, (len(gaps) + 1) * (num_wires - 1)
        yield from ((AddedChirp.rep(**sizes, strengths=tuple(gap.values())), 1) for gap in gaps)
