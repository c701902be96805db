"""The basis of two modes in which a beam splitter is diagonal.

The states |t - b>|b> of one total t form a spin t/2. So b is added to the first register, and the
Kravchuk functions of that total act on the second. Both have ``N.bit_length()`` wires.
"""

import numpy as np

from .._cache import cached
from ..classical.functions import kravchuk_functions
from .steps import Complement, Multiplexer, Series, SignedToffoli, Step


def total_basis(N: int) -> Step:
    """Map phi_n of each total t <= N to the state |t>|n>, up to a sign.

    A sum that overflows leaves b above t. Such states, and totals above N, are only added up.
    """
    q = N.bit_length()

    def blocks() -> np.ndarray:  # which also take back the signs of the addition
        return functions(range(2**q), N) * _signs(q)[:, None]

    return Series([addition(q), Multiplexer(blocks, range(q), range(q, 2 * q))])


@cached
def functions(totals: range, N: int) -> np.ndarray:
    """Return what ``total_basis`` does to b < ``totals.stop``, for each of these totals.

    That is L, filled up with the identity. The sign of its first row gives the gates determinant 1.
    """
    result = np.tile(np.eye(totals.stop), (len(totals), 1, 1))
    for block, total in zip(result, range(totals.start, N + 1), strict=False):
        block[: total + 1, : total + 1] = kravchuk_functions(total)
    result[np.linalg.det(result) * _signs(N.bit_length())[totals].prod(axis=1) < 0, 0] *= -1
    return result


@cached
def _signs(q: int) -> np.ndarray:
    """Return the sign with which ``addition`` reaches each state |t>|b>."""
    return addition(q).matrix(2 * q).sum(axis=1).reshape(2**q, 2**q)


def addition(q: int) -> Step:
    """Map |a>|b> to |a + b>|b> modulo 2^q, up to signs and with no work wire.

    This is the ripple-carry adder of Takahashi, Tani and Kunihiro, which keeps each carry on a bit
    of b. The last carry goes straight into the top bit of a.
    """
    a, b, top = range(q)[::-1], range(q, 2 * q)[::-1], q - 1
    holders = [*b[:top], a[top]]

    def cnot(control: int, target: int) -> Step:
        return Complement(control, [target])

    def carry(i: int) -> Step:
        return SignedToffoli(a[i - 1], b[i - 1], holders[i])

    steps = [cnot(b[i], a[i]) for i in range(1, top)]
    steps += [cnot(b[i - 1], holders[i]) for i in range(top, 1, -1)]
    steps += [carry(i) for i in range(1, q)]
    steps += [step for i in range(top - 1, 0, -1) for step in (cnot(b[i], a[i]), carry(i))]
    steps += [cnot(b[i - 1], b[i]) for i in range(2, top)]
    return Series(steps + [cnot(b[i], a[i]) for i in range(q)])
