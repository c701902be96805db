"""Angles and phases of a parameter, which may be batched."""

import numpy as np

from .constants import detached
from .dtypes import convert, double
from .frameworks import Tensor, interface_of, is_compiling, library
from .shapes import shape_of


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
    if type(value) is np.float64 and abs(value) <= period / 2:  # the commonest case
        return value
    known = detached(value)
    if interface_of(known) == "numpy" and not known.ndim and abs(float(known)) <= period / 2:
        return value
    return value - nearest_multiple(value, period)


def phase_factor(angle: Tensor) -> Tensor:
    """Return exp(i angle)."""
    return library(angle).exp(1j * angle)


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
    if type(parameter) is np.float64:  # where the calls below would outlast the exponential
        return np.exp(parameter * rates)
    factor = column(parameter) if parameter.ndim else parameter
    return library(parameter).exp(factor * convert(rates, "complex128", like=parameter))
