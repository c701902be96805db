import numpy as np
import pytest

from qkt_pl import estimate_order
from tests.classical.large import image_of_edge
from tests.reference import K, random_state, spin

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize("seed", range(12))
def test_recovers_any_order(seed):
    random = np.random.default_rng(seed)
    N, order = int(random.integers(1, 200)), random.uniform(0, 4)
    x = random_state(N + 1, seed)
    assert estimate_order(x, 3 * np.exp(2j) * K(N, order) @ x) == pytest.approx(order, abs=1e-9)


@pytest.mark.parametrize("order", [0, 1, 2, 4, -1e-7, -0.5])
def test_result_lies_in_one_period(order):
    x = [3, 1, 4, 1, 5, 9]
    assert estimate_order(x, K(5, order) @ x) == pytest.approx(order % 4, abs=1e-10)


@pytest.mark.parametrize("seed", range(5))
def test_finds_the_global_optimum_in_noise(seed):
    x = random_state(64, seed)
    y = K(63, 2.83) @ x + random_state(64, seed + 100)  # as much noise as signal
    values, vectors = np.linalg.eigh(spin(63))
    orders = np.linspace(0, 4, 40_000, endpoint=False)
    overlaps = np.exp(0.5j * np.pi * np.outer(orders, values)) @ (
        x @ vectors * (y.conj() @ vectors)
    )
    assert estimate_order(x, y) == pytest.approx(orders[np.abs(overlaps).argmax()], abs=1e-4)


@pytest.mark.parametrize(
    ("x", "noise"),
    [
        (np.linalg.eigh(spin(7))[1][:, 2], 0),
        (np.linalg.eigh(spin(7))[1][:, 2], 0.1),
        (np.array([1, 5, 2, 7, 7, 2, 5, 1]), 0),
        (np.array([1, 5, 2, 7, -7, -2, -5, -1]), 0.5),
        (np.ones(1), 0),
    ],
)
def test_warns_when_not_identifiable(x, noise):
    y = K(len(x) - 1, 0.6) @ x + noise * random_state(len(x))
    with pytest.warns(UserWarning, match="not identifiable"):
        estimate_order(x, y)


def test_a_nearly_flat_overlap():
    eigenvector = np.linalg.eigh(spin(255))[1][:, 3]
    with pytest.warns(UserWarning, match="not identifiable"):
        estimate_order(eigenvector, K(255, 0.6) @ eigenvector)
    x = eigenvector + 0.03 * random_state(256)
    assert estimate_order(x, K(255, 0.6) @ x) == pytest.approx(0.6, abs=1e-9)


def test_tells_apart_hundreds_of_nearly_equal_peaks():
    vectors = np.linalg.eigh(spin(255))[1]
    x = vectors[:, 0] + vectors[:, -1] + 1e-3 * vectors[:, 101]
    assert estimate_order(x, K(255, 2.6) @ x) == pytest.approx(2.6, abs=1e-9)


def test_signals_with_no_level_in_common():
    with pytest.warns(UserWarning, match="not identifiable"):
        estimate_order([1, 1], [1, -1])


def test_large_grid():
    x, y = image_of_edge(2**16, 0.3), image_of_edge(2**16, 0.91)
    assert estimate_order(x, y) == pytest.approx(0.61, abs=1e-11)


def test_a_broad_peak_on_a_large_grid_is_one_peak():
    N = 2**18
    k = np.arange(N + 1)
    ground = np.abs(image_of_edge(N, 1))
    first = ground * (2 * k - N) / np.sqrt(N)
    y = ground + np.exp(-0.5j * np.pi * 2.9) * first + 0.1 * random_state(N + 1)
    assert estimate_order(ground + first, y) == pytest.approx(2.9, abs=1e-3)
