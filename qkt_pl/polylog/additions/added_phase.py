"""Phases by additions to the ramp, and the choice between those and rotations."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import pennylane as qp
from pennylane.wires import Wires

from ...operators import Block, Circuit, Counts
from ..parities import Polynomial, signed_phase, signed_phase_counts
from .addition_program import AdditionProgram, Term


class AddedPhase(Block):
    """Apply exp(i sum of ``terms``), for Z on ``wires``. ``scratch`` starts and ends at zero."""

    cancelling = (qp.X, qp.CNOT, qp.TemporaryAND)

    @staticmethod
    def circuit(wires: Wires, ramp: Wires, scratch: Wires, terms: tuple[Term, ...]) -> Circuit:
        program = AdditionProgram(terms, len(wires), len(ramp))
        yield from program.circuit(wires + ramp[::-1] + scratch)
        yield qp.GlobalPhase(-math.remainder(program.missing_phase, math.tau))

    @staticmethod
    def counts(num_ramp: int, terms: tuple[Term, ...]) -> Counts:
        num_inputs = max(parity.bit_length() for _, parity in terms)
        yield from AdditionProgram(terms, num_inputs, num_ramp).counts()
        yield qp.GlobalPhase, 1


def as_terms(polynomial: Iterable[tuple[float, Sequence[int]]]) -> tuple[Term, ...]:
    """Return a polynomial in the form that ``AddedPhase`` takes."""
    return tuple((float(c), sum(1 << i for i in positions)) for c, positions in polynomial)


def added_rep(terms: tuple[Term, ...], num_ramp: int) -> Any:
    """Return the resource representation of an ``AddedPhase``."""
    return AddedPhase.rep(num_ramp=num_ramp, terms=terms)


def phase(
    polynomial: Polynomial, wires: Wires, sign: Wires, ramp: Wires, scratch: Wires
) -> Circuit:
    """Yield exp(i Z polynomial), with Z on ``sign``: by additions if there is a ramp."""
    if ramp:
        yield AddedPhase(wires=sign + wires, ramp=ramp, scratch=scratch, terms=_signed(polynomial))
    else:
        yield from signed_phase(polynomial, wires, sign)


def phase_counts(polynomial: Polynomial, num_ramp: int) -> Counts:
    """Count the operators of ``phase``."""
    if num_ramp:
        yield added_rep(_signed(polynomial), num_ramp), 1
    else:
        yield from signed_phase_counts(polynomial)


def _signed(polynomial: Polynomial) -> tuple[Term, ...]:
    """Put the sign at position 0."""
    return tuple((coefficient, 2 * parity + 1) for coefficient, parity in as_terms(polynomial))
