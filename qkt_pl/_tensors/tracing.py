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
    if interface == "autograd":
        return getattr(value, "requires_grad", True)
    return _has_derivative(value) if interface == "torch" else is_jax_tracer(value)


def is_plain_backprop(parameter: Any, signal: Any) -> bool:
    """Whether torch records a parameter's gradient, with no tangent and outside ``torch.func``."""
    torch = sys.modules["torch"]
    is_recorded = parameter.requires_grad and torch.is_grad_enabled()
    if not is_recorded or torch._C._functorch.peek_interpreter_stack() is not None:
        return False
    unpack = torch.autograd.forward_ad.unpack_dual
    return unpack(parameter).tangent is None and unpack(signal).tangent is None


def _has_derivative(tensor: Any) -> bool:
    """Ask a torch tensor under each transform of ``torch.func`` in turn, from the innermost."""
    torch = sys.modules["torch"]
    functorch, unpack = torch._C._functorch, torch.autograd.forward_ad.unpack_dual
    has_tangent = not functorch.is_batchedtensor(tensor) and unpack(tensor).tangent is not None
    if tensor.requires_grad or has_tangent:
        return True
    if functorch.peek_interpreter_stack() is None:
        return False
    transform = torch._functorch.pyfunctorch.retrieve_current_functorch_interpreter()
    is_wrapped = functorch.maybe_get_level(tensor) == transform.level()
    with transform.lower():
        return _has_derivative(functorch.get_unwrapped(tensor) if is_wrapped else tensor)
