# %% [markdown]
# # Can a noisy device find a hidden order?
#
# We train the two shear times of `QKT` from shots alone. The device is Qiskit's Aer simulator,
# behind its PennyLane plugin, with noise on every CNOT and on the readout.

# %%
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pennylane as qp
from qiskit_aer.noise import NoiseModel, depolarizing_error

from qkt_pl import QKT, kravchuk_transform, shear_times

HIDDEN_ORDER, SEED = 0.6, 1
random = np.random.default_rng(SEED)

# Two modes of three wires are a coarse grid for four points, but they take only 122 CNOTs.
wires, work_wires = range(2), range(2, 6)
target = abs(kravchuk_transform([1, 0, 0, 0], HIDDEN_ORDER)) ** 2

# %% [markdown]
# ## Which gradient needs the fewest shots?
#
# First we compare three gradients of ⟨Z⟩ on the top wire, on a simulator without noise.
#
# - *Parameter-shift* moves each trainable gate inside the shears.
# - *Reversed-direct* measures the generator of each shear, in circuits up to twice as deep.
# - *Central differences* move t1 and t2 themselves. They have a small bias, from the finite step.
#
# The noise of a gradient falls as the square root of its shots. So its scatter at 2,000 shots a
# circuit tells how many shots bring it down to 0.1.

# %%
simulator = qp.device("default.qubit", seed=SEED)


def top_wire(times: np.ndarray) -> float:
    QKT(*times, wires, work_wires)
    return qp.expval(qp.Z(0))


def central_differences(function: qp.QNode, times: np.ndarray, step: float) -> np.ndarray:
    shifts = step * np.eye(2)
    return np.array([function(times + h) - function(times - h) for h in shifts]) / (2 * step)


sampled = qp.QNode(top_wire, simulator, shots=2000)
reverse = {"diff_method": "hadamard", "gradient_kwargs": {"mode": "reversed-direct"}}
gradients = {
    "parameter-shift": qp.grad(sampled.update(diff_method="parameter-shift")),
    "reversed-direct": qp.grad(sampled.update(**reverse)),
    "central differences": lambda times: central_differences(sampled, times, 0.05),
}
point = qp.numpy.array(shear_times(0.7))
exact = qp.grad(qp.QNode(top_wire, simulator))(point)

shots_needed = {}
for name, gradient in gradients.items():
    with qp.Tracker(simulator) as tracker:
        errors = [np.linalg.norm(gradient(point) - exact) for _ in range(20)]
    shots_needed[name] = tracker.totals["shots"] / 20 * np.mean(np.square(errors)) / 0.1**2
    print(f"{name:20} about {shots_needed[name]:.0e} shots for an error of 0.1")

# %% [markdown]
# ## Work wires detect errors
#
# Now the noise. A simulator would apply each Hermite transform as one matrix, without any CNOT and
# so without noise. So we decompose the circuit first.
#
# The work wires should end at zero, and most errors flip one of them. Keeping only the shots in
# which they read zero removes much of the noise.

# %%
noise = NoiseModel()
noise.add_all_qubit_quantum_error(depolarizing_error(0.004, 2), "cx")
noise.add_all_qubit_readout_error([[0.99, 0.01], [0.01, 0.99]])
shots_used = 0


def outcomes(times: np.ndarray, shots: int) -> np.ndarray:
    """Return the frequencies, with a row for each point and a column for each work outcome."""
    global shots_used
    shots_used += shots
    seed = int(random.integers(2**31))  # or Aer would repeat its random numbers in every job
    device = qp.device("qiskit.aer", wires=6, noise_model=noise, seed_simulator=seed)

    @qp.transforms.decompose(gate_set={"CNOT", "RX", "RY", "RZ", "GlobalPhase"})
    @qp.qnode(device, shots=shots)
    def circuit() -> np.ndarray:
        QKT(*times, wires, work_wires)
        return qp.probs([*wires, *work_wires])

    return circuit().reshape(4, -1)


frequencies = outcomes(shear_times(HIDDEN_ORDER), 20_000)
kept = frequencies[:, 0].sum()
all_shots, clean_shots = frequencies.sum(axis=1), frequencies[:, 0] / kept
print("exact      ", target.round(3))
print("all shots  ", all_shots.round(3))
print("clean shots", clean_shots.round(3), f"({kept:.0%} of all)")

# %% [markdown]
# ## Training
#
# The cost compares the clean outcomes with the target. We do not renormalise them, so that times
# which leak cost more. It is a function of probabilities, which reversed-direct cannot
# differentiate. So we take central differences, with ever shorter steps downhill.

# %%


def cost(times: np.ndarray) -> float:
    return 1 - np.sqrt(outcomes(times, 4000)[:, 0] * target).sum() ** 2


path, shots_used = [np.array(shear_times(0.35))], 0
for rate in np.geomspace(0.2, 0.05, 15):
    path.append(path[-1] - rate * central_differences(cost, path[-1], 0.05))
times, hidden = path[-1], np.array(shear_times(HIDDEN_ORDER))
print(f"found  t1 = {times[0]:.3f}, t2 = {times[1]:.3f}, in {shots_used:,} shots")
print(f"hidden t1 = {hidden[0]:.3f}, t2 = {hidden[1]:.3f}")

# %% [markdown]
# Yes: both times end within 0.05 of the hidden ones.

# %%
plt.style.use("tableau-colorblind10")
figure, (left, middle, right) = plt.subplots(1, 3, figsize=(12, 3.6), layout="constrained")
left.barh(list(shots_needed), list(shots_needed.values()), log=True)
left.set(xlabel="shots for a gradient within 0.1", xlim=(1e3, None))
left.invert_yaxis()
bars = {"exact": target, "all shots": all_shots, "work wires at zero": clean_shots}
for offset, (label, heights) in zip((-0.27, 0, 0.27), bars.items(), strict=True):
    middle.bar(np.arange(4) + offset, heights, 0.27, label=label)
middle.set(xlabel="grid point", ylabel="probability", xticks=range(4))
middle.legend()
right.plot(*shear_times(np.linspace(0.3, 0.75)), label="Kravchuk transforms")
right.plot(*np.transpose(path), ".-", label="training on the noisy device")
right.plot(*hidden, "k*", markersize=11, label=f"hidden order {HIDDEN_ORDER}")
right.annotate("start", path[0], xytext=(0, -12), textcoords="offset points")
right.set(xlabel="$t_1$", ylabel="$t_2$", ylim=(None, 0.66))
right.legend(loc="upper left")
Path("figures").mkdir(exist_ok=True)
figure.savefig("figures/train_from_noisy_shots.png", dpi=110)
