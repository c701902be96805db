"""Reading a value that may be traced, without ``qp.math.is_abstract``.

That function calls ``jax.core.is_concrete``, which newer JAX lacks, and it takes the tensors of
``torch.vmap`` for concrete ones. Trying to read the value works in every version.
"""

import sys
from typing import Any

from .._tensors import interface_of


def truth(value: Any) -> bool | None:
    """Return a scalar as a bool, or None if it is traced and has no value yet."""
    try:
        return bool(value)
    except (RuntimeError, TypeError):  # torch raises the first, and JAX the second
        return None


def is_jax_tracer(value: Any) -> bool:
    """Whether JAX is tracing a value, for any of its transformations."""
    return interface_of(value) == "jax" and isinstance(value, sys.modules["jax"].core.Tracer)
