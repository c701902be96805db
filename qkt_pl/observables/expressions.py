"""Sums, multiples, products, powers and adjoints of observables, read without PennyLane's help.

Its ``simplify`` and ``terms`` multiply every power out, drop a trainable coefficient at zero and
cut those of torch from their graph. Its matrices of products can have the wires in another order.
"""

import functools
import itertools
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pennylane as qp
import scipy.sparse
from pennylane.operation import Operator
from pennylane.ops import Adjoint, Pow, Prod, SProd, Sum
from pennylane.wires import Wires, WiresLike

from .._tensors import Tensor, interface_of, plain, shape_of
from .lazy import LazyHermitian

MAX_TERMS = 512
MAX_FACTORS = 100_000


class Term(NamedTuple):
    """A coefficient, which may be trainable, times a product."""

    coefficient: Tensor
    factors: tuple[Operator, ...]

    def product(self) -> Operator:
        """Return the factors as one operator."""
        return self.factors[0] if len(self.factors) == 1 else Prod(*self.factors)


def is_constant(*values: Tensor) -> bool:
    """Whether all values are plain numbers, which no framework can differentiate."""
    return all(interface_of(plain(value)) == "numpy" for value in values)


def total(terms: list[Term]) -> Operator:
    """Return terms as one operator."""
    scaled = [SProd(term.coefficient, term.product()) for term in terms]
    return scaled[0] if len(scaled) == 1 else Sum(*scaled)


def expanded(op: Operator) -> list[Term]:
    """Multiply out until the coefficients stand in front.

    Within a product on shared wires, the constant part of a sum stays one factor.
    """
    if isinstance(op, Sum):
        return [term for part in op for term in expanded(part)]
    if isinstance(op, SProd):
        return [Term(_coefficient(op.scalar) * c, factors) for c, factors in expanded(op.base)]
    if isinstance(op, Adjoint):
        return [
            Term(qp.math.conj(c), tuple(map(_adjoint, reversed(factors))))
            for c, factors in expanded(op.base)
        ]
    if _is_whole_power(op):
        [first, *others] = base = _gathered(op.base)
        if others:
            return _multiplied([base] * min(op.z, MAX_TERMS), op)
        power = first.product() ** int(op.z) if op.z > 1 else first.product()  # eager for a spin
        return [Term(first.coefficient**op.z, (power,))]
    if isinstance(op, Prod):
        sums = list(map(expanded, op))
        if op.has_overlapping_wires or math.prod(map(len, sums)) > MAX_TERMS:
            sums = list(map(_gathered, op))
        return _multiplied(sums, op)
    return [Term(1.0, (op,))]


def _coefficient(value: Tensor) -> Tensor:
    if math.prod(shape := shape_of(value)) != 1:
        raise ValueError(
            f"A coefficient of a spin observable must be one number, got a batch of shape {shape}. "
            "Use each in turn, or multiply the measured result by the batch."
        )
    return plain(value.reshape(()) if shape else value)


def _is_whole_power(op: Operator) -> bool:
    return isinstance(op, Pow) and isinstance(op.z, int | np.integer) and int(op.z) > 0


def _adjoint(op: Operator) -> Operator:
    return op if op.is_verified_hermitian else Adjoint(op)


def _gathered(op: Operator) -> list[Term]:
    """Return the terms, with all constant ones as one."""
    constant: list[Term] = []
    others: list[Term] = []
    for term in expanded(op):
        (constant if is_constant(term.coefficient) else others).append(term)
    return others + ([Term(1.0, (total(constant),))] if len(constant) > 1 else constant)


def _multiplied(sums: list[list[Term]], op: Operator) -> list[Term]:
    if math.prod(map(len, sums)) > MAX_TERMS:
        raise ValueError(
            f"An observable with trainable coefficients may multiply out to at most {MAX_TERMS} "
            f"terms, and this {op.name} has more. Use a lower power, or constant coefficients."
        )
    return [
        Term(math.prod(c for c, _ in choice), tuple(f for _, factors in choice for f in factors))
        for choice in itertools.product(*sums)
    ]


def applied(
    op: Operator, x: Any, apply: Callable[[Operator, Any], Any], dagger: bool = False
) -> Any:
    """Multiply x by a constant operator or its adjoint. ``apply`` multiplies by one factor."""
    if isinstance(op, Sum):
        return sum(applied(term, x, apply, dagger) for term in op)
    if isinstance(op, SProd):
        scalar = complex(op.scalar)
        return applied(op.base, x, apply, dagger) * (scalar.conjugate() if dagger else scalar)
    if isinstance(op, Adjoint):
        return applied(op.base, x, apply, not dagger)
    if isinstance(op, Prod) or _is_whole_power(op):
        factors = list(op) if isinstance(op, Prod) else [op.base] * op.z
        for factor in factors if dagger else reversed(factors):
            x = applied(factor, x, apply, dagger)
        return x
    return apply(_adjoint(op) if dagger else op, x)


def check_length(op: Operator) -> None:
    """Refuse an operator that would take ``applied`` too many steps."""
    if (length := _length(op)) > MAX_FACTORS:
        raise ValueError(
            f"An observable may have at most {MAX_FACTORS} factors when its powers are written "
            f"out, and this one has {length}. Use a lower power."
        )


def _length(op: Operator) -> int:
    if isinstance(op, Sum | Prod):
        return sum(map(_length, op))
    if isinstance(op, SProd | Adjoint) or _is_whole_power(op):
        return _length(op.base) * int(getattr(op, "z", 1))
    return 1


@qp.QueuingManager.stop_recording()
def sparse_matrix(op: Operator, wire_order: WiresLike) -> scipy.sparse.csr_matrix:
    """Return the matrix of a constant operator."""
    wires = Wires(wire_order)

    @functools.cache
    def matrix(factor: Operator, _identity: int) -> scipy.sparse.csr_matrix:
        """PennyLane takes small matrices for equal, so each object gets its own entry."""
        if isinstance(factor, LazyHermitian):
            return factor.sparse_matrix(wires)
        if factor.pauli_rep is not None:
            return factor.pauli_rep.to_mat(wires, format="csr")
        dense = qp.math.toarray(qp.matrix(factor))
        return qp.math.expand_matrix(scipy.sparse.csr_matrix(dense), factor.wires, wires)

    identity = scipy.sparse.identity(2 ** len(wires), format="csr")
    return scipy.sparse.csr_matrix(applied(op, identity, lambda f, x: matrix(f, id(f)) @ x))
