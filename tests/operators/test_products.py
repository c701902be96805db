import functools

import numpy as np
import pennylane as qp
import pytest

from qkt_pl import FractionalQKT, SpinRotation
from tests.reference import K, assert_close, compiled, random_state, run, unitary


def scattered(first):
    """Factors whose groups of shared wires come in another order than the wires do."""
    return [first, qp.RY(0.4, 1), qp.CRX(0.9, [2, 0])]


def multiplied(factors):
    return functools.reduce(np.matmul, (qp.matrix(op, wire_order=range(3)) for op in factors))


def test_matrix_of_a_product():
    product = qp.prod(*scattered(FractionalQKT(0.3, [0])))
    assert_close(product.matrix(range(3)), multiplied(scattered(qp.QubitUnitary(K(1, 0.3), 0))))


def test_upstream_mixes_up_the_wires_of_a_product():
    factors = scattered(qp.RX(0.3, 0))
    assert not np.allclose(qp.prod(*factors).matrix(range(3)), multiplied(factors))


def derivative_before(build):
    @qp.qnode(qp.device("default.qubit"), diff_method="adjoint")
    def circuit(a):
        qp.RX(a, 0)
        qp.prod(build(0.3, [1]), build(0.4, [2]))
        return qp.expval(qp.Z(0))

    return qp.grad(circuit)(qp.numpy.array(0.7))


def test_adjoint_derivative_before_a_constant_product():
    assert_close(derivative_before(FractionalQKT), -np.sin(0.7))


def test_upstream_loses_the_derivative_before_a_constant_product():
    assert derivative_before(qp.RX) != pytest.approx(-np.sin(0.7))


def test_negative_power_of_a_product():
    power, state = qp.pow(qp.prod(FractionalQKT(0.3, [0]), qp.RY(0.4, 0)), -2), random_state(2)
    expected = np.linalg.matrix_power(K(1, 0.3) @ qp.RY(0.4, 0).matrix(), -2) @ state
    assert_close(run([power], state, [0]), expected)
    assert_close(run([qp.pow(qp.adjoint(power.base), -2)], expected, [0]), state)


def test_upstream_has_no_negative_power_of_a_product():
    assert not qp.pow(qp.prod(qp.RX(0.3, 0), qp.RY(0.4, 0)), -2).has_decomposition


@pytest.mark.usefixtures("_both_systems")
def test_a_product_of_factors_with_different_circuits_compiles():
    factors = [FractionalQKT(order, range(3)) for order in (1, 0.3)]
    factors += [SpinRotation(0, range(3), 2, axis) for axis in ("x", (1, 2, 3))]
    assert_close(unitary(compiled(qp.adjoint(qp.prod(*factors))), 3), K(7, -1.3))


def test_upstream_sorts_the_resource_parameters_of_factors():
    factors = {qp.resource_rep(qp.MultiRZ, num_wires=size): 1 for size in (None, 2)}
    with pytest.raises(TypeError, match="not supported between"):
        qp.resource_rep(qp.ops.Prod, resources=factors)
