"""A sum of parities with powers of two as weights, reduced to one number by full adders.

Squares and products have that form. An adder takes one AND, and undoing it takes no T gate.
"""

import itertools
from collections.abc import Iterable, Sequence

import pennylane  # noqa: F401  whole, since another thread may be importing it
from pennylane.operation import Operator

from ...operators import Circuit, Counts, tally
from ..reversible import Bits, Flip, Mask, Program, undone, xor_into

# The power of two that a parity counts for, and its positions.
Summand = tuple[int, tuple[int, ...]]


class SumProgram(Program):
    """Steps that leave the bit of each power in ``powers`` at its position in ``bits``.

    The inputs are the first positions. The sum must be below 2^``size``, and the powers of the
    summands have no gap. The steps need at most 3 positions more than there are summands.
    """

    steps: list[Flip | Mask]  # type: ignore[assignment]

    def __init__(self, summands: Sequence[Summand], num_inputs: int, size: int) -> None:
        super().__init__()
        self.take(num_inputs)
        self._operands = self.take(2)
        self.bits: Bits = []
        self.powers: list[int] = []
        carries: Bits = []
        for power in range(min(summands)[0], size):
            column = [positions for weight, positions in summands if weight == power]
            column += [(carry,) for carry in carries[1:]]
            if carries:
                total = carries[0]
            elif column:
                [total] = self.take(1)
                self.steps += xor_into(total, column.pop())
            else:
                break
            carries = []
            for a, b in itertools.zip_longest(column[::2], column[1::2], fillvalue=()):
                if power < size - 1:
                    carries.append(self._majority(total, a, b))
                self.steps += xor_into(total, sorted({*a} ^ {*b}))
            self.bits.append(total)
            self.powers.append(power)
        both_ways = self.steps + undone(self.steps)
        self._counts = tally(count for step in both_ways for count in step.counts())

    def _majority(self, total: int, a: Iterable[int], b: Iterable[int]) -> int:
        """Write the carry of a bit and two parities to a new position, and return that."""
        (left, right), [carry] = self._operands, self.take(1)
        load = [*xor_into(left, a), *xor_into(right, b), Flip([left, right], total)]
        self.steps += [*load, Mask(left, [right], [carry]), Flip([carry], total), *undone(load)]
        return carry

    def around(self, inner: Iterable[Operator], wires: Sequence) -> Circuit:
        """Yield the sum, ``inner`` and the sum undone, on wires that are listed by position."""
        wires = list(wires)
        yield from self.circuit(wires)
        yield from inner
        for step in undone(self.steps):
            yield from step.circuit(wires, ())

    def around_counts(self) -> Counts:
        """Count the gates of ``around``, but for ``inner``."""
        yield from self._counts.items()
