"""A beam splitter on two registers that hold photon numbers. Each total t is a spin t/2.

Phases on the second mode turn it into exp(i theta (a b† + a† b)). On the states of total t that is
exp(2 i theta S), for the S of the grid 0..t, so it multiplies phi_n by exp(i theta (t - 2n)).
"""

from typing import Any

import numpy as np
import pennylane as qp
from pennylane.operation import Operator
from pennylane.wires import Wires, WiresLike

from .. import _checks
from .._tensors import Tensor, column, double, move_axes, nearest_multiple, outer, phase_factor
from .._tensors.operands import scaled
from ..blocks.phases import FramePhases, LinearPhases
from ..operators import Circuit, Counts, Transform, adjoint_rep, registers, unrecorded
from ..transforms import planning, shears
from ..transforms.planning import method_options
from ..transforms.via_qkt import HERMITE
from .mode_swap import ModeSwap
from .total_basis import TotalBasis, check_total


class FockBeamsplitter(Transform):
    r"""A beam splitter on two modes of light, in the convention of ``qp.Beamsplitter``.

    .. math:: B(\theta, \phi) = \exp\left(\theta\,
        (e^{i\phi} a b^\dagger - e^{-i\phi} a^\dagger b)\right)

    Each mode is a register that holds its photon number in binary. The input may be any
    superposition of totals up to N. ``op ** z`` has the angle z times theta.

    A total above N is not split correctly. The direct method keeps it at that total, and the others
    may move it onto the work wires. Both are unitary, and the same on every device.

    Args:
        theta: the trainable mixing angle, or a batch of them. The reflectivity is sin(theta)^2.
        phi: the trainable phase, or a batch of them.
        wires: the wires of the mode a, top bit first.
        other_wires: as many wires for the mode b.
        N: the largest total number of photons. None means the largest that one register holds.
        method: ``"direct"`` is exact and needs no work wires. ``"oscillator"`` and ``"polylog"``
            are the shears of ``QKT``, with the exact or the polylogarithmic Hermite transform.
            ``"fault-tolerant"`` is the latter with far fewer T gates, and fits no simulator.
        work_wires: wires that start at zero, as many as ``FockBeamsplitter.num_work_wires`` says.
        eps: the largest error allowed in the methods with work wires, in operator norm.

    Example:
        Two photons that meet on a balanced beam splitter leave it together:

        >>> @qp.qnode(qp.device("lightning.qubit", wires=4))
        ... def circuit(theta):
        ...     qp.BasisState([0, 1, 0, 1], wires=range(4))
        ...     FockBeamsplitter(theta, 0.0, wires=[0, 1], other_wires=[2, 3])
        ...     return qp.probs([0, 1])
        >>> circuit(np.pi / 4).round(6)
        array([0.5, 0. , 0.5, 0. ])
    """

    num_params = 2
    ndim_params = (0, 0)
    is_evolution = True
    cancelling = (FramePhases, TotalBasis, *shears.CONSTANT_STEPS)

    def __init__(
        self,
        theta: Tensor,
        phi: Tensor,
        wires: WiresLike,
        other_wires: WiresLike,
        N: int | None = None,
        *,
        method: str = "direct",
        work_wires: WiresLike | None = None,
        eps: float = 1e-6,
    ) -> None:
        theta, phi = _checks.parameter("theta", theta), _checks.parameter("phi", phi)
        _checks.same_batch(theta=theta, phi=phi)
        wires = registers.register("wires", wires)
        other_wires = registers.register("other_wires", other_wires)
        work_wires = registers.register("work_wires", work_wires, minimum=0)
        registers.disjoint(wires=wires, other_wires=other_wires, work_wires=work_wires)
        if len(other_wires) != len(wires):
            raise ValueError(
                f"wires holds {len(wires)} wires and other_wires {len(other_wires)}. All photons "
                "can leave through either mode, so give both the same number of wires."
            )
        N = registers.grid_size(N, wires)
        options = method_options(wires, N, method, work_wires, eps, count=self.num_work_wires)
        super().__init__(theta, phi, wires=wires, other_wires=other_wires, N=N, **options)

    @staticmethod
    def num_work_wires(N: int, eps: float = 1e-6, method: str = "oscillator") -> int:
        """Return the fewest work wires with which a method meets ``eps`` on totals up to N.

        The count holds for any angles, and for registers of ``N.bit_length()`` wires or more.

        Example:
            >>> FockBeamsplitter.num_work_wires(7, eps=1e-3)
            4
        """
        eps = planning.method_tolerance(eps, _checks.option("method", method, planning.METHODS))
        return planning.beamsplitter_work_wires(_checks.integer("N", N), eps, method)

    @staticmethod
    def circuit(
        theta: Tensor,
        phi: Tensor,
        wires: Wires,
        other_wires: Wires,
        N: int,
        method: str,
        work_wires: Wires,
        eps: float,
    ) -> Circuit:
        q = N.bit_length()
        a, b, theta, phase = wires[-q:], other_wires[-q:], double(theta), double(phi) - np.pi / 2

        yield FramePhases(phase, b, -1)
        if method == "direct":
            basis = TotalBasis(wires=a + b, N=N)
            bits = 2.0 ** np.arange(q)[::-1]
            rates = tuple(np.r_[-bits, 2 * bits].tolist())  # 2n - t, for t on a and n on b
            yield from [basis, LinearPhases(theta, a + b, rates), qp.adjoint(basis)]
        else:
            yield from _by_shears(theta, a, b, N, method, work_wires, eps)
        yield FramePhases(phase, b, 1)

    @staticmethod
    def counts(
        num_wires: int, num_other_wires: int, N: int, method: str, num_work_wires: int, eps: float
    ) -> Counts:
        q = N.bit_length()
        yield FramePhases.rep(num_wires=q), 2
        if method == "direct":
            yield from [(TotalBasis.rep(N=N), 1), (adjoint_rep(TotalBasis.rep(N=N)), 1)]
            yield LinearPhases.rep(num_wires=2 * q), 1
            return
        g = planning.beamsplitter_mode_wires(N, eps, method)
        ancillas = num_work_wires - 2 * (g - q) if method in planning.POLYLOG_FORMS else 0
        yield ModeSwap.rep(num_wires=q), 1
        yield from shears.counts(g, ancillas, N, "rotations", HERMITE[method], eps)

    def act(self, amplitudes: Tensor) -> Tensor:
        (theta, phi), N = self.data, self.hyperparameters["N"]
        check_total(N)
        size = 2 ** N.bit_length()
        first, second = np.divmod(np.arange(size**2), size)
        phases = phase_factor(outer(column(phi) - np.pi / 2, second))
        with unrecorded():
            basis = TotalBasis(wires=self.wires[: 2 * N.bit_length()], N=N)

        # Wires that N does not need are moved out of the way, to the rows.
        *batch, rows, total = amplitudes.shape
        spare = 2 ** (len(self.wires) // 2) // size
        x = move_axes(qp.math.reshape(amplitudes, (*batch, -1, size, spare, size)), -2, -3)
        x = basis.act(scaled(qp.math.reshape(x, (*batch, -1, size**2)), qp.math.conj(phases)))
        x = scaled(x, phase_factor(outer(column(theta), first - 2 * second)))
        x = scaled(basis.act_inversely(x), phases)
        x = move_axes(qp.math.reshape(x, (*x.shape[:-2], -1, spare, size, size)), -2, -3)
        return qp.math.reshape(x, (*x.shape[:-4], rows, total))

    def pow(self, z: Tensor) -> list[Any]:
        theta, phi = self.data
        return [self.with_parameters(theta * z, phi)]

    def __pow__(self, z: Tensor) -> Operator:
        return qp.pow(self, z, lazy=False)  # so that z can be trained


def _by_shears(
    theta: Tensor, a: Wires, b: Wires, N: int, method: str, work_wires: Wires, eps: float
) -> Circuit:
    """Yield whole swaps, and shears for the rest. Beyond pi/4 those would leave the grid."""
    padding = planning.beamsplitter_mode_wires(N, eps, method) - len(a)
    first, second = work_wires[:padding] + a, work_wires[padding : 2 * padding] + b
    ancillas = work_wires[2 * padding :]  # which the exact Hermite transform ignores
    order = theta * (4 / np.pi)
    even = nearest_multiple(order, 2)
    yield ModeSwap((even - nearest_multiple(even, 8)) / 2, a, b)
    t1, t2 = planning.shear_times(order - even)
    yield from shears.circuit(t1, t2, first, second, ancillas, N, "rotations", HERMITE[method], eps)
