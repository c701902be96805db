"""Plots. They need the ``plot`` extra, and import matplotlib only when they make a figure."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _checks
from .._checks.spins import spin_state
from .._tensors import Tensor
from .coherent import husimi
from .functions import kravchuk_functions
from .transform import kravchuk_transform

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
_COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#000000")
_MARKERS = "os^Dv"

MAX_SWEEP_CELLS = 2**24


def plot_kravchuk_functions(
    N: int, levels: Iterable[int] | None = None, p: float = 0.5, ax: "Axes | None" = None
) -> "Axes":
    """Plot Kravchuk functions over the grid 0..N, and return the axes.

    Args:
        N: the last grid point.
        levels: which functions to draw. None means the first four.
        p: the weight between 0 and 1. The lowest function peaks at the point pN.
        ax: the axes to draw on. None makes a new figure.

    Example:
        >>> ax = plot_kravchuk_functions(20, levels=[0, 1, 5])
        >>> [line.get_label() for line in ax.lines]
        ['$n = 0$', '$n = 1$', '$n = 5$']
    """
    L = kravchuk_functions(N, p)
    levels = range(min(4, N + 1)) if levels is None else levels
    levels = [_checks.integer("each of levels", n, minimum=0) for n in levels]
    if not levels or max(levels) > N:
        raise ValueError(f"levels must list one or more numbers in 0..{N}, got {levels}.")
    ax = ax or _new_axes()
    for i, n in enumerate(levels):
        marker = _MARKERS[i % len(_MARKERS)] if N <= 64 else ""
        ax.plot(L[n], color=_COLOURS[i % len(_COLOURS)], marker=marker, ms=4, label=f"$n = {n}$")
    ax.set(xlabel="grid point $k$", ylabel=r"$\phi_n(k)$")
    ax.legend()
    return ax


def plot_order_sweep(x: Tensor, orders: Tensor | None = None, ax: "Axes | None" = None) -> "Axes":
    """Plot how the magnitude of a transformed signal changes with the order, and return the axes.

    Args:
        x: one signal.
        orders: two or more increasing orders. None means 0 to 2, from x to its mirror image.
        ax: the axes to draw on. None makes a new figure.

    Example:
        >>> chirp = np.exp(0.02j * (np.arange(64) - 32) ** 2)
        >>> plot_order_sweep(chirp).get_xlabel()
        'order $a$'
    """
    x = _checks.vector("x", x)
    _checks.normalised("x", x)
    orders = np.linspace(0, 2, 201) if orders is None else _checks.vector("orders", orders)
    if len(orders) < 2 or np.any(np.diff(_checks.real("orders", orders)) <= 0):
        raise ValueError(f"orders must be two or more increasing numbers, got {orders}.")
    _checks.size_limit(
        "len(x) * len(orders)",
        len(x) * len(orders),
        MAX_SWEEP_CELLS,
        what="the cells of a plot",
        size=80 * len(x) * len(orders),
        remedy="Pass fewer orders, or plot a thinned result of kravchuk_transform yourself.",
    )
    magnitude = np.abs(kravchuk_transform(x, orders))
    ax = ax or _new_axes()
    mesh = ax.pcolormesh(orders, np.arange(len(x)), magnitude.T, cmap="viridis", rasterized=True)
    ax.figure.colorbar(mesh, ax=ax, label="$|K(a)\\,x|$")
    ax.set(xlabel="order $a$", ylabel="grid point $k$")
    return ax


def plot_husimi(x: Tensor, ax: "Axes | None" = None, *, j: float | None = None) -> "Axes":
    r"""Plot the Husimi function :math:`Q = |\langle\theta, \phi|x\rangle|^2`, and return the axes.

    Q is the probability of finding the spin in the coherent state of a direction.

    Args:
        x: one state of the spin: its amplitudes, its density matrix, or either as an object of
            QuTiP. It is normalised first.
        ax: the axes to draw on. Those with ``projection="3d"`` get a sphere, and those of a map
            projection such as ``"hammer"`` a world map with z to the north and x in the middle.
            Plain axes get a rectangle of the two angles. None makes a new figure with such axes.
        j: the spin. Pass it if ``x`` is the state of a register, which is padded to a power of
            two. None means that all of ``x`` is one spin.

    Example:
        >>> register = [0.5, 0.5**0.5, 0.5, 0]  # a spin 1 along x, on two wires
        >>> ax = plot_husimi(register, j=1)
        >>> round(float(ax.collections[0].get_array().max()), 6)
        1.0
    """
    x = spin_state(x, j)
    ax = ax or _new_axes()
    rows = int(np.clip(8 * np.sqrt(len(x)), 90, 120 if ax.name == "3d" else 720)) // 2 * 2
    theta, phi = np.linspace(0, np.pi, rows + 1), np.linspace(-np.pi, np.pi, 2 * rows + 1)
    Q = np.pad(husimi(x, theta, 2 * rows), ((0, 0), (0, 1)), mode="wrap")
    style: dict[str, Any] = dict(cmap="viridis", vmin=0, shading="gouraud", rasterized=True)
    if ax.name == "3d":
        colours = _paint_sphere(ax, theta, phi, Q)
    elif ax.name == "rectilinear":
        colours = ax.pcolormesh(phi, theta, Q, **style)
        ax.set_xticks(np.pi * np.arange(-1, 2), [r"$-\pi$", "$0$", r"$\pi$"])
        ax.set_yticks(np.pi * np.arange(3) / 2, ["$0$", r"$\pi/2$", r"$\pi$"])
        ax.set(xlabel=r"azimuth $\phi$", ylabel=r"polar angle $\theta$", ylim=(np.pi, 0))
    else:
        colours = ax.pcolormesh(phi, np.pi / 2 - theta, Q, **style)
        ax.set(xticklabels=[], yticklabels=[])
    ax.figure.colorbar(colours, ax=ax, label="$Q$", shrink=1 if ax.name == "rectilinear" else 0.6)
    return ax


def _paint_sphere(ax: Any, theta: np.ndarray, phi: np.ndarray, values: np.ndarray) -> Any:
    """Colour the unit sphere, and return the scale of the colours."""
    from matplotlib import cm, colors

    scale = cm.ScalarMappable(colors.Normalize(0, values.max()), "viridis")
    theta, phi = np.meshgrid(theta, phi, indexing="ij")
    points = np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)
    faces = scale.to_rgba((values[:-1, :-1] + values[1:, 1:]) / 2)
    style = {"rstride": 1, "cstride": 1, "shade": False, "antialiased": False, "rasterized": True}
    ax.plot_surface(*points, facecolors=faces, **style)
    ticks = [-1, 0, 1]
    ax.set(xlabel="$x$", ylabel="$y$", zlabel="$z$", xticks=ticks, yticks=ticks, zticks=ticks)
    ax.set(xlim=(-1, 1), ylim=(-1, 1), zlim=(-1, 1), box_aspect=(1, 1, 1))
    return scale


def _new_axes() -> "Axes":
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("Plots need matplotlib: install qkt_pl with the [plot] extra.") from error
    return pyplot.subplots(layout="constrained")[1]
