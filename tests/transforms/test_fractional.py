import numpy as np
import pennylane as qp
import pytest
import scipy.linalg
import scipy.stats
import torch

from qkt_pl import FractionalQKT, estimate_resources, num_work_wires
from qkt_pl.blocks import real_unitary
from tests.reference import (
    K,
    assert_close,
    compiled,
    generator,
    names,
    random_state,
    run,
    unitary,
    zeros_after,
)

DEVICES = ["default.qubit", "lightning.qubit"]
SIZES = [(1, 1), (2, 2), (3, 2), (3, 4), (4, 3), (5, 4), (6, 3), (7, 3), (7, 4), (12, 4), (31, 5)]


@pytest.mark.parametrize(("N", "q"), SIZES)
@pytest.mark.parametrize("order", [0, 1, 2, 3, -1.0, 4, 0.37, -7.3])
def test_direct_matrix_circuit_and_kernel(N, q, order):
    op, expected, state = FractionalQKT(order, range(q), N), K(N, order, q), random_state(2**q)
    assert_close(op.matrix(), expected)
    assert_close(unitary(compiled(op), q), expected)
    for device in DEVICES:
        assert_close(run([op], state, range(q), device=device), expected @ state)


@pytest.mark.parametrize(("N", "q"), SIZES)
def test_generator_and_spectrum(N, q):
    op = FractionalQKT(0.37, range(q), N)
    assert_close(qp.matrix(op.generator()), generator(N, q))
    V = qp.matrix(qp.tape.QuantumScript(op.diagonalizing_gates()), wire_order=range(q))
    assert_close(V.conj().T @ np.diag(op.eigvals()) @ V, K(N, 0.37, q))


@pytest.mark.parametrize("N", [1, 3, 4, 6])
@pytest.mark.parametrize("order", [1.6, 2, 4, -7.3, 1, 3, 0.999, -2.001])
def test_oscillator_meets_eps_at_every_order(N, order):
    q, work = N.bit_length(), num_work_wires(N, 1e-4)
    expected = zeros_after(K(N, order, q)[: N + 1], work)
    for value in (order, qp.numpy.array(float(order))):
        options = {"method": "oscillator", "work_wires": range(q, q + work), "eps": 1e-4}
        op = FractionalQKT(value, range(q), N, **options)
        states = run([op], np.eye(2**q)[: N + 1], range(q), q + work, "default.qubit")
        assert np.linalg.norm(states - expected, 2) < 1e-4


def test_oscillator_with_spare_wires():
    state = np.r_[random_state(3), np.zeros(5)]
    op = FractionalQKT(1.6, range(3), 2, method="oscillator", work_wires=range(3, 12))
    assert_close(run([op], state, range(3), 12), zeros_after(K(2, 1.6, 3) @ state, 9), 1e-6)


@pytest.mark.usefixtures("_both_systems")
@pytest.mark.parametrize(
    ("q", "any_order", "odd_order"),
    [(2, 2, 2), (3, 10, 6), (4, 28, 15), (5, 98, 49), (6, 414, 207)],
)
def test_cnot_counts(q, any_order, odd_order):
    for order, cnots in [(0.37, any_order), (1, odd_order), (-5.0, odd_order), (2, 0), (8, 0)]:
        gates = compiled(FractionalQKT(order, range(q)))
        assert names(gates)["CNOT"] == cnots
        assert_close(unitary(gates, q), K(2**q - 1, order))


# For 1 to 7 wires, the most CNOTs at an odd N and at an even N.
MOST_CNOTS = [(0, 0), (2, 3), (14, 18), (66, 78), (170, 242), (593, 741), (2031, 2283)]


def test_cnots_of_every_size_stay_within_those_of_its_width():
    for N in range(1, 128):
        assert estimate_resources(N).cnots <= MOST_CNOTS[N.bit_length() - 1][1 - N % 2], N


def test_a_padded_register_too_wide_to_synthesise_is_counted_as_a_device_would_get_it():
    assert 1 < estimate_resources(600).cnots / estimate_resources(1023).cnots < 1.1


@pytest.mark.parametrize(
    ("N", "any_order", "odd_order"),
    [(2, 3, 3), (4, 18, 12), (5, 14, 9), (6, 18, 12), (9, 66, 47), (10, 78, 55), (21, 170, 129)],
)
def test_cnot_counts_of_a_padded_register(N, any_order, odd_order):
    q = N.bit_length()
    assert estimate_resources(N).cnots == any_order
    for order, cnots in [(0.37, any_order), (3, odd_order)]:
        gates = compiled(FractionalQKT(order, range(q), N))
        assert names(gates)["CNOT"] == cnots
        assert_close(unitary(gates, q), K(N, order, q))


@pytest.mark.parametrize("N", [32, 41, 42, 47, 62, 100])
def test_the_echo_leaves_the_states_above_alone_with_few_gates_to_train(N):
    q, state = N.bit_length(), random_state(2 ** N.bit_length())
    for order in (0.37, 1):
        assert_close(
            run([FractionalQKT(order, range(q), N)], state, range(q)), K(N, order, q) @ state
        )

    @qp.qnode(device := qp.device("lightning.qubit", wires=q), diff_method="parameter-shift")
    def circuit(order):
        qp.StatePrep(state, range(q))
        FractionalQKT(order, range(q), N)
        return qp.expval(qp.Z(0))

    with qp.Tracker(device) as tracker:
        derivative = qp.grad(circuit)(qp.numpy.array(0.37))
    assert tracker.totals["executions"] <= 1 + 2 * (4 * q + 2)
    final, Z = K(N, 0.37, q) @ state, np.repeat([1, -1], 2 ** (q - 1))
    assert_close(derivative, 2 * np.vdot(Z * final, 1j * generator(N, q) @ final).real)


def test_the_echo_compiles_exactly():
    gates, state = compiled(FractionalQKT(0.37, range(6), 42)), random_state(64)
    assert names(gates) == estimate_resources(42).gate_counts
    assert_close(run(gates, state, range(6)), K(42, 0.37, 6) @ state)


@pytest.mark.usefixtures("_both_systems")
@pytest.mark.parametrize(("N", "order"), [(2, 0.37), (5, 1), (6, 0.37), (40, 0.37)])
def test_a_control_of_a_padded_register(N, order):
    q, state = N.bit_length(), random_state(2 ** (N.bit_length() + 1))
    op = qp.ctrl(FractionalQKT(order, range(1, q + 1), N), 0)
    expected = scipy.linalg.block_diag(np.eye(2**q), K(N, order, q)) @ state
    assert_close(run([op], state, range(q + 1)), expected)


@pytest.mark.parametrize("N", [*range(1, 18), 33, 42])
def test_each_step_can_be_controlled_alone(N):
    q, state = N.bit_length(), random_state(2 ** (N.bit_length() + 1))
    for order in (0.37, 3):
        steps = FractionalQKT(order, range(1, q + 1), N).decomposition()[1:]  # after WireOrder
        for step in steps:
            matrix = qp.matrix(step, wire_order=range(1, q + 1))
            expected = scipy.linalg.block_diag(np.eye(2**q), matrix) @ state
            assert_close(run([qp.ctrl(step, 0)], state, range(q + 1)), expected)


@pytest.mark.usefixtures("_both_systems")
def test_controlled_steps_compile_where_one_has_determinant_minus_one():
    steps = FractionalQKT(0.37, [1, 2], 2).decomposition()
    gates = [gate for step in steps for gate in compiled(qp.ctrl(step, 0))]
    assert_close(unitary(gates, 3), scipy.linalg.block_diag(np.eye(4), K(2, 0.37, 2)), 1e-7)


def test_three_wires_need_no_routing_on_a_line():
    pairs = {
        frozenset(op.wires) for op in compiled(FractionalQKT(0.37, range(3))) if op.name == "CNOT"
    }
    assert pairs == {frozenset([0, 1]), frozenset([1, 2])}


@pytest.mark.usefixtures("_both_systems")
def test_a_control_reaches_only_the_phases():
    gates = compiled(qp.ctrl(FractionalQKT(0.37, [1, 2, 3]), 0))
    assert names(gates)["CNOT"] == 10 + 2 * 3
    assert_close(unitary(gates, 4), scipy.linalg.block_diag(np.eye(8), K(7, 0.37)))


def test_seven_wires_compile_exactly():
    gates, state = compiled(FractionalQKT(0.37, range(7))), random_state(128)
    assert names(gates)["CNOT"] == 1730
    assert_close(run(gates, state, range(7)), K(127, 0.37) @ state)


def test_a_list_binds_as_a_batch():
    rebound = qp.ops.functions.bind_new_parameters(FractionalQKT(1, range(2)), [[0.3, 0.7]])
    assert_close(rebound.matrix(), [K(3, 0.3), K(3, 0.7)])


def test_a_complex_number_that_is_real_binds():
    rebound = qp.ops.functions.bind_new_parameters(FractionalQKT(1, range(2)), [0.3 + 0j])
    assert_close(rebound.matrix(), K(3, 0.3))


def test_no_shortcut_survives_a_new_parameter():
    op = FractionalQKT(1, range(3))
    assert names(compiled(op))["CNOT"] == 6
    rebound = qp.ops.functions.bind_new_parameters(op, [0.3])
    assert_close(unitary(compiled(rebound), 3), K(7, 0.3))
    for order in (qp.numpy.array(1.0), torch.tensor(1.0), np.array([1.0])):
        assert names(compiled(FractionalQKT(order, range(3))))["CNOT"] == 10


@pytest.mark.parametrize("device", [*DEVICES, "default.mixed"])
def test_simulators_never_synthesise(device, monkeypatch):
    monkeypatch.delattr(real_unitary, "synthesise")
    state = random_state(16)
    ops = [qp.StatePrep(state, range(4)), FractionalQKT(0.4, range(4))]
    [probabilities] = qp.execute([qp.tape.QuantumScript(ops, [qp.probs()])], qp.device(device, 4))
    assert_close(probabilities, np.abs(K(15, 0.4) @ state) ** 2)


def mean_position(q, order):
    """<Z> of the top wire after K(order)|0>, whose position is binomial, and its derivative."""
    N, angle = 2**q - 1, order * np.pi / 4
    p = np.sin(angle) ** 2
    derivative = -2 * N * scipy.stats.binom.pmf(N // 2, N - 1, p) * np.sin(2 * angle) * np.pi / 4
    return 2 * scipy.stats.binom.cdf(N // 2, N, p) - 1, derivative


@pytest.mark.parametrize("q", [1, 2, 3, 5])
def test_parameter_shift_takes_two_circuits_a_wire(q):
    @qp.qnode(device := qp.device("default.qubit"), diff_method="parameter-shift")
    def circuit(order):
        FractionalQKT(order, range(q))
        return qp.expval(qp.Z(0))

    with qp.Tracker(device) as tracker:
        derivative = qp.grad(circuit)(qp.numpy.array(1.0))
    assert tracker.totals["executions"] == 1 + 2 * q
    assert_close(derivative, mean_position(q, 1.0)[1])


def test_parameter_shift_of_a_tape_with_a_plain_integer_order():
    tape = qp.tape.QuantumScript([FractionalQKT(1.0, range(3))], [qp.expval(qp.Z(0))])
    tapes, combine = qp.gradients.param_shift(tape)
    assert_close(combine(qp.execute(tapes, qp.device("lightning.qubit"))), mean_position(3, 1)[1])


@pytest.mark.parametrize(("device", "q"), [("default.qubit", 14), ("lightning.qubit", 11)])
def test_many_wires(device, q):
    @qp.qnode(qp.device(device, wires=q))
    def circuit(order):
        qp.adjoint(FractionalQKT(-order, range(q)))
        return qp.expval(qp.Z(0))

    value, derivative = mean_position(q, 0.995)
    assert_close(circuit(0.995), value, 1e-9)
    assert_close(qp.grad(circuit)(qp.numpy.array(0.995)), derivative, 1e-7)
