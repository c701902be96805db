"""The paper's circuit as a torch layer, which learns the transform behind pairs of signals."""

import itertools

import pennylane as qp
import torch

from qkt_pl import QKT, kravchuk_transform, num_work_wires, shear_times

# It also trains on "lightning.qubit". For a batch this small, default.qubit is quicker.
device = qp.device("default.qubit")

N = 3
WIRES, WORK_WIRES = range(2), range(2, 2 + num_work_wires(N))
torch.manual_seed(0)

# Your data: signals of N + 1 samples, and the probabilities that each should give.
signals = torch.nn.functional.normalize(torch.randn(16, N + 1, dtype=torch.float64))
targets = kravchuk_transform(signals, order=0.6).abs() ** 2

# The probability of each point with all work wires at zero. For qp.probs, lightning would fall
# back to parameter-shift, which takes minutes for one step.
at_zero = [qp.Projector([0], [wire]) for wire in WORK_WIRES]
in_binary = itertools.product([0, 1], repeat=len(WIRES))
points = [qp.prod(qp.Projector(bits, WIRES), *at_zero) for bits in in_binary]


@qp.qnode(device)
def circuit(inputs: torch.Tensor, times: torch.Tensor) -> list[torch.Tensor]:
    qp.StatePrep(inputs, WIRES)
    QKT(times[0], times[1], WIRES, WORK_WIRES)
    return [qp.expval(point) for point in points]  # a list: TorchLayer would misshape a tuple


# Start on the curve of Kravchuk transforms. At TorchLayer's random angles nearly everything leaks.
start = torch.tensor(shear_times(0.3))
layer = qp.qnn.TorchLayer(circuit, {"times": 2}, init_method={"times": start})

optimiser = torch.optim.LBFGS(layer.parameters(), line_search_fn="strong_wolfe")


def evaluate() -> torch.Tensor:
    optimiser.zero_grad()
    overlaps = (layer(signals) * targets).sqrt().sum(dim=1)
    loss = 1 - overlaps.mean()  # leaked probability counts as an error
    loss.backward()
    return loss


optimiser.step(evaluate)  # up to 20 iterations
t1, t2 = layer.times.tolist()
print(f"loss {evaluate().item():.1e} at t1 = {t1:.3f}, t2 = {t2:.3f}")
