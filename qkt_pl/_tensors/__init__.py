"""Helpers for the tensors of NumPy, autograd, torch and JAX alike.

They do the work of ``qp.math``, which would load PennyLane and takes longer than a small transform.
"""

from .angles import arctan, column, nearest_multiple, outer, phase_factor, phases, reduced
from .constants import constant_value, detached, plain
from .dtypes import COMPLEX, convert, double, dtype_name
from .frameworks import (
    NUMPY_TYPES,
    Tensor,
    interface_of,
    is_compiling,
    leader,
    library,
    without_subclass,
)
from .shapes import Axes, broadcast, join, move_axes, pad, reverse, shape_of
