"""Parts of a circuit that know their matrix, their gates and their count, each without the others.

A simulator asks for the matrix, a device for the gates, and an estimate at any width for the count.
So a step takes its tables as functions, and calls them only when it needs their values.
"""

import abc
import itertools
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import scipy.sparse

from . import adder
from .gates import Gate, diagonal, inverse, moved, product, rotation_then_cz, signed_toffoli
from .orthogonal import multiplexed, multiplexed_counts

Sparse: TypeAlias = scipy.sparse.csr_array
Table = Callable[[], np.ndarray]


class Step(abc.ABC):
    """A unitary on some wires of a register."""

    @abc.abstractmethod
    def matrix(self, num_wires: int) -> Sparse:
        """Return the matrix on the whole register."""

    def dense(self, num_wires: int) -> np.ndarray:
        """Return that matrix as an array."""
        return self.matrix(num_wires).toarray()

    @abc.abstractmethod
    def gates(self) -> list[Gate]:
        """Return the gates."""

    def counts(self) -> Counter[str]:
        """Count the gates."""
        return Counter(gate.name for gate in self.gates())

    def fixed_gates(self) -> list[Gate]:
        """Return those of the gates that depend on no table."""
        return self.gates()


class _Tabulated(Step):
    """A step whose angles come from a table. It counts its gates without them."""

    def fixed_gates(self) -> list[Gate]:
        return []


@dataclass
class Series(Step):
    """Steps, one after the other."""

    steps: Sequence[Step]

    def matrix(self, num_wires: int) -> Sparse:
        # One factor is nearly dense, so the others are multiplied together before they meet it.
        factors = [step.matrix(num_wires) for step in reversed(self.steps)]
        while len(factors) > 1:
            i = np.argmin([left.nnz + right.nnz for left, right in itertools.pairwise(factors)])
            factors[i : i + 2] = [factors[i] @ factors[i + 1]]
        return factors[0]

    def gates(self) -> list[Gate]:
        return [gate for step in self.steps for gate in step.gates()]

    def counts(self) -> Counter[str]:
        return sum((step.counts() for step in self.steps), Counter())

    def fixed_gates(self) -> list[Gate]:
        return [gate for step in self.steps for gate in step.fixed_gates()]


@dataclass
class Inverse(Step):
    """The step that undoes another."""

    step: Step

    def matrix(self, num_wires: int) -> Sparse:
        return Sparse(self.step.matrix(num_wires).conj().T)

    def gates(self) -> list[Gate]:
        return inverse(self.step.gates())

    def counts(self) -> Counter[str]:
        return self.step.counts()

    def fixed_gates(self) -> list[Gate]:
        return inverse(self.step.fixed_gates())


@dataclass
class Below(Step):
    """Another step, on all wires but the top one."""

    step: Step

    def matrix(self, num_wires: int) -> Sparse:
        return Sparse(scipy.sparse.block_diag([self.step.matrix(num_wires - 1)] * 2))

    def gates(self) -> list[Gate]:
        return moved(self.step.gates(), lambda wire: wire + 1)

    def counts(self) -> Counter[str]:
        return self.step.counts()

    def fixed_gates(self) -> list[Gate]:
        return moved(self.step.fixed_gates(), lambda wire: wire + 1)


@dataclass
class Gates(Step):
    """Gates on a few wires."""

    records: list[Gate]

    def matrix(self, num_wires: int) -> Sparse:
        wires = sorted({wire for gate in self.records for wire in gate.wires})
        matrix = np.real_if_close(product(moved(self.records, wires.index), len(wires)))
        return _embed(matrix[None], wires, num_wires)

    def gates(self) -> list[Gate]:
        return self.records


@dataclass
class Complement(Step):
    """Flip all of ``wires`` if ``control`` is set."""

    control: int
    wires: Sequence[int]

    def matrix(self, num_wires: int) -> Sparse:
        before = _states([self.control, *self.wires], num_wires)
        unset, rest = np.split(before, 2, axis=1)
        return _permutation(before, np.hstack([unset, rest[:, ::-1]]))

    def gates(self) -> list[Gate]:
        return [Gate("CNOT", (self.control, wire)) for wire in self.wires]


@dataclass
class SignedToffoli(Step):
    """Flip ``target`` if both controls are set, and negate the state 101 of the three wires."""

    first: int
    second: int
    target: int

    def matrix(self, num_wires: int) -> Sparse:
        blocks = np.array([np.eye(2), np.eye(2), np.diag([1, -1]), np.eye(2)[::-1]])
        return _embed(blocks, [self.first, self.second, self.target], num_wires)

    def gates(self) -> list[Gate]:
        return signed_toffoli(self.first, self.second, self.target)


@dataclass
class Addition(Step):
    """Add a constant to the number on ``wires``, modulo their size."""

    value: int
    wires: Sequence[int]

    def matrix(self, num_wires: int) -> Sparse:
        before = _states(self.wires, num_wires)
        return _permutation(before, np.roll(before, -self.value, axis=1))

    def gates(self) -> list[Gate]:
        return adder.add(self.value, self.wires)


@dataclass
class Multiplexer(_Tabulated):
    """Apply ``blocks()[c]``, real and of determinant 1, where c is the value of ``controls``."""

    blocks: Table
    controls: Sequence[int]
    wires: Sequence[int]

    def matrix(self, num_wires: int) -> Sparse:
        return _embed(self.blocks(), [*self.controls, *self.wires], num_wires)

    def gates(self) -> list[Gate]:
        if "_gates" not in vars(self):  # cached_property holds a lock, which a fork could inherit
            self._gates = multiplexed(self.blocks(), self.controls, self.wires)
        return self._gates

    def counts(self) -> Counter[str]:
        return multiplexed_counts(len(self.controls), len(self.wires))


@dataclass
class RotationThenCZ(_Tabulated):
    """Apply RY(``angles()[c]``), where c is the value of ``controls``, and a CZ from the first."""

    angles: Table
    controls: Sequence[int]
    target: int

    def matrix(self, num_wires: int) -> Sparse:
        blocks = rotations(self.angles())
        blocks[len(blocks) // 2 :, 1] *= -1
        return _embed(blocks, [*self.controls, self.target], num_wires)

    def gates(self) -> list[Gate]:
        return rotation_then_cz(self.angles(), self.controls, self.target)

    def counts(self) -> Counter[str]:
        return Counter(RY=2 ** len(self.controls), CNOT=2 ** len(self.controls) - 1)


@dataclass
class Diagonal(_Tabulated):
    """Multiply by exp(i ``phases()[x]``), where x is the value of ``wires``."""

    phases: Table
    wires: Sequence[int]

    def matrix(self, num_wires: int) -> Sparse:
        return _embed(np.exp(1j * self.phases())[:, None, None], self.wires, num_wires)

    def gates(self) -> list[Gate]:
        return moved(diagonal(self.phases()), self.wires.__getitem__)

    def counts(self) -> Counter[str]:
        return Counter(RZ=2 ** len(self.wires) - 1, CNOT=2 ** len(self.wires) - 2, PhaseShift=1)


def rotations(angles: np.ndarray) -> np.ndarray:
    """Return the matrix of RY at each angle."""
    cos, sin = np.cos(angles / 2), np.sin(angles / 2)
    return np.array([[cos, -sin], [sin, cos]]).transpose(2, 0, 1)


def _states(wires: Sequence[int], num_wires: int) -> np.ndarray:
    """Return the states of a register, by the value of its other wires and that of ``wires``."""
    states = np.arange(2**num_wires).reshape([2] * num_wires)
    return np.moveaxis(states, wires, range(-len(wires), 0)).reshape(-1, 2 ** len(wires))


def _embed(blocks: np.ndarray, wires: Sequence[int], num_wires: int) -> Sparse:
    """Return the matrix on the whole register of one that is block diagonal on ``wires``."""
    states = _states(wires, num_wires).reshape(-1, *blocks.shape[:2])
    block, row, column = np.nonzero(blocks)
    values = np.tile(blocks[block, row, column], len(states))
    positions = states[:, block, row].ravel(), states[:, block, column].ravel()
    return Sparse((values, positions), shape=(2**num_wires, 2**num_wires))


def _permutation(before: np.ndarray, after: np.ndarray) -> Sparse:
    return Sparse((np.ones(before.size), (after.ravel(), before.ravel())))
