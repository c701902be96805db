"""From the register of a spin to the qubits that make it up."""

from collections import Counter

import pennylane as qp
from pennylane.wires import Wires, WiresLike

from .. import _checks
from ..operators import Block, Circuit, Counts, registers
from ..operators.recording import operators
from ..synthesis import peeling

MAX_GATES = 2**22


class DickeEncoding(Block):
    r"""Take the number k to the Dicke state of N qubits with k ones, in superposition.

    .. math:: |0 \dots 0\rangle |k\rangle \mapsto
        \binom{N}{k}^{-1/2} \sum_{x \in \{0, 1\}^N,\ |x| = k} |x\rangle

    Put k in binary on the last ``max_weight.bit_length()`` wires, top bit first, and leave the
    others at zero. The result is the state :math:`|j, m = j - k\rangle` of the spin j = N/2,
    so the adjoint compresses a symmetric state into the register of ``SpinRotation``.

    It is exact, needs no work wires, and takes fewer than N (w + 7 log2(w) + 1) CNOTs for
    ``max_weight`` w. Any other input, such as a larger k, goes to a state orthogonal to the
    Dicke states up to that weight. That map is unitary and the same on every device.

    Args:
        wires: the N qubits.
        max_weight: the largest k, from 1 to N. None means N. A lower one saves gates.

    Example:
        >>> @qp.qnode(qp.device("lightning.qubit", wires=3))
        ... def circuit():
        ...     qp.BasisState([1, 0], wires=[1, 2])  # k = 2
        ...     DickeEncoding(wires=[0, 1, 2])
        ...     return qp.probs()
        >>> circuit().round(3)
        array([0.   , 0.   , 0.   , 0.333, 0.   , 0.333, 0.333, 0.   ])
    """

    orders_wires = True

    def __init__(self, wires: WiresLike, max_weight: int | None = None) -> None:
        wires = registers.register("wires", wires)
        N = len(wires)
        max_weight = N if max_weight is None else _checks.integer("max_weight", max_weight)
        if max_weight > N:
            raise ValueError(
                f"max_weight={max_weight} is more ones than {N} wires hold. "
                f"Pass at most {N}, or more wires."
            )
        super().__init__(wires=wires, max_weight=max_weight)

    @staticmethod
    def circuit(wires: Wires, max_weight: int) -> Circuit:
        _check_gates(len(wires), max_weight)
        left = list(wires)  # the result is symmetric, so they may be finished in any order
        for n in range(len(wires), 1, -1):
            largest = _largest(n, max_weight)
            width = largest.bit_length()
            qubit = left.pop(-width - 1)
            scratch = left[-width - peeling.scratch_wires(width) : -width]
            yield PeelQubit(wires=Wires([qubit, *left[-width:], *scratch]), n=n, largest=largest)

    @staticmethod
    def counts(num_wires: int, max_weight: int) -> Counts:
        for largest, number in _steps(num_wires, max_weight).items():
            yield PeelQubit.rep(largest=largest), number


class PeelQubit(Block):
    """Finish one of n qubits. Its wire is followed by the register and then the scratch."""

    @staticmethod
    def circuit(wires: Wires, n: int, largest: int) -> Circuit:
        yield from operators(peeling.gates(n, largest), wires)

    @staticmethod
    def counts(largest: int) -> Counts:
        yield from ((getattr(qp, name), n) for name, n in peeling.counts(largest).items())

    @staticmethod
    def fixed_rotations(largest: int) -> list[tuple[str, float]]:
        """List the rotations whose angle needs no computation."""
        gates = peeling.subtraction(largest.bit_length())
        return [(gate.name, gate.angle) for gate in gates if gate.name != "CNOT"]


def _largest(n: int, max_weight: int) -> int:
    """Return the largest number in the register while n qubits are left.

    If n is a power of two, the register has already given up its top wire to be the next qubit.
    """
    return min(max_weight, n if n & (n - 1) else n - 1)


def _steps(N: int, max_weight: int) -> Counter[int]:
    """Count the qubits that are peeled off, by the largest number in the register."""
    return Counter(_largest(n, max_weight) for n in range(2, N + 1))


def _check_gates(N: int, max_weight: int) -> None:
    steps = _steps(N, max_weight).items()
    gates = sum(n * (2 * k + 1 + len(peeling.subtraction(k.bit_length()))) for k, n in steps)
    _checks.size_limit(
        "gates",
        gates,
        MAX_GATES,
        what="the circuit of DickeEncoding",
        asked=f"max_weight={max_weight} on {N} wires",
        size=500 * gates,  # about the bytes of one PennyLane operator
        remedy="Lower max_weight, or count the gates with pennylane.estimator.",
    )
