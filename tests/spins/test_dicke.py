import math

import numpy as np
import pennylane as qp
import pennylane.estimator as qre
import pytest

from qkt_pl import DickeEncoding, KravchukMoments, SpinRotation
from qkt_pl.synthesis import peeling
from qkt_pl.synthesis.gates import product, rotation_of_zero
from tests.dicke_reference import dicke_states
from tests.reference import assert_close, compiled, names, random_state, run, unitary


def padded(amplitudes, num_wires):
    return np.pad(amplitudes, (0, 2**num_wires - len(amplitudes)))


def cnots(op):
    return qre.estimate(op).gate_counts.get("CNOT", 0)


@pytest.mark.parametrize(
    ("N", "cap"),
    [*((N, cap) for N in range(1, 10) for cap in range(1, N + 1)), (13, 5), (16, 16), (17, 17)],
)
def test_a_superposition_of_weights(N, cap):
    amplitudes = random_state(cap + 1, seed=N)
    state = run([DickeEncoding(range(N), cap)], padded(amplitudes, N), range(N))
    assert_close(state, dicke_states(N, cap) @ amplitudes, 1e-12)


@pytest.mark.parametrize(("N", "cap"), [(33, 33), (64, 64), (70, 70), (100, 7), (1000, 31)])
def test_amplitudes_of_single_strings_past_any_simulator(N, cap):
    """Project each finished qubit on its bit, which leaves a basis state of the other wires."""
    random = np.random.default_rng(N)
    k = int(random.integers(cap // 2, cap + 1)) if N != 64 else cap
    string = random.permutation(N) < k
    bits = np.array(list(np.binary_repr(k, N)), dtype=int)
    amplitude = 1.0
    for step in DickeEncoding(range(N), cap).decomposition()[1:]:
        wires, shape = step.wires.tolist(), [2] * len(step.wires)
        column = np.zeros(shape)
        column[tuple(bits[wires])] = 1
        gates = peeling.gates(**step.hyperparameters)
        kept = product(gates, len(wires), column).reshape(shape)[int(string[wires[0]])]
        rest = np.unravel_index(np.abs(kept).argmax(), kept.shape)
        amplitude, bits[wires] = amplitude * kept[rest], [string[wires[0]], *rest]
    assert bits.tolist() == string.tolist()
    assert_close(amplitude * math.sqrt(math.comb(N, k)), 1)


@pytest.mark.parametrize("size", [*range(2, 18), 43, 171, 683, 1001])
def test_a_rotation_of_zero_takes_a_cnot_less_than_it_has_angles(size):
    angles, width = np.random.default_rng(size).uniform(-4, 4, size), (size - 1).bit_length()
    gates = rotation_of_zero(angles, range(width), width)
    state = product(gates, width + 1, np.resize([1, 0], 2 ** (width + 1))).reshape(-1, 2)
    assert_close(state[:size], np.c_[np.cos(angles / 2), np.sin(angles / 2)], 1e-11)
    assert names(gates)["CNOT"] == size - 1


@pytest.mark.parametrize("N", [1, 2, 4, 5, 7, 8])
def test_a_gate_on_every_qubit_is_an_operation_of_the_spin(N):
    wires, state = range(N), padded(random_state(N + 1), N)
    encode, register = DickeEncoding(wires), wires[-N.bit_length() :]
    for gate, collective in [
        (qp.Hadamard, KravchukMoments(0.5, register, N)),
        (lambda wire: qp.RX(0.83, wire), SpinRotation(0.83, register, N / 2, "x")),
    ]:
        around = run([encode, *map(gate, wires), qp.adjoint(encode)], state, wires)
        assert_close(around, run([collective], state, wires))


@pytest.mark.parametrize(
    ("N", "cap", "expected"),
    [(7, 7, 67), (15, 15, 295), (31, 31, 1063), (63, 63, 3599), (100, 7, 1741)],
)
def test_cnots(N, cap, expected):
    op = DickeEncoding(range(N), cap)
    assert names(compiled(op))["CNOT"] == cnots(op) == expected
    assert expected < N * (cap + 7 * math.log2(cap) + 1)


def test_a_thousand_qubits():
    op = DickeEncoding(range(1000), 31)
    assert qp.drawer.tape_text(qp.tape.QuantumScript([op])).count("DickeEncoding") == 1000
    # Each qubit before the last 31 takes 31 CNOTs to turn and 25 to subtract.
    assert cnots(op) == 969 * (31 + 25) + 1063


@pytest.mark.parametrize(("N", "cap"), [(3, 1), (5, 2), (5, 5), (6, 4)])
def test_other_inputs_move_unitarily_and_alike_on_every_device(N, cap):
    op, state = DickeEncoding(range(N), cap), random_state(2**N)
    U = unitary(compiled(op), N)
    assert_close(qp.matrix(op), U)
    assert_close(dicke_states(N, cap).T @ U, np.eye(cap + 1, 2**N))
    for device in ("default.qubit", "lightning.qubit"):
        assert_close(run([op], state, range(N), device=device), U @ state)
    rho = run([op], state, range(N), device="default.mixed")
    assert_close(rho, np.outer(U @ state, (U @ state).conj()))


def test_named_wires_keep_their_order_on_a_device_without_wires():
    wires = ["d", 0, "a", 7, "b"]
    tape = qp.tape.QuantumScript([qp.adjoint(DickeEncoding(wires))], [qp.state()])
    tape = tape.copy(operations=[qp.StatePrep(dicke_states(5)[:, 3], wires), *tape.operations])
    assert_close(qp.execute([tape], qp.device("default.qubit"))[0], np.eye(32)[3])


@pytest.mark.usefixtures("_both_systems")
def test_control_adjoint_and_power_as_gates():
    op = DickeEncoding(range(1, 4))
    U = unitary(compiled(op), 4)[:8, :8]
    assert_close(U[:, :4], dicke_states(3))
    wrapped = qp.ctrl(qp.pow(qp.adjoint(op), 2), 0, control_values=0)
    expected = np.kron(np.diag([1, 0]), U.T @ U.T) + np.kron(np.diag([0, 1]), np.eye(8))
    assert_close(unitary(compiled(wrapped), 4), expected)


@pytest.mark.parametrize(("N", "cap"), [(1, 1), (2, 2), (4, 4), (6, 5)])
def test_assert_valid(N, cap):
    op = DickeEncoding(range(N), cap)
    for each in (op, *op.decomposition()[1:2]):
        qp.ops.functions.assert_valid(each)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ((range(3), 0), ValueError, "max_weight must be at least 1, got 0"),
        ((range(3), 4), ValueError, "max_weight=4 is more ones than 3 wires hold. Pass at most 3"),
        ((range(3), 2.0), TypeError, "max_weight must be an integer, got 2.0"),
        (([],), ValueError, "wires must hold at least 1"),
        (([0, 1, 0],), ValueError, r"wires repeats \[0\]"),
    ],
)
def test_bad_input(arguments, error, message):
    with pytest.raises(error, match=message):
        DickeEncoding(*arguments)


def test_too_many_gates_are_counted_but_not_built():
    op = DickeEncoding(range(100_000), 31)
    assert cnots(op) == 99_969 * 56 + 1063
    with pytest.raises(ValueError, match=r"past the limit of 4194304.*Lower max_weight"):
        op.decomposition()
