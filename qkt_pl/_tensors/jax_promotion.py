"""JAX can be set to refuse broadcasting and mixed dtypes. That is meant for the caller's code."""

import sys
from collections.abc import Callable
from typing import Any


def is_promotion_restricted() -> bool:
    """Whether JAX is loaded, and set to other rules than its default ones."""
    jax: Any = sys.modules.get("jax")
    if not hasattr(jax, "numpy"):  # another thread may be halfway through importing it
        return False
    ranks, dtypes = jax.config.jax_numpy_rank_promotion, jax.config.jax_numpy_dtype_promotion
    return ranks != "allow" or dtypes != "standard"


def with_standard_promotion(function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Any:
    """Call a function under JAX's default rules, in this thread alone."""
    jax = sys.modules["jax"]
    with jax.numpy_rank_promotion("allow"), jax.numpy_dtype_promotion("standard"):
        return function(*args, **kwargs)
