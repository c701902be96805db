"""The order that best explains one signal as the transform of another."""

import warnings

import numpy as np
import scipy.fft

from .. import _checks
from .._cache import cached
from .._tensors import Tensor
from .functions import powers_of_i
from .transform import check_length, transform

OVERSAMPLING = 8
NEIGHBOURS = np.arange(-16, 17)


def estimate_order(x: Tensor, y: Tensor) -> float:
    """Return the order from 0 up to 4 whose transform of ``x`` is most like ``y``.

    All orders are searched at once, by an FFT, so the result is the best one and not a local
    optimum. The scale and the global phase of the signals do not matter. Time grows as N log N.

    Args:
        x: the N + 1 samples before the transform.
        y: as many samples after it, which may be noisy.

    Warns:
        UserWarning: if another order fits as well, within rounding or within the noise. An
            eigenvector fits every order, and a symmetric signal fits both a and a + 2.

    Example:
        >>> from qkt_pl import kravchuk_transform
        >>> x = [3, 1, 4, 1, 5, 9, 2, 6]
        >>> round(estimate_order(x, 2j * kravchuk_transform(x, 2.71)), 9)
        2.71
    """
    x, y = _checks.array("x", x), _checks.array("y", y)
    check_length(max(x.shape[-1], y.shape[-1]))
    x, y = _checks.vector("x", x), _checks.vector("y", y)
    if len(x) != len(y):
        raise ValueError(f"x and y must be equally long, got {len(x)} and {len(y)} samples.")
    rounding = 1e-6 if {x.dtype.name, y.dtype.name} & {"float32", "complex64"} else 1e-12
    pair = np.array(
        [_checks.normalised(name, v.astype(complex)) for name, v in [("x", x), ("y", y)]]
    )
    # K(1) D* is L up to a phase on each row, which the product below cancels.
    spectra = transform(pair * powers_of_i(len(x) - 1).conj(), 1)
    coefficients = spectra[0] * spectra[1].conj()

    samples = _fidelities(coefficients)
    step = 4 / len(samples)
    has_risen, then_falls = samples >= np.roll(samples, 1), samples > np.roll(samples, -1)
    peaks = np.flatnonzero(has_risen & then_falls)
    peaks = peaks[np.argsort(-samples[peaks])] if len(peaks) else np.array([0])
    # Sampling misses a peak by at most 4% of the range, so only those so near the top can win.
    close = np.count_nonzero(samples[peaks] >= samples.max() - 0.05 * np.ptp(samples))
    candidates = peaks[: max(2, close)]
    runs = np.array_split(candidates, 1 + close // 2**12)  # there may be N of them
    refined = [_refine(samples, run) for run in runs]
    lowest = [samples.min()], [samples.argmin()]  # the rival of a lone peak
    heights, places = np.hstack([*refined, lowest])

    top = np.argsort(-heights, kind="stable")[:2]
    best, rival = heights[top]
    order, other = (round(float(place * step), 13) % 4 for place in places[top])  # -1e-16 is not 4
    if best - rival <= rounding + 2 * max(0, 1 - best) / len(x):
        warnings.warn(
            f"The order is not identifiable: {order:.6g} has fidelity {best:.6g}, and {other:.6g} "
            f"has {rival:.6g}. Use a signal that is less symmetric or less noisy.",
            stacklevel=2,
        )
    return order


def _fidelities(coefficients: np.ndarray) -> np.ndarray:
    """Return |sum_n c_n exp(-i n a pi/2)|^2 at evenly spaced orders a in [0, 4)."""
    # Levels at either end that hold only the transform's error would put ripples on a broad peak.
    sizes = np.abs(coefficients)
    noise = min(1e-15 * len(sizes), sizes.max() / 2)
    first, last = (np.searchsorted(np.cumsum(side), noise) for side in (sizes, sizes[::-1]))
    coefficients = coefficients[first : len(sizes) - last]
    length = scipy.fft.next_fast_len(len(coefficients))
    samples = np.empty((length, OVERSAMPLING))
    shift = np.exp(-2j * np.pi / samples.size * np.arange(len(coefficients)))
    for column in samples.T:  # one long FFT would take several times the memory
        column[:] = np.abs(scipy.fft.fft(coefficients, length)) ** 2
        coefficients = coefficients * shift
    return samples.ravel()


def _refine(samples: np.ndarray, peaks: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the height and the place of the maximum within one sample of each peak.

    The polynomial through the neighbours is exact to rounding, and its cost does not grow with N.
    """
    series = samples.take(peaks[:, None] + NEIGHBOURS, mode="wrap") @ _lagrange_basis()
    degrees = np.arange(1, len(NEIGHBOURS))
    slope = series[:, 1:] * degrees
    bend = slope[:, 1:] * degrees[:-1]

    def value(polynomials: np.ndarray) -> np.ndarray:
        return np.vecdot(polynomials, np.vander(offsets, polynomials.shape[1], increasing=True))

    offsets = np.zeros(len(peaks))
    for _ in range(6):  # Newton's method, kept from steps that a flat overlap would give
        offsets = np.clip(offsets - value(slope) / np.minimum(value(bend), -1e-15), -1, 1)
    return value(series), peaks + offsets


@cached
def _lagrange_basis() -> np.ndarray:
    """Return, for each neighbour, the Taylor series that is 1 there and 0 at the others."""
    others = [np.delete(NEIGHBOURS, i).astype(float) for i in range(len(NEIGHBOURS))]
    return np.array(
        [
            np.poly(roots)[::-1] / np.prod(node - roots)
            for node, roots in zip(NEIGHBOURS, others, strict=True)
        ]
    )
