"""Phases that are polynomials in bits, applied by walking one wire through their parities."""

import itertools
import math
from collections.abc import Sequence

import numpy as np
import pennylane as qp
from pennylane.wires import Wires

from ..blocks.exact_rotation import rotation, rotation_counts
from ..operators import Circuit, Counts

# A sum of coefficients times products of Pauli Z, which is +1 on a bit at 0 and -1 on a bit at 1.
Polynomial = list[tuple[float, tuple[int, ...]]]


def number(bits: Sequence[int], unit: float, offset: float = 0) -> Polynomial:
    """Return unit * (offset + the unsigned integer in ``bits``, lowest first)."""
    middle = unit * (offset + (2 ** len(bits) - 1) / 2)
    return [(middle, ()), *((-math.ldexp(unit, i - 1), (bit,)) for i, bit in enumerate(bits))]


def product(first: Polynomial, second: Polynomial) -> Polynomial:
    """Multiply two polynomials that share no bit."""
    return [(a * b, left + right) for a, left in first for b, right in second]


def collected(polynomial: Polynomial) -> Polynomial:
    """Add up like terms."""
    terms: dict[tuple[int, ...], float] = {}
    for coefficient, positions in polynomial:
        terms[positions] = terms.get(positions, 0) + coefficient
    return [(coefficient, positions) for positions, coefficient in terms.items()]


def evaluate(polynomial: Polynomial, bits: np.ndarray) -> np.ndarray:
    """Return the value for each column of ``bits``, which has a row for each position."""
    # Terms that differ only in their last factor make one row of a matrix product.
    signs = np.vstack([1 - 2 * bits.view(np.int8), np.ones_like(bits[0], np.int8)])
    terms = [(coefficient, positions or (-1,)) for coefficient, positions in polynomial]
    heads = {head: i for i, head in enumerate({positions[:-1] for _, positions in terms})}
    weights = np.zeros((len(heads), len(signs)))
    for coefficient, positions in terms:
        weights[heads[positions[:-1]], positions[-1]] += coefficient
    used = weights.any(axis=0)
    factors = np.array([signs[list(head)].prod(axis=0, dtype=np.int8) for head in heads])
    values = np.empty(bits.shape[1])
    for start in range(0, len(values), 2048):  # in pieces that stay in the cache
        part = slice(start, start + 2048)
        values[part] = np.einsum("ij,ij->j", weights[:, used] @ signs[used, part], factors[:, part])
    return values


def signed_phase(polynomial: Polynomial, wires: Sequence, sign: Wires) -> Circuit:
    """Yield exp(i Z polynomial), with Z on ``sign``. Neighbouring terms share their CNOTs."""
    wires, held = list(wires), set[int]()
    for coefficient, positions in polynomial:
        yield from (qp.CNOT([wires[i], sign[0]]) for i in sorted(held ^ set(positions)))
        yield rotation(qp.RZ, -2 * coefficient, sign)
        held = set(positions)
    yield from (qp.CNOT([wires[i], sign[0]]) for i in sorted(held))


def signed_phase_counts(polynomial: Polynomial) -> Counts:
    """Count the gates of ``signed_phase``."""
    path = [set(), *(set(positions) for _, positions in polynomial), set()]
    yield qp.CNOT, sum(len(a ^ b) for a, b in itertools.pairwise(path))
    yield from rotation_counts(qp.RZ, (-2 * coefficient for coefficient, _ in polynomial))
