import numpy as np
import pennylane as qp
import pytest

from qkt_pl import leakage, spin_observable
from tests.reference import assert_close, random_state, slope


@pytest.mark.parametrize("N", [*range(1, 8), None])
def test_without_work_wires_it_projects_onto_the_padding(N):
    projector, expected = leakage(["a", 2, 0], N=N), np.arange(8) > (N or 7)
    assert projector.wires.tolist() == ["a", 2, 0]
    assert_close(qp.matrix(projector), np.diag(expected))
    assert_close(qp.eigvals(projector), expected)
    assert_close(projector.sparse_matrix().toarray(), np.diag(expected))


@pytest.mark.parametrize(
    ("device", "method", "shots"),
    [
        ("default.qubit", "backprop", None),
        ("default.qubit", "adjoint", None),
        ("default.mixed", "backprop", None),
        ("lightning.qubit", "adjoint", None),
        ("lightning.qubit", "parameter-shift", 200_000),
    ],
)
@pytest.mark.parametrize("N", [4, 5, 7])
def test_as_a_penalty_beside_a_spin(device, method, shots, N):
    start, wires = random_state(8), [2, 0, 1]

    @qp.qnode(qp.device(device, wires=3, seed=1), diff_method=method, shots=shots)
    def circuit(angle):
        qp.StatePrep(start, wires)
        qp.RY(angle, 2)
        return qp.expval(spin_observable(wires, N / 2) + 3 * leakage(wires, N=N))

    def value(angle):
        values = np.where(np.arange(8) > N, 3, N / 2 - np.arange(8))
        return abs(qp.RY(angle, 2).matrix(wires) @ start) ** 2 @ values

    error = 0.03 if shots else 1e-8
    assert_close(circuit(0.7), value(0.7), error)
    assert_close(qp.grad(circuit)(qp.numpy.array(0.7)), slope(value, 0.7), error)


@pytest.mark.parametrize("device", ["default.qubit", "lightning.qubit"])
def test_many_wires_need_no_dense_matrix(device):
    start = random_state(2**16)
    leaked = 1 - np.sum(abs(start.reshape(64, -1)[:43, 0]) ** 2)

    @qp.qnode(qp.device(device))
    def circuit():
        qp.StatePrep(start, range(16))
        return qp.expval(leakage(range(6), range(6, 16), 42))

    assert_close(circuit(), leaked)
