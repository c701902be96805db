"""autograd and JAX trace a Python float without the attributes of an array."""

import autograd
import jax
import numpy as np
import pennylane as qp
import pytest

import qkt_pl
from tests.reference import assert_close, random_state, slope

X = random_state(16)
FUNCTIONS = {
    "transform": lambda a: qkt_pl.kravchuk_transform(X, a),
    "image": lambda a: qkt_pl.kravchuk_transform(X.reshape(4, 4), a, (0, 1)),
    "matrix": lambda a: qkt_pl.kravchuk_matrix(3, a),
    "moments": lambda a: qkt_pl.kravchuk_moments(X, a),
    "inverse": lambda a: qkt_pl.inverse_kravchuk_moments(X[:2], a, shape=9000)[2690:],
    "spin_rotate": lambda a: qkt_pl.spin_rotate(X, a, a, a),
    "wigner_D": lambda a: qkt_pl.wigner_D(1, a, a, a),
    "FractionalQKT": lambda a: qkt_pl.FractionalQKT(a, range(2), 2).matrix(),
    "SpinTwist": lambda a: qkt_pl.SpinTwist(a, range(2), 1, "y").matrix(),
    "KravchukMoments": lambda a: qkt_pl.KravchukMoments(a, range(2)).matrix(),
}


@pytest.mark.usefixtures("_each_path")
@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_gradient_in_a_python_float(function):
    def value(a):
        return qp.math.real(qp.math.reshape(function(a), (-1,))[0])

    expected = slope(value, 0.3)
    assert abs(expected) > 0.01
    assert_close(autograd.grad(value)(0.3), expected, 1e-5 * max(1, np.abs(expected)))


def test_a_decomposition_at_a_python_float_that_jax_traces():
    @qp.qnode(qp.device("lightning.qubit", wires=1))
    def circuit(order):
        qkt_pl.FractionalQKT(order, [0])
        return qp.expval(qp.Z(0))

    assert_close(jax.grad(circuit)(0.3), -np.pi / 2 * np.sin(0.15 * np.pi))
