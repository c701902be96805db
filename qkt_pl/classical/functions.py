"""The Kravchuk functions."""

import math

import numpy as np

from .. import _checks

MAX_N = 2**14


def kravchuk_functions(N: int, p: float = 0.5) -> np.ndarray:
    r"""Return the orthogonal matrix L whose row n is the Kravchuk function :math:`\phi_n`.

    These are the polynomials orthonormal under the binomial distribution on k = 0..N, times the
    square root of that distribution, signed so that :math:`\phi_n(N) > 0`.

    Args:
        N: the last grid point, at most 2^14.
        p: the success probability of the distribution, between 0 and 1.

    Example:
        >>> kravchuk_functions(2).round(3) + 0
        array([[ 0.5  ,  0.707,  0.5  ],
               [-0.707,  0.   ,  0.707],
               [ 0.5  , -0.707,  0.5  ]])
    """
    N = _checks.integer("N", N, minimum=0)
    p = _checks.fraction("p", p)
    _checks.size_limit(
        "N",
        N,
        MAX_N,
        what="the matrix of Kravchuk functions",
        size=8 * (N + 1) ** 2,
        remedy="Use kravchuk_transform, which needs no matrix.",
    )
    n = np.arange(N + 1)
    centres = np.rint(p * (N - n) + (1 - p) * n)
    L = np.zeros((N + 1, N + 1))
    add_from_edge(L, p, 1 - p, centres)
    L *= (-1.0) ** n
    add_from_edge(L[::-1], 1 - p, p, N - 1 - centres)
    return _transposed_in_place(L)


def _transposed_in_place(matrix: np.ndarray, band: int = 32) -> np.ndarray:
    """Return the transpose in C order, without the memory of a second matrix."""
    for start in range(0, len(matrix), band):
        rows, columns = matrix[start : start + band, start:], matrix[start:, start : start + band]
        rows[:], columns[:] = columns.copy().T, rows.copy().T
    return matrix


def couplings(N: int) -> np.ndarray:
    """Return the entries S[k-1, k] of the tridiagonal matrix S, for k = 1..N."""
    k = np.arange(1.0, N + 1)
    return np.sqrt(k * (N + 1 - k)) / 2


def projections(N: int) -> np.ndarray:
    """Return m = N/2 - k: the eigenvalue of Jz for the state k, and that of S for the level k."""
    return np.arange(N / 2, -N / 2 - 1, -1)


def powers_of_i(N: int) -> np.ndarray:
    """Return i^k for k = 0..N, the diagonal of D."""
    return np.array([1, 1j, -1, -1j])[np.arange(N + 1) & 3]


def add_from_edge(out: np.ndarray, p: float, q: float, last: np.ndarray) -> None:
    """Add (-1)^n phi_n(k) to ``out[k, n]`` for k <= last[n], where q = 1 - p.

    The recurrence in k is stable from an edge up to the centre of a function. Unlike an
    eigensolver it fixes the signs and keeps tiny values accurate. The edge values underflow, so
    their powers of two are carried apart.
    """
    N = len(last) - 1
    n = np.arange(N + 1)
    current, exponent = _edge_values(N, p, q)
    previous = np.zeros(N + 1)
    # No point lies before the first, and the step past the last may divide by anything but 0.
    off_diagonal = np.pad(2 * math.sqrt(p * q) * couplings(N), 1, constant_values=(0, 1))
    for k in range(int(last.max()) + 1):
        out[k] += np.ldexp(current * (k <= last), exponent)
        # Both forms are equal. The smaller of p and q keeps more digits.
        gap = (k - n) + p * (N - 2 * k) if p < q else (N - k - n) - q * (N - 2 * k)
        following = (gap * current - off_diagonal[k] * previous) / off_diagonal[k + 1]
        shift = np.frexp(np.abs(current) + np.abs(following))[1]
        previous, current = np.ldexp(current, -shift), np.ldexp(following, -shift)
        exponent += shift


def _edge_values(N: int, p: float, q: float) -> tuple[np.ndarray, np.ndarray]:
    """Return sqrt(C(N, n) p^n q^(N-n)) for every n, as mantissas and powers of two."""
    mantissas, exponents = np.ones(N + 1), np.zeros(N + 1, dtype=np.int32)
    odds = math.sqrt(p) / math.sqrt(q)
    for n in range(N):
        mantissas[n + 1], shift = math.frexp(mantissas[n] * odds * math.sqrt((N - n) / (n + 1)))
        exponents[n + 1] = exponents[n] + shift
    exponents -= exponents.max()
    return mantissas / np.linalg.norm(np.ldexp(mantissas, exponents)), exponents
