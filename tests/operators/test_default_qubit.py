import numpy as np
import pennylane as qp
import pytest
import scipy.sparse
import scipy.stats
from pennylane.devices import default_qubit

from qkt_pl import CenteredQFT, FractionalQKT, PhaseLayer
from tests.reference import K, assert_close, grid, random_state, run


def test_wrappers_need_no_matrix():
    q, order = 13, 0.7

    @qp.qnode(qp.device("default.qubit"))
    def circuit():
        qp.X("on")
        qp.ctrl(qp.pow(qp.adjoint(FractionalQKT(2 * order, range(q))), -0.5), ["off", "on"], [0, 1])
        return qp.probs(range(q))

    expected = scipy.stats.binom.pmf(range(2**q), 2**q - 1, np.sin(order * np.pi / 4) ** 2)
    assert_close(circuit(), expected)


@pytest.mark.parametrize("batch", [(), (2,)])
def test_a_batch_of_orders_under_a_control(batch):
    orders, states = np.array([0.3, 1.9]), random_state(8, batch=batch)
    out = run([qp.ctrl(FractionalQKT(orders, [0, 1]), 2)], states, range(3), device="default.qubit")
    matrices = [
        np.kron(np.eye(4), np.diag([1, 0])) + np.kron(K(3, a), np.diag([0, 1])) for a in orders
    ]
    assert_close(out, (matrices @ states[..., None])[..., 0])


def test_upstream_builds_the_matrix_inside_a_wrapper():
    class Unbuildable(qp.RX):
        def matrix(self, wire_order=None):
            raise MemoryError

    with pytest.raises(MemoryError):
        run([qp.ctrl(Unbuildable(0.3, 0), 1)], random_state(4), [0, 1], device="default.qubit")


@pytest.mark.parametrize("g", [1, 2, 3])
@pytest.mark.parametrize("swaps", [True, False])
def test_a_fourier_transform_is_applied_whole(g, swaps, monkeypatch):
    monkeypatch.delattr(CenteredQFT, "circuit")
    rows = range(2**g) if swaps else [int(f"{j:0{g}b}"[::-1], 2) for j in range(2**g)]
    F, states = (
        np.exp(1j * np.outer(grid(g)[rows], grid(g))) / 2 ** (g / 2),
        random_state(2**g, 0, (2,)),
    )
    op = CenteredQFT(range(g), swaps=swaps)
    assert_close(run([op], states, range(g), device="default.qubit"), states @ F.T)
    assert_close(run([qp.adjoint(op)], states, range(g), device="default.qubit"), states @ F.conj())


def test_a_phase_layer_is_applied_whole(monkeypatch):
    monkeypatch.delattr(PhaseLayer, "circuit")
    state, times = random_state(8), np.array([0.3, -1.1])
    out = run([PhaseLayer(times, [2], [0, 1])], state, range(3), device="default.qubit")
    assert_close(out, state * np.exp(1j * np.outer(times, np.kron(grid(2), grid(1)))))


def test_upstream_lists_by_name_what_it_takes_without_a_matrix():
    assert default_qubit._special_operator_support["Snapshot"](qp.Snapshot())
    assert not default_qubit.stopping_condition(qp.BasicEntanglerLayers(np.ones((1, 2)), [0, 1]))


def test_upstream_multiplies_sparse_matrices_in_a_product_and_so_has_no_gradient():
    class Offering(PhaseLayer):
        has_sparse_matrix = True

        def sparse_matrix(self, wire_order=None, format="csr"):
            diagonal = np.exp(1j * self.data[0] * np.kron(grid(1), grid(1)))
            return qp.math.expand_matrix(
                scipy.sparse.diags(diagonal, format=format), self.wires, wire_order
            )

    @qp.qnode(qp.device("default.qubit"))
    def circuit(t, kind):
        qp.Hadamard(0)
        qp.prod(kind(t, [0], [1]), qp.Z(0))
        return qp.expval(qp.X(0))

    t = qp.numpy.array(0.3)
    assert_close(qp.grad(circuit)(t, kind=PhaseLayer), np.pi * np.sin(0.3 * np.pi))
    with pytest.raises(TypeError, match="ArrayBox"):
        qp.grad(circuit)(t, kind=Offering)
