"""The Krawtchouk moments as an operation."""

from typing import Any, Self

import numpy as np
import pennylane as qp
from pennylane.wires import Wires, WiresLike

from .. import _checks
from .._checks.moments import probability
from .._tensors import Tensor, constant_value, double
from .._tensors.operands import scaled
from ..classical.moments import polar_angle
from ..operators import Circuit, Composite, Transform, registers, unrecorded
from ..spins.rotation import SpinRotation
from ..transforms.planning import method_options


class KravchukMoments(Composite, Transform):
    r"""Replace the amplitudes 0..N by their Krawtchouk moments, as ``kravchuk_moments`` does.

    .. math:: Y = e^{-i \beta J_y} (-1)^k, \qquad p = \sin^2(\beta/2)

    Y is the matrix of the moments, written here as a rotation of the spin N/2. States above N never
    mix with the others. It costs one ``SpinRotation``, or somewhat less at a constant p = 1/2.

    Args:
        p: the trainable weight between 0 and 1, or a batch of them. The lowest moments describe
            the region around the point pN.
        wires: the q wires of the signal, top bit first.
        N: the last grid point. None means 2^q - 1.
        method: as in ``FractionalQKT``.
        work_wires: wires that start at zero, as many as ``num_work_wires`` says.
        eps: the largest error allowed in the methods with work wires, in operator norm.

    Example:
        >>> qp.matrix(KravchukMoments(0.3, wires=[0, 1], N=2))[:3, :3].real.round(3)
        array([[ 0.7  ,  0.648,  0.3  ],
               [ 0.648, -0.4  , -0.648],
               [ 0.3  , -0.648,  0.7  ]])
    """

    num_params = 1
    ndim_params = (0,)

    def __init__(
        self,
        p: Tensor,
        wires: WiresLike,
        N: int | None = None,
        *,
        method: str = "direct",
        work_wires: WiresLike | None = None,
        eps: float = 1e-6,
    ) -> None:
        p, wires = probability(_checks.parameter("p", p)), registers.register("wires", wires)
        N = registers.grid_size(N, wires)
        super().__init__(p, wires=wires, N=N, **method_options(wires, N, method, work_wires, eps))

    @staticmethod
    def circuit(p: Tensor, wires: Wires, N: int, **options: Any) -> Circuit:
        yield qp.Z(wires[-1:])
        yield SpinRotation(polar_angle(double(p)), wires, N / 2, "y", **options)

    def with_parameters(self, *params: Tensor) -> Self:
        if constant_value(params[0]) != 0:
            return super().with_parameters(*params)
        op = super().with_parameters(0.5)  # assert_valid binds zero, where Y is still defined
        op.data = params
        return op

    def act(self, amplitudes: Tensor) -> Tensor:
        return self._rotation.act(_alternated(amplitudes))

    def act_inversely(self, amplitudes: Tensor) -> Tensor:
        # Y is its own inverse, but what happens above N is not.
        return _alternated(self._rotation.act_inversely(amplitudes))

    @property
    def _rotation(self) -> SpinRotation:
        with unrecorded():
            _, rotation = self.circuit(*self.data, **self.arguments)
        return rotation


def _alternated(amplitudes: Tensor) -> Tensor:
    return scaled(amplitudes, np.resize([1.0, -1.0], amplitudes.shape[-1]))
