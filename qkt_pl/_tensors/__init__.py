"""Helpers for the tensors of NumPy, autograd, torch and JAX alike.

They do the work of ``qp.math``, which would load PennyLane and takes longer than a small transform.
A framework is looked up among the loaded modules, where it must be once one of its tensors arrives.
"""

import functools
import itertools
import sys
from typing import Any

import numpy as np

from .catalyst_constants import inlined

Tensor = Any
Axes = int | tuple[int, ...] | range

COMPLEX = {
    "float32": "complex64",
    "float64": "complex128",
    "complex64": "complex64",
    "complex128": "complex128",
}
_APPLE = "mps"
_NUMBERS = (int, float, complex)
_NUMPY = {np.ndarray, np.float64, float}  # the commonest types, for which shortcuts pay
_INTERFACES = {"torch": "torch", "jax": "jax", "jaxlib": "jax"}
_INTERFACES |= {"autograd": "autograd", "pennylane": "autograd"}
_TENSORS = {("torch", "Tensor"), ("jax", "Tracer"), ("autograd", "Box"), ("pennylane", "tensor")}
_RANKS = {"numpy": 0, "autograd": 1, "torch": 2, "jax": 2}
_LIBRARIES = {"torch": "torch", "jax": "jax.numpy", "autograd": "autograd.numpy"}
_seen: dict[type, str] = {}


def interface_of(value: Tensor) -> str:
    """Return the name of a value's framework. Whatever belongs to no other is NumPy's."""
    if (kind := type(value)) not in _seen:
        tensors = [base for base in kind.__mro__ if (_package(base), base.__name__) in _TENSORS]
        _seen[kind] = _INTERFACES.get(_package(tensors[0] if tensors else kind), "numpy")
    return _seen[kind]


def _package(kind: type) -> str:
    return kind.__module__.partition(".")[0]


def without_subclass(value: Tensor) -> Tensor:
    """Return a tensor of another package's subclass as its framework's own, with its derivative.

    PennyLane tells the framework by the package of a class, and would take it for NumPy.
    """
    interface = interface_of(value)
    if interface == "numpy" or _package(type(value)) in _INTERFACES:
        return value
    if interface == "torch":
        return value.as_subclass(sys.modules["torch"].Tensor)
    return value.view(library(value).tensor) if isinstance(value, np.ndarray) else value


def library(value: Tensor) -> Any:
    """Return the module whose functions, such as ``exp`` and ``stack``, take this value."""
    if (interface := interface_of(value)) == "numpy":
        return np
    is_marked = interface == "autograd" and isinstance(value, np.ndarray)  # with requires_grad
    return sys.modules["pennylane.numpy" if is_marked else _LIBRARIES[interface]]


def shape_of(value: Tensor) -> tuple[int, ...]:
    """Return the shape, for Python numbers too."""
    if isinstance(value, _NUMBERS):
        return ()
    return tuple(value.shape if hasattr(value, "shape") else np.shape(detached(value)))


def broadcast(*shapes: tuple[int, ...]) -> tuple[int, ...]:
    """Do as ``np.broadcast_shapes``, which is slow and takes no shape too large for an array."""
    lengths = []
    for column in itertools.zip_longest(*map(reversed, shapes), fillvalue=1):
        length, *others = set(column) - {1} or {1}
        if others:
            raise ValueError(f"The shapes {shapes} do not broadcast.")
        lengths.append(length)
    return tuple(reversed(lengths))


def dtype_name(value: Tensor) -> str:
    """Return a name such as ``"float32"``, for Python numbers too."""
    return _name((value if hasattr(value, "dtype") else np.asarray(detached(value))).dtype)


@functools.cache  # NumPy builds the name anew each time
def _name(dtype: Any) -> str:
    return getattr(dtype, "name", None) or str(dtype).removeprefix("torch.")


def convert(value: Tensor, dtype: str, like: Tensor) -> Tensor:
    """Return ``value`` with the given dtype, in the framework and on the device of ``like``."""
    if type(value) is np.ndarray and type(like) in _NUMPY:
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


def detached(value: Tensor) -> Tensor:
    """Return a value as a constant for differentiation."""
    interface = interface_of(value)
    if interface == "numpy":
        return value
    if interface == "autograd":
        return np.asarray(sys.modules["autograd.tracer"].getval(value))
    if interface == "torch":
        return value.detach()
    return library(value).asarray(sys.modules["jax"].lax.stop_gradient(value))  # maybe a float


def plain(value: Tensor) -> Tensor:
    """Unwrap an autograd tensor marked as constant. Any product with an array would unmark it."""
    constant = isinstance(value, np.ndarray) and not getattr(value, "requires_grad", True)
    return np.asarray(value) if constant else value


def double(value: Tensor) -> Tensor:
    """Return a real tensor in double precision, where its framework has that enabled.

    Angles are large multiples of a parameter, so single precision would lose their last digits.
    """
    if isinstance(value, float):
        return np.float64(value)
    value = convert(plain(value), "float64", like=value)
    return value if hasattr(value, "ndim") else np.float64(1) * value  # a traced Python float


def column(parameter: Tensor) -> Tensor:
    """Return a parameter, which may be batched, in double precision and with a new last axis."""
    parameter = double(parameter)
    return parameter.reshape((*parameter.shape, 1))


def nearest_multiple(value: Tensor, step: int) -> Tensor:
    """Return the multiple of ``step`` nearest to ``value``, as a constant for differentiation."""
    steps = detached(value) / step
    return step * library(steps).round(steps)


def reduced(value: Tensor, period: int) -> Tensor:
    """Return a tensor less its nearest multiple of ``period``."""
    known = detached(value)
    if interface_of(known) == "numpy" and not known.ndim and abs(float(known)) <= period / 2:
        return value
    return value - nearest_multiple(value, period)


def phase_factor(angle: Tensor) -> Tensor:
    """Return exp(i angle)."""
    return library(angle).exp(1j * angle)


def is_compiling() -> bool:
    """Whether Catalyst is tracing the program."""
    is_loaded = hasattr(sys.modules.get("catalyst"), "qjit")  # other packages have its name too
    return is_loaded and "pennylane" in sys.modules and sys.modules["pennylane"].compiler.active()


def arctan(x: Tensor) -> Tensor:
    """Return the arctangent. Catalyst cannot differentiate its own, so there it is a series."""
    if interface_of(x) != "jax" or not is_compiling():
        return library(x).arctan(x)
    for _ in range(5):  # halves the angle, until six terms reach double precision
        x = x / (1 + library(x).sqrt(1 + x * x))
    return 32 * sum((-1) ** k * x ** (2 * k + 1) / (2 * k + 1) for k in range(6))


def outer(parameter: Tensor, constants: np.ndarray) -> Tensor:
    """Multiply a parameter, which may be batched, by a vector along a new last axis."""
    factor = column(parameter) if shape_of(parameter) else double(parameter)
    return factor * convert(constants, "float64", like=parameter)


def phases(parameter: Tensor, rates: np.ndarray) -> Tensor:
    """Return exp(parameter * rates) along a new last axis, for imaginary rates and a ``double``."""
    factor = column(parameter) if parameter.ndim else parameter
    return library(parameter).exp(factor * convert(rates, "complex128", like=parameter))


def move_axes(x: Tensor, source: Axes, destination: Axes) -> Tensor:
    """Do as ``moveaxis``, which neither ``torch.vmap`` nor autograd's forward mode knows."""
    if x.ndim == 1 or (layout := _layout(x.ndim, source, destination)) is None:
        return x
    return x.permute(layout) if interface_of(x) == "torch" else x.transpose(layout)


@functools.lru_cache(maxsize=1024)
def _layout(ndim: int, source: Axes, destination: Axes) -> tuple[int, ...] | None:
    """Return the new order of the axes, or None if it is the old one."""
    sources, destinations = (
        [axis % ndim for axis in ([axes] if isinstance(axes, int) else axes)]
        for axes in (source, destination)
    )
    layout = [axis for axis in range(ndim) if axis not in sources]
    for position, axis in sorted(zip(destinations, sources, strict=True)):
        layout.insert(position, axis)
    return None if layout == sorted(layout) else tuple(layout)


def reverse(x: Tensor) -> Tensor:
    """Reverse the first axis."""
    return x.flip(0) if interface_of(x) == "torch" else x[::-1]


def join(*parts: Tensor) -> Tensor:
    """Concatenate along the last axis."""
    return library(leader(*parts)).concatenate(parts, axis=-1)


def pad(x: Tensor, length: int) -> Tensor:
    """Extend the last axis with zeros."""
    *batch, size = shape_of(x)
    if size == length:
        return x
    zeros = convert(np.zeros((*batch, length - size)), dtype_name(x), like=x)
    return join(x, zeros)


def constant_value(value: Tensor) -> float | None:
    """Return a scalar as a float if no derivative or trace can depend on it, and else None.

    Tensors of torch and JAX never count: they can carry a forward-mode tangent unseen.
    """
    value = plain(value)
    constant = isinstance(value, int | float | np.number) or type(value) is np.ndarray
    return float(value) if constant and np.ndim(value) == 0 else None


def leader(*values: Tensor) -> Tensor:
    """Return a value whose framework the others must join."""
    if _NUMPY.issuperset(map(type, values)):
        return values[0]
    return max(values, key=lambda value: _RANKS[interface_of(value)])
