"""N - l by an adder, where ``Subtractor`` and ``GridReversal`` take Fourier transforms."""

import math

import pennylane as qp
from pennylane.wires import Wires

from ..._tensors import Tensor
from ...operators import Block, Circuit, Counts, adjoint_rep
from ..reversible import Add, Flip, Program, ones


def _subtraction(N: int) -> Program:
    """N - l is the complement of l plus the complement of N."""
    program = Program()
    point, target = program.take(N.bit_length()), program.take(N.bit_length())
    load = Flip([bit for place, bit in enumerate(target) if place not in ones(N)])
    program.steps += [load, Add(point, target), Flip(target)]
    return program


class AddedSubtractor(Block):
    """Apply ``Subtractor`` for N >= 2. The carries stand on ``scratch``."""

    stage = "subtraction"

    @staticmethod
    def circuit(wires: Wires, target_wires: Wires, scratch: Wires, N: int) -> Circuit:
        source, target = (register[::-1][: N.bit_length()] for register in (wires, target_wires))
        yield from _subtraction(N).circuit(source + target + scratch)

    @staticmethod
    def counts(N: int) -> Counts:
        yield from _subtraction(N).counts()


def _reversal(N: int) -> Program:
    """N - l is the complement of l plus N + 1. A bit after those of l says whether to reverse."""
    program = Program()
    point, [switch] = program.take(N.bit_length()), program.take(1)
    constant = program.take(N.bit_length())
    load = Flip([constant[place] for place in ones(N + 1)], switch)
    program.steps += [Flip(point, switch), load, Add(constant, point), load]
    return program


class AddedReversal(Block):
    """Apply ``GridReversal`` to a register that N does not fill, with twice as much ``scratch``."""

    stage = "reversal"
    num_params = 1
    ndim_params = (0,)
    cancelling = (qp.RX,)

    @staticmethod
    def circuit(switch: Tensor, wires: Wires, scratch: Wires, N: int) -> Circuit:
        to_bit = qp.RX(math.pi * switch, scratch[:1])
        yield from [to_bit, *_reversal(N).circuit(wires[::-1] + scratch), qp.adjoint(to_bit)]

    @staticmethod
    def counts(N: int) -> Counts:
        yield from [(qp.RX, 1), *_reversal(N).counts(), (adjoint_rep(qp.resource_rep(qp.RX)), 1)]

    @staticmethod
    def fixed_rotations(N: int) -> list[tuple[str, float]]:
        """List the rotations whose angle needs no computation, when it is switched on."""
        return 2 * [("RX", math.pi)]
