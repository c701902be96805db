"""The change from grid points to Kravchuk functions, which does not depend on the order."""

import itertools
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pennylane as qp
import scipy.linalg
from pennylane.wires import Wires

from ..classical.functions import kravchuk_functions
from ..operators import Block, Circuit, Counts
from ..operators.recording import constant_gate
from ..synthesis.gates import Gate
from .real_unitary import RealUnitary, Recipe


@dataclass(frozen=True)
class _EvenBlock(Recipe):
    """The even rows and columns of L for N = 2^q - 1, in the order that the fold leaves them."""

    @property
    def N(self) -> int:
        return 2 ** (self.num_wires + 1) - 1

    def matrix(self) -> np.ndarray:
        half = np.arange(2**self.num_wires)
        parities = (half ^ 2 * half) % len(half)  # of each bit and the next lower one
        points = 2 * np.argsort(parities)
        return np.sqrt(2) * kravchuk_functions(self.N)[np.ix_(points, points)]


@dataclass(frozen=True)
class _PaddedBasis(Recipe):
    """L on the states 0..N, and the identity above."""

    N: int

    def matrix(self) -> np.ndarray:
        padding = np.eye(2**self.num_wires - self.N - 1)
        return scipy.linalg.block_diag(kravchuk_functions(self.N), padding)


@dataclass(frozen=True)
class FoldedBasis(Recipe):
    """L for N = 2^q - 1 as one matrix, with the gates of ``KravchukBasis``."""

    is_rotation = False

    def matrix(self) -> np.ndarray:
        return kravchuk_functions(2**self.num_wires - 1)

    def gates(self) -> list[Gate]:
        last = self.num_wires - 1
        fold = [Gate("CNOT", (upper + 1, upper)) for upper in range(last)]
        return [*fold, *_EvenBlock(last).gates(), Gate("RY", (last,), -np.pi / 2), *fold[::-1]]

    def counts(self) -> Counter[str]:
        last = self.num_wires - 1
        return _EvenBlock(last).counts() + Counter(CNOT=2 * last, RY=1)

    def fixed_rotations(self) -> list[tuple[str, float]]:
        """List the rotations whose angle needs no computation."""
        return KravchukBasis.fixed_rotations(2**self.num_wires - 1)


def folds(N: int) -> bool:
    """Whether the reversal k -> N - k flips every wire, and the register is worth folding."""
    return N >= 7 and N & (N + 1) == 0


def index_wires(wires: Wires, N: int) -> Wires:
    """Return the wires, top bit first, on which ``KravchukBasis`` leaves n."""
    return wires[:-2] + wires[-2:][::-1] if N == 3 else wires


class KravchukBasis(Block):
    """Map phi_n to the state n, and states above N to themselves, on the wires that N needs.

    The matrix is L, but for N = 3, where another phase on each row and a relabelling of the two
    wires bring the cost down to one CNOT.
    """

    stage = "basis changes"

    @staticmethod
    def circuit(wires: Wires, N: int) -> Circuit:
        if N == 3:
            # S = XX/2 + (YY + sqrt(3) IX)/2, and these gates turn it into ZI/2 + IZ.
            top, low = wires[:1], wires[1:]
            yield from [qp.S(top), qp.Hadamard(low), qp.CNOT(low + top)]
            yield from [qp.RX(np.pi / 2, top), qp.RX(np.pi / 6, low)]
        elif folds(N):
            # Mirroring k, or n, changes L by signs alone. A point and its mirror image have the
            # same parities of neighbouring bits. So on those parities L is one block of half the
            # size, and the last wire sees the signs.
            fold = [(lower, upper) for upper, lower in itertools.pairwise(wires)]
            yield from (constant_gate(qp.CNOT, *pair) for pair in fold)
            yield RealUnitary.of(_EvenBlock(len(wires) - 1), wires[:-1])
            yield qp.RY(-np.pi / 2, wires[-1:])
            yield from (constant_gate(qp.CNOT, *pair) for pair in reversed(fold))
        else:
            yield RealUnitary.of(_PaddedBasis(len(wires), N), wires)

    @staticmethod
    def fixed_rotations(N: int) -> list[tuple[str, float]]:
        """List the rotations whose angle needs no computation."""
        return [("RX", np.pi / 2)] if N == 3 else [("RY", -np.pi / 2)] * folds(N)

    @staticmethod
    def counts(N: int) -> Counts:
        bits = N.bit_length()
        if N == 3:
            yield from [(qp.S, 1), (qp.Hadamard, 1), (qp.CNOT, 1), (qp.RX, 2)]
        elif folds(N):
            yield from [(qp.CNOT, 2 * (bits - 1)), (qp.RY, 1)]
            yield qp.resource_rep(RealUnitary, recipe=_EvenBlock(bits - 1)), 1
        else:
            yield qp.resource_rep(RealUnitary, recipe=_PaddedBasis(bits, N)), 1
