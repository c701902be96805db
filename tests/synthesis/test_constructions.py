from collections import Counter

import numpy as np
import pytest
from pennylane.wires import Wires

from qkt_pl.operators.recording import operators
from qkt_pl.synthesis import constructions, pairs
from qkt_pl.synthesis.searched import SEARCHED
from tests.reference import K, assert_close, unitary


def matrix(step, N):
    return step.dense(N.bit_length())


def between(basis, levels, order):
    return basis.conj().T @ (np.exp(-0.5j * np.pi * order * np.array(levels))[:, None] * basis)


@pytest.mark.parametrize("N", [*range(4, 19), 22, 28, 30, 32, 33, 34, 36, 47, 62, 64, 90])
def test_matrices(N):
    q, basis = N.bit_length(), matrix(constructions.level_basis(N), N)
    levels = np.array(list(np.ndindex(*[2] * q))) @ constructions.synthesised_weights(N)
    eigenbasis = matrix(constructions.eigenbasis(N), N)
    assert_close(between(basis, levels, 0.37)[: N + 1], K(N, 0.37, q)[: N + 1], 1e-12)
    assert_close(between(eigenbasis, constructions.eigenvalues(N), 0.37), K(N, 0.37, q), 1e-12)
    assert_close(matrix(constructions.quarter_turn(N), N), between(basis, levels, 1), 1e-12)
    assert_close(matrix(constructions.order_one(N), N), K(N, 1, q), 1e-12)
    assert_close(constructions.order_one(N).matrix(q).toarray(), K(N, 1, q), 1e-12)


@pytest.mark.parametrize(
    ("build", "N"),
    [
        *((constructions.level_basis, N) for N in (8, 9, 10, 16)),
        *((constructions.eigenbasis, N) for N in (12, 14)),
        *((constructions.quarter_turn, N) for N in (8, 11, 20)),
        *((constructions.order_one, N) for N in (11, 12, 18, 28)),
        (pairs.reflection, 41),
    ],
)
def test_gates_and_counts_follow_the_matrix(build, N):
    step, q = build(N), N.bit_length()
    records = step.gates()
    assert_close(unitary(operators(records, Wires(range(q))), q), matrix(step, N), 1e-12)
    assert Counter(gate.name for gate in records) == step.counts()
    assert not Counter(step.fixed_gates()) - Counter(records)


@pytest.mark.parametrize(("kind", "N"), SEARCHED)
def test_each_stored_circuit_does_its_job(kind, N):
    q, (records, levels) = N.bit_length(), SEARCHED[kind, N]
    U = unitary(operators(records, Wires(range(q))), q)
    if kind == "level after a CNOT":
        U, levels = U[:, [0, 1, 3, 2]], SEARCHED["level", N].levels
    result, expected = (between(U, levels, 0.37), K(N, 0.37, q)) if levels else (U, K(N, 1, q))
    size = 2**q if kind in ("eigen", "order one") else N + 1
    assert_close(result[:size], expected[:size], 1e-12)
