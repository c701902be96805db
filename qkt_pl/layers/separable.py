"""The transform of an image, one axis at a time."""

from collections.abc import Sequence

import pennylane  # noqa: F401  whole, since another thread may be importing it
from pennylane.wires import Wires, WiresLike

from .. import _checks
from .._checks.images import layout
from .._tensors import Tensor
from ..operators import Circuit, Composite, registers
from ..transforms.fractional import FractionalQKT


class SeparableQKT(Composite):
    """Transform each axis of an image or a volume, with one trainable order for each.

    Args:
        orders: the orders, of the shape that ``shape`` returns, or a batch of those.
        wires: the wires of all axes in turn, as a row-major flattening lays them out.
        widths: how many wires each axis has. None means the fewest that hold ``sizes``, if those
            make up the wires, and otherwise equally many.
        sizes: the samples along each axis. The rest of its 2^width states are padding, which the
            transform leaves out. None means that there is no padding.

    Example:
        >>> op = SeparableQKT([0.5, 1.0], wires=range(5), sizes=[3, 7])
        >>> [(part.wires.tolist(), part.hyperparameters["N"]) for part in op.decomposition()]
        [([0, 1], 2), ([2, 3, 4], 6)]
    """

    is_evolution = True
    num_params = 1
    ndim_params = (1,)

    def __init__(
        self,
        orders: Tensor,
        wires: WiresLike,
        widths: Sequence[int] | None = None,
        *,
        sizes: Sequence[int] | None = None,
    ) -> None:
        wires = registers.register("wires", wires)
        if widths is None and sizes is None:
            axes = _checks.signal("orders", orders).shape[-1]
            widths = [max(1, len(wires) // axes)] * axes
        widths, checked = layout(wires, widths, sizes)
        orders = _checks.parameter("orders", orders, self.shape(len(widths)))
        # Stored operations may lack the sizes, and must equal those that are built without them.
        padding = {} if sizes is None else {"sizes": checked}
        super().__init__(orders, wires=wires, widths=widths, **padding)

    @staticmethod
    def circuit(
        orders: Tensor, wires: Wires, widths: tuple[int, ...], sizes: tuple[int, ...] | None = None
    ) -> Circuit:
        for axis, width in enumerate(widths):
            N = (sizes[axis] if sizes else 2**width) - 1
            order = orders[..., axis] if N else 0 * orders[..., axis]  # K is 1 on a single point
            yield FractionalQKT(order, wires[:width], max(N, 1))
            wires = wires[width:]

    @staticmethod
    def shape(num_axes: int) -> tuple[int, ...]:
        """Return the shape of the orders."""
        return (num_axes,)
