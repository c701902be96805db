"""What the programs on spins and moments must find. Each check has its program's name."""

import numpy as np

from tests.reference import K, assert_close


def lmg_ground_state(found, exact, **_):
    assert_close(exact, -18.9164140117, 1e-9)
    assert_close(found, -18.9164140117, 1e-6)


def complex_from_shots(recovered, signal, norm, noise, order, **_):
    error = sum(abs(recovered - K(15, 0.62) @ signal) ** 2) ** 0.5 / norm
    assert 0.6 < error / noise < 1.4
    assert noise < 0.02
    assert_close(order, 0.62, 0.005)


def squeeze_a_spin(twist, single_value, deep_value, **_):
    assert_close(twist, 0.1014451, 1e-6)
    assert_close(single_value, 0.14297942746)
    assert 2 / 34 < deep_value < 0.11


def kicked_top(gaps, lengths, **_):
    assert max(gaps.values()) < 1e-10
    assert max(lengths["chaotic"][10:]) < 0.3 < 0.7 < min(lengths["regular"])


def moments_of_a_photograph(p, errors, gap, **_):
    assert 90 < 426 * p[0] < 250
    assert 100 < 639 * p[1] < 290
    whole, region = zip(*errors.values(), strict=True)
    assert region[3] < region[1] < region[2] < region[0]
    assert region[1] < 0.127  # the least on a grid of weights is 0.126
    assert min(whole) == whole[2]
    assert gap < 1e-9


def decoded_interferometry(
    distance, left_over, gap, measured, averaged, means, fractions, **lesson
):
    assert distance == 6
    assert_close(left_over[0], 1)
    assert gap < 1e-12
    # The top eigenvalue of the 3 by 3 matrix is sqrt(12 + 22) / 2.
    assert_close([measured @ range(13), *means["F_2, l = 2"]], 4 * [6 + 34**0.5 / 2])
    assert_close(lesson["predicted"](12, lesson["w"]), averaged)
    assert_close(means["F_7, l = 2"][1], means["F_7, l = 2"][0])
    prediction, lowest, highest = means["F_2, l = 3"]
    assert lowest + 0.1 < prediction < highest - 0.1
    assert_close(fractions["$F_2$", 10**6], [0.71794, 0.9, 0.98990], 3e-4)
    assert_close(fractions["$F_7$, r = 2", 10**6], [0.50406, 0.73283, 0.89977], 3e-4)


def ramsey_interferometer(untwisted, trained, J, WIDTH, **_):
    sin2 = (1 - np.exp(-2 * WIDTH**2)) / 2  # the mean of the squared sine of the phase
    closed_form = sin2 + (1 - sin2) / (2 * J) - 2 * WIDTH**2 * np.exp(-(WIDTH**2) / 2) + WIDTH**2
    assert_close(untwisted, closed_form, 1e-6)
    assert trained < 0.6 * closed_form
