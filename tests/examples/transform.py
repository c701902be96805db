"""What the programs on the transform itself must find. Each check has its program's name."""

import numpy as np

from tests.reference import K, assert_close, fock_block, slope


def train_order(order, **_):
    assert_close(order, 0.8, 1e-4)


def torch_model(accuracy, **_):
    assert accuracy > 0.9


def jax_loop(orders, **_):
    assert_close(orders, [0.3, 0.7], 1e-4)


def hardware_run(value, gradient, **_):
    def ideal(order):
        return np.abs(K(3, order)[:, :2] @ [np.cos(0.3), np.sin(0.3)]) ** 2 @ [1, 1, -1, -1]

    assert_close(value, ideal(0.7), 0.15)
    assert_close(gradient, slope(ideal, 0.7), 0.4)


HIDDEN_TIMES = [np.tan(0.075 * np.pi), np.sin(0.15 * np.pi)]  # of the order 0.6


def qkt_from_shots(times, **_):
    state = fock_block(*times, 3)[:, :2] @ [np.cos(0.3), np.sin(0.3)]
    assert_close(abs(state) ** 2 @ [1, 1, -1, -1], 0.3, 0.15)  # it starts at 0.8


def qkt_torch_layer(t1, t2, **_):
    assert_close([t1, t2], HIDDEN_TIMES, 0.005)


def qkt_compiled_minibatches(times, **_):
    assert_close(times, HIDDEN_TIMES, 1e-4)


def train_from_noisy_shots(times, shots_used, shots_needed, all_shots, clean_shots, **_):
    assert_close(times, HIDDEN_TIMES, 0.05)
    assert shots_used <= 500_000
    assert 30 * shots_needed["reversed-direct"] < shots_needed["parameter-shift"]
    exact = abs(K(3, 0.6)[:, 0]) ** 2
    assert 3 * abs(clean_shots - exact).sum() < abs(all_shots - exact).sum()


def train_shear_times(order, fidelity, leaked, history, **_):
    assert_close(order, 0.62, 1e-3)
    assert fidelity >= 0.9999
    assert leaked < 1e-6 < 0.5 < history[0][3]


def finite_oscillator(hermite_gaps, fourier_gaps, **_):
    for gaps in (hermite_gaps, fourier_gaps):
        assert_close(np.divide(gaps[1:-1], gaps[2:]), np.full(5, 2), 0.15)


def inside_the_circuit(errors, image, **_):
    assert errors[15][6] < 1e-8 < 1e-3 < errors[15][5]
    assert_close(np.diag(image[:8, 7::-1]), np.abs(K(7, 1)[:, 2]) ** 2, 1e-4)


def separate_a_chirp(best, **_):
    assert best.pop("learned order") > 4 + max(best.values())


def classify_digits(accuracies, **_):
    assert np.mean(accuracies["trained orders"]) > 0.8 > np.mean(accuracies["order 1"]) > 0.4


def photons_and_codes(sampled, squeezing_gap, loss, splitting, duals, miscounted, **_):
    assert squeezing_gap < 1e-12
    assert abs(loss) < 1e-8
    assert_close(splitting, np.full((3, 3), 1 / 3), 1e-4)
    assert miscounted[31] == 0 < miscounted[63]
    assert_close(sampled, np.abs(K(4, 1)[:3]) ** 2, 0.015)
    assert duals["Hamming code"] == {0: 1, 4: 7}
    assert duals["Golay code"] == {0: 1, 8: 759, 12: 2576, 16: 759, 24: 1}
