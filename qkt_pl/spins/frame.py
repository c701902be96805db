"""The constant gates after which the projection of a spin on an axis is a sum of bits.

They act on the ``N.bit_length()`` wires that N needs. Each is followed by its inverse, so their
global phases do not matter and a control passes them by.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pennylane as qp
from pennylane.operation import Operator
from pennylane.wires import Wires

from .._checks.spins import Axis, direction
from .._tensors import Tensor
from .._tensors.operands import scaled
from ..blocks.levels import LevelBasis, level_rotation, level_weights
from ..operators import Block, Circuit, Composite, Counts
from ..transforms import level_action, via_qkt
from .phases import Projection


class Turn(Block):
    """Rotate about z by a constant angle: the state k gets exp(i k angle)."""

    stage = "phases"

    @staticmethod
    def circuit(wires: Wires, angle: float) -> Circuit:
        for wire, phase in zip(reversed(wires), _doublings(angle, len(wires)), strict=False):
            yield qp.PhaseShift(phase, [wire])

    @staticmethod
    def counts(num_wires: int, angle: float) -> Counts:
        yield qp.PhaseShift, len(_doublings(angle, num_wires))

    @staticmethod
    def fixed_rotations(num_wires: int, angle: float) -> list[tuple[str, float]]:
        """List the rotations whose angle needs no computation."""
        return [("PhaseShift", phase) for phase in _doublings(angle, num_wires)]


def _doublings(angle: float, count: int) -> list[float]:
    """Return an angle, its double and so on, until they are whole turns."""
    return [phase for power in range(count) if (phase := angle * 2**power % math.tau)]


class Tilt(Composite):
    """Rotate about x by a constant angle: K(order), by any method."""

    stage = "basis changes"

    @staticmethod
    def circuit(
        wires: Wires, order: float, N: int, method: str, work_wires: Wires, eps: float
    ) -> Circuit:
        if method == "direct":
            yield from level_rotation(order * np.pi / 2, wires, N)
        else:
            yield from via_qkt.circuit(order, wires, N, method, work_wires, eps)


FRAME_STEPS = (Turn, LevelBasis, Tilt)
_NO_WIRES = Wires([])


@dataclass(frozen=True)
class Frame:
    """An axis, as the steps that lead from it to x or to z.

    An axis on the equator is turned to x, where the level gives m. Any other is turned and tilted
    to the nearer pole, where k does.
    """

    N: int
    equatorial: bool
    turn: float
    tilt: float  # an order, at most 1
    sign: int

    @classmethod
    def of(cls, j: float, axis: Axis) -> "Frame":
        """Return the frame of a checked spin and axis."""
        x, y, z = direction(axis)
        if z == 0:
            return cls(round(2 * j), True, -math.atan2(y, x), 0.0, 1)
        sign, tilt = int(np.sign(z)), math.atan2(math.hypot(x, y), abs(z)) * 2 / math.pi
        turn = math.atan2(-sign * x, -sign * y) if tilt else 0.0  # which takes the axis over -y
        return cls(round(2 * j), False, turn, tilt, sign)

    @property
    def projection(self) -> Projection:
        """How the wires hold m after ``steps``."""
        if self.equatorial:
            weights = level_weights(self.N)  # which add up to N
            return Projection(weights, (True,) * len(weights))
        powers = [2**k for k in reversed(range(self.N.bit_length()))]
        weights = tuple(self.sign * power for power in powers)
        return Projection(weights, tuple(bool(self.N & power) for power in powers))

    def turns(self, wires: Wires) -> list[Operator]:
        """Return the first of ``steps``, if the axis needs it."""
        return [Turn(wires=wires, angle=self.turn)] if self.turn else []

    def steps(
        self, wires: Wires, method: str = "direct", work_wires: Wires = _NO_WIRES, eps: float = 0.0
    ) -> list[Operator]:
        """Return the gates. The tilt and its inverse share eps."""
        options = {"N": self.N, "method": method, "work_wires": work_wires, "eps": eps / 2}
        if self.tilt:
            return [*self.turns(wires), Tilt(wires=wires, order=self.tilt, **options)]
        return self.turns(wires) + ([LevelBasis(wires=wires, N=self.N)] if self.equatorial else [])

    def turned(self, amplitudes: Tensor, action: Callable[[Tensor], Tensor]) -> Tensor:
        """Apply an action between ``turns`` and their inverse, on the low wires of a register."""
        *batch, rows, size = amplitudes.shape
        k = np.arange(2 ** self.N.bit_length())
        x = qp.math.reshape(amplitudes, (*batch, rows * size // len(k), len(k)))
        if self.turn:
            phases = np.exp(1j * self.turn * k)
            x = scaled(action(scaled(x, phases)), phases.conj())
        else:
            x = action(x)
        return qp.math.reshape(x, (*x.shape[:-2], rows, size))

    def multiply(self, amplitudes: Tensor, factor: Callable[[np.ndarray], Tensor]) -> Tensor:
        """Multiply the projection m by ``factor(m)``, as ``steps`` and their inverse would."""

        def action(x: Tensor) -> Tensor:
            if self.equatorial:
                return level_action.multiply(x, lambda level: factor(self.N / 2 - level), self.N)
            factors = factor(self.projection.values())
            if not self.tilt:
                return scaled(x, factors)
            x = scaled(level_action.rotate(x, self.tilt, self.N), factors)
            return level_action.rotate(x, -self.tilt, self.N)

        return self.turned(amplitudes, action)


def conjugated(outer: list[Operator], *inner: Operator) -> Circuit:
    """Yield steps, others, and the inverse of the first."""
    yield from [*outer, *inner, *map(qp.adjoint, reversed(outer))]
