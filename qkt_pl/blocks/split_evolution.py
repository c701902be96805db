"""Evolutions of separate registers for one common time."""

import functools
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pennylane as qp
from pennylane.wires import Wires

from .. import _checks
from .._tensors import Tensor, column, double, move_axes, outer, phase_factor
from .._tensors.operands import scaled
from ..operators import Circuit, Composite, TimeEvolution, unrecorded
from .common_phase import CommonPhase
from .matrix_evolution import gaps


class Part(NamedTuple):
    """An evolution that runs ``rate`` times as fast as the time, with its arguments after wires."""

    kind: type[TimeEvolution]
    rate: float
    num_wires: int
    arguments: tuple[Any, ...]

    def at(self, t: Tensor, wires: Wires) -> TimeEvolution:
        """Return the operation for a time."""
        build: Any = self.kind
        return build(t if self.rate == 1 else self.rate * double(t), wires, *self.arguments)


class SplitEvolution(Composite, TimeEvolution):
    """exp(-i t offset), and each part on the next wires."""

    grad_method = None

    def __init__(self, t: Tensor, wires: Wires, pieces: tuple[Part, ...], offset: float) -> None:
        super().__init__(
            _checks.parameter("t", t), wires=Wires(wires), pieces=pieces, offset=offset
        )

    @staticmethod
    def circuit(t: Tensor, wires: Wires, pieces: tuple[Part, ...], offset: float) -> Circuit:
        yield from _steps(t, wires, pieces)
        if offset:
            yield CommonPhase(-offset * double(t), wires[:1])

    def act(self, amplitudes: Tensor) -> Tensor:
        rows, size = amplitudes.shape[-2:]
        x = amplitudes
        for op in self._at(self.data[0]):  # each register comes last in its turn
            width = 2 ** len(op.wires)
            x = move_axes(qp.math.reshape(x, (*x.shape[:-2], rows, width, size // width)), -2, -1)
            x = op.act(qp.math.reshape(x, (*x.shape[:-3], rows * size // width, width)))
            x = qp.math.reshape(x, (*x.shape[:-2], rows, size))
        offset = np.array([-self.hyperparameters["offset"]])
        return scaled(x, phase_factor(outer(column(self.data[0]), offset)))

    def generator_matrix(self) -> np.ndarray:
        G = np.array([[-self.hyperparameters["offset"]]])
        for part, op in zip(self.hyperparameters["pieces"], self._at(1.0), strict=True):
            own = part.rate * op.generator_matrix()
            G = np.kron(G, np.eye(len(own))) + np.kron(np.eye(len(G)), own)
        return G

    def frequencies(self) -> tuple[float, ...]:
        return gaps(self._rates())

    def diagonalization(self) -> Circuit:
        for op in self._at(self.data[0]):
            yield from op.diagonalization()

    def eigenphases(self) -> Tensor:
        return outer(self.data[0], self._rates())

    def _rates(self) -> np.ndarray:
        """Return the eigenvalues of the generator."""
        each = [op.eigenphases() for op in self._at(1.0)]
        return functools.reduce(np.add.outer, each).ravel() - self.hyperparameters["offset"]

    def _at(self, t: Tensor) -> list[TimeEvolution]:
        with unrecorded():
            return list(_steps(t, self.wires, self.hyperparameters["pieces"]))


def _steps(t: Tensor, wires: Wires, pieces: tuple[Part, ...]) -> Iterator[TimeEvolution]:
    for part in pieces:
        yield part.at(t, wires[: part.num_wires])
        wires = wires[part.num_wires :]
