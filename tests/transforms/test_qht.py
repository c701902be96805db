import numpy as np
import pennylane as qp
import pytest

from qkt_pl import QHT, QKT
from tests.reference import assert_close, compiled, hermite_states, names, unitary


@pytest.mark.parametrize(("g", "levels"), [(2, 1), (3, 5), (4, 13), (5, 8), (6, 16), (7, 65)])
def test_columns_are_the_nearest_isometry(g, levels):
    samples = hermite_states(g, levels)
    values, vectors = np.linalg.eigh(samples.T @ samples)
    matrix = qp.matrix(QHT(range(g), levels))
    assert_close(matrix[:, :levels], samples @ (vectors / np.sqrt(values)) @ vectors.T)
    assert_close(matrix @ matrix.conj().T, np.eye(2**g))


def test_levels_past_the_underflow_of_the_gaussian():
    g, levels = 10, 700
    x = (np.arange(2**g) - 2 ** (g - 1)) * np.sqrt(2 * np.pi / 2**g)
    columns = qp.matrix(QHT(range(g), levels))[:, :levels].real
    ladder = np.diag(np.sqrt(np.arange(1, levels) / 2), 1)
    assert_close(columns.T @ (x[:, None] * columns), ladder + ladder.T, 1e-9)


@pytest.mark.parametrize(("g", "levels", "cnots"), [(4, 2, 28), (5, 8, 118), (6, 16, 379)])
def test_compiles_without_gates_for_unused_columns(g, levels, cnots):
    gates = compiled(QHT(range(g), levels))
    assert names(gates)["CNOT"] == cnots
    assert_close(unitary(gates, g), qp.matrix(QHT(range(g), levels)))


SMALL_MODES = [(g, n) for g, most in [(2, 3), (3, 6), (4, 13)] for n in range(1, most + 1)]


@pytest.mark.parametrize(("g", "levels"), SMALL_MODES)
def test_no_small_mode_takes_more_cnots_than_a_general_real_matrix(g, levels):
    op = QHT(range(g), levels)
    gates = compiled(op)
    assert names(gates)["CNOT"] <= {2: 2, 3: 10, 4: 41}[g]
    assert_close(unitary(gates, g), qp.matrix(op))


def test_the_cnots_of_the_smallest_qkt():
    op = QKT(0.2, 0.5, [0, 1], range(2, 6))
    gates = compiled(op)
    assert names(gates)["CNOT"] == 122
    assert_close(unitary(gates, 6), qp.matrix(op, range(6)))
