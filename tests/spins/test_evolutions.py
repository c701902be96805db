"""``SpinRotation`` and ``SpinTwist``. The test of all operations covers their wrappers."""

from fractions import Fraction

import numpy as np
import pennylane as qp
import pytest
import scipy.linalg

from qkt_pl import FractionalQKT, SpinRotation, SpinTwist, num_work_wires, spin_observable
from tests.reference import assert_close, compiled, random_state, run, unitary, zeros_after
from tests.spin_reference import J, cnots, each_framework, slopes

KINDS = {SpinRotation: 1, SpinTwist: 2}
AXES = ["x", "y", "z", (0, 0, -2), (-3, 4, 0), (1, -2, 3), (0, 1, -1e-9), (-2, 1, -1)]
METHODS = [
    ("default.qubit", "backprop"),
    ("default.qubit", "adjoint"),
    ("lightning.qubit", "adjoint"),
    ("lightning.qubit", "parameter-shift"),
]


def evolution(kind, angle, j, axis):
    return scipy.linalg.expm(-1j * angle * np.linalg.matrix_power(J(j, axis), KINDS[kind]))


def width(j):
    return round(2 * j).bit_length()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("axis", AXES, ids=str)
def test_matrix_equals_qutip_and_keeps_other_states_apart(kind, axis):
    for j in [0.5, 1, 1.5, 2, 2.5, 3, 4, 5.5, 6, 10.5, 16, 32, 33.5]:
        size = round(2 * j + 1)
        for angle in (2 * np.pi, -9.3):
            columns = qp.matrix(kind(angle, range(width(j)), j, axis))[:, :size]
            padding = ((0, len(columns) - size), (0, 0))
            assert_close(columns, np.pad(evolution(kind, angle, j, axis), padding))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("axis", ["y", "z", (-2, 1, -1)], ids=str)
@pytest.mark.parametrize("j", [0.5, 1, 1.5, 2, 2.5, 3, 4.5])
def test_gates_generator_and_spectrum_equal_the_matrix_on_all_states(kind, axis, j):
    q = width(j) + (j == 1)
    op = kind(0.7, range(q), j, axis)
    matrix = qp.matrix(op)
    assert_close(unitary(compiled(op), q), matrix)
    assert_close(scipy.linalg.expm(0.7j * qp.matrix(op.generator())), matrix)
    V = qp.matrix(
        qp.tape.QuantumScript([qp.Identity(range(q)), *op.diagonalizing_gates()]), range(q)
    )
    assert_close(V.conj().T @ np.diag(op.eigvals()) @ V, matrix)


@pytest.mark.parametrize("j", [1.5, 2, 3.5])
@pytest.mark.parametrize("quarters", [-1, 0, 1, 2, 3, 4])
def test_constant_quarter_turns(j, quarters):
    wires, angle = range(width(j)), quarters * np.pi / 2
    op = SpinRotation(angle, wires, j, (-3, 4, 0))
    assert_close(unitary(compiled(op), len(wires)), qp.matrix(op))


@pytest.mark.parametrize(
    "op",
    [
        SpinRotation(0.7, ["a", "b"], 0.5, "y"),
        SpinRotation(np.pi / 2, range(2), 1, "y"),
        SpinRotation(0.7, range(2), 1, (1, -2, 3)),
        SpinTwist(0.7, range(2), 1.5, "x"),
        SpinTwist(0.7, range(2), 1),
    ],
    ids=repr,
)
def test_assert_valid(op):
    qp.ops.functions.assert_valid(op)


def sandwich(axis, device, method):
    """A rotation and a twist between trainable gates, and the same by matrices."""
    state = np.pad(random_state(3), (0, 1))

    @qp.qnode(qp.device(device, wires=2), diff_method=method)
    def circuit(first, rotation, twist, last):
        qp.StatePrep(state, range(2))
        qp.RZ(first, 1)
        SpinRotation(rotation, range(2), 1, axis)
        qp.RZ(0.4, 0)
        SpinTwist(twist, range(2), 1, axis)
        qp.RY(last, 0)
        return qp.expval(qp.X(0) @ qp.X(1) + qp.Z(0))

    def expected(point):
        x = state * np.exp(-0.5j * point[0] * np.array([1, -1, 1, -1]))
        x[:3] = evolution(SpinRotation, point[1], 1, axis) @ x[:3]
        x = qp.matrix(qp.RZ(0.4, 0), range(2)) @ x
        x[:3] = evolution(SpinTwist, point[2], 1, axis) @ x[:3]
        x = qp.matrix(qp.RY(point[3], 0), range(2)) @ x
        return (x.conj() @ qp.matrix(qp.X(0) @ qp.X(1) + qp.Z(0)) @ x).real

    return circuit, expected


@pytest.mark.parametrize(("device", "method"), METHODS)
@pytest.mark.parametrize(
    ("axis", "angles"), [("y", (np.pi / 2, np.pi)), ("z", (0, 0)), ((1, -2, 3), (0.7, -1.9))]
)
def test_gradient_when_trainable_and_when_constant(device, method, axis, angles):
    circuit, expected = sandwich(axis, device, method)
    point = np.array([0.3, *angles, 1.1])
    wanted = slopes(expected, point)
    assert min(abs(wanted)) > 1e-3
    first, rotation, twist, last = map(qp.numpy.array, point)
    assert_close(np.array(qp.grad(circuit)(first, rotation, twist, last)), wanted, 1e-9)
    assert_close(np.array(qp.grad(circuit)(first, *angles, last)), wanted[[0, 3]], 1e-9)


@each_framework
def test_gradient_in_each_framework(framework):
    @qp.qnode(qp.device("default.qubit"))
    def circuit(rotation, twist):
        SpinRotation(rotation, range(2), 1, "y")
        SpinTwist(twist, range(2), 1)
        return qp.expval(spin_observable(range(2), 1, "x"))

    # The mean of Jx is sin(rotation) cos(twist).
    in_rotation, in_twist = framework.gradient(circuit, 0.7, -1.9)
    assert_close(in_rotation, np.cos(0.7) * np.cos(1.9), framework.tolerance)
    assert_close(in_twist, np.sin(0.7) * np.sin(1.9), framework.tolerance)


@pytest.mark.parametrize("device", ["default.qubit", "lightning.qubit"])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("axis", ["y", "z", (1, -2, 3)], ids=str)
def test_batches_on_a_wider_register(device, kind, axis):
    states, angles = random_state(3, batch=(2,)), np.array([0.7, -5.0])
    padding = ((0, 0), (0, 5))
    out = run([kind(angles, range(3), 1, axis)], np.pad(states, padding), range(3), device=device)
    expected = [
        evolution(kind, angle, 1, axis) @ x for angle, x in zip(angles, states, strict=True)
    ]
    assert_close(out, np.pad(expected, padding))


@pytest.mark.parametrize("axis", ["y", "z", (1, -2, -3)], ids=str)
@pytest.mark.parametrize("j", [0.5, 1])
def test_oscillator_method(axis, j):
    q, eps, size = width(j), 1e-3, round(2 * j + 1)
    work = range(q, q + num_work_wires(size - 1, eps / 2))
    op = SpinRotation(8.1, range(q), j, axis, method="oscillator", work_wires=work, eps=eps)
    x = random_state(size)
    out = run([op], np.pad(x, (0, 2**q - size)), range(q), len(op.wires))
    expected = np.pad(evolution(SpinRotation, 8.1, j, axis) @ x, (0, 2**q - size))
    assert_close(out, zeros_after(expected, len(work)), eps)


@pytest.mark.parametrize("j", [0.5, 1, 2.5, 6, 16])
def test_costs(j):
    q, angle = width(j), qp.numpy.array(0.7)
    assert cnots(SpinRotation(angle, range(q), j, "z")) == 0
    assert cnots(SpinTwist(angle, range(q), j)) == q * (q - 1)
    for axis in ("x", "y", "z", (1, -2, 3)):
        tape = qp.tape.QuantumScript([SpinRotation(angle, range(q), j, axis)], [qp.probs()])
        assert 0 < len(qp.gradients.param_shift(tape)[0]) <= 2 * q


@pytest.mark.parametrize("N", [2, 3, 4, 5, 6, 7, 9, 12])
@pytest.mark.parametrize("order", [qp.numpy.array(0.3), 1, 2], ids=str)
def test_no_more_cnots_than_the_transform(N, order):
    wires = range(N.bit_length())
    rotation = SpinRotation(order * np.pi / 2, wires, N / 2, (-3, 4, 0))
    assert cnots(rotation) <= cnots(FractionalQKT(order, wires, N))


@pytest.mark.parametrize(("j", "most"), [(16, 350), (32, 900)])
def test_cnots_of_a_whole_spin(j, most):
    assert cnots(SpinRotation(qp.numpy.array(0.3), range(width(j)), j, "y")) <= most


def test_polylog_method():
    work, x = range(1, 1 + num_work_wires(1, 0.2, "polylog")), random_state(2)
    op = SpinRotation(8.1, [0], 0.5, "y", method="polylog", work_wires=work, eps=0.2)
    expected = zeros_after(evolution(SpinRotation, 8.1, 0.5, "y") @ x, len(work))
    assert np.linalg.norm(run([op], x, [0], work.stop) - expected) < 0.2


@pytest.mark.parametrize("j", [10, 10.0, np.float32(10.5), Fraction(21, 2), np.int64(10)])
def test_every_way_to_write_j(j):
    qp.assert_equal(SpinTwist(0.1, range(5), j), SpinTwist(0.1, range(5), float(j), [0, 0, 7]))


def test_an_axis_that_misses_the_plane_by_rounding_is_in_it():
    axis = [np.sin(np.pi / 2), 0, np.cos(np.pi / 2)]
    qp.assert_equal(SpinRotation(0.1, [0], 0.5, axis), SpinRotation(0.1, [0], 0.5, "x"))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("j", "axis", "error", "message"),
    [
        (-1, "x", ValueError, "j must be a multiple of 1/2 from 0.5.*got -1"),
        (0, "x", ValueError, "j must be a multiple of 1/2 from 0.5.*got 0"),
        (1.25, "x", ValueError, "j must be a multiple of 1/2.*got 1.25"),
        (Fraction(4, 3), "x", ValueError, "j must be a multiple of 1/2"),
        (True, "x", TypeError, "j must be a plain number"),
        (2, "x", ValueError, "j=2 does not fit on 2 wires.*Pass 3 wires"),
        (1, "w", ValueError, "axis must be 'x', 'y', 'z' or.*got 'w'"),
        (1, 0, ValueError, "axis must be 'x', 'y', 'z' or.*got 0"),
        (1, [1, 0], ValueError, "three real numbers"),
        (1, [0, 0, 0], ValueError, "axis must have a direction"),
        (1, [1, np.nan, 0], ValueError, "axis must be finite"),
        (1, qp.numpy.array([1.0, 0, 1]), ValueError, "trainable or traced"),
    ],
)
def test_bad_input(kind, j, axis, error, message):
    with pytest.raises(error, match=message):
        kind(0.1, range(2), j, axis)


def test_a_tilted_axis_asks_for_the_work_wires_of_half_the_error():
    with pytest.raises(ValueError, match=r"eps=0\.0005 for each of 2 transforms"):
        SpinRotation(0.1, [0], 0.5, (1, 0, 1), method="oscillator", work_wires=[1], eps=1e-3)
