"""The constant steps of the direct method: one matrix for a simulator, few gates for a device."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pennylane as qp
from pennylane.wires import Wires

from ..operators import Block, Circuit, Counts
from ..synthesis.gates import Gate
from ..synthesis.steps import Step
from .real_unitary import RealUnitary, Recipe

Build = Callable[[int], Step]


@dataclass(frozen=True)
class Construction(Recipe):
    """The circuit that a function of ``synthesis`` builds for the grid 0..N."""

    is_rotation = False

    build: Build
    N: int

    def matrix(self) -> np.ndarray:
        return self.build(self.N).dense(self.num_wires)

    def gates(self) -> list[Gate]:
        return self.build(self.N).gates()

    def counts(self) -> Counter[str]:
        return self.build(self.N).counts()

    def fixed_rotations(self) -> list[tuple[str, float]]:
        """List the rotations whose angle needs no computation."""
        return [(g.name, g.angle) for g in self.build(self.N).fixed_gates() if g.name != "CNOT"]


class BasisChange(Block):
    """Apply ``build(N)`` to the wires that N needs."""

    stage = "basis changes"

    @staticmethod
    def circuit(wires: Wires, build: Build, N: int) -> Circuit:
        yield RealUnitary.of(Construction(len(wires), build, N), wires)

    @staticmethod
    def counts(build: Build, N: int) -> Counts:
        yield qp.resource_rep(RealUnitary, recipe=Construction(N.bit_length(), build, N)), 1
