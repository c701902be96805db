"""The fractional Kravchuk transform as a one-parameter operation."""

from typing import Any

import numpy as np
import pennylane  # noqa: F401  whole, since another thread may be importing it
from pennylane.wires import Wires, WiresLike

from .. import _checks
from .._tensors import Tensor, outer
from ..blocks.index_phases import quanta
from ..classical.functions import couplings
from ..operators import Circuit, Counts, TimeEvolution, registers
from . import direct, via_qkt
from .planning import method_options


class FractionalQKT(TimeEvolution):
    r"""The Kravchuk transform of any real order, with its global phase.

    .. math:: K(a) = \sum_{n=0}^N e^{-i n a \pi/2} |\phi_n\rangle\langle\phi_n|

    Here :math:`\phi_n` is row n of ``kravchuk_functions``. Order 1 is the Kravchuk transform, order
    2 reverses the points 0..N, order 4 does nothing, and orders add.

    Args:
        order: the trainable order a, or a batch of them.
        wires: the q wires of the signal, top bit first.
        N: the last grid point. None means 2^q - 1.
        method: how the transform is built from gates. ``"direct"`` is exact, needs no work wires
            and leaves the states above N alone. Only this method has a generator and eigenvalues.
            ``"oscillator"`` is the circuit of ``QKT``. ``"polylog"`` is that circuit with the
            paper's scaling, for very large N. ``"fault-tolerant"`` is the same with far fewer T
            gates, and no simulator can hold its wires. Those three take no input above N.
        work_wires: wires that start at zero, as many as ``num_work_wires`` says. The direct method
            needs none.
        eps: the largest error allowed in the other methods, in operator norm.

    Example:
        >>> import pennylane as qp
        >>> @qp.qnode(qp.device("lightning.qubit"))
        ... def circuit(order):
        ...     FractionalQKT(order, wires=[0, 1])
        ...     return qp.expval(qp.Z(0))
        >>> round(float(qp.grad(circuit)(qp.numpy.array(1.0))), 4)
        -2.3562
    """

    cancelling = direct.CONSTANT_STEPS

    def __init__(
        self,
        order: Tensor,
        wires: WiresLike,
        N: int | None = None,
        *,
        method: str = "direct",
        work_wires: WiresLike | None = None,
        eps: float = 1e-6,
    ) -> None:
        order, wires = _checks.parameter("order", order), registers.register("wires", wires)
        N = registers.grid_size(N, wires)
        options = method_options(wires, N, method, work_wires, eps)
        self.num_wires = len(wires) + len(options["work_wires"])
        super().__init__(order, wires=wires, N=N, **options)

    @staticmethod
    def circuit(
        order: Tensor, wires: Wires, N: int, method: str, work_wires: Wires, eps: float
    ) -> Circuit:
        if method == "direct":
            yield from direct.circuit(order, wires, N)
        else:
            yield from via_qkt.circuit(order, wires, N, method, work_wires, eps)

    @staticmethod
    def counts(
        shortcut: int | None, num_wires: int, N: int, method: str, num_work_wires: int, eps: float
    ) -> Counts:
        if method == "direct":
            yield from direct.counts(shortcut, num_wires, N)
        else:
            yield from via_qkt.counts(N, method, num_work_wires, eps)

    @property
    def resource_params(self) -> dict[str, Any]:
        shortcut = direct.shortcut(self.data[0], len(self.wires), self._N)
        return super().resource_params | {"shortcut": shortcut if self.has_matrix else None}

    def controlled_steps(self) -> Circuit:
        # The shortcut of an odd order has one basis change, with no inverse to cancel against.
        if self.resource_params["shortcut"] in (1, 3):
            yield from direct.any_order(self.data[0], self.wires, self._N)
        else:
            yield from super().controlled_steps()

    @classmethod
    def controlled_parts(cls, **resource_params: Any) -> dict[Any, int]:
        if resource_params["shortcut"] in (1, 3):
            resource_params["shortcut"] = None
        return super().controlled_parts(**resource_params)

    @classmethod
    def device_form(cls, params: dict[str, Any], is_controlled: bool) -> Any:
        """Return what to count: a device's circuit, also where only simulators are given one."""
        general = params["shortcut"] is None or (is_controlled and params["shortcut"] % 2)
        fewest = params["method"] == "direct" and params["num_wires"] == params["N"].bit_length()
        return direct.DeviceForm.rep(N=params["N"]) if general and fewest else cls.rep(**params)

    @property
    def _N(self) -> int:
        return self.hyperparameters["N"]

    def act(self, amplitudes: Tensor) -> Tensor:
        return direct.apply(amplitudes, self.data[0], self._N)

    def generator_matrix(self) -> np.ndarray:
        N = self._N
        half = np.diag(couplings(N), 1) - N / 4 * np.eye(N + 1)
        return np.pad(np.pi / 2 * (half + half.T), (0, 2 ** len(self.wires) - N - 1))

    def frequencies(self) -> tuple[float, ...]:
        return tuple(n * np.pi / 2 for n in range(1, self._N + 1))

    def diagonalization(self) -> Circuit:
        yield from direct.diagonalization(self.wires, self._N)

    def eigenphases(self) -> Tensor:
        return outer(direct.time_of(self.data[0]), -quanta(self._N, len(self.wires)))
