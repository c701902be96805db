"""The dtype of a tensor, and its conversion to another dtype, framework or device."""

import functools
import sys
from typing import Any

import numpy as np

from .catalyst_constants import inlined
from .constants import detached, plain
from .frameworks import (
    NUMPY_TYPES,
    Tensor,
    interface_of,
    is_compiling,
    library,
)

COMPLEX = {
    "float32": "complex64",
    "float64": "complex128",
    "complex64": "complex64",
    "complex128": "complex128",
}
_APPLE = "mps"


def dtype_name(value: Tensor) -> str:
    """Return a name such as ``"float32"``, for Python numbers too."""
    return _name((value if hasattr(value, "dtype") else np.asarray(detached(value))).dtype)


@functools.cache  # NumPy builds the name anew each time
def _name(dtype: Any) -> str:
    return getattr(dtype, "name", None) or str(dtype).removeprefix("torch.")


def convert(value: Tensor, dtype: str, like: Tensor) -> Tensor:
    """Return ``value`` with the given dtype, in the framework and on the device of ``like``."""
    if type(value) is np.ndarray and type(like) in NUMPY_TYPES:
        return np.asarray(value, dtype)
    interface = interface_of(like)
    is_ready = type(value) is type(like) and hasattr(value, "dtype") and _name(value.dtype) == dtype
    if is_ready and (interface != "torch" or value.device == like.device):
        return value
    if interface == "torch":
        return _to_torch(value, dtype, like.device)
    if interface != "jax":
        return _cast(value, dtype)
    dtype = _name(sys.modules["jax"].dtypes.canonicalize_dtype(dtype))  # doubles may be disabled
    value = _cast(value, dtype)
    if isinstance(value, np.ndarray) and value.ndim and is_compiling():
        return inlined(value)
    return library(like).asarray(value)


def _to_torch(value: Tensor, dtype: str, device: Any) -> Tensor:
    """Apple's GPUs lack double precision, so for them it stays on the CPU."""
    torch, is_double = sys.modules["torch"], dtype in ("float64", "complex128")
    device = "cpu" if is_double and device.type == _APPLE else device
    if interface_of(value) != "torch":
        array = np.asarray(value, dtype, order="C")
        return torch.as_tensor(array if array.flags.writeable else array.copy(), device=device)
    value = value.cpu() if is_double and value.device.type == _APPLE else value
    return value.to(getattr(torch, dtype)).to(device)


def _cast(value: Tensor, dtype: str) -> Tensor:
    if interface_of(value) == "numpy":
        return np.asarray(value, dtype)
    if interface_of(value) == "torch":
        return _to_torch(value, dtype, value.device)
    if dtype.startswith("complex") and dtype_name(value).startswith("float"):
        value = value + 0j  # autograd warns when it differentiates a cast to complex
    return value if dtype_name(value) == dtype else library(value).array(value, dtype=dtype)


def double(value: Tensor) -> Tensor:
    """Return a real tensor in double precision, where its framework has that enabled.

    Angles are large multiples of a parameter, so single precision would lose their last digits.
    """
    if isinstance(value, float):
        return np.float64(value)
    value = convert(plain(value), "float64", like=value)
    return value if hasattr(value, "ndim") else np.float64(1) * value  # a traced Python float
