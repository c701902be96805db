"""One shear of the two modes."""

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pennylane as qp
from pennylane.operation import Operator
from pennylane.wires import Wires, WiresLike

from .. import _checks
from .._tensors import Tensor, column, double, outer, phase_factor
from .._tensors.operands import scaled
from ..classical.oscillator import grid, spacing
from ..operators import Circuit, Counts, PhaseBlock, registers
from ..operators.matrix_gates import PairDiagonal, has_diagonals

PHASES = ("diagonal", "rotations")


class PhaseLayer(PhaseBlock):
    r"""The coupling :math:`e^{i t x_1 x_2}` of two modes, which is one shear of ``QKT``.

    x is the position on the grid of ``CenteredQFT``. The circuit has one two-wire gate for each
    pair of bits, because lightning would apply one diagonal on all wires as a dense matrix.
    The generator is :math:`x_1 x_2`, as a sum of Pauli Z words.

    Args:
        t: the trainable strength.
        wires: the first mode, top bit first.
        other_wires: the second mode.
        phases: ``"diagonal"`` for ``DiagonalQubitUnitary`` gates, or ``"rotations"`` for
            ``ControlledPhaseShift`` gates.

    Example:
        >>> layer = PhaseLayer(0.3, [0, 1], [2, 3], phases="rotations")
        >>> sum(op.name == "ControlledPhaseShift" for op in layer.decomposition())
        4
    """

    stage = "phase layers"
    cancelling = (qp.X,)
    is_evolution = True

    def __init__(
        self, t: Tensor, wires: WiresLike, other_wires: WiresLike, *, phases: str = "diagonal"
    ) -> None:
        wires = registers.register("wires", wires)
        other_wires = registers.register("other_wires", other_wires)
        registers.disjoint(wires=wires, other_wires=other_wires)
        phases = _checks.option("phases", phases, PHASES)
        t = _checks.parameter("t", t)
        super().__init__(t, wires=wires, other_wires=other_wires, phases=phases)

    @staticmethod
    def circuit(t: Tensor, wires: Wires, other_wires: Wires, phases: str) -> Circuit:
        t = double(t)
        diagonal = phases == "diagonal" and has_diagonals()

        @functools.cache  # most weights recur, and each new one lengthens the autodiff trace
        def gate(weight: float) -> Callable[[WiresLike], Operator]:
            if diagonal:
                return PairDiagonal.maker(t * weight)
            return functools.partial(qp.ControlledPhaseShift, t * weight)

        yield from [qp.X(wires[:1]), qp.X(other_wires[:1])]  # to two's complement
        for first, x1 in zip(wires, _bit_values(len(wires)), strict=True):
            for second, x2 in zip(other_wires, _bit_values(len(other_wires)), strict=True):
                yield gate(x1 * x2)([first, second])
        yield from [qp.X(wires[:1]), qp.X(other_wires[:1])]

    @staticmethod
    def counts(num_wires: int, num_other_wires: int, phases: str) -> Counts:
        diagonal = PairDiagonal.rep(num_wires=2)
        gate = diagonal if phases == "diagonal" and has_diagonals() else qp.ControlledPhaseShift
        yield from [(qp.X, 4), (gate, num_wires * num_other_wires)]

    def controlled_steps(self) -> Circuit:
        yield from self.circuit(*self.data, **(self.arguments | {"phases": "rotations"}))

    @classmethod
    def controlled_parts(cls, **resource_params: Any) -> dict[Any, int]:
        return super().controlled_parts(**(resource_params | {"phases": "rotations"}))

    def act(self, amplitudes: Tensor) -> Tensor:
        first, second = (grid(len(self.arguments[name])) for name in ("wires", "other_wires"))
        return scaled(amplitudes, phase_factor(outer(column(self.data[0]), np.kron(first, second))))


def _bit_values(num_wires: int) -> list[float]:
    """Return what each bit adds to x in two's complement, top bit first."""
    top, *rest = (math.ldexp(spacing(num_wires), power) for power in reversed(range(num_wires)))
    return [-top, *rest]
