"""One qubit peeled off a Dicke state whose weight k stands in a binary register.

Of n qubits with k ones, the first is set with probability k/n, and the others form a Dicke state
again. So that qubit is turned by an angle that k selects, and is then subtracted from k.

Position 0 is the qubit. The register follows, top bit first, and then scratch wires at zero.
"""

import functools
from collections import Counter

import numpy as np

from .gates import Gate, inverse, rotation_of_zero, signed_toffoli


def scratch_wires(width: int) -> int:
    """Return how many wires hold the borrows of a register of that width."""
    return max(0, width - 2)


def gates(n: int, largest: int) -> list[Gate]:
    """Return the gates for n qubits and a register that holds k = 0..``largest``.

    They also take k = n = ``largest`` + 1, a power of two, with its top bit on the qubit. The
    register then reads 0, so the qubit stays set, and the subtraction wraps around to n - 1.
    """
    width, k = largest.bit_length(), np.arange(largest + 1)
    angles = 2 * np.arctan2(np.sqrt(k), np.sqrt(n - k))
    angles[4 * k == 3 * 2**width] *= -1  # makes up for the sign of the subtraction
    return rotation_of_zero(angles, range(1, width + 1), 0) + subtraction(width)


def counts(largest: int) -> Counter[str]:
    """Count what ``gates`` returns."""
    fixed = Counter(gate.name for gate in subtraction(largest.bit_length()))
    return fixed + Counter(RY=largest + 1, CNOT=largest)


@functools.cache
def subtraction(width: int) -> list[Gate]:
    """Subtract the qubit from the register, and negate the state if that takes 1 from 110...0.

    A bit passes a borrow on if it got one and has become 1.
    """
    bits = range(width, 0, -1)
    borrows = [0, *range(width + 1, width + 1 + scratch_wires(width))]
    result, computed = [Gate("CNOT", (0, bits[0]))], []
    for i in range(1, width - 1):
        borrow = signed_toffoli(borrows[i - 1], bits[i - 1], borrows[i])  # exact on a target at 0
        result += [*borrow, Gate("CNOT", (borrows[i], bits[i]))]
        computed += borrow
    if width > 1:
        result += signed_toffoli(borrows[-1], bits[-2], bits[-1])
    return result + inverse(computed)
