"""Whatever ``np.fft.fft`` or ``torch.fft.fft`` accepts, as a tensor."""

import reprlib
from typing import Any

import numpy as np

from .._tensors import (
    Tensor,
    convert,
    dtype_name,
    interface_of,
    leader,
    library,
    shape_of,
    without_subclass,
)
from .memory import fits

_NUMBERS = (int, float, complex, np.number, np.bool_)
_READY = {np.dtype(name) for name in ("float32", "float64", "complex64", "complex128")}


def as_tensor(name: str, value: Any) -> Tensor:
    """Return numbers as a plain array or a framework's tensor, of single or double precision.

    A Python number stays as it is, and no derivative is cut.
    """
    if type(value) is float or (type(value) is np.ndarray and value.dtype in _READY):
        return value
    fits(name, _apparent_shape(value), "float64", copies=1)  # a view may have to be copied
    try:
        return _convert(value)
    except np.ma.MaskError as error:
        raise ValueError(
            f"{name} has a mask that hides {error} of its values, and every value is needed. "
            "Fill them first, as np.ma.filled does."
        ) from None
    except (TypeError, ValueError, OverflowError):
        raise TypeError(
            f"{name} must be a number or a rectangular array of numbers, got {reprlib.repr(value)}."
        ) from None


def _apparent_shape(value: Any) -> tuple[int, ...]:
    """Return the shape without reading the values. A sequence is judged by its first entry."""
    lengths: list[int] = []
    while isinstance(value, list | tuple) and value and len(lengths) < 64:  # it may hold itself
        lengths.append(len(value))
        value = value[0]
    shape = getattr(value, "shape", ())
    return (*lengths, *shape) if isinstance(shape, tuple) else tuple(lengths)


def _convert(value: Any) -> Tensor:
    if type(value) in (float, complex, bool) or (type(value) is int and abs(value) < 2**63):
        return value
    if isinstance(value, list | tuple):
        return _stack(value)
    if hasattr(value, "get_mask"):  # torch.masked, whose mask marks the values that are present
        _refuse_hidden(~value.get_mask())
        value = value.get_data()
    value = without_subclass(value)
    if interface_of(value) == "numpy":
        array = np.asanyarray(value)
        _refuse_hidden(getattr(array, "mask", False))
        value = np.asarray(array)[()] if isinstance(value, np.generic) else np.asarray(array)
    if isinstance(value, np.ndarray) and value.dtype == object:
        return _stack(value.tolist()) if value.ndim else _number(value.item())
    dtype = _working_dtype(value)
    if isinstance(value, np.ndarray) and not value.dtype.isnative:
        return value.astype(dtype)
    return convert(value, dtype, like=value)


def _refuse_hidden(mask: Tensor) -> None:
    if mask is not False and (hidden := int(mask.sum())):
        raise np.ma.MaskError(hidden)


def _stack(values: list | tuple) -> Tensor:
    """Join the entries of a sequence, any of which may be masked or belong to a framework."""
    if all(issubclass(kind, _NUMBERS) for kind in set(map(type, values))):
        array = np.array(values)
        if array.dtype != object:
            return _convert(array)
    entries = [_convert(entry) for entry in values]
    if len(set(map(shape_of, entries))) > 1:
        raise ValueError("ragged")
    like = leader(*entries)
    return library(like).stack([convert(entry, dtype_name(entry), like) for entry in entries])


def _number(value: Any) -> float | complex:
    """Return a fraction, a decimal, a huge integer or the like in double precision."""
    if isinstance(value, str | bytes):
        raise TypeError("text")
    number = complex(value)
    return number if number.imag or type(value) is complex else number.real


def _working_dtype(value: Tensor) -> str:
    """Half precision becomes single, which holds it exactly, and extended precision double."""
    name = dtype_name(value)
    if name.startswith(("int", "uint", "bool")):
        return name
    if name.startswith("complex"):
        return "complex64" if name in ("complex32", "complex64") else "complex128"
    if name.startswith(("float", "bfloat")):
        return "float64" if name in ("float64", "float96", "float128") else "float32"
    raise TypeError(name)
