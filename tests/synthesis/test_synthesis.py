from collections import Counter

import numpy as np
import pennylane as qp
import pytest
import scipy.linalg
import scipy.stats
from pennylane.wires import Wires
from scipy.stats import special_ortho_group

from qkt_pl.operators.recording import operators
from qkt_pl.synthesis import adder, gates, isometry, orthogonal
from qkt_pl.synthesis import unitary as any_unitary
from tests.reference import assert_close, names, unitary


def check(records, matrix, counts):
    num_wires = len(matrix).bit_length() - 1
    ops = list(operators(records, Wires(range(num_wires))))
    assert_close(unitary(ops, num_wires), matrix, 1e-12)
    assert names(ops) == counts


@pytest.mark.parametrize("num_wires", [1, 2, 3, 4, 5])
@pytest.mark.parametrize("seed", range(3))
def test_random_rotations(num_wires, seed):
    matrix = special_ortho_group.rvs(2**num_wires, random_state=seed)
    records = orthogonal.orthogonal(matrix, range(num_wires))
    check(records, matrix, orthogonal.orthogonal_counts(num_wires))


@pytest.mark.parametrize(
    "matrix",
    [np.eye(32), -np.eye(32), np.eye(32)[::-1], scipy.linalg.hadamard(32) / 32**0.5],
    ids=["identity", "negation", "reversal", "hadamard"],
)
def test_matrices_with_repeated_eigenvalues(matrix):
    check(orthogonal.orthogonal(matrix, range(5)), matrix, orthogonal.orthogonal_counts(5))


@pytest.mark.parametrize(("num_wires", "columns"), [(2, 1), (2, 3), (4, 2), (5, 4), (5, 7), (5, 9)])
def test_isometry(num_wires, columns):
    wanted = special_ortho_group.rvs(2**num_wires, random_state=1)[:, :columns]
    stages = isometry.factor(wanted)
    matrix = isometry.completion(stages)
    assert_close(matrix[:, :columns], wanted)
    check(isometry.isometry_gates(stages), matrix, isometry.isometry_counts(num_wires, columns))


def test_diagonal():
    phases = np.random.default_rng(0).uniform(-9, 9, 16)
    counts = {"RZ": 15, "CNOT": 14, "PhaseShift": 1}
    check(gates.diagonal(phases), np.diag(np.exp(1j * phases)), counts)


def test_a_diagonal_that_ignores_a_wire_spends_no_gate_on_it():
    phases = np.repeat([0.0, 1.0, 5.0, 2.0], 2)
    records = gates.without_zeros(gates.diagonal(phases))
    check(records, np.diag(np.exp(1j * phases)), {"RZ": 3, "CNOT": 2, "PhaseShift": 1})


@pytest.mark.parametrize(("num_wires", "cnots"), [(1, 0), (2, 1), (3, 5), (4, 13), (5, 25)])
def test_adder(num_wires, cnots):
    for value in {-1, 0, 1, 2, 3, 6, 11, 21}:
        ops = list(operators(adder.add(value, range(num_wires)), Wires(range(num_wires))))
        assert_close(unitary(ops, num_wires), np.roll(np.eye(2**num_wires), value, axis=0), 1e-13)
        assert names(ops)["CNOT"] == cnots if value % 2 else names(ops)["CNOT"] <= cnots


@pytest.mark.parametrize("q", [1, 2, 3, 5])
@pytest.mark.parametrize("kind", ["random", "real", "repeated phases"])
def test_any_unitary(q, kind):
    real = scipy.stats.ortho_group.rvs(2**q, random_state=q)
    U = {
        "random": scipy.stats.unitary_group.rvs(2**q, random_state=q),
        "real": real + 0j,
        "repeated phases": real * np.resize([1, 1j, 1j * np.exp(1e-9j)], 2**q) @ real,
    }[kind]
    gates = any_unitary.unitary(U)
    assert Counter(gate.name for gate in gates) == any_unitary.unitary_counts(q)
    assert_close(unitary(list(operators(gates, qp.wires.Wires(range(q)))), q), U, 1e-11)
