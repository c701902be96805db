# %% [markdown]
# # How many constraints does DQI satisfy?
#
# Max-XORSAT asks for n bits x that satisfy as many as possible of m parity equations, Bx = v
# modulo 2. A random guess satisfies half. Decoded Quantum Interferometry (DQI, Jordan et al.,
# arXiv:2408.08292) makes a state in which good guesses have large amplitudes. We run all of it on
# a small instance. Then we predict its results, at sizes far beyond any simulator.
#
# ## An instance
#
# The *dual code* is the set of m-bit strings y with Bᵀy = 0, and its *distance* d is the fewest
# ones in such a string other than 0. DQI has to correct some number l of errors in that code, its
# *degree*. Here m = 12, n = 8 and d = 6, which is enough for l = 2.

# %%
import itertools
from math import comb
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pennylane as qp
import scipy.linalg

from qkt_pl import DickeEncoding, inverse_kravchuk_moments

CHECKS = ["01101101", "11111011", "11011100", "01110110"]
B = np.vstack([np.eye(8, dtype=int), [list(map(int, row)) for row in CHECKS]])
v = np.array([1, 0, 1, 1, 0, 0, 1, 0, 1, 1, 0, 1])
(m, n), DEGREE = B.shape, 2


def strings(length: int, letters: int = 2) -> np.ndarray:
    return np.array(list(itertools.product(range(letters), repeat=length)))


distance = min(y.sum() for y in strings(m)[1:] if not (y @ B % 2).any())
print(f"The dual code has distance {distance}.")

# %% [markdown]
# DQI starts from a superposition of the numbers k = 0..l, with amplitudes w. The best w is the top
# eigenvector of a tridiagonal matrix. `chance` is the probability that a random guess satisfies
# one constraint.


# %%
def best_amplitudes(m: int, degree: int, chance: float = 0.5) -> np.ndarray:
    k = np.arange(degree + 1.0)
    coupling = np.sqrt(chance * (1 - chance) * k * (m - k + 1))[1:]
    top = {"select": "i", "select_range": (degree, degree)}
    return abs(scipy.linalg.eigh_tridiagonal((1 - 2 * chance) * k, coupling, **top)[1][:, 0])


# %% [markdown]
# ## The circuit
#
# `DickeEncoding` turns each k into the sum of all error patterns y with k ones. Each pattern gets
# the sign (-1)^(v·y), and its *syndrome* Bᵀy is written to n more wires. A decoder then erases y,
# which it can tell from the syndrome. Ours is a table of all 78 patterns, which only works for a
# toy. Hadamard gates turn the syndromes into guesses.

# %%
errors, syndrome = range(m), range(m, m + n)
w = best_amplitudes(m, DEGREE)


@qp.qnode(qp.device("lightning.qubit", wires=m + n))
def dqi() -> tuple[np.ndarray, np.ndarray]:
    qp.StatePrep(w, errors[-DEGREE.bit_length() :], pad_with=0)
    DickeEncoding(errors, max_weight=DEGREE)
    for i in np.flatnonzero(v):
        qp.Z(errors[i])
    for i, j in np.argwhere(B):
        qp.CNOT([errors[i], syndrome[j]])
    for k in range(1, DEGREE + 1):
        for pattern in itertools.combinations(errors, k):
            for wire in pattern:
                qp.MultiControlledX([*syndrome, wire], (B[list(pattern)].sum(axis=0) % 2).tolist())
    for wire in syndrome:
        qp.Hadamard(wire)
    return qp.probs(syndrome), qp.probs(errors)


sampled, left_over = dqi()
print(f"The decoder erases the errors with probability {left_over[0]:.12f}.")

# %% [markdown]
# To check it, we compute the amplitude of every guess by brute force. Give each constraint a
# score that is positive if it holds, with mean 0 and variance 1 over random guesses. The amplitude
# adds up the products of k different scores, weighted by w[k] / √C(m, k).


# %%
def brute_force(holds: np.ndarray, w: np.ndarray, chance: float = 0.5) -> np.ndarray:
    """Return the probability of each guess. holds[x, i] says if the guess x meets constraint i."""
    scores = (holds - chance) / np.sqrt(chance * (1 - chance))
    products = np.array([np.poly(-row)[: len(w)] for row in scores])
    amplitudes = products @ (w / np.sqrt([comb(holds.shape[1], k) for k in range(len(w))]))
    return amplitudes**2 / np.sum(amplitudes**2)


def holds_for(v: np.ndarray) -> np.ndarray:
    return strings(n) @ B.T % 2 == v


def histogram(holds: np.ndarray, probabilities: np.ndarray) -> np.ndarray:
    return np.bincount(holds.sum(axis=1), probabilities, minlength=holds.shape[1] + 1)


def mean(distribution: np.ndarray) -> float:
    return distribution @ np.arange(len(distribution))


holds = holds_for(v)
gap = abs(sampled - brute_force(holds, w)).max()
measured = histogram(holds, sampled)
print(f"The circuit and brute force differ by {gap:.0e}.")
print(f"DQI satisfies {mean(measured):.4f} on average, the best guess {holds.sum(axis=1).max()}.")

# %% [markdown]
# ## The prediction
#
# That sum of products depends only on how many constraints hold, and is a Kravchuk polynomial of
# that number. Suppose that the constraints were independent. Then the distribution of the number
# satisfied would be the square of a Kravchuk transform of w.


# %%
def predicted(m: int, w: np.ndarray, chance: float = 0.5) -> np.ndarray:
    signed = w * (-1.0) ** np.arange(len(w))
    return inverse_kravchuk_moments(signed, p=chance, shape=(m + 1,)) ** 2


# %% [markdown]
# They are not independent: only any d - 1 of them are. So the prediction holds in this sense.
#
# - Its **mean** is exact for every v if 2l + 1 < d, and if the decoder never fails.
# - The **whole distribution** is then exact on average over v. One instance differs from it.
# - If 2l + 1 ≥ d, even the mean can be wrong. At l = 3 it depends on v, as we show below.
#
# The same holds over a field F_p, where a constraint accepts r of the p values of a linear form,
# so that `chance` is r/p. We try six constraints on a polynomial of degree 4 over F_7, with r = 2.
# That dual code has distance 6 too.

# %%
# Adding Bx to v only renames the guesses, so these 16 stand for every v.
every_v = [holds_for(np.r_[np.zeros(n, dtype=int), tail]) for tail in strings(m - n)]
averaged = np.mean([histogram(each, brute_force(each, w)) for each in every_v], axis=0)

values = strings(5, letters=7) @ np.vander(np.arange(1, 7), 5).T % 7
accepted = [(0, 3), (1, 2), (4, 6), (2, 5), (0, 1), (3, 5)]
holds_mod_7 = (values[:, :, None] == np.array(accepted)).any(axis=2)

means = {}
for name, tables, degree, chance in [
    ("F_2, l = 2", every_v, 2, 1 / 2),
    ("F_2, l = 3", every_v, 3, 1 / 2),
    ("F_7, l = 2", [holds_mod_7], 2, 2 / 7),
]:
    size = tables[0].shape[1]
    best = best_amplitudes(size, degree, chance)
    true = [mean(histogram(table, brute_force(table, best, chance))) for table in tables]
    means[name] = mean(predicted(size, best, chance)), min(true), max(true)
    print("{}: predicted {:.6f}, brute force from {:.6f} to {:.6f}".format(name, *means[name]))

# %% [markdown]
# ## A million constraints
#
# The transform takes a time of order m log m, so m can be large. The fraction satisfied then tends
# to the *semicircle law* of Jordan et al. This says what DQI would reach with a decoder for l
# errors. Whether an efficient one exists depends on the code, and is the hard part.


# %%
def semicircle(load: np.ndarray, chance: float) -> np.ndarray:
    """Return the fraction satisfied, for load = l/m up to 1 - chance."""
    return (np.sqrt(load * (1 - chance)) + np.sqrt(chance * (1 - load))) ** 2


FIELDS = {"$F_2$": 1 / 2, "$F_7$, r = 2": 2 / 7}
LOADS = np.array([0.05, 0.2, 0.4])
fractions, shapes = {}, {}
for (field, chance), size in itertools.product(FIELDS.items(), [100, 10**6]):
    each = [predicted(size, best_amplitudes(size, round(x * size), chance), chance) for x in LOADS]
    fractions[field, size] = np.array([mean(distribution) / size for distribution in each])
    shapes[field, size] = each[0]
large, limit = fractions["$F_2$", 10**6][0], semicircle(0.05, 1 / 2)
print(f"m = 1,000,000 and l = 50,000: {large:.5f}, against the law's {limit:.5f}")

# %%
plt.style.use("tableau-colorblind10")
figure, (small, big, law) = plt.subplots(1, 3, figsize=(13, 4), layout="constrained")
small.bar(range(m + 1), measured, label="circuit, one instance")
small.plot(predicted(m, w), "k_", markersize=16, label="prediction")
small.plot(averaged, "C1o", markersize=4, label="brute force, mean over v")
small.plot(histogram(holds, np.full(2**n, 2.0**-n)), "C2:", label="random guess")
small.set(title="m = 12, l = 2", xlabel="constraints satisfied", ylabel="probability")
small.legend(loc="upper left", fontsize="small")

window = np.arange(717_200, 718_201)
big.plot(window / 10**6, shapes["$F_2$", 10**6][window], label="prediction")
big.axvline(limit, color="k", linestyle="--", label="semicircle law")
big.set(title="m = 1,000,000, l = 50,000", xlabel="fraction satisfied", ylabel="probability")
big.set_xticks([0.7172, 0.7177, 0.7182])
big.legend(loc="upper left")

loads = np.linspace(0, 0.5, 200)
for (field, chance), colour in zip(FIELDS.items(), ["C0", "C1"], strict=True):
    law.plot(loads, semicircle(loads, chance), colour, label=f"law, {field}")
    law.plot(LOADS, fractions[field, 100], "x", color=colour, label="m = 100")
    law.plot(LOADS, fractions[field, 10**6], "o", color=colour, label="m = 1,000,000")
law.set(title="The semicircle law", xlabel="l / m", ylabel="mean fraction satisfied")
law.legend(loc="lower right", fontsize="small")
Path("figures").mkdir(exist_ok=True)
figure.savefig("figures/decoded_interferometry.png", dpi=100)

# %% [markdown]
# ## Does DQI need a fast Kravchuk transform?
#
# No. The circuit above holds no `FractionalQKT`. Hadamard gates on Dicke states already are the
# transform, at one gate a qubit, and DQI needs m qubits for the error patterns anyway. The polylog
# method saves gates on a register of log m wires, which DQI never transforms. What this package
# brings to DQI is a cheap Dicke step and the classical prediction.
