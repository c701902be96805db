"""What every public function of arrays does on the way in and on the way out."""

import functools
from collections.abc import Callable
from typing import ParamSpec

import numpy as np

from . import Tensor, interface_of
from .jax_promotion import is_promotion_restricted, with_standard_promotion
from .torch_compile import uncompiled

Arguments = ParamSpec("Arguments")


def array_function(function: Callable[Arguments, Tensor]) -> Callable[Arguments, Tensor]:
    """Shield a function from ``torch.compile`` and JAX's settings, and return C order."""

    @functools.wraps(function)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Tensor:
        if is_promotion_restricted():
            return with_standard_promotion(call, *args, **kwargs)
        return contiguous(function(*args, **kwargs))

    return uncompiled(call)


def contiguous(x: Tensor) -> Tensor:
    """Return a tensor in C order, which ``view`` needs. JAX's arrays have no other."""
    if isinstance(x, np.ndarray):
        return x if x.flags.c_contiguous else x.copy(order="C")
    return x.contiguous() if interface_of(x) == "torch" else x


def by_rows(symmetric: Tensor) -> Tensor:
    """Return symmetric matrices as they lie in memory, which spares ``contiguous`` a copy."""
    is_by_columns = type(symmetric) is np.ndarray and symmetric.strides[-2] < symmetric.strides[-1]
    return symmetric.swapaxes(-1, -2) if is_by_columns else symmetric
