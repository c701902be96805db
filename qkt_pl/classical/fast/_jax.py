"""The matrix-free transform for JAX. Imported only when a JAX array arrives.

It is a primitive, since ``custom_vjp`` and ``custom_jvp`` each give a callback only one mode.
"""

import jax
import jax.extend
import numpy as np
from jax.interpreters import ad, batching, mlir

from ..._tensors import Tensor
from ..._tensors.jax_promotion import with_standard_promotion
from . import kernel
from .derivatives import order_tangent

_primitive = jax.extend.core.Primitive("kravchuk_transform")
transform = _primitive.bind


def _on_host(x: Tensor, order: Tensor) -> np.ndarray:
    return kernel.transform(np.asarray(x), np.asarray(order))


def _callback(x: Tensor, order: Tensor) -> Tensor:
    return jax.pure_callback(_on_host, jax.ShapeDtypeStruct(x.shape, x.dtype), x, order)


def _transpose(cotangent: Tensor, _x: Tensor, order: Tensor) -> tuple[Tensor, None]:
    return transform(ad.instantiate_zeros(cotangent), order), None


def _batch(inputs: tuple[Tensor, Tensor], axes: tuple[int | None, ...]) -> tuple[Tensor, int]:
    pairs = list(zip(inputs, axes, strict=True))
    size = next(value.shape[axis] for value, axis in pairs if axis is not None)
    batched = (
        jax.lax.broadcast(value, [size]) if axis is None else jax.numpy.moveaxis(value, axis, 0)
        for value, axis in pairs
    )
    return transform(*batched), 0


_primitive.def_impl(lambda x, order: jax.numpy.asarray(_on_host(x, order)))
_primitive.def_abstract_eval(lambda x, _order: x)
mlir.register_lowering(_primitive, mlir.lower_fun(_callback, multiple_results=False))
ad.defjvp2(
    _primitive,
    lambda tangent, _y, _x, order: transform(tangent, order),
    lambda tangent, y, _x, _order: with_standard_promotion(order_tangent, y, tangent),
)
ad.primitive_transposes[_primitive] = _transpose
batching.primitive_batchers[_primitive] = _batch
