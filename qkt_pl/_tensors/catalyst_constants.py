"""Constant arrays that Catalyst compiles into a QNode, and does not pass to it as arguments.

Its differentiation aborts if a function calls a QNode that has a constant array among its
arguments, unless the circuit has only a few angles. Tracing makes an argument of every array that
the QNode closes over, but leaves those of a jitted function inside that function.
"""

import sys
from typing import Any

import numpy as np


def inlined(array: np.ndarray) -> Any:
    """Return a constant as the traced result of a function without arguments."""
    return sys.modules["jax"].jit(lambda: array)()
