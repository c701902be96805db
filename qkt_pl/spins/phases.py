"""Phases that are linear or quadratic in the projection m of a spin, when m is a sum of bits."""

import itertools
from typing import NamedTuple

import numpy as np
import pennylane as qp
from pennylane.wires import Wires

from .._tensors import Tensor, column, double, outer, phase_factor
from .._tensors.operands import scaled
from ..blocks.common_phase import CommonPhase
from ..operators import Circuit, Counts, PhaseBlock


class Projection(NamedTuple):
    """m as the sum over the wires of -weight * bit, plus weight / 2 for each centred wire."""

    weights: tuple[int, ...]
    centred: tuple[bool, ...]

    @property
    def constant(self) -> float:
        """The m of the state 0."""
        return sum(itertools.compress(*self)) / 2

    def values(self) -> np.ndarray:
        """Return m for every state of the wires."""
        values = np.array([self.constant])
        for weight in reversed(self.weights):
            values = np.r_[values, values - weight]
        return values


class RotationPhases(PhaseBlock):
    """Multiply each state by exp(-i angle m), with one gate on each wire.

    An RZ carries its share of the global phase, so there is no further gate to differentiate.
    """

    @staticmethod
    def circuit(angle: Tensor, wires: Wires, m: Projection) -> Circuit:
        angle = double(angle)
        for wire, weight, centred in zip(wires, *m, strict=True):
            phase = float(weight) * angle
            yield (qp.RZ if centred else qp.PhaseShift)(phase, [wire])

    @staticmethod
    def counts(m: Projection) -> Counts:
        yield from ((qp.RZ if centred else qp.PhaseShift, 1) for centred in m.centred)

    def act(self, amplitudes: Tensor) -> Tensor:
        values = self.hyperparameters["m"].values()
        return scaled(amplitudes, phase_factor(outer(column(self.data[0]), -values)))

    def adjoint(self) -> "RotationPhases":
        return self.with_parameters(-self.data[0])


class TwistPhases(PhaseBlock):
    """Multiply each state by exp(-i angle m^2), with one gate on each wire and each pair."""

    @staticmethod
    def circuit(angle: Tensor, wires: Wires, m: Projection) -> Circuit:
        angle, bits = double(angle), list(zip(wires, m.weights, strict=True))
        yield CommonPhase(-(m.constant**2) * angle, wires[:1])
        for wire, weight in bits:
            yield qp.PhaseShift(weight * (2 * m.constant - weight) * angle, [wire])
        for (first, weight), (second, other) in itertools.combinations(bits, 2):
            yield qp.ControlledPhaseShift(-2.0 * weight * other * angle, [first, second])

    @staticmethod
    def counts(num_wires: int) -> Counts:
        yield from [(CommonPhase.rep(), 1), (qp.PhaseShift, num_wires)]
        if num_wires > 1:
            yield qp.ControlledPhaseShift, num_wires * (num_wires - 1) // 2
