"""K x in O(N log N) time and O(N) memory, as a rotation of the sphere.

If y is the rotated signal, then its polynomial is F_y(v) = F_x(R^T v). So evaluate F_x at the
rotated points of each circle, and an FFT gives the band of y that the circle stands for.
"""

import itertools
import math
from collections.abc import Iterator

import numpy as np
import scipy.fft

from .circles import Circle, circles
from .gridding import Polynomials

POINTS_AT_ONCE = 3000  # enough to hide the cost of a NumPy call, and few enough for the cache


def evolve(x: np.ndarray, time: float) -> None:
    """Apply exp(i time S) to complex rows in place, for |time| <= pi/2."""
    # With D = diag(i^k) it is D d D*, where d is a real rotation about the y axis.
    for k in range(1, 4):
        x[:, k::4] *= (-1j) ** k
    parts = np.concatenate([x.real, x.imag], dtype=float)
    _rotate(parts, time)
    x.real, x.imag = np.split(parts, 2)
    for k in range(1, 4):
        x[:, k::4] *= 1j**k


def _rotate(x: np.ndarray, angle: float) -> None:
    """Rotate real signals in place. The mirror images give the southern half of the result."""
    layout = circles(x.shape[-1] - 1)
    polynomials = Polynomials(x, layout)
    cos, sin = math.cos(angle / 2), math.sin(angle / 2)
    for group in _groups(layout):
        sizes = [len(circle.turns) for circle in group]
        A = np.repeat([math.sqrt(1 - circle.p) for circle in group], sizes)
        B = np.concatenate([math.sqrt(circle.p) * circle.turns for circle in group])
        values = polynomials(cos * A + sin * B, cos * B - sin * A)
        for circle, series in zip(group, np.split(values, np.cumsum(sizes)), strict=False):
            k = np.arange(circle.start, circle.stop)
            terms = scipy.fft.irfft(series.transpose(1, 2, 0))
            band = terms.take(k % terms.shape[-1], axis=-1) / circle.window[k - circle.first]
            northern, southern = band
            first_odd = (circle.start + 1) % 2
            southern[:, first_odd::2] *= -1
            x[:, circle.start : circle.stop] = northern
            x[:, ::-1][:, circle.start : circle.stop] = southern


def _groups(layout: tuple[Circle, ...]) -> Iterator[list[Circle]]:
    """Yield runs of circles with about ``POINTS_AT_ONCE`` points."""
    totals = np.cumsum([len(circle.turns) for circle in layout])
    labels = (totals[-1] - totals) // POINTS_AT_ONCE
    for _, run in itertools.groupby(zip(labels, layout, strict=True), key=lambda pair: pair[0]):
        yield [circle for _, circle in run]
