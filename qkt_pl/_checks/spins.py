"""Checks of a spin's size, axis and state."""

import math
import numbers
import reprlib
from collections.abc import Sequence, Sized
from decimal import Decimal
from typing import Any

import numpy as np

from .._tensors.tracing import is_trainable
from .arrays import normalised, real, signal, to_numpy

Axis = str | tuple[float, float, float]
AxisLike = str | Sequence[float] | np.ndarray

AXES = {"x": (1.0, 0.0, 0.0), "y": (0.0, 1.0, 0.0), "z": (0.0, 0.0, 1.0)}
_ROUNDING = 1e-6  # of a simulator in single precision


def spin(j: Any, minimum: float = 0.5) -> float:
    """Return a whole or half-whole j as a float."""
    number = j.item() if type(j) is np.ndarray and not j.ndim else j
    if isinstance(number, bool) or not isinstance(number, numbers.Real | Decimal):
        raise TypeError(f"j must be a plain number, got {j!r}. Pass one such as 10 or 10.5.")
    # Not in j's own arithmetic: a small integer type overflows, and SymPy's 3.0 is not 3.
    value = float(min(number, 2**52) if isinstance(number, int) else number)
    if not minimum <= value <= 2**51 or value % 0.5:
        raise ValueError(
            f"j must be a multiple of 1/2 from {minimum:g} to 2^51, got {j!r}. "
            "Pass N/2 for N atoms."
        )
    return value


def spin_on(j: Any, wires: Sized) -> float:
    """Return j, whose 2j + 1 states must fit on ``wires``."""
    j = spin(j)
    needed = round(2 * j).bit_length()
    if needed > len(wires):
        raise ValueError(
            f"j={j:.17g} does not fit on {len(wires)} wires, which hold "
            f"j <= {(2 ** len(wires) - 1) / 2}. Pass {needed} wires."
        )
    return j


def states_of(j: Any, length: int, hint: str = "") -> int:
    """Return 2j + 1, which an axis of x of that length must hold. With no j it is the length."""
    states = length if j is None else round(2 * spin(j, minimum=0)) + 1
    if states > length:
        raise ValueError(
            f"j={j} has {states} states, but x holds only {length}. Pass the j of this state{hint}."
        )
    return states


def spin_axis(axis: Any) -> Axis:
    """Return the name of a coordinate axis, or else a unit vector."""
    expected = "axis must be 'x', 'y', 'z' or a constant vector of three real numbers"
    if isinstance(axis, str):
        if axis not in AXES:
            raise ValueError(f"{expected}, got {axis!r}.")
        return axis
    vector = real("axis", axis)
    if np.shape(vector) != (3,):
        raise ValueError(f"{expected}, got {reprlib.repr(axis)}.")
    if is_trainable(vector):
        raise ValueError(
            f"{expected}, got the trainable or traced {axis!r}. Pass a list of plain numbers, "
            "and train a direction by rotations before and after."
        )
    x, y, z = map(float, to_numpy(vector))
    length = math.hypot(x, y, z)
    if length == 0:
        raise ValueError(f"axis must have a direction, got {[x, y, z]}. Pass a nonzero vector.")
    if abs(length - 1) < 1e-15:  # so that a rebuilt operation equals the first to the last bit
        length = 1.0
    # The cosine of pi/2 is not quite zero, and must not cost the gates of a tilted axis.
    x, y, z = (c / length if abs(c) > 4e-16 * length else 0.0 for c in (x, y, z))
    return next((name for name, unit in AXES.items() if unit == (x, y, z)), (x, y, z))


def direction(axis: Axis) -> tuple[float, float, float]:
    """Return the unit vector of a checked axis."""
    return AXES[axis] if isinstance(axis, str) else axis


def spin_state(x: Any, j: Any) -> np.ndarray:
    """Return a normalised vector or density matrix of 2j + 1 states, without its padding."""
    if hasattr(x, "isbra"):  # QuTiP
        x = (x.dag() if x.isbra else x).full()
    x = to_numpy(signal("x", x))
    if x.shape[1:] == (1,):
        x = x[:, 0]
    is_square = x.shape == (len(x), len(x))
    if x.ndim != 1 and not is_square:
        raise ValueError(
            f"x must be a vector, a column or a square matrix, got shape {x.shape}. Pass one state."
        )
    states = states_of(j, len(x))
    x = normalised("x", x) if x.ndim == 1 else _density_matrix(x)
    weights = abs(x) ** 2 if x.ndim == 1 else x.diagonal().real
    if (outside := weights[states:].sum()) > 1e-9:
        raise ValueError(
            f"x has the probability {outside:.3g} above the {states} states of j={j}. "
            "Pass the j of this state, with the spin on the last wires of the register."
        )
    return x[(slice(states),) * x.ndim]


def _density_matrix(x: np.ndarray) -> np.ndarray:
    trace, lowest = np.trace(x).real, x.diagonal().real.min()
    skew = abs(x + 0.0 - x.conj().T).max()
    if trace <= 0 or max(skew, -lowest) > _ROUNDING * trace:
        raise ValueError(
            "A square x must be a density matrix: Hermitian, with probabilities on its diagonal. "
            f"This one has the trace {trace:.3g}, the lowest diagonal entry {lowest:.3g} and is "
            f"{skew:.3g} from Hermitian. For a batch of states, pass one at a time."
        )
    return x / trace
