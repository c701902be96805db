"""Each width at which a simulator changes its kernel, from both sides.

``operators/test_wide_batches.py`` and the generated tests cross the 13 axes of default.qubit.
"""

import numpy as np
import pennylane as qp
import pytest
import torch

from qkt_pl import QHT, FractionalQKT, leakage, spin_observable
from tests.reference import K, assert_close, hermite_states, random_state, run
from tests.spin_reference import J

DEVICES = ["default.qubit", "default.mixed", "lightning.qubit"]


def check_state(ops, state, expected, device):
    wires = range(len(expected).bit_length() - 1)
    if device == "default.mixed":
        expected = np.outer(expected, expected.conj())
    assert_close(run(ops, state, wires, device=device), expected, 1e-7)


@pytest.mark.parametrize("num_controls", [6, 7, 8])
@pytest.mark.parametrize("device", DEVICES)
def test_many_controls(device, num_controls):
    """A controlled X has other kernels from 8 wires on default.mixed, and from 9 on both."""
    controls, values = range(1, 1 + num_controls), [0, 1, 1, 0, 1, 0, 1, 1][:num_controls]
    state, chosen = random_state(2 ** (1 + num_controls)), qp.Projector(values, controls).matrix()
    U = np.kron(K(1, 2), chosen) + np.kron(np.eye(2), np.eye(len(chosen)) - chosen)
    steps = qp.ctrl(FractionalQKT(2, [0]), controls, values).decomposition()
    assert "MultiControlledX" in [step.name for step in steps]
    check_state(steps, state, U @ state, device)


@pytest.mark.parametrize("tensor", [np.asarray, torch.tensor])
@pytest.mark.parametrize("q", [2, 3, 4, 7, 8])
@pytest.mark.parametrize("device", DEVICES)
def test_dense_blocks(device, q, tensor):
    """A matrix has other kernels from 3 and from 8 wires, and lightning's gates from 4."""
    state, N = random_state(2**q), 2**q - 2
    *_, block = QHT(range(q), 1).decomposition()
    steps = FractionalQKT(0.37, range(q), N).decomposition()
    check_state(steps, tensor(state), K(N, 0.37, q) @ state, device)
    if q > 4:
        check_state([block], tensor(np.eye(2**q)[0]), hermite_states(q, 1)[:, 0], device)


@pytest.mark.parametrize("batch", [(), (2,), (3,)])
@pytest.mark.parametrize("q", [7, 8])
@pytest.mark.parametrize("device", DEVICES)
def test_sums_of_observables(device, q, batch):
    """From 8 wires on, a sum whose terms share wires is measured as a sparse matrix."""
    states, j = random_state(2**q, batch=batch), (2**q - 1) / 2
    Jx, Jz = (spin_observable(range(q), j, axis) for axis in "xz")
    observables = [Jx + 0.5 * Jz, leakage(range(q - 1), [q - 1], N=40)]
    tape = qp.tape.QuantumScript(
        [qp.StatePrep(states, range(q))], list(map(qp.expval, observables))
    )
    [(spin, leaked)] = qp.execute([tape], qp.device(device, wires=q))
    assert_close(spin, (states.conj() @ (J(j, "x") + J(j, "z") / 2) * states).sum(-1).real, 1e-9)
    assert_close(leaked, 1 - (abs(states[..., :82:2]) ** 2).sum(-1))


@pytest.mark.parametrize(("q", "num_wires"), [(4, 4), (4, 12), (5, 12), (8, 12), (9, 12)])
def test_probabilities_on_lightning(q, num_wires):
    """There are kernels for all wires, and for each small number of measured ones."""
    state = random_state(2**q)
    steps = [qp.StatePrep(state, range(q)), FractionalQKT(0.37, range(q))]
    tape = qp.tape.QuantumScript(steps, [qp.probs(range(q))])
    [result] = qp.execute([tape], qp.device("lightning.qubit", wires=num_wires))
    assert_close(result, abs(K(2**q - 1, 0.37) @ state) ** 2)
