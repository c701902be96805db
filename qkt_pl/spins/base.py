"""What a rotation and a twist share: both are exp(-i angle J^power) along an axis."""

from typing import ClassVar

import numpy as np

from .._tensors import Tensor, column, outer, phase_factor
from ..operators import Circuit, Composite, TimeEvolution
from .frame import FRAME_STEPS, Frame


class SpinEvolution(Composite, TimeEvolution):
    """An evolution with the hyperparameters ``j`` and ``axis``."""

    power: ClassVar[int]
    cancelling = FRAME_STEPS

    @property
    def frame(self) -> Frame:
        """The way from the axis to the wires."""
        return Frame.of(self.hyperparameters["j"], self.hyperparameters["axis"])

    def act(self, amplitudes: Tensor) -> Tensor:
        angle = column(self.data[0])
        return self.frame.multiply(
            amplitudes, lambda m: phase_factor(outer(angle, -(m**self.power)))
        )

    def generator_matrix(self) -> np.ndarray:
        return self.frame.multiply(np.eye(2 ** len(self.wires)), lambda m: -(m**self.power)).T

    def frequencies(self) -> tuple[float, ...]:
        return tuple(map(float, range(1, max(1, round(np.ptp(self._spectrum()))) + 1)))

    def diagonalization(self) -> Circuit:
        yield from self.frame.steps(self.wires[-self.frame.N.bit_length() :])

    def eigenphases(self) -> Tensor:
        return outer(self.data[0], -np.resize(self._spectrum(), 2 ** len(self.wires)))

    def _spectrum(self) -> np.ndarray:
        return self.frame.projection.values() ** self.power
