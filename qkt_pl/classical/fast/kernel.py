"""The matrix-free transform of NumPy arrays, which each framework's primitive calls."""

import math
from fractions import Fraction

import numpy as np

from . import spherical

MAX_N = 2**26
SIGNALS_AT_ONCE = 16  # these share the interpolation weights
SAMPLES_AT_ONCE = 2**22  # bounds the memory that a batch works in


def transform(x: np.ndarray, order: np.ndarray) -> np.ndarray:
    """Apply K(order[i]) to each complex vector x[i], working in double precision."""
    signals = np.asarray(x).reshape(-1, x.shape[-1])
    y = np.empty(signals.shape, dtype=x.dtype)
    at_once = max(1, min(SIGNALS_AT_ONCE, SAMPLES_AT_ONCE // x.shape[-1]))
    orders, groups = np.unique(np.asarray(order).ravel(), return_inverse=True)
    for group, shared in enumerate(orders.tolist()):
        members = np.flatnonzero(groups == group)
        for rows in np.array_split(members, math.ceil(len(members) / at_once)):
            y[rows] = _transform(signals[rows], shared)
    return y.reshape(x.shape)


def _transform(x: np.ndarray, order: float) -> np.ndarray:
    """Return K(order) x, and overwrite x."""
    if not math.isfinite(order):  # a traced order is not checked
        return x * np.nan
    N = x.shape[-1] - 1
    reversals = round(order / 2)  # K(2) is exact and free
    rest = order - 2 * reversals
    time = rest * np.pi / 2
    if time and N:
        spherical.evolve(x, time)
        x *= np.exp(-2j * np.pi * float(Fraction(rest) * N / 8 % 1))  # exp(-i time N/2)
    return x[:, ::-1] if reversals % 2 else x
