"""Reversible arithmetic in three kinds of step, each as gates, as a count and as a function.

Steps name wires by position, and list the bits of a number from the lowest up. They run on one long
integer for each position, which holds that position's bit of every input.
"""

import itertools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pennylane as qp

from ..operators import Circuit, Counts, adjoint_rep
from ..operators.recording import constant_gate

Bits = list[int]

UNDO_AND = adjoint_rep(qp.resource_rep(qp.TemporaryAND))


class Flip(NamedTuple):
    """Flip the targets where the control is set, or always if there is none."""

    targets: Bits
    control: int | None = None

    def circuit(self, wires: Sequence, _carries: Sequence) -> Circuit:
        for target in self.targets:
            if self.control is None:
                yield constant_gate(qp.X, wires[target])
            else:
                yield constant_gate(qp.CNOT, wires[self.control], wires[target])

    def counts(self) -> Counts:
        yield qp.X if self.control is None else qp.CNOT, len(self.targets)

    def run(self, bits: list[int]) -> None:
        for target in self.targets:
            bits[target] ^= -1 if self.control is None else bits[self.control]


class Mask(NamedTuple):
    """Write control AND source into targets at zero, or with ``undo`` clear them again."""

    control: int
    source: Bits
    targets: Bits
    undo: bool = False

    def circuit(self, wires: Sequence, _carries: Sequence) -> Circuit:
        for source, target in zip(self.source, self.targets, strict=True):
            gate = qp.TemporaryAND([wires[self.control], wires[source], wires[target]])
            yield qp.adjoint(gate) if self.undo else gate

    def counts(self) -> Counts:
        yield UNDO_AND if self.undo else qp.TemporaryAND, len(self.source)

    def run(self, bits: list[int]) -> None:
        for source, target in zip(self.source, self.targets, strict=True):
            bits[target] ^= bits[self.control] & bits[source]


class Add(NamedTuple):
    """Add an unsigned source to a target of two or more bits, no narrower, modulo its size."""

    source: Bits
    target: Bits

    def circuit(self, wires: Sequence, carries: Sequence) -> Circuit:
        source, target = ([wires[bit] for bit in reversed(bits)] for bits in self)
        yield qp.SemiAdder(source, target, carries[: len(target) - 1])

    def counts(self) -> Counts:
        x, y = len(self.source), len(self.target)
        yield qp.resource_rep(qp.SemiAdder, num_x_wires=x, num_y_wires=y, num_work_wires=y - 1), 1

    def run(self, bits: list[int]) -> None:
        carry = 0
        for source, target in itertools.zip_longest(self.source, self.target):
            term = 0 if source is None else bits[source]
            half = bits[target] ^ term
            bits[target], carry = half ^ carry, (bits[target] & term) | (half & carry)


Step = Flip | Mask | Add


def undone(steps: Sequence[Flip | Mask]) -> list[Flip | Mask]:
    """Return the steps that undo these. They take no T gate, since each AND is only measured."""
    return [s._replace(undo=not s.undo) if isinstance(s, Mask) else s for s in reversed(steps)]


def xor_into(target: int, positions: Iterable[int | None]) -> list[Flip]:
    """Return the steps that flip a target by the parity of some positions. None stands for 1."""
    return [Flip([target], position) for position in positions]


def ones(number: int) -> Bits:
    """Return the places of a number's set bits."""
    return [place for place in range(number.bit_length()) if number >> place & 1]


class Program:
    """A list of steps, on positions that it hands out in turn. The adders' carries come last."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.num_bits = 0

    @property
    def num_carries(self) -> int:
        """The wires that the adders share."""
        return max((len(s.target) - 1 for s in self.steps if isinstance(s, Add)), default=0)

    def take(self, width: int) -> Bits:
        """Return new positions."""
        self.num_bits += width
        return list(range(self.num_bits - width, self.num_bits))

    def circuit(self, wires: Sequence) -> Circuit:
        """Yield the gates, on wires that are listed by position."""
        wires = list(wires)
        for step in self.steps:
            yield from step.circuit(wires, wires[self.num_bits :])

    def counts(self) -> Counts:
        """Count the gates."""
        for step in self.steps:
            yield from step.counts()

    def run(self, inputs: np.ndarray, num_inputs: int) -> np.ndarray:
        """Return a row of bits for each position. Bit i of an input starts at position i."""
        rows = (np.packbits(inputs & 1 << position != 0) for position in range(num_inputs))
        bits = [*map(int.from_bytes, rows), *[0] * (self.num_bits - num_inputs)]
        for step in self.steps:
            step.run(bits)
        size = (len(inputs) + 7) // 8
        every = (1 << 8 * size) - 1
        packed = np.frombuffer(b"".join((row & every).to_bytes(size) for row in bits), np.uint8)
        return np.unpackbits(packed.reshape(-1, size), axis=1, count=len(inputs))
