"""The matrix-free transform for autograd. Imported only when one of its tensors arrives."""

from autograd.extend import defjvp, defvjp, primitive

from . import kernel
from .derivatives import order_cotangent, order_tangent

transform = primitive(kernel.transform)
defvjp(
    transform,
    lambda _y, _x, order: lambda cotangent: transform(cotangent + 0j, order),
    lambda y, _x, order: lambda cotangent: order_cotangent(y, cotangent, order),
)
defjvp(
    transform,
    lambda tangent, _y, _x, order: transform(tangent + 0j, order),
    lambda tangent, y, _x, _order: order_tangent(y, tangent),
)
