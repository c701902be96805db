# %% [markdown]
# # How far can a trained circuit squeeze 32 atoms?
#
# N atoms that are all treated alike form one spin j = N/2, so 32 of them fit on six wires. An
# interferometer with unentangled atoms resolves a phase to 1/√N. A squeezed state does better by
# Wineland's factor ξ, where ξ² is N times the least variance across the mean spin, over its length
# squared.

# %%
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pennylane as qp
from autograd import value_and_grad
from scipy.optimize import minimize

from qkt_pl import SpinCoherentState, SpinRotation, SpinTwist, plot_husimi, spin_observable

N = 32
j, wires = N / 2, range(6)
Jx, Jy, Jz = (spin_observable(wires, j, axis) for axis in "xyz")


def prepare(angles: np.ndarray) -> None:
    """Start along x. Then twist about z and rotate about x, in turns."""
    SpinCoherentState(np.pi / 2, 0, wires, j)
    for step, angle in enumerate(angles):
        if step % 2:
            SpinRotation(angle, wires, j, "x")
        else:
            SpinTwist(angle / np.sqrt(N), wires, j, "z")  # so that all angles are of one size


# %% [markdown]
# The mean spin stays along x, so the variances across it are plain expectation values. Those are
# all that lightning's adjoint method needs. The least variance is the lower eigenvalue of the
# covariance matrix of Jy and Jz.


# %%
@qp.qnode(qp.device("lightning.qubit", wires=wires), diff_method="adjoint")
def moments(angles: np.ndarray) -> list[float]:
    prepare(angles)
    return [qp.expval(each) for each in (Jx, Jy @ Jy, Jz @ Jz, Jy @ Jz + Jz @ Jy)]


def squeezing(angles: np.ndarray) -> float:
    x, yy, zz, yz = moments(angles)
    return N * (yy + zz - qp.math.sqrt((yy - zz) ** 2 + yz**2)) / 2 / x**2


def train(start: list[float], steps: int) -> tuple[np.ndarray, float]:
    result = minimize(
        value_and_grad(squeezing), start, jac=True, tol=1e-6, options={"maxiter": steps}
    )
    return result.x, result.fun


# %% [markdown]
# ## One twist
#
# Kitagawa and Ueda solved this case in closed form, which checks the training.


# %%
def closed_form(twist: np.ndarray) -> np.ndarray:
    A, B = 1 - np.cos(2 * twist) ** (N - 2), 4 * np.sin(twist) * np.cos(twist) ** (N - 2)
    return (1 + (N - 1) * (A - np.hypot(A, B)) / 4) / np.cos(twist) ** (2 * N - 2)


single, single_value = train([0.3], 20)
twist = single[0] / np.sqrt(N)
print(f"one twist of {twist:.7f}: ξ² = {single_value:.9f}, closed form {closed_form(twist):.9f}")

# %% [markdown]
# ## Three twists
#
# One twist bends the state round the sphere before it has made it thin. Rotations in between let
# the later twists straighten it again. No state of N atoms gets below 2/(N + 2).

# %%
deep, deep_value = train([0.3, -0.2, 0.3, -0.2, 0.3], 100)
print(f"three twists: ξ² = {deep_value:.6f}, and the limit is {2 / (N + 2):.6f}")


# %%
@qp.qnode(qp.device("lightning.qubit", wires=wires))
def state(angles: np.ndarray) -> np.ndarray:
    prepare(angles)
    return qp.state()


plt.style.use("tableau-colorblind10")
figure = plt.figure(figsize=(10, 6), layout="constrained")
grid = figure.add_gridspec(2, 3)
circuits = {"no twist": [], "one twist": single, "three twists": deep}
for column, (title, angles) in enumerate(circuits.items()):
    ax = plot_husimi(state(angles)[: N + 1], figure.add_subplot(grid[0, column], projection="3d"))
    ax.view_init(elev=0, azim=0)
    ax.set_box_aspect((1, 1, 1), zoom=1.5)
    ax.set(title=title)
    ax.set_axis_off()
figure.suptitle("The states seen from $x$, with $z$ upwards")
ax = figure.add_subplot(grid[1, :])
twists = np.linspace(0, 0.22, 200)
ax.semilogy(twists, closed_form(twists), label="one twist, closed form")
ax.plot(twist, single_value, "o", color="k", label="one twist, trained")
ax.axhline(deep_value, color="C1", linestyle="--", label="three twists, trained")
ax.axhline(2 / (N + 2), color="0.5", linestyle=":", label="the limit for any state")
ax.set(xlabel="twist angle", ylabel=r"$\xi^2$")
ax.legend(loc="upper center", ncols=2)
Path("figures").mkdir(exist_ok=True)
figure.savefig("figures/squeeze_a_spin.png", dpi=100)
