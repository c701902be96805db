# %% [markdown]
# # What do photons and error-correcting codes share?
#
# One matrix. Send l photons into one port of a balanced beam splitter and N - l into the other.
# Up to phases, column l of the Kravchuk transform holds the amplitudes of the counts that come out.
# `FockBeamsplitter` is that beam splitter, on two registers that hold photon numbers in binary.

# %%
from math import comb
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pennylane as qp
import scipy.optimize

from qkt_pl import FockBeamsplitter, FractionalQKT


@qp.qnode(qp.device("default.qubit", seed=0), shots=20_000)
def photon_counts(photons: int) -> np.ndarray:
    a, b = range(3), range(3, 6)
    qp.BasisEmbedding(photons, a)
    qp.BasisEmbedding(4 - photons, b)
    FockBeamsplitter(np.pi / 4, 0.0, a, b)
    return qp.probs(a)


plt.style.use("tableau-colorblind10")
figure = plt.figure(figsize=(10.5, 9), layout="constrained")
top, middle, bottom = figure.subfigures(3)
ideal = np.array([[1, 4, 6, 4, 1], [4, 4, 0, 4, 4], [6, 0, 4, 0, 6]]) / 16
sampled = np.array([photon_counts(photons)[:5] for photons in range(3)])
for photons, ax in enumerate(top.subplots(1, 3)):
    ax.bar(range(5), sampled[photons], label="20,000 shots")
    ax.plot(ideal[photons], "k_", markersize=24, label="theory")
    ax.set(title=f"{photons} and {4 - photons} photons in", ylim=(0, 0.55), xticks=range(5))
    ax.set(xlabel="photons in the first output", ylabel="probability")
ax.legend(loc="upper center", markerscale=0.6)

# %% [markdown]
# With two photons in each port, odd counts never occur. That is the Hong-Ou-Mandel effect for
# four photons.
#
# ## Light without a fixed number of photons
#
# A two-mode squeezed state has n photons in each mode with the amplitude tanh(r)ⁿ / cosh(r), so
# its total is uncertain. A balanced beam splitter disentangles it into two single-mode squeezed
# states, which hold even numbers only. Five wires a mode hold totals up to 31. We cut the input
# there, and compare the output with the closed form, amplitude by amplitude.

# %%
r, n = 0.8, np.arange(16)
pairs = np.zeros((32, 32))
pairs[n, n] = np.tanh(r) ** n / np.cosh(r)


@qp.qnode(qp.device("default.qubit", wires=10))
def split() -> np.ndarray:
    qp.StatePrep(pairs.ravel() / np.linalg.norm(pairs), range(10))
    FockBeamsplitter(np.pi / 4, 0.0, range(5), range(5, 10))
    return qp.state()


def squeezed(r: float) -> np.ndarray:
    state = np.zeros(32)
    state[::2] = np.sqrt([comb(2 * k, k) / np.cosh(r) for k in n]) * (-np.tanh(r) / 2) ** n
    return state


output = split().reshape(32, 32) * np.linalg.norm(pairs)
kept = np.add.outer(range(32), range(32)) <= 31
squeezing_gap = abs(output - np.outer(squeezed(r), squeezed(-r)) * kept).max()
print(f"The cut drops a probability of {1 - np.sum(pairs**2):.0e}.")
print(f"The rest is two squeezed states, to {squeezing_gap:.0e}.")

*images, training = middle.subplots(1, 3)
for ax, state, title in zip(images, [pairs, output], ["in", "out"], strict=True):
    shown = ax.imshow(abs(state[:9, :9]), origin="lower", cmap="Blues", vmin=0)
    ax.set(title=f"squeezed light {title}", xlabel="photons in b", ylabel="photons in a")
middle.colorbar(shown, ax=images, label="size of the amplitude")

# %% [markdown]
# ## Train an interferometer
#
# Three beam splitters can mix three modes in any way, up to phases at the inputs. We send one
# photon into each mode, and ask for a target state: the three leave separately with probability
# 1/3, and else all through one port. Both angles of each beam splitter are trained.
# There are local minima, so we keep the best of four random starts.

# %%
modes = [[0, 1], [2, 3], [4, 5]]
target = np.zeros((4, 4, 4))
target[3, 0, 0] = target[0, 3, 0] = target[0, 0, 3] = np.sqrt(2) / 3
target[1, 1, 1] = -np.sqrt(1 / 3)


@qp.qnode(qp.device("default.qubit", wires=6))
def interferometer(angles: np.ndarray, photons: tuple[int, ...]) -> np.ndarray:
    for number, mode in zip(photons, modes, strict=True):
        qp.BasisEmbedding(number, mode)
    for i, first in enumerate([0, 1, 0]):
        FockBeamsplitter(angles[2 * i], angles[2 * i + 1], modes[first], modes[first + 1])
    return qp.state()


def infidelity(angles: np.ndarray) -> float:
    return 1 - abs(qp.math.sum(interferometer(angles, (1, 1, 1)) * target.ravel())) ** 2


def train(start: np.ndarray) -> list[np.ndarray]:
    path, gradient = [start], qp.grad(infidelity, argnums=0)
    scipy.optimize.minimize(infidelity, start, jac=gradient, callback=path.append)
    return path


paths = [train(start) for start in np.random.default_rng(0).uniform(0, np.pi, (4, 6))]
for path in paths:
    training.semilogy([infidelity(angles) for angles in path])
training.set(title="three modes, four starts", xlabel="step", ylabel="1 - fidelity")
angles = min((path[-1] for path in paths), key=infidelity)

# %% [markdown]
# What has it learned? A single photon shows it: from any input it reaches each output with
# probability 1/3. This is the balanced three-port, or tritter.

# %%
singles = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
outputs = [interferometer(angles, photons).reshape(4, 4, 4) for photons in singles]
splitting = np.array([[abs(state[port]) ** 2 for port in singles] for state in outputs])
loss = infidelity(angles)
print(f"1 - fidelity is {loss:.0e}.")
print(splitting.round(4))

# %% [markdown]
# ## The MacWilliams identity
#
# Let a binary linear code C of length N have A_w words of weight w. The vector with the entries
# A_w / √(|C| binom(N, w)) goes to the same vector of the dual code, up to signs, under the matrix L
# of Kravchuk functions. Order 1 is L between two diagonals of powers of i. We undo
# the first with two gates, and a measurement does not see the second.


# %%
def dual_weights(N: int, weights: dict[int, int]) -> dict[int, int]:
    wires, size = range(N.bit_length()), sum(weights.values())
    state = [weights.get(w, 0) / (size * comb(N, w)) ** 0.5 for w in range(N + 1)]

    @qp.qnode(qp.device("lightning.qubit", wires=wires))
    def circuit() -> np.ndarray:
        qp.StatePrep(state, wires, pad_with=0, normalize=True)
        qp.Z(wires[-2])
        qp.adjoint(qp.S(wires[-1]))
        FractionalQKT(1, wires, N)
        return qp.probs(wires)

    magnitudes = np.sqrt(circuit()[: N + 1]) * np.linalg.norm(state)
    counts = magnitudes * np.sqrt([comb(N, w) * 2**N / size for w in range(N + 1)])
    return {w: round(count) for w, count in enumerate(counts) if round(count)}


codes = {
    "Hamming code": (7, {0: 1, 3: 7, 4: 7, 7: 1}),
    "Golay code": (24, {0: 1, 8: 759, 12: 2576, 16: 759, 24: 1}),
}
duals = {name: dual_weights(*code) for name, code in codes.items()}
print(duals)

# %% [markdown]
# The Hamming code's dual is the simplex code, whose seven non-zero words all have weight 4. The
# extended Golay code is its own dual.
#
# **Double precision miscounts long codes.** A count is an amplitude times a factor as large as the
# dual code, so the 16 digits of the amplitude run out. We get the Hamming codes of length 31 and
# 63 from their duals, and compare with the identity in whole numbers. At length 31 every count is
# right. At length 63 the largest counts have 17 digits, and many are wrong in the last few. How
# many depends on the rounding: we found 11 of the 64 with this circuit, and 30 with the classical
# `kravchuk_moments`. For exact counts of a long code, use integers.


# %%
def exact_dual_weights(N: int, weights: dict[int, int]) -> list[int]:
    def kravchuk(k: int, w: int) -> int:
        return sum((-1) ** i * comb(w, i) * comb(N - w, k - i) for i in range(k + 1))

    sums = [sum(count * kravchuk(k, w) for w, count in weights.items()) for k in range(N + 1)]
    return [total // sum(weights.values()) for total in sums]


miscounted = {}
for N in (31, 63):
    simplex = {0: 1, (N + 1) // 2: N}
    found, exact = dual_weights(N, simplex), exact_dual_weights(N, simplex)
    miscounted[N] = sum(found.get(w, 0) != count for w, count in enumerate(exact))
    print(f"Length {N}: {miscounted[N]} of {N + 1} counts are wrong.")

# %%
for (name, (N, weights)), ax in zip(codes.items(), bottom.subplots(1, 2), strict=True):
    dual, width = duals[name], N / 25
    ax.bar(np.array(list(weights)) - width / 2, weights.values(), width, label="code")
    ax.bar(np.array(list(dual)) + width / 2, dual.values(), width, label="dual, from the circuit")
    ax.set(title=f"{name}, N = {N}", xlabel="weight", ylabel="words", yscale="log")
    ax.set(xticks=list(weights), ylim=(0.5, max(weights.values()) ** 1.55))
    ax.legend(loc="upper left")
Path("figures").mkdir(exist_ok=True)
figure.savefig("figures/photons_and_codes.png", dpi=110)
