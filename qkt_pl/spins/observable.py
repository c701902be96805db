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
from .._compat.diagonalizing import portable
from .._compat.observables import LazyHermitian
from .._tensors import Tensor, pad
from ..blocks.base import Circuit, check_dense, collect
from ..blocks.real_unitary import MAX_SYNTHESIS_WIRES
from ..classical.functions import couplings
from ..classical.operands import scaled
from ..classical.spin import projections
from .rotation import SpinRotation


@qp.QueuingManager.stop_recording()  # or one that goes unmeasured would be applied as a gate
def spin_observable(wires: WiresLike, j: float, axis: AxisLike = "z", power: int = 1) -> Operator:
    r"""Return the observable :math:`J_\mathrm{axis}^\mathrm{power}` of a spin j. It is 0 above 2j.

    It works with backprop, the adjoint method and shots, and in sums and products. With shots it
    costs no gate along z, one basis change in the xy plane and two along a tilted axis.

    Lightning's adjoint method takes no ``qp.var``. To train a variance, measure the powers 1 and 2.

    Args:
        wires: the wires, top bit first. They must hold 2j + 1 states.
        j: the spin, whole or half-whole. N atoms have j = N/2.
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
        wires = _checks.register("wires", wires)
        j, axis, power = spin_on(j, wires), spin_axis(axis), _checks.integer("power", power)
        if power * math.log2(j) > 1000:
            raise ValueError(f"power={power} overflows at j={j:.17g}. Pass a smaller power.")
        super().__init__(wires, j=j, axis=axis, power=power)

    def act(self, amplitudes: Tensor) -> Tensor:
        upper, diagonal = self._bands()
        x = amplitudes[..., : len(diagonal)]
        for _ in range(self.hyperparameters["power"]):
            y = scaled(x, diagonal)
            if upper.any():
                zero = 0 * y[..., :1]
                y = y + qp.math.concatenate([scaled(x[..., 1:], upper), zero], axis=-1)
                y = y + qp.math.concatenate([zero, scaled(x[..., :-1], upper.conj())], axis=-1)
            x = y
        return pad(x, amplitudes.shape[-1])

    def matrix(self, wire_order: WiresLike | None = None) -> np.ndarray:
        remedy = "Measure it on default.qubit with backprop, which needs no matrix."
        check_dense(len(self.wires), "the matrix of a spin observable", remedy)
        return qp.math.expand_matrix(self.sparse_matrix().toarray(), self.wires, wire_order)

    def sparse_matrix(self, wire_order: WiresLike | None = None, format: str = "csr") -> Any:
        upper, diagonal = self._bands()
        J = scipy.sparse.diags([upper, diagonal, upper.conj()], [1, 0, -1], format="csr")
        matrix = J ** self.hyperparameters["power"]
        matrix.resize((2 ** len(self.wires),) * 2)
        return qp.math.expand_matrix(matrix, self.wires, wire_order).asformat(format)

    def eigvals(self) -> np.ndarray:
        m = projections(self._N) * (-1 if self._axis == (0, 0, -1) else 1)
        return pad(m ** self.hyperparameters["power"], 2 ** len(self.wires))

    def diagonalizing_gates(self) -> list[Operator]:
        return collect(self._to_z())

    def pow(self, z: float) -> list[Operator]:
        if not isinstance(z, int) or z < 1:
            return super().pow(z)
        power = z * self.hyperparameters["power"]
        return [SpinObservable(self.wires, **(self.hyperparameters | {"power": power}))]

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
    def _axis(self) -> tuple[float, float, float]:
        return direction(self.hyperparameters["axis"])

    def _to_z(self) -> Circuit:
        x, y, z = self._axis
        if x or y:
            angle = math.atan2(math.hypot(x, y), z)
            rotation = SpinRotation(angle, self.wires, self._N / 2, (y, -x, 0))
            yield from portable(rotation, has_gates=self._N.bit_length() <= MAX_SYNTHESIS_WIRES)

    def _bands(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the entries of the component above its diagonal, and on it."""
        x, y, z = self._axis
        return complex(x, -y) * couplings(self._N), z * projections(self._N)
