"""Powers of a spin's components, as observables."""

import math
from typing import Any

import numpy as np
import pennylane as qp
import scipy.sparse
from pennylane.operation import Operator
from pennylane.wires import WiresLike

from .. import _checks
from .._checks.spins import AxisLike, direction, spin_axis, spin_on
from .._tensors import Tensor, pad
from .._tensors.operands import scaled
from ..blocks.real_unitary import MAX_SYNTHESIS_WIRES
from ..classical.functions import couplings, projections
from ..operators import Circuit, collect, registers
from ..operators.recording import unqueued
from ..spins.rotation import SpinRotation
from .diagonalizing import portable
from .lazy import LazyHermitian


@unqueued()  # or one that goes unmeasured would be applied as a gate
def spin_observable(wires: WiresLike, j: float, axis: AxisLike = "z", power: int = 1) -> Operator:
    r"""Return the observable :math:`J_\mathrm{axis}^\mathrm{power}` of a spin j.

    It is zero on the padding, which are the states of the wires above 2j.

    You can add, scale and multiply these observables, measure the result with any gradient method
    or with shots, and pass it to ``qp.evolve``. With shots, z costs no gate, an axis in the xy
    plane one change of basis, and any other axis two.

    Lightning's adjoint method takes no ``qp.var``. To train a variance, measure the powers 1 and 2.

    Args:
        wires: the wires, top bit first. They must hold 2j + 1 states.
        j: the spin, an integer or a half-integer. N atoms have j = N/2.
        axis: ``"x"``, ``"y"``, ``"z"``, or a constant vector of three numbers, which is normalised.
        power: a positive integer.

    Example:
        >>> @qp.qnode(qp.device("lightning.qubit", wires=5))
        ... def moments():
        ...     z, x2 = spin_observable(range(5), 10), spin_observable(range(5), 10, "x", power=2)
        ...     return qp.expval(z), qp.expval(x2)
        >>> np.round(moments(), 9)
        array([10.,  5.])
    """
    return SpinObservable(wires=wires, j=j, axis=axis, power=power)


class SpinObservable(LazyHermitian):
    """The operator that ``spin_observable`` returns. A component of a spin is tridiagonal."""

    def __init__(self, wires: WiresLike, j: float, axis: AxisLike, power: int) -> None:
        wires = registers.register("wires", wires)
        j, axis, power = spin_on(j, wires), spin_axis(axis), _checks.integer("power", power)
        if power * math.log2(j) > 1000:
            raise ValueError(f"power={power} overflows at j={j:.17g}. Pass a smaller power.")
        super().__init__(wires, j=j, axis=axis, power=power)

    def act(self, amplitudes: Tensor) -> Tensor:
        upper, diagonal = self._bands()
        factor, power = self._lowest_power()
        x = amplitudes[..., : len(diagonal)]
        for _ in range(power):
            y = scaled(x, diagonal)
            if upper.any():
                zero = 0 * y[..., :1]
                y = y + qp.math.concatenate([scaled(x[..., 1:], upper), zero], axis=-1)
                y = y + qp.math.concatenate([zero, scaled(x[..., :-1], upper.conj())], axis=-1)
            x = y
        return pad(x if factor == 1 else factor * x, amplitudes.shape[-1])

    def sparse_matrix(self, wire_order: WiresLike | None = None, format: str = "csr") -> Any:
        upper, diagonal = self._bands()
        J = scipy.sparse.diags([upper, diagonal, upper.conj()], [1, 0, -1], format="csr")
        factor, power = self._lowest_power()
        matrix = factor * J**power
        matrix.resize((2 ** len(self.wires),) * 2)
        return qp.math.expand_matrix(matrix, self.wires, wire_order).asformat(format)

    def eigvals(self) -> np.ndarray:
        m = projections(self._N) * (-1 if self.direction == (0, 0, -1) else 1)
        return pad(m ** self.hyperparameters["power"], 2 ** len(self.wires))

    def diagonalizing_gates(self) -> list[Operator]:
        return collect(self._to_z())

    def pow(self, z: float) -> list[Operator]:
        return [self**z] if _is_counting_number(z) else super().pow(z)

    def __pow__(self, z: float) -> Operator:
        if not _is_counting_number(z):
            return super().__pow__(z)
        return self._with_power(int(z) * self.hyperparameters["power"])

    def squared(self) -> Operator:
        return self**2

    def times(self, other: Operator) -> Operator | None:
        if not isinstance(other, SpinObservable) or other._with_power(1) != self._with_power(1):
            return None
        return self._with_power(self.hyperparameters["power"] + other.hyperparameters["power"])

    def label(
        self, decimals: int | None = None, base_label: str | None = None, cache: Any = None
    ) -> str:
        axis, power = self.hyperparameters["axis"], self.hyperparameters["power"]
        name = f"J{axis if isinstance(axis, str) else 'n'}" + f"^{power}" * (power > 1)
        return base_label or name

    def __repr__(self) -> str:
        keywords = ", ".join(f"{name}={value!r}" for name, value in self.hyperparameters.items())
        return f"spin_observable({self.wires.tolist()}, {keywords})"

    @property
    def _N(self) -> int:
        return round(2 * self.hyperparameters["j"])

    @property
    def direction(self) -> tuple[float, float, float]:
        """The unit vector along the axis."""
        return direction(self.hyperparameters["axis"])

    def _with_power(self, power: int) -> Operator:
        return spin_observable(self.wires, **(self.hyperparameters | {"power": power}))

    def _lowest_power(self) -> tuple[float, int]:
        """Return a factor and a power that give this one. Up to j = 1, J^3 is j^2 J."""
        j, power = self.hyperparameters["j"], self.hyperparameters["power"]
        lowest = power if j > 1 else 2 - power % 2
        return j ** (power - lowest), lowest

    def _to_z(self) -> Circuit:
        x, y, z = self.direction
        if x or y:
            angle = math.atan2(math.hypot(x, y), z)
            rotation = SpinRotation(angle, self.wires, self._N / 2, (y, -x, 0))
            yield from portable(rotation, has_gates=self._N.bit_length() <= MAX_SYNTHESIS_WIRES)

    def _bands(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the entries of the component above its diagonal, and on it."""
        x, y, z = self.direction
        return complex(x, -y) * couplings(self._N), z * projections(self._N)


def _is_counting_number(z: Any) -> bool:
    return isinstance(z, int | np.integer) and int(z) >= 1
