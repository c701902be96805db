"""A signal or an image, loaded as amplitudes and transformed."""

import math
from collections.abc import Sequence

import pennylane as qp
from pennylane.wires import Wires, WiresLike

from .. import _checks
from .._checks.images import layout
from .._tensors import Tensor, move_axes, pad
from ..operators import registers
from ..transforms.fractional import FractionalQKT
from .separable import SeparableQKT  # where stored operations look for it too


class KravchukEmbedding:
    """Load a signal or an image as amplitudes, padded with zeros and normalised, and transform it.

    Pass ``sizes`` for an image, or for a signal that is shorter than the register. The result is
    then ``kravchuk_transform`` along each axis of your input. Without ``sizes``, a 2-D input is a
    batch of signals, and the zeros of the padding count as points of the signal.

    Calling this queues ``StatePrep`` and a transform. It is no operator itself, because simulators
    load a state directly only if ``StatePrep`` is the first operator that they see. To invert it,
    write ``qp.adjoint(KravchukEmbedding)(features, ...)``.

    Args:
        features: up to 2^q real or complex samples, or a batch of such signals. With ``sizes``, an
            array of that shape, flattened or not, or a batch of those.
        order: the trainable order, or a batch of them. With ``sizes``, one order for all axes, or
            the orders of ``SeparableQKT``. ``KravchukEmbedding.shape`` gives their shape.
        wires: the q wires, top bit first. With ``sizes`` they are divided as in ``SeparableQKT``.
        N: the last grid point. None means 2^q - 1. Leave it out if you pass ``sizes``.
        sizes: the samples along each axis.

    Example:
        >>> @qp.qnode(qp.device("default.qubit"))
        ... def circuit(signal, **options):
        ...     KravchukEmbedding(signal, order=2, wires=[0, 1], **options)
        ...     return qp.probs()
        >>> circuit([3, 4, 0]).round(2)
        array([0.  , 0.  , 0.64, 0.36])
        >>> circuit([3, 4, 0], sizes=[3]).round(2)
        array([0.  , 0.64, 0.36, 0.  ])
    """

    def __init__(
        self,
        features: Tensor,
        order: Tensor,
        wires: WiresLike,
        N: int | None = None,
        *,
        sizes: Sequence[int] | None = None,
    ) -> None:
        features, wires = _checks.signal("features", features), registers.register("wires", wires)
        if sizes is None:
            _embed_signal(features, order, wires, registers.grid_size(N, wires))
        elif N is None:
            _embed_image(features, order, wires, *layout(wires, None, sizes))
        else:
            raise ValueError(f"N={N} and sizes={sizes} both set the grid. Pass just one of them.")

    @staticmethod
    def shape(num_axes: int | None = None) -> tuple[int, ...]:
        """Return the shape of one order, or of an order for each axis of ``sizes``."""
        return () if num_axes is None else SeparableQKT.shape(num_axes)


def _embed_signal(features: Tensor, order: Tensor, wires: Wires, N: int) -> None:
    if features.ndim > 2 or features.shape[-1] > N + 1:
        raise ValueError(
            f"features must be one signal or a batch, each of at most N + 1 = {N + 1} samples, "
            f"got shape {tuple(features.shape)}. Shorten them or add wires. Without sizes a 2-D "
            "input is a batch, and the default N includes the padding: pass sizes for an image."
        )
    order = _checks.parameter("order", order)
    _checks.same_batch(features=features[..., 0], order=order)
    _load(pad(_checks.normalised("features", features), 2 ** len(wires)), wires)
    FractionalQKT(order, wires, N)


def _embed_image(
    features: Tensor, order: Tensor, wires: Wires, widths: tuple[int, ...], sizes: tuple[int, ...]
) -> None:
    shape, count = tuple(features.shape), math.prod(sizes)
    if sizes not in (shape, shape[1:]) and (count,) not in (shape, shape[1:]):
        raise ValueError(
            f"features must have the shape sizes={sizes} or ({count},), or one batch axis before "
            f"that, got shape {shape}. Pass the sizes of the unpadded image."
        )
    batch = () if shape in (sizes, (count,)) else shape[:1]
    order = _checks.real("order", order)
    orders = order if qp.math.ndim(order) else qp.math.stack([order] * len(sizes))
    orders = _checks.parameter("order", orders, SeparableQKT.shape(len(sizes)))
    flat = _checks.normalised("features", qp.math.reshape(features, (*batch, count)))
    _checks.same_batch(features=flat[..., 0], order=orders[..., 0])
    image = qp.math.reshape(flat, (*batch, *sizes))
    for width in widths:  # each axis comes last in its turn, and in the end all are back in place
        image = pad(move_axes(image, len(batch), -1), 2**width)
    _load(qp.math.reshape(image, (*batch, 2 ** len(wires))), wires)
    SeparableQKT(orders, wires, widths, sizes=sizes)


def _load(amplitudes: Tensor, wires: Wires) -> None:
    qp.StatePrep(amplitudes + 0j, wires)  # the device's own cast would make autograd warn
