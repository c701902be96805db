"""The paper's circuit as a torch layer, which learns the transform behind pairs of signals."""

import pennylane as qp
import torch

from qkt_pl import QKT, kravchuk_transform, num_work_wires

N = 3
WIRES, WORK_WIRES = range(2), range(2, 2 + num_work_wires(N))
torch.manual_seed(0)

# Your data: signals of N + 1 samples, and the probabilities that each should give.
signals = torch.nn.functional.normalize(torch.randn(16, N + 1, dtype=torch.float64))
targets = kravchuk_transform(signals, order=0.6).abs() ** 2


@qp.qnode(qp.device("default.qubit"))
def circuit(inputs: torch.Tensor, times: torch.Tensor) -> torch.Tensor:
    qp.StatePrep(inputs, WIRES)
    QKT(times[0], times[1], WIRES, WORK_WIRES)
    return qp.probs([*WORK_WIRES, *WIRES])  # the first N + 1 have all work wires at zero


# TorchLayer would start between 0 and 2 pi, where nearly everything leaks and the loss is flat.
layer = qp.qnn.TorchLayer(circuit, {"times": 2}, init_method={"times": torch.tensor([0.2, 0.2])})

optimiser = torch.optim.Adam(layer.parameters(), lr=0.03, betas=(0.7, 0.999))
for _ in range(80):
    optimiser.zero_grad()
    overlaps = (layer(signals)[:, : N + 1] * targets).sqrt().sum(dim=1)
    loss = 1 - overlaps.mean()  # leaked probability counts as an error
    loss.backward()
    optimiser.step()

t1, t2 = layer.times.tolist()
print(f"loss {loss.item():.1e} at t1 = {t1:.3f}, t2 = {t2:.3f}")
