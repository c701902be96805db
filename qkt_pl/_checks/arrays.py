"""Checks of parameters, signals and their axes, in any framework."""

import math
import numbers
import reprlib
from collections.abc import Iterable
from typing import Any

import numpy as np

from .._tensors import Tensor, convert, detached, dtype_name, interface_of, library, plain, shape_of
from .._tensors.tracing import is_trainable, truth
from .conversion import as_tensor
from .memory import fits


def holds(condition: Tensor) -> bool:
    """Whether a condition is true everywhere. One that is being traced cannot be checked."""
    return truth(condition.all() if getattr(condition, "ndim", 0) else condition) is not False


def _show(value: Tensor) -> str:
    try:
        return reprlib.repr(to_numpy(value).tolist())
    except (RuntimeError, TypeError, ValueError):  # a traced value has no numbers to show
        return repr(value)


def to_numpy(value: Tensor) -> np.ndarray:
    """Return the numbers of any tensor, without its derivative."""
    if interface_of(value) == "torch":
        return value.numpy(force=True)
    return np.asarray(detached(value) if is_trainable(value) else value)  # jit traces any detaching


def finite(name: str, value: Any) -> Tensor:
    """Return finite numbers as a tensor. A Python number stays as it is."""
    return _finite(name, as_tensor(name, value))


def _finite(name: str, value: Tensor) -> Tensor:
    if not _is_finite(detached(value)):
        raise ValueError(f"{name} must be finite, got {_show(value)}. Remove NaN and infinity.")
    return value


def _is_finite(value: Tensor) -> bool:
    """A finite sum answers soonest. Any other may have overflowed, so then each entry is asked."""
    if isinstance(value, (np.ndarray, np.generic)):
        is_large = value.size > 4096 and value.dtype.kind in "fc" and value.flags.c_contiguous
        if is_large and np.isfinite(np.vdot(value, value)):  # type: ignore[arg-type]
            return True
        return bool(np.count_nonzero(np.isfinite(value)) == value.size)
    if dtype_name(value) == "bool":  # which JAX may be set not to multiply
        return True
    total = value.sum() if getattr(value, "ndim", 0) else value
    return holds(total * 0 == 0) or holds(value * 0 == 0)  # quicker than torch's isfinite


def real(name: str, value: Any) -> Tensor:
    """Return finite real numbers of any shape."""
    if isinstance(value, float) and math.isfinite(value):
        return value
    given, value = value, as_tensor(name, value)
    fits(name, shape_of(value), "float64")
    _finite(name, value)
    if dtype_name(value).startswith("complex"):
        raise TypeError(f"{name} must be real, got {_show(value)}. Pass its real part.")
    if _rounds(given if isinstance(given, int) else value):
        raise ValueError(
            f"{name} must be exact as a float, got {reprlib.repr(given)}. Pass a smaller number."
        )
    unsigned = dtype_name(value).startswith(("uint", "bool"))  # an adjoint could not negate these
    return convert(value, "float64", like=value) if unsigned else value


def _rounds(value: Tensor) -> bool:
    """Whether there is an integer that double precision does not hold."""
    if isinstance(value, int):
        return float(value) != value
    if not isinstance(value, np.ndarray | np.generic) or value.dtype.kind not in "iu":
        return False
    integers: Any = np.asarray(value)
    is_large = (integers > 2**53) | (integers < -(2**53))
    return any(float(n) != n for n in integers[is_large].tolist())


def parameter(name: str, value: Any, shape: tuple[int, ...] = ()) -> Tensor:
    """Return a real gate parameter of the given shape, with at most one batch axis before it."""
    if type(value) is object:  # JAX rebuilds operators around placeholders to read their structure
        return value
    value = real(name, value)
    actual = shape_of(value)
    if shape not in (actual, actual[1:]) or 0 in actual:
        raise ValueError(
            f"{name} must have shape {shape}, or one batch axis before that, got shape {actual}."
        )
    return value


def same_batch(**values: Tensor) -> None:
    """Refuse scalar parameters whose batch sizes differ."""
    sizes = {name: value.shape[0] for name, value in values.items() if getattr(value, "ndim", 0)}
    if len(set(sizes.values())) > 1:
        raise ValueError(f"Batched parameters must have one batch size, got {sizes}.")


def unread(name: str, value: Any) -> Tensor:
    """Return parameters as a tensor, so that its size can be checked before ``real`` reads it."""
    tensor = as_tensor(name, value)
    return value if type(value) is int else tensor  # a huge one has been rounded


def array(name: str, value: Any) -> Tensor:
    """Return an array with at least one axis, unread. It may be a view too large to read."""
    value = as_tensor(name, value)
    if not getattr(value, "ndim", 0):
        raise _no_sample(name, ())
    return value


def distinct_axes(name: str, value: Any, shape: tuple[int, ...]) -> tuple[int, ...]:
    """Return one axis of an array, or a sequence of distinct ones, in the order given.

    They are counted from the end, as negative numbers, since broadcasting may add axes in front.
    """
    ndim, shape = len(shape), tuple(shape)
    if type(value) is int and -ndim <= value < ndim:
        return (value % ndim - ndim,)
    several = isinstance(value, list | tuple | range) or np.ndim(value) == 1
    given = list(value) if several else [value]
    for axis in given:
        if isinstance(axis, bool) or not isinstance(axis, numbers.Integral):
            raise TypeError(f"{name} must be an integer or a tuple of integers, got {value!r}.")
        if not -ndim <= int(axis) < ndim:
            raise ValueError(
                f"{name} must be below {ndim} and at least {-ndim} for an array of shape {shape}, "
                f"got {value}."
            )
    axes = tuple(int(axis) % ndim - ndim for axis in given)
    if not axes:
        raise ValueError(f"{name} must hold at least one axis, got {value}.")
    if len(set(axes)) < len(axes):
        raise ValueError(f"{name} repeats an axis of shape {shape}, in {value}. List each once.")
    return axes


def sampled_axes(name: str, value: Tensor, axes: Iterable[int]) -> tuple[int, ...]:
    """Return the lengths of axes that must not be empty. The others are a batch, which may be."""
    lengths = tuple([value.shape[axis] for axis in axes])
    if 0 in lengths:
        raise _no_sample(name, shape_of(value))
    return lengths


def _no_sample(name: str, shape: tuple[int, ...]) -> ValueError:
    return ValueError(f"{name} must be an array with at least one sample, got shape {shape}.")


def signal(name: str, value: Any) -> Tensor:
    """Return a finite array that has at least one axis and one sample."""
    value = array(name, value)
    fits(name, sampled_axes(name, value, range(value.ndim)), "complex128")
    return _finite(name, value)


def normalised(name: str, value: Tensor) -> Tensor:
    """Return signals along the last axis, scaled to unit norm in floating point."""
    value, xp = plain(value), library(plain(value))
    if not dtype_name(value).startswith(("float", "complex")):
        value = convert(value, "float64", like=value)
    # Dividing by the peak first keeps the squares from overflowing or underflowing.
    size = abs(detached(value))
    peak = library(size).amax(size, axis=-1)[..., None]
    if not holds(peak > 0):
        raise ValueError(f"{name} holds an all-zero signal, which is no state. Drop that signal.")
    value = value / peak
    return value / xp.sqrt(xp.sum(xp.real(value * xp.conj(value)), axis=-1))[..., None]


def vector(name: str, value: Any) -> np.ndarray:
    """Return one signal as a NumPy vector."""
    value = to_numpy(signal(name, value))
    if value.ndim != 1:
        raise ValueError(f"{name} must have one axis, got shape {value.shape}. Pass one signal.")
    return value
