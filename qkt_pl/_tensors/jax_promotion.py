"""JAX can be set to refuse broadcasting and mixed dtypes. That is meant for the caller's code."""

import functools
import sys
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def with_standard_promotion(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Run a function under JAX's default rules for ranks and dtypes, in this thread alone."""

    @functools.wraps(function)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        jax: Any = sys.modules.get("jax")
        if not hasattr(jax, "numpy") or _is_standard(jax):  # it may be absent, or half imported
            return function(*args, **kwargs)
        with jax.numpy_rank_promotion("allow"), jax.numpy_dtype_promotion("standard"):
            return function(*args, **kwargs)

    return call


def _is_standard(jax: Any) -> bool:
    ranks, dtypes = jax.config.jax_numpy_rank_promotion, jax.config.jax_numpy_dtype_promotion
    return ranks == "allow" and dtypes == "standard"
