"""Batches at the widths where a simulator changes its kernels."""

import importlib

import numpy as np
import pennylane as qp
import pytest

from qkt_pl import QKT
from tests.reference import assert_close, fock_block, slope

WIRES, WORK = range(3), range(3, 12)
Z = np.repeat([1, -1], 4)


def test_a_batch_of_times_on_twelve_wires():
    @qp.qnode(qp.device("default.qubit"))
    def circuit(t1, t2):
        QKT(t1, t2, WIRES, WORK)
        return qp.expval(qp.Z(0))

    values = circuit(qp.numpy.array([0.2, 0.3]), qp.numpy.array([0.4, 0.55]))
    assert_close(values, [0.97338, 0.74067], 1e-5)


@pytest.mark.parametrize("size", [1, 2, 3])
def test_a_minibatch_through_an_embedding(size):
    inputs = np.random.default_rng(size).uniform(0, 3, (size, 3))

    @qp.qnode(qp.device("default.qubit"))
    def circuit(t2):
        qp.AngleEmbedding(qp.numpy.array(inputs, requires_grad=False), WIRES)
        QKT(0.2, t2, WIRES, WORK)
        return qp.probs([*WORK, *WIRES])

    def expected(t2):
        states = [qp.matrix(qp.AngleEmbedding(row, WIRES))[:, 0] for row in inputs]
        return abs(states @ fock_block(0.2, t2, 7).T) ** 2 @ Z

    t2 = qp.numpy.array(0.45)
    assert_close(circuit(t2)[:, :8] @ Z, expected(0.45), 1e-8)
    assert_close(qp.jacobian(lambda t: circuit(t)[:, :8] @ Z)(t2), slope(expected, 0.45), 1e-7)


def test_upstream_cannot_pair_two_batches_in_its_wide_kernel():
    kernels = importlib.import_module("pennylane.devices.qubit.apply_operation")
    state, op = qp.numpy.ones([2] * 13, dtype=complex), qp.RX(np.array([0.1, 0.2]), 0)
    assert kernels.apply_operation_tensordot.before_qkt_pl(op, state, True).shape != state.shape
    assert kernels.apply_operation(op, state, True).shape == state.shape
