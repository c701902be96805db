import numpy as np
import pytest
import qutip
import scipy.stats
from matplotlib import pyplot
from mpl_toolkits.mplot3d.proj3d import proj_transform

from qkt_pl import plot_husimi, plot_kravchuk_functions, plot_order_sweep
from tests.reference import K, assert_close, exact_function, random_state


def test_functions_on_given_axes():
    ax = pyplot.figure().subplots()
    assert plot_kravchuk_functions(6, levels=[0, 5], ax=ax) is ax
    assert_close(ax.lines[1].get_ydata(), [exact_function(6, 5, k) for k in range(7)])
    assert len(plot_kravchuk_functions(2).lines) == 3
    pyplot.close("all")


def test_order_sweep():
    x, orders = [3, 1, 4, 1, 5], [0, 0.4, 1.5]
    ax = plot_order_sweep(x, orders)
    assert_close(ax.collections[0].get_array().T, [np.abs(K(4, a) @ x) for a in orders])
    assert "order" in ax.get_xlabel()
    pyplot.close("all")


def overlap(x, theta, phi):
    return abs(np.vdot(qutip.spin_coherent((len(x) - 1) / 2, theta, phi).full(), x)) ** 2


@pytest.mark.parametrize("projection", [None, "hammer"])
@pytest.mark.parametrize("size", [6, 301])
def test_husimi_map(projection, size):
    x = random_state(size)
    ax = pyplot.figure().add_subplot(projection=projection)
    assert plot_husimi(3 * x, ax) is ax
    [mesh] = ax.collections
    for index in [(0, 7), (20, 31), (61, 150), (-1, -1)]:
        phi, height = mesh.get_coordinates()[index]
        theta = np.pi / 2 - height if projection else height
        assert_close(np.array(mesh.get_array()[index]), overlap(x, theta, phi), 1e-12)
    pyplot.close("all")


def test_husimi_sphere_is_brightest_where_the_spin_points():
    x = qutip.spin_coherent(8, 1.0, -0.7).full().ravel()
    ax = plot_husimi(x, pyplot.figure().add_subplot(projection="3d"))
    ax.view_init(elev=90 - np.degrees(1.0), azim=np.degrees(-0.7))
    ax.figure.canvas.draw()
    pixels = np.asarray(ax.figure.canvas.buffer_rgba())[::-1]
    column, row = ax.transData.transform(proj_transform(0, 0, 0, ax.get_proj())[:2]).astype(int)
    assert_close(pixels[row, column] / 255, pyplot.get_cmap("viridis")(1.0), 0.05)
    pyplot.close("all")


def padded(x, size):
    return np.pad(x, (0, size - len(x)))


KET = random_state(5)
MIXED = 0.7 * np.outer(KET, KET.conj()) + 0.3 * np.diag([0, 1, 0, 0, 0])


@pytest.mark.parametrize(
    ("x", "j", "state"),
    [
        (padded(KET, 8), 2, KET),
        (KET[:, None], None, KET),
        (qutip.Qobj(KET), None, KET),
        (qutip.Qobj(KET).dag(), 2, KET),
        (2 * MIXED, None, MIXED),
        (padded(MIXED, 8), 2, MIXED),
        (qutip.Qobj(MIXED), None, MIXED),
    ],
)
def test_husimi_of_every_form_of_a_state(x, j, state):
    [mesh] = plot_husimi(x, j=j).collections
    for index in [(3, 7), (20, 31), (61, 150)]:
        phi, theta = mesh.get_coordinates()[index]
        expected = qutip.expect(qutip.spin_coherent(2, theta, phi).proj(), qutip.Qobj(state))
        assert_close(np.array(mesh.get_array()[index]), np.real(expected), 1e-12)
    pyplot.close("all")


def test_husimi_of_a_million_points():
    N = 2**20 - 1
    [mesh] = plot_husimi(np.arange(N + 1) == 2**18).collections
    theta = mesh.get_coordinates()[:, 0, 1]
    expected = scipy.stats.binom.pmf(2**18, N, np.sin(theta / 2) ** 2)
    assert expected.max() > 5e-4
    assert_close(np.array(mesh.get_array()[:, 5]), expected, 1e-9)
    pyplot.close("all")


@pytest.mark.parametrize(
    ("x", "j", "message"),
    [
        ([0, 0], None, "all-zero"),
        (np.ones((2, 3)), None, r"square matrix, got shape \(2, 3\)"),
        ([[1, 1], [0, 1]], None, "must be a density matrix"),
        ([1, 0, 0, 1], 1, "probability 0.5 above the 3 states of j=1"),
        (np.eye(4), 1, "probability 0.25 above"),
        ([1, 0], 1, "j=1 has 3 states, but x holds only 2"),
    ],
)
def test_husimi_of_no_state(x, j, message):
    with pytest.raises(ValueError, match=message):
        plot_husimi(x, j=j)


def test_a_sweep_of_too_many_cells():
    with pytest.raises(ValueError, match=r"past the limit of 16777216.*fewer orders"):
        plot_order_sweep(np.ones(2**18))
