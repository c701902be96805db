"""Measurements of products of our observables on shared wires, such as Jx @ Jy + Jy @ Jx.

PennyLane measures a sum term by term, and takes the eigenvectors of such a product for a unitary
matrix. They are none, even for Jx @ Jx, so the value is silently wrong. Lightning refuses a power,
and the parameter-shift rule takes the square of a scaled observable for 1. So a measurement
replaces each such term by its Hermitian part. That changes no expectation value of an observable.
"""

import functools
import itertools
import math
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np
import pennylane as qp
import scipy.sparse
from pennylane.devices.qubit import apply_operation
from pennylane.operation import Operator
from pennylane.ops import Pow, Prod, SProd, Sum
from pennylane.wires import WiresLike

from .._tensors import Tensor, dtype_name, plain
from .observables import LazyHermitian, holds_lazy, parts


class HermitianPart(LazyHermitian):
    """(T + T*)/2 for a constant operator T."""

    def __init__(self, base: Operator, wires: WiresLike | None = None) -> None:
        super().__init__(base.wires, base=base)
        self.base = base

    def apply(self, state: Tensor, batched: bool) -> Tensor:
        apply = functools.partial(apply_operation, is_state_batched=batched)
        return sum(_applied(self.base, state, apply, dagger) for dagger in (False, True)) / 2

    def matrix(self, wire_order: WiresLike | None = None) -> np.ndarray:
        # Not the base's own matrix: that of a product may be in another order of the wires.
        wires = wire_order or self.wires
        identity = scipy.sparse.eye_array(2 ** len(wires))
        matrix = _applied(self.base, identity, lambda factor, x: factor.matrix(wires) @ x)
        return (matrix + matrix.conj().T) / 2

    def sparse_matrix(self, wire_order: WiresLike | None = None, format: str = "csr") -> Any:
        matrix = self.base.sparse_matrix(wire_order=wire_order)
        return ((matrix + matrix.conj().T) / 2).asformat(format)

    def eigvals(self) -> np.ndarray:
        return self.base.eigvals() if self._is_its_base else super().eigvals()

    def diagonalizing_gates(self) -> list[Operator]:
        return (
            self.base.diagonalizing_gates() if self._is_its_base else super().diagonalizing_gates()
        )

    def pow(self, z: float) -> list[Operator]:
        return [HermitianPart(Pow(self, z))] if z == 2 else super().pow(z)

    def map_wires(self, wire_map: dict[Hashable, Hashable]) -> "HermitianPart":
        with qp.QueuingManager.stop_recording():
            return HermitianPart(self.base.map_wires(wire_map))

    @property
    def hash(self) -> int:
        return hash((type(self), self.base.hash))

    def label(
        self, decimals: int | None = None, base_label: str | None = None, cache: Any = None
    ) -> str:
        return base_label or self.base.label(decimals=decimals, cache=cache)

    def __repr__(self) -> str:
        return f"HermitianPart({self.base!r})"

    @property
    def _is_its_base(self) -> bool:
        return self.base.is_verified_hermitian and not _is_troubled(self.base)


def _factors(op: Operator) -> list[Operator]:
    """Return the factors of a product or a whole power, and none for anything else."""
    if isinstance(op, Pow) and isinstance(op.z, int | np.integer) and op.z > 0:
        return [op.base] * int(op.z)
    return list(op) if isinstance(op, Prod) else []


def _is_troubled(op: Any) -> bool:
    if not holds_lazy(op):
        return False
    overlaps = bool(_factors(op)) and (isinstance(op, Pow) or op.has_overlapping_wires)
    return overlaps or any(map(_is_troubled, parts(op)))


def _is_constant(op: Operator) -> bool:
    return all(qp.math.get_interface(plain(value)) == "numpy" for value in op.data)


def _applied(op: Operator, x: Tensor, apply: Callable[..., Tensor], dagger: bool = False) -> Tensor:
    """Multiply by an operator or its adjoint, where ``apply`` multiplies by one factor."""
    if isinstance(op, Sum):
        return sum(_applied(term, x, apply, dagger) for term in op)
    if isinstance(op, SProd):
        scalar = complex(op.scalar)
        return _applied(op.base, x, apply, dagger) * (scalar.conjugate() if dagger else scalar)
    if factors := _factors(op):
        for factor in factors if dagger else reversed(factors):
            x = _applied(factor, x, apply, dagger)
        return x
    return apply(qp.adjoint(op) if dagger and not op.is_verified_hermitian else op, x)


def _terms(op: Operator) -> list[tuple[Tensor, list[Operator]]]:
    """Multiply out until all factors are constant. ``op.terms()`` drops a coefficient at zero."""
    if _is_constant(op):
        return [(1.0, [op])]
    if isinstance(op, Sum):
        return [term for part in op for term in _terms(part)]
    if isinstance(op, SProd):
        return [(op.scalar * scalar, factors) for scalar, factors in _terms(op.base)]
    if not _factors(op):
        raise ValueError(
            f"A product with a spin observable may hold trainable coefficients only, got {op!r}. "
            "Write that factor as a sum of constant observables."
        )
    return [
        (math.prod(scalar for scalar, _ in choice), [f for _, factors in choice for f in factors])
        for choice in itertools.product(*map(_terms, _factors(op)))
    ]


def _measurable(op: Operator) -> Operator:
    if not _is_troubled(op):
        return op
    if isinstance(op, Sum):
        return qp.sum(*map(_measurable, op), lazy=False)
    if _is_constant(op):
        simple = op.simplify()  # a power of one component keeps its cheap basis change
        return HermitianPart(op) if _is_troubled(simple) else simple
    terms = []
    for scalar, factors in _terms(op):
        product = qp.prod(*factors)
        terms.append(SProd(qp.math.real(scalar), _measurable(product)))
        if dtype_name(scalar).startswith("complex"):
            terms.append(SProd(qp.math.imag(scalar), HermitianPart(SProd(1j, product))))
    return functools.reduce(Operator.__add__, terms)
