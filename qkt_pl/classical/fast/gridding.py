"""The polynomial of a real signal at any point, by Gaussian gridding from the nearest circle.

Off a circle, F is that circle's Fourier series at a complex angle. Dividing the series' terms by a
Gaussian makes F their FFT convolved with a narrow Gaussian, and that holds at complex angles too.
"""

import math

import numpy as np
import scipy.fft
import scipy.sparse

from ..._cache import cached
from .circles import POWERS_OF_I, SPAN, Circle

POLAR_CAP = 72  # samples from a pole within which a window is too far from a Gaussian
POLAR_TERMS = 190  # terms of F that are above rounding there
REACH = 18  # neighbours on each side of a point. Their weight is then below 1e-12.
DECAY = (2 * np.pi / SPAN) ** 2  # of the kernel exp(-DECAY m^2), for a divisor of width sqrt(2) s

_NEIGHBOURS = np.arange(1 - REACH, 1 + REACH, dtype=np.int32)
# The signs move the origin of an FFT to the centre of its window, as (-1)^cell does below.
_KERNEL = math.sqrt(DECAY / np.pi) * (-1.0) ** _NEIGHBOURS * np.exp(-DECAY * _NEIGHBOURS**2)


class Polynomials:
    """F for each real signal x, a row, and for its mirror image (-1)^k x_(N-k).

    One has in the north the values that the other has in the south. And a real signal has conjugate
    values at conjugate points. So the table need only cover a quarter of the sphere.
    """

    def __init__(self, x: np.ndarray, layout: tuple[Circle, ...]) -> None:
        self.N = N = x.shape[-1] - 1
        self.heights = np.array([circle.p for circle in layout])
        self.edges = np.array([circle.stop / N for circle in layout[:-1]])
        self.lengths = np.array([len(circle.window) for circle in layout])
        self.centres = np.array([circle.first for circle in layout]) + self.lengths // 2
        rows = self.lengths // 2 + 1 + 2 * REACH
        self.origins = np.cumsum(rows) - rows + REACH

        self.head = _samples(x, 0, min(POLAR_TERMS, N + 1)).T
        self.table = np.empty((rows.sum(), 2 * len(x)), dtype=complex)
        for circle, block in zip(layout, np.split(self.table, np.cumsum(rows)), strict=False):
            terms = _samples(x, circle.first, len(circle.window))
            terms *= circle.window * _inverse_gaussian(len(circle.window))
            spectrum = scipy.fft.rfft(terms).T
            # A few rows past phi = 0 and pi let every point have its neighbours in one run.
            block[:REACH] = spectrum[REACH:0:-1].conj()
            block[REACH:-REACH] = spectrum
            block[-REACH:] = spectrum[-2 : -REACH - 2 : -1].conj()

    def __call__(self, A: np.ndarray, B: np.ndarray) -> np.ndarray:
        """Return the values at [point, mirrored or not, signal], where Im(conj(A) B) <= 0."""
        squares = A.real**2 + A.imag**2, B.real**2 + B.imag**2
        south = np.flatnonzero(squares[1] > squares[0])
        A, B = A.copy(), B.copy()
        A[south], B[south] = B[south], -A[south]

        height = np.minimum(*squares) / (squares[0] + squares[1])
        cap = min(POLAR_CAP / self.N, 0.5)
        values = self._interpolation(np.maximum(height, cap), A, B) @ self.table
        if len(polar := np.flatnonzero(height <= cap)):
            values[polar] = self._monomials(height[polar], A[polar], B[polar]) @ self.head

        values = values.reshape(len(A), 2, -1)
        values[south] = values[south, ::-1]
        if self.N % 2:
            values[south, 1] *= -1
        return values

    def _interpolation(
        self, height: np.ndarray, A: np.ndarray, B: np.ndarray
    ) -> scipy.sparse.csr_array:
        """Return the matrix from the table to F, at these heights and the phases of A and B."""
        nearest = np.searchsorted(self.edges, height)
        p, centre = self.heights[nearest], self.centres[nearest]
        rest = self.N - centre
        (quarters_A, alpha), (quarters_B, beta) = _angle(A), _angle(B)
        phi = (quarters_A - quarters_B) * (np.pi / 2) + (alpha - beta)
        phi = abs((phi + np.pi) % (2 * np.pi) - np.pi)  # only rounding takes it out of [0, pi]

        # A^(N-k) B^k over its value on the circle is exp(tilt) times a geometric series in k.
        log_A, log_B = np.log1p((p - height) / (1 - p)) / 2, np.log1p((height - p) / p) / 2
        tilt = (rest * log_A + centre * log_B) + 1j * (rest * alpha + centre * beta)
        cells = self.lengths[nearest] / (2 * np.pi)  # of the FFT, in one radian
        cell = (phi * cells).astype(int)
        offset = (phi * cells - cell) + 1j * (cells * (log_B - log_A))

        # exp(-DECAY (offset - m)^2) is the kernel times a geometric series in m.
        term = np.exp(tilt - DECAY * offset * (offset - 2 * _NEIGHBOURS[0]))
        term *= POWERS_OF_I[(rest * quarters_A + centre * quarters_B + 2 * cell) & 3]
        ratio = np.exp(2 * DECAY * offset)
        weights = np.empty((len(phi), 2 * REACH), dtype=complex)
        for factor, column in zip(_KERNEL + 0j, weights.T, strict=True):
            np.multiply(term, factor, out=column)
            term *= ratio

        columns = (self.origins[nearest] + cell).astype(np.int32)[:, None] + _NEIGHBOURS
        starts = np.arange(0, weights.size + 1, 2 * REACH, dtype=np.int32)
        shape = len(phi), len(self.table)
        return scipy.sparse.csr_array((weights.ravel(), columns.ravel(), starts), shape=shape)

    def _monomials(self, height: np.ndarray, A: np.ndarray, B: np.ndarray) -> np.ndarray:
        """Return sqrt(C(N, k)) A^(N-k) B^k for the first k. The height gives |A| more exactly."""
        N, k = self.N, np.arange(1.0, len(self.head))
        quarters, alpha = _angle(A)
        leading = POWERS_OF_I[N * quarters & 3] * np.exp(N * (np.log1p(-height) / 2 + 1j * alpha))
        ratios = np.outer(B / A, np.sqrt((N + 1 - k) / k))
        return np.cumprod(np.column_stack([leading, ratios]), axis=1)


def _angle(z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the argument as whole quarter turns and a rest of at most pi/4."""
    steep = abs(z.imag) > abs(z.real)
    quarters = steep + 2 * (z.real + z.imag < 0)
    return quarters, np.angle(z * POWERS_OF_I[-quarters])


def _samples(x: np.ndarray, first: int, length: int) -> np.ndarray:
    """Return a stretch of the signals and then of their mirror images, with zeros off the grid."""
    out = np.zeros((2, len(x), length))
    span = slice(max(first, 0), first + length)
    on_grid = out[..., max(-first, 0) : x.shape[-1] - first]
    on_grid[0], on_grid[1] = x[:, span], x[:, ::-1][:, span]
    mirrored, first_odd = out[1], (first + 1) % 2
    mirrored[:, first_odd::2] *= -1
    return out.reshape(-1, length)


@cached
def _inverse_gaussian(length: int) -> np.ndarray:
    return np.exp(np.pi**2 / DECAY * np.linspace(-0.5, 0.5, length, endpoint=False) ** 2)
