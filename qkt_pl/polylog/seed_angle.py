"""The phase of the seed, computed or looked up."""

from typing import Any

import numpy as np
import pennylane as qp
from pennylane.wires import Wires

from .._cache import cached
from ..operators import Block, Circuit, Counts, adjoint_rep
from .additions.added_phase import phase, phase_counts
from .additions.ramp import NO_WIRES, TwoFormBlock
from .angle_program import angle_program

MAX_TABLE_WIRES = 12


class SeedArithmetic(Block):
    """The steps of an ``AngleProgram``, on ``wires`` listed by position with the carries last."""

    @staticmethod
    def circuit(wires: Wires, grid: int, index_bits: int) -> Circuit:
        yield from angle_program(grid, index_bits).circuit(wires)

    @staticmethod
    def counts(grid: int, index_bits: int) -> Counts:
        yield from angle_program(grid, index_bits).counts()


@cached
def angle_table(grid: int, index_bits: int) -> np.ndarray:
    """Return the angle of every input, from the same steps that the arithmetic runs."""
    program = angle_program(grid, index_bits)
    return program.evaluate(np.arange(2**program.num_inputs))


def table_rep(num_controls: int, axis: str) -> Any:
    """Return the resource representation of a rotation by a looked-up angle."""
    return qp.resource_rep(qp.SelectPauliRot, num_wires=num_controls + 1, rot_axis=axis)


class SeedAngle(TwoFormBlock):
    """Apply exp(i angle Z) to ``sign``, for the magnitude on ``wires`` of a mode of ``grid`` wires.

    With ``scratch`` the angle is computed and uncomputed. With none it is looked up, and the
    unitary is the same.
    """

    stage = "seed angle"
    cancelling = (SeedArithmetic, qp.CNOT)

    @staticmethod
    def circuit(
        wires: Wires,
        index: Wires,
        sign: Wires,
        scratch: Wires,
        grid: int,
        *,
        ramp: Wires = NO_WIRES,
    ) -> Circuit:
        if not scratch:
            yield qp.SelectPauliRot(-2 * angle_table(grid, len(index)), wires + index, sign)
            return
        program = angle_program(grid, len(index))
        bits = (wires + index)[::-1] + scratch[: program.num_scratch]
        arithmetic = SeedArithmetic(wires=bits, grid=grid, index_bits=len(index))
        yield arithmetic
        idle = scratch[program.num_bits - program.num_inputs :]  # the carries are back at zero
        yield from phase(program.angle, bits[: program.num_bits], sign, ramp, idle)
        yield qp.adjoint(arithmetic)

    @staticmethod
    def counts(num_index: int, num_scratch: int, grid: int, num_ramp: int) -> Counts:
        program = angle_program(grid, num_index)
        if not num_scratch:
            yield table_rep(program.num_inputs, "Z"), 1
            return
        arithmetic = SeedArithmetic.rep(grid=grid, index_bits=num_index)
        yield from [(arithmetic, 1), (adjoint_rep(arithmetic), 1)]
        yield from phase_counts(program.angle, num_ramp)
