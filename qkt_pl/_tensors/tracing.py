"""Whether a value is traced or differentiated, which ``qp.math`` does not always see.

Its ``is_abstract`` takes the tensors of ``torch.vmap`` for concrete ones, and its ``requires_grad``
misses those that carry a tangent of torch's forward mode.
"""

import sys
from typing import Any

from . import interface_of


def truth(value: Any) -> bool | None:
    """Return a scalar as a bool, or None if it is traced and has no value yet."""
    try:
        return bool(value)
    except (RuntimeError, TypeError):  # torch raises the first, and JAX the second
        return None


def is_jax_tracer(value: Any) -> bool:
    """Whether JAX is tracing a value, for any of its transformations."""
    return interface_of(value) == "jax" and isinstance(value, sys.modules["jax"].core.Tracer)


def is_trainable(value: Any) -> bool:
    """Whether a derivative in a value may be asked for, in any framework and either mode."""
    interface = interface_of(value)
    if interface == "torch":
        dual = sys.modules["torch"].autograd.forward_ad.unpack_dual(value)
        return value.requires_grad or dual.tangent is not None
    return (
        getattr(value, "requires_grad", True) if interface == "autograd" else is_jax_tracer(value)
    )
