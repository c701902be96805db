"""The form in which an expression in our observables is measured: a sum of Hermitian terms."""

from collections import defaultdict
from typing import Any

import numpy as np
import pennylane as qp
from pennylane.operation import Operator
from pennylane.ops import Prod, SProd, Sum

from .._tensors import Tensor, dtype_name, plain
from ..operators.workarounds.catalyst import InlinedMultiple
from .expressions import Term, expanded, is_constant, total
from .lazy import LazyHermitian, holds_lazy
from .measured_products import HermitianPart, separates


class Multiple(InlinedMultiple):
    """A real multiple of an observable that every device measures rightly."""


class TermSum(Sum):
    """A sum of such observables and their multiples, which PennyLane is not to rearrange."""

    name = "Sum"

    def terms(self) -> tuple[list[Tensor], list[Operator]]:
        pairs = [(op.scalar, op.base) if isinstance(op, SProd) else (1.0, op) for op in self]
        if len(pairs) == 1:  # PennyLane skips a lone coefficient of 1, and its derivative with it
            pairs = [(pairs[0][0] / 2, pairs[0][1])] * 2
        return [c for c, _ in pairs], [op for _, op in pairs]

    def simplify(self, cutoff: float = 1e-12) -> "TermSum":
        return self

    def eigvals(self) -> Tensor:
        return self._whole().eigvals() if self.has_overlapping_wires else super().eigvals()

    def diagonalizing_gates(self) -> list[Operator]:
        if self.has_overlapping_wires:
            return self._whole().diagonalizing_gates()
        return super().diagonalizing_gates()

    @qp.QueuingManager.stop_recording()
    def _whole(self) -> HermitianPart:
        return HermitianPart(self)


def needs_rewriting(op: Any) -> bool:
    """Whether an operator is an expression in our observables, and not yet in measurable form."""
    return not isinstance(op, LazyHermitian | Multiple | TermSum) and holds_lazy(op)


def as_sum(terms: list[Term]) -> Operator:
    """Return the result of ``hermitian_terms`` as an observable."""
    parts = [
        op if is_constant(c) and np.ndim(c) == 0 and c == 1 else Multiple(c, op)
        for c, (op,) in terms
    ]
    return parts[0] if len(parts) == 1 and is_constant(terms[0].coefficient) else TermSum(*parts)


def hermitian_terms(op: Operator) -> list[Term]:
    """Return the Hermitian part of an operator, as real coefficients with one observable each."""
    terms: list[Term] = []
    mixed: dict[frozenset[Any], list[Term]] = defaultdict(list)
    for c, factors in expanded(op):
        product = _merged(factors)
        if separates(product) if holds_lazy(product) else product.is_verified_hermitian:
            terms.append(Term(_real(c), (product,)))
        elif not is_constant(*product.data):
            raise ValueError(
                "A product with a spin observable may hold trainable coefficients only, got "
                f"{product!r}. Write that factor as a sum of constant observables."
            )
        elif is_constant(c):  # those on the same wires share one change of basis
            mixed[frozenset(product.wires)].append(Term(c, (product,)))
        else:
            terms.append(Term(_real(c), (HermitianPart(product),)))
            if dtype_name(c).startswith("complex"):
                terms.append(Term(qp.math.imag(c), (HermitianPart(SProd(1j, product)),)))
    return terms + [Term(1.0, (HermitianPart(total(each)),)) for each in mixed.values()]


def _real(value: Tensor) -> Tensor:
    return qp.math.real(value) if dtype_name(value).startswith("complex") else plain(value)


def _merged(factors: tuple[Operator, ...]) -> Operator:
    """Return a product, with the powers of one component as one factor."""
    merged: list[Operator] = []
    for factor in factors:
        touching = [i for i, op in enumerate(merged) if set(op.wires) & set(factor.wires)]
        last = merged[touching[-1]] if touching else None
        if isinstance(last, LazyHermitian) and (power := last.times(factor)) is not None:
            merged[touching[-1]] = power
        else:
            merged.append(factor)
    return merged[0] if len(merged) == 1 else Prod(*merged)
