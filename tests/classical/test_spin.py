from decimal import Decimal
from fractions import Fraction

import jax
import mpmath
import numpy as np
import pennylane as qp
import pytest
import qutip
import torch
from sympy import Float, Rational
from sympy.physics.quantum.spin import Rotation

from qkt_pl import spin_rotate, wigner_D
from tests.reference import assert_close, random_state
from tests.spin_reference import each_framework, slopes

ANGLES = (0.3, 1.1, -2.4)


def euler(j, alpha, beta, gamma):
    _, y, z = qutip.jmat(j)
    return ((-1j * alpha * z).expm() * (-1j * beta * y).expm() * (-1j * gamma * z).expm()).full()


@pytest.mark.parametrize("j", [0.5, 1, 1.5, 4, 10.5])
@pytest.mark.parametrize("angles", [ANGLES, (0, 2 * np.pi, 0), (7, -9.5, 13)])
def test_equals_qutip(j, angles):
    assert_close(wigner_D(j, *angles), euler(j, *angles), 1e-13)


def test_equals_sympy():
    j = Rational(3, 2)
    m = [j - k for k in range(4)]
    expected = [[complex(Rotation.D(j, a, b, *ANGLES).doit()) for b in m] for a in m]
    assert_close(wigner_D(Fraction(3, 2), *ANGLES), expected, 1e-14)
    assert_close(wigner_D(0, *ANGLES), [[1]])


@pytest.mark.parametrize(("row", "column"), [(2000, 2000), (1711, 2300), (640, 160), (3000, 3900)])
def test_large_spin_equals_the_jacobi_polynomial(row, column):
    j, (alpha, beta, gamma) = 2000, ANGLES
    with mpmath.workdps(30):
        k = min(row, column, 2 * j - row, 2 * j - column)
        a, half = abs(row - column), mpmath.mpf(beta) / 2
        b = 2 * j - 2 * k - a
        d = mpmath.sqrt(mpmath.binomial(2 * j - k, k + a) / mpmath.binomial(k + b, b))
        d *= mpmath.sin(half) ** a * mpmath.cos(half) ** b * (-1) ** max(column - row, 0)
        d *= mpmath.jacobi(k, a, b, mpmath.cos(beta), maxprec=20000)
        turn = mpmath.mpf(alpha) * (j - row) + mpmath.mpf(gamma) * (j - column)
        expected = complex(d * mpmath.expj(-turn))
    assert abs(expected) > 1e-3
    assert_close(spin_rotate(np.arange(2 * j + 1) == column, *ANGLES)[row], expected, 1e-13)


def test_batches_of_angles_and_any_axis():
    alphas, betas = np.array([[0.3], [2.0]]), np.array([1.1, 0.0, -4.0])
    matrices = np.array([[euler(2, a, b, 0.7) for b in betas] for [a] in alphas])
    assert_close(wigner_D(2, alphas, betas, 0.7), matrices)
    x = random_state(3, batch=(5,))
    expected = np.einsum("abik,kb->aib", matrices, x)
    assert_close(spin_rotate(x, alphas, betas, 0.7, axis=0), expected)


@each_framework
@pytest.mark.parametrize("beta", [0.0, np.pi])
def test_gradient_in_the_angles_and_the_signal(framework, beta):
    x, bra = np.array([3.0, -1, 4, 2]), random_state(4)

    def value(x, alpha, beta, gamma):
        y = spin_rotate(x, alpha, beta, gamma)
        return sum(qp.math.real(y[k] * complex(bra[k])) for k in range(4))

    def expected(point):
        return (bra @ euler(1.5, *point[4:]) @ point[:4]).real

    point = np.r_[x, 0.3, beta, -2.4]
    gradient = framework.gradient(value, x, *point[4:])
    gradient = np.hstack([qp.math.toarray(part) for part in gradient])
    assert_close(gradient, slopes(expected, point), framework.tolerance)


@each_framework
def test_matrix_keeps_the_framework_and_precision_of_one_angle(framework):
    matrix = framework.call(lambda beta: wigner_D(1.5, 0.3, beta, -2.4), 1.1)
    assert qp.math.get_interface(matrix) == framework.interface
    assert qp.math.get_dtype_name(matrix) == f"complex{2 * framework.bits}"
    assert_close(matrix, euler(1.5, *ANGLES), framework.tolerance)


def test_vmap():
    x, gammas = random_state(5), np.array([0.2, 3.0])
    expected = [euler(2, 0.3, 1.1, gamma) @ x for gamma in gammas]
    for vmap, tensor in [(torch.vmap, torch.tensor), (lambda f: jax.jit(jax.vmap(f)), np.array)]:
        assert_close(vmap(lambda g: spin_rotate(x, 0.3, 1.1, g))(tensor(gammas)), expected)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: wigner_D(-1, 0, 0, 0), ValueError, "j must be a multiple of 1/2.*got -1"),
        (lambda: wigner_D(0.3, 0, 0, 0), ValueError, "j must be a multiple of 1/2.*got 0.3"),
        (lambda: wigner_D(np.nan, 0, 0, 0), ValueError, "j must be a multiple of 1/2.*got nan"),
        (lambda: wigner_D("1", 0, 0, 0), TypeError, "j must be a plain number"),
        (lambda: wigner_D(10**5, 0, 0, 0), ValueError, "2j=200000.*spin_rotate"),
        (lambda: wigner_D(1, 0, 1j, 0), TypeError, "beta must be real"),
        (lambda: wigner_D(1, [0, 1], [0, 1, 2], 0), ValueError, "do not broadcast"),
        (lambda: spin_rotate(np.ones((2, 3)), 0, 0, [0, 1, 2]), ValueError, r"of x, \(2,\)"),
        (lambda: spin_rotate([1, 0], 0, 0, 0, axis=1), ValueError, "axis must be below 1"),
        (lambda: spin_rotate([1, 0], 0, 0, 0, axis="x"), TypeError, "axis must be an integer"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize(
    "j", [np.uint8(200), np.int8(100), Float(1.5), Decimal("2.5"), np.float16(3), np.array(1.5)]
)
def test_j_of_any_real_type(j):
    assert_close(wigner_D(j, *ANGLES), euler(float(j), *ANGLES))


@each_framework
def test_the_padding_of_a_register_is_left_alone(framework):
    x, betas = random_state(8), np.array([1.1, -0.4])
    y = framework.call(lambda x, beta: spin_rotate(x, 0.3, beta, -2.4, j=2), x, betas)
    expected = [np.r_[euler(2, 0.3, beta, -2.4) @ x[:5], x[5:]] for beta in betas]
    assert_close(y, expected, framework.tolerance)


def test_a_column_with_its_j_needs_its_axis():
    column = random_state(4)[:, None]
    assert_close(spin_rotate(column, *ANGLES, axis=0, j=1)[:3], euler(1, *ANGLES) @ column[:3])
    with pytest.raises(ValueError, match=r"j=1 has 3 states, but x holds only 1.*0 for a column"):
        spin_rotate(column, *ANGLES, j=1)
