"""Fast-forwarded evolution of one oscillator, forwards or backwards as a control wire says.

Phase estimation needs only the phase between the two branches. Controlling the sign of the time
halves the time, and costs far fewer gates than switching the evolution off.
"""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import pennylane as qp
from pennylane.operation import Operator
from pennylane.wires import Wires

from ..classical.oscillator import spacing
from ..operators import Block, Circuit, Counts
from .additions.added_evolution import AddedEvolutions
from .half_grid import HalfGridQFT, unfold
from .parities import Polynomial, signed_phase
from .schedule import Strengths


class FoldedChirp(Block):
    """Apply exp(-i strength Z x^2 / 2) to a folded register, with Z on ``control``."""

    cancelling = (qp.CNOT,)

    @staticmethod
    def circuit(wires: Wires, control: Wires, strength: float) -> Circuit:
        # The parity of bits i and j is that of the folded wires i..j-1. Taking every other row
        # backwards, one CNOT leads from each pair to the next.
        g = len(wires)
        unit = -strength * spacing(g) ** 2 / 4
        terms: Polynomial = [(unit * (4**g - 1) / 6, ())]
        for i in range(g):
            for j in range(i + 1, g)[:: (-1) ** i]:
                terms.append((math.ldexp(unit, 2 * g - 2 - i - j), tuple(range(i, j))))
        yield from signed_phase(terms, wires, control)

    @staticmethod
    def counts(num_wires: int, num_control: int) -> Counts:
        pairs = math.comb(num_wires, 2)
        yield from [(qp.RZ, pairs + num_control), (qp.CNOT, pairs + num_wires // 2)]


class SignedEvolution(Block):
    """Apply the chirps of one evolution from ``schedule`` to a folded register.

    That is exp(-i time Z (n + 1/2)), with Z on ``control``, and a quarter turn between each chirp
    and the next, which reverses the wires.
    """

    @property
    def resource_params(self) -> dict[str, Any]:
        return super().resource_params | {"turns": len(self.hyperparameters["strengths"]) - 1}

    @staticmethod
    def circuit(wires: Wires, control: Wires, strengths: Strengths) -> Circuit:
        yield FoldedChirp(wires=wires, control=control, strength=strengths[0])
        for strength in strengths[1:]:
            yield from unfold(wires)
            yield HalfGridQFT(wires=wires)
            wires = wires[::-1]
            yield FoldedChirp(wires=wires, control=control, strength=strength)

    @staticmethod
    def counts(num_wires: int, turns: int) -> Counts:
        yield FoldedChirp.rep(num_wires=num_wires, num_control=1), turns + 1
        yield HalfGridQFT.rep(num_wires=num_wires, num_ramp=0), turns
        yield qp.CNOT, turns * (num_wires - 1)


class EstimatedBit(NamedTuple):
    """One bit of a phase estimation: its wire, its evolution, and its gates before and after."""

    control: Wires
    strengths: Strengths
    before: Iterable[Operator]
    after: Iterable[Operator]


def estimation(wires: Wires, bits: Sequence[EstimatedBit], ramp: Wires, scratch: Wires) -> Circuit:
    """Yield the bits in turn. With a ramp all evolutions are one block, so that chirps merge."""
    if ramp:
        controls = Wires.all_wires([bit.control for bit in bits])
        yield from (gate for bit in bits for gate in bit.before)
        yield AddedEvolutions(wires, controls, ramp, scratch, tuple(bit.strengths for bit in bits))
        yield from (gate for bit in bits for gate in bit.after)
        return
    for bit in bits:
        yield from bit.before
        yield SignedEvolution(wires=wires, control=bit.control, strengths=bit.strengths)
        yield from bit.after
        wires = turned(wires, len(bit.strengths) - 1)


def evolution_counts(num_wires: int, chirps: Sequence[Strengths], num_ramp: int) -> Counts:
    """Count the evolutions that ``estimation`` yields."""
    if num_ramp:
        yield AddedEvolutions.rep(num_wires=num_wires, num_ramp=num_ramp, chirps=tuple(chirps)), 1
    else:
        for strengths in chirps:
            yield SignedEvolution.rep(num_wires=num_wires, turns=len(strengths) - 1), 1


def turned(wires: Wires, turns: int) -> Wires:
    """Return the wires of a mode, top bit first, after that many Fourier transforms."""
    return wires[::-1] if turns % 2 else wires
