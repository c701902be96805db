"""A trainable filter in a fractional domain."""

import pennylane  # noqa: F401  whole, since another thread may be importing it
from pennylane.wires import Wires, WiresLike

from .. import _checks
from .._tensors import Tensor, double, pad
from ..operators import Circuit, Composite, check_dense, registers
from ..operators.matrix_gates import diagonal_gates
from ..transforms.fractional import FractionalQKT


class KravchukFilter(Composite):
    r"""Transform a signal, give each point a trainable phase, and transform back.

    .. math:: K(-a)\, \mathrm{diag}(e^{i\theta})\, K(a)

    Args:
        order: the trainable order a of the transform.
        phases: one trainable phase for each grid point. ``shape`` returns both shapes.
        wires: at most 12 wires, top bit first.
        N: the last grid point. None means the largest that fits.

    Example:
        >>> KravchukFilter.shape(3)
        ((), (8,))
        >>> [op.name for op in KravchukFilter(0.5, [0, 1, 2, 3], [0, 1]).decomposition()]
        ['FractionalQKT', 'DiagonalQubitUnitary', 'FractionalQKT']
    """

    num_params = 2
    ndim_params = (0, 1)
    cancelling = (FractionalQKT,)
    is_evolution = True

    def __init__(
        self, order: Tensor, phases: Tensor, wires: WiresLike, N: int | None = None
    ) -> None:
        wires = registers.register("wires", wires)
        N = registers.grid_size(N, wires)
        remedy = "Put smaller diagonal gates between two FractionalQKT instead."
        check_dense(
            len(wires), "the diagonal of KravchukFilter, which simulators make dense", remedy
        )
        order = _checks.parameter("order", order)
        phases = _checks.parameter("phases", phases, self.shape(len(wires), N)[1])
        super().__init__(order, phases, wires=wires, N=N)

    @staticmethod
    def circuit(order: Tensor, phases: Tensor, wires: Wires, N: int) -> Circuit:
        yield FractionalQKT(order, wires, N)
        yield from diagonal_gates(pad(double(phases), 2 ** len(wires)), wires)
        yield FractionalQKT(-order, wires, N)

    @staticmethod
    def shape(num_wires: int, N: int | None = None) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """Return the shapes of the order and of the phases."""
        return (), (2**num_wires if N is None else N + 1,)
