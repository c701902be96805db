"""The variance of an expression in our observables.

PennyLane's shift rule takes the square of any sum or multiple for 1, so a variance gets one
observable. With trainable coefficients, backprop would also pass through an eigensolver, whose
derivative is NaN where eigenvalues repeat. Those above a spin's last state always do.
"""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pennylane as qp
from pennylane.measurements import VarianceMP
from pennylane.operation import Operator
from pennylane.wires import Wires, WiresLike

from .._tensors import Tensor, convert, leader
from .._tensors.tracing import is_trainable, truth
from .expressions import Term, is_constant, total
from .lazy import LazyHermitian
from .measured_products import HermitianPart
from .measured_sums import as_sum


def as_one(terms: list[Term]) -> LazyHermitian:
    """Return the result of ``hermitian_terms`` as one observable."""
    weights, parts = [c for c, _ in terms], [op for _, (op,) in terms]
    if not is_constant(*(value for op in parts for value in op.data)):
        raise ValueError(
            f"A variance with a spin observable may hold trainable coefficients only, got {parts}. "
            "Write it as a sum of constant observables."
        )
    if is_constant(*weights):
        op = as_sum(terms)
        return op if isinstance(op, LazyHermitian) else HermitianPart(op)
    wires = Wires.all_wires([op.wires for op in parts])
    return Weighted(*weights, wires=wires, terms=tuple(map(HermitianPart, parts)))


class Weighted(LazyHermitian):
    """A sum of constant observables with trainable weights, or the square of that sum."""

    grad_method = "A"

    def __init__(
        self, *weights: Tensor, wires: Wires, terms: tuple[HermitianPart, ...], power: int = 1
    ) -> None:
        self.hyperparameters.update(terms=terms, power=power)
        self.num_params, self.ndim_params = len(terms), (0,) * len(terms)
        # A mean is at most quadratic in a weight, so this central difference is exact.
        self.grad_recipe = [[[0.5, 1, 1], [-0.5, 1, -1]]] * len(terms)
        Operator.__init__(self, *weights, wires=wires)

    def apply(self, state: Tensor, batched: bool) -> Tensor:
        for _ in range(self.hyperparameters["power"]):
            state = self._sum([op.apply(state, batched) for op in self.hyperparameters["terms"]])
        return state

    def matrix(self, wire_order: WiresLike | None = None) -> Tensor:
        H = self._sum([op.matrix(wire_order or self.wires) for op in self.hyperparameters["terms"]])
        return H if self.hyperparameters["power"] == 1 else qp.math.matmul(H, H)

    def sparse_matrix(self, wire_order: WiresLike | None = None, format: str = "csr") -> Any:
        return self._constant().sparse_matrix(wire_order, format)

    def eigvals(self) -> np.ndarray:
        return self._constant().eigvals()

    def diagonalizing_gates(self) -> list[Operator]:
        return self._constant().diagonalizing_gates()

    @property
    def hash(self) -> int:
        return hash((super().hash, self.hyperparameters["terms"]))

    def squared(self) -> Operator:
        return Weighted(*self.data, wires=self.wires, terms=self.hyperparameters["terms"], power=2)

    def map_wires(self, wire_map: dict[Hashable, Hashable]) -> "Weighted":
        terms = tuple(op.map_wires(wire_map) for op in self.hyperparameters["terms"])
        wires = Wires([wire_map.get(wire, wire) for wire in self.wires])
        with qp.QueuingManager.stop_recording():
            return Weighted(*self.data, wires=wires, **(self.hyperparameters | {"terms": terms}))

    def _sum(self, values: list[Tensor]) -> Tensor:
        pairs = zip(self.data, values, strict=True)
        like = leader(*self.data, *values)
        return sum(_complex(weight, like) * _complex(value, like) for weight, value in pairs)

    @qp.QueuingManager.stop_recording()
    def _constant(self) -> Operator:
        pairs = zip(self.data, self.hyperparameters["terms"], strict=True)
        op = HermitianPart(total([Term(float(weight), (term,)) for weight, term in pairs]))
        return op if self.hyperparameters["power"] == 1 else op.squared()


class WeightedVariance(VarianceMP):
    """The variance of a ``Weighted``. Under backprop it is taken without a change of basis."""

    def diagonalizing_gates(self) -> list[Operator]:
        return [] if self._is_traced else super().diagonalizing_gates()

    def process_state(self, state: Tensor, wire_order: Wires) -> Tensor:
        if not self._is_traced:
            return super().process_state(state, wire_order)
        observable = self.obs.map_wires({wire: i for i, wire in enumerate(wire_order)})
        tensor = qp.math.reshape(state, (*state.shape[:-1], *[2] * len(wire_order)))
        with qp.QueuingManager.stop_recording():
            image = qp.math.reshape(observable.apply(tensor, state.ndim > 1), state.shape)
        mean, square = (
            qp.math.real(qp.math.sum(qp.math.conj(_complex(bra, image)) * image, axis=-1))
            for bra in (state, image)
        )
        return square - mean**2

    def process_samples(self, *args: Any, **kwargs: Any) -> Tensor:
        if self._is_traced:
            raise ValueError(
                "With shots, qp.var needs the values of its coefficients, and got the traced "
                f"{self.obs.data}. Seed the device with an integer, or measure H and H**2."
            )
        return super().process_samples(*args, **kwargs)

    def process_density_matrix(self, density_matrix: Tensor, wire_order: Wires) -> Tensor:
        if not self._is_traced:
            return super().process_density_matrix(density_matrix, wire_order)
        H = self.obs.matrix(wire_order)
        like = leader(H, density_matrix)
        H, rho = _complex(H, like), _complex(density_matrix, like)
        mean, square = (
            qp.math.real(qp.math.sum(rho * qp.math.conj(matrix), axis=(-2, -1)))
            for matrix in (H, qp.math.matmul(H, H))
        )
        return square - mean**2

    @property
    def _is_traced(self) -> bool:
        return any(is_trainable(c) or truth(c == 0) is None for c in self.obs.data)


WeightedVariance.__name__ = "VarianceMP"  # devices that list their measurements do so by name


def _complex(value: Tensor, like: Tensor) -> Tensor:
    return convert(value, "complex128", like)
