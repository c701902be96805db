"""One shear of the two modes, with one rotation for each bit of the product x1 x2."""

import functools
import math

import pennylane as qp
from pennylane.wires import Wires

from ..._tensors import Tensor, double
from ...blocks.common_phase import CommonPhase
from ...classical.oscillator import spacing
from ...operators import Block, Circuit, Counts
from .parity_sum import SumProgram


@functools.lru_cache(maxsize=8)
def _sums(g: int, num_scratch: int) -> list[SumProgram]:
    """Return sums that each fit the scratch, and whose total S gives x1 x2 = 4^(g-1) - S / 2.

    In spacings, x is -(1 + the sum of 2^i Z_i) / 2. So S has a parity for each pair of those terms.
    """
    first, second = ([(0, ()), *((i, (start + i,)) for i in range(g))] for start in (0, g))
    _, *summands = sorted((i + j, left + right) for i, left in first for j, right in second)
    most = num_scratch - 3
    pieces = (summands[start : start + most] for start in range(0, len(summands), most))
    return [
        SumProgram(piece, 2 * g, size=sum(2**power for power, _ in piece).bit_length())
        for piece in pieces
    ]


class SummedShear(Block):
    """Apply ``PhaseLayer`` to two modes of one width. ``scratch`` is four or more wires at zero."""

    stage = "phase layers"
    cancelling = (qp.CNOT, qp.TemporaryAND)
    is_evolution = True
    num_params = 1
    ndim_params = (0,)

    @staticmethod
    def circuit(t: Tensor, wires: Wires, other_wires: Wires, scratch: Wires) -> Circuit:
        g, positions = len(wires), wires[::-1] + other_wires[::-1] + scratch
        angle = double(t) * spacing(g) ** 2
        for total in _sums(g, len(scratch)):
            rotations = (
                qp.PhaseShift(-math.ldexp(0.5, power) * angle, [positions[bit]])
                for bit, power in zip(total.bits, total.powers, strict=True)
            )
            yield from total.around(rotations, positions)
        yield CommonPhase(4.0 ** (g - 1) * angle, wires[:1])

    @staticmethod
    def counts(num_wires: int, num_scratch: int) -> Counts:
        for total in _sums(num_wires, num_scratch):
            yield from [*total.around_counts(), (qp.PhaseShift, len(total.bits))]
        yield CommonPhase.rep(), 1
