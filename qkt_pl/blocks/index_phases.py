"""The eigenvalues of K in their natural order, which is that of ``KravchukBasis``."""

from collections.abc import Iterator

import numpy as np
import pennylane as qp
from pennylane.wires import Wires

from .._tensors import Tensor
from ..operators import Circuit, Counts, PhaseBlock
from ..operators.workarounds.controls import keep_derivative


def quanta(N: int, num_wires: int) -> np.ndarray:
    """Return n for each state n <= N of a register, and 0 for those above."""
    n = np.arange(2**num_wires, dtype=float)
    return n * (n <= N)


class IndexPhases(PhaseBlock):
    """Multiply the state n by exp(-i n time) if n <= N, and by 1 if not.

    It is made of controlled phases, which on a wide register are far fewer gates than a diagonal.
    """

    @staticmethod
    def circuit(time: Tensor, wires: Wires, N: int) -> Circuit:
        for weight, target, controls in _controlled_phases(N, len(wires)):
            gate = qp.PhaseShift(-float(weight) * time, [wires[target]])
            if controls:
                gate = qp.ctrl(gate, wires.subset(list(controls)), list(controls.values()))
            yield from keep_derivative(gate)

    @staticmethod
    def counts(num_wires: int, N: int) -> Counts:
        for _, _, controls in _controlled_phases(N, num_wires):
            sizes = len(controls), list(controls.values()).count(0)
            rep = qp.decomposition.controlled_resource_rep(qp.PhaseShift, {}, *sizes)
            yield rep if controls else qp.PhaseShift, 1


def runs(N: int, num_wires: int) -> Iterator[tuple[int, list[int]]]:
    """Split the states 0..N into runs that share leading bits. Yield each start and those bits."""
    start = 0
    for free in reversed(range(num_wires + 1)):
        if start + 2**free <= N + 1:
            yield start, [(start >> power) & 1 for power in reversed(range(free, num_wires))]
            start += 2**free


def _controlled_phases(N: int, num_wires: int) -> Iterator[tuple[int, int, dict[int, int]]]:
    """Yield a weight, a target and control values for each term of n [n <= N]."""
    for start, bits in runs(N, num_wires):
        for target in range(len(bits), num_wires):
            yield 2 ** (num_wires - 1 - target), target, dict(enumerate(bits))
        if start:
            target = bits.index(1)
            yield start, target, {i: bit for i, bit in enumerate(bits) if i != target}
