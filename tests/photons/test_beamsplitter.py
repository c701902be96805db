import itertools

import numpy as np
import pennylane as qp
import pennylane.estimator as qre
import pytest

from qkt_pl import FockBeamsplitter
from qkt_pl.synthesis import totals as synthesis
from tests.fock_reference import amplitude, beamsplitter, one_photon_matrix, photons, totals
from tests.reference import assert_close, compiled, names, random_state, run, unitary, zeros_after

ANGLES = [0.0, 0.3, np.pi / 4, -0.9, np.pi / 2, 2.0, np.pi, -4.4, 5.2, 1001.7]


def build(theta, phi, q, N=None, method="direct", eps=1e-6, spare=0):
    work = FockBeamsplitter.num_work_wires(N or 2**q - 1, eps, method) + spare
    options = {"method": method, "work_wires": range(2 * q, 2 * q + work), "eps": eps}
    return FockBeamsplitter(theta, phi, range(q), range(q, 2 * q), N, **options)


def error(op, state):
    q = len(op.hyperparameters["other_wires"])
    expected = zeros_after(beamsplitter(*op.data, q) @ state, len(op.wires) - 2 * q)
    return np.linalg.norm(run([op], state, range(2 * q), len(op.wires)) - expected)


@pytest.mark.parametrize(
    ("N", "q"), [(1, 1), (1, 2), (2, 2), (3, 2), (2, 3), (4, 3), (6, 3), (7, 3)]
)
def test_matrix_and_gates_are_the_exponential(N, q):
    inside = totals(q) <= N
    for theta in ANGLES:
        matrix = qp.matrix(build(theta, 0.7, q, N))
        assert_close(matrix[:, inside], beamsplitter(theta, 0.7, q)[:, inside])
    assert_close(unitary(compiled(build(ANGLES[-1], 0.7, q, N)), 2 * q), matrix)


@pytest.mark.parametrize("seed", range(12))
def test_any_size_and_angles(seed):
    random = np.random.default_rng(seed)
    q = int(random.integers(1, 5))
    N, (theta, phi) = int(random.integers(1, 2**q)), random.uniform(-9, 9, 2)
    assert error(build(theta, phi, q, N), photons(N, q, seed)) < 1e-10


def test_one_photon_follows_pennylanes_gaussian_gate():
    heisenberg = qp.Beamsplitter(0.4, 1.1, [0, 1]).heisenberg_tr(qp.wires.Wires([0, 1]))
    modes = heisenberg[1::2, 1::2] + 1j * heisenberg[2::2, 1::2]
    assert_close(qp.matrix(build(0.4, 1.1, 1))[np.ix_([2, 1], [2, 1])], modes)


@pytest.mark.parametrize(("N", "q"), [(1, 1), (2, 2), (1, 2), (5, 3), (3, 3)])
def test_any_total_is_kept_and_every_device_agrees(N, q):
    op, state = build(0.8, -1.3, q, N), random_state(4**q)
    U = qp.matrix(op)
    assert_close(U @ U.conj().T, np.eye(4**q))
    assert_close(U * totals(q), totals(q)[:, None] * U)
    for device in ("default.qubit", "lightning.qubit"):
        assert_close(run([op], state, op.wires, device=device), U @ state)
    rho = run([op], state, op.wires, device="default.mixed")
    assert_close(rho, np.outer(U @ state, (U @ state).conj()))


@pytest.mark.parametrize("q", range(1, 7))
def test_the_adder(q):
    a, b = np.divmod(np.arange(4**q), 2**q)
    matrix = synthesis.addition(q).matrix(2 * q)
    assert_close(abs(matrix[(a + b) % 2**q * 2**q + b, np.arange(4**q)]), np.ones(4**q))


@pytest.mark.parametrize(("q", "expected"), [(2, 54), (3, 300)])
def test_cnots(q, expected):
    op = build(qp.numpy.array(0.3), qp.numpy.array(0.4), q)
    assert names(compiled(op))["CNOT"] == qre.estimate(op).gate_counts["CNOT"] == expected


@pytest.mark.parametrize(
    ("inputs", "method", "device"),
    [
        ([(1, 1, 1), (0, 2, 0)], "direct", "default.qubit"),
        ([(2, 0, 1, 0), (0, 1, 0, 1)], "direct", "lightning.qubit"),
        ([(2, 1, 0), (0, 0, 1)], "oscillator", "lightning.qubit"),
    ],
)
def test_a_mesh_gives_permanents(inputs, method, device):
    modes, random = len(inputs[0]), np.random.default_rng(1)
    work = range(2 * modes, 2 * modes + FockBeamsplitter.num_work_wires(3, method=method))
    mesh, U = [], np.eye(modes)
    for pair in [*itertools.combinations(range(modes), 2), (2, 0)]:
        angles, registers = random.uniform(-3, 3, 2), ([2 * m, 2 * m + 1] for m in pair)
        mesh.append(FockBeamsplitter(*angles, *registers, method=method, work_wires=work))
        U = one_photon_matrix(*angles, pair, modes) @ U
    state, weights = np.zeros([4] * modes, dtype=complex), [0.6, 0.8j]
    state[tuple(np.transpose(inputs))] = weights
    expected = [
        np.dot(weights, [amplitude(U, before, after) for before in inputs])
        for after in np.ndindex(state.shape)
    ]
    found = run(mesh, state.ravel(), range(2 * modes), work.stop, device)
    assert_close(found, zeros_after(expected, len(work)), 4e-6 if work else 1e-10)


@pytest.mark.parametrize("theta", ANGLES)
def test_the_oscillator_method_at_every_angle(theta):
    assert error(build(theta, -0.6, 2, method="oscillator"), photons(3, 2)) < 1e-6


@pytest.mark.parametrize(("N", "q", "eps"), [(1, 1, 1e-3), (2, 3, 1e-3), (4, 3, 0.7), (7, 3, 1e-4)])
def test_the_oscillator_method_on_other_registers(N, q, eps):
    assert error(build(1.9, 0.4, q, N, "oscillator", eps, spare=1), photons(N, q)) < eps


@pytest.mark.parametrize("eps", [0.012, 0.02])
def test_eps_holds_for_the_worst_superposition_of_totals(eps):
    """Modes of 5 wires meet both at any one total, but only the second for a superposition."""
    op, inside = build(np.pi / 4, 0.0, 4, 14, "oscillator", eps), totals(4) <= 14
    found = run([op], np.eye(256)[inside], range(8), len(op.wires), "default.qubit")
    gap = found - zeros_after(beamsplitter(np.pi / 4, 0.0, 4).T[inside], len(op.wires) - 8)
    assert np.linalg.norm(gap, 2) < eps
    assert len(op.wires) == (10 if eps == 0.02 else 12)


@pytest.mark.parametrize("theta", [0.7, -2.1])
def test_the_polylog_method(theta):
    assert error(build(theta, 0.5, 1, method="polylog", eps=0.2), photons(1, 1)) < 0.05


def test_polylog_counts_grow_slowly():
    def cnots(q, method):
        op = build(0.3, 0.4, q, method=method, eps=1e-3, spare=5000 * (method == "polylog"))
        return qre.estimate(op).gate_counts["CNOT"]

    assert cnots(30, "polylog") < 8 * cnots(15, "polylog") < cnots(15, "direct") / 1000


@pytest.mark.parametrize("method", ["backprop", "adjoint", "parameter-shift"])
def test_eight_wires_a_mode_train(method):
    """Each of 200 photons is reflected on its own, so <n> is 200 sin(theta)^2."""

    @qp.qnode(qp.device("default.qubit", wires=16), diff_method=method)
    def reflected(theta):
        qp.BasisState(qp.math.int_to_binary(200, 8), range(8))
        build(theta, 0.3, 8)
        return qp.expval(qp.dot(-(2.0 ** np.arange(-1, 7)), [qp.Z(15 - i) for i in range(8)]))

    assert_close(qp.grad(reflected)(qp.numpy.array(0.4)), 200 * np.sin(0.8), 1e-9)


@pytest.mark.usefixtures("_both_systems")
@pytest.mark.parametrize(("method", "tolerance"), [("direct", 1e-10), ("oscillator", 0.03)])
def test_control_of_a_root_of_the_adjoint_as_gates(method, tolerance):
    op = build(2.6, 0.7, 1, method=method, eps=0.03)
    width, state = len(op.wires), zeros_after(photons(1, 1), len(op.wires) - 2)
    gates = compiled(qp.ctrl(qp.pow(qp.adjoint(op), 0.5), width))
    after = zeros_after(beamsplitter(-1.3, 0.7, 1) @ photons(1, 1), width - 2)
    found = run(gates, np.kron(state, [0.6, 0.8]), range(width + 1))
    assert_close(found, np.kron(state, [0.6, 0]) + np.kron(after, [0, 0.8]), tolerance)


def test_a_control_reaches_only_the_phases():
    assert names(compiled(qp.ctrl(build(0.3, 0.4, 3), "c")))["CNOT"] == 300 + 2 * 6


def test_parameter_shift_runs_four_circuits_a_wire_of_a_mode():
    tape = qp.tape.QuantumScript([build(qp.numpy.array(0.3), 0.4, 3)], [qp.expval(qp.Z(0))])
    assert len(qp.gradients.param_shift(tape)[0]) == 4 * 3


def test_a_power_multiplies_theta():
    op = build(5.0, 0.7, 2)
    assert qp.equal(op**0.3, build(1.5, 0.7, 2))
    assert_close(qp.matrix(qp.pow(op, 0.3)), qp.matrix(build(1.5, 0.7, 2)))


@pytest.mark.parametrize(
    "op",
    [
        build(0.3, 0.4, 1),
        build(0.3, 0.4, 2, 2),
        build(0.3, 0.4, 2, 1),
        build(2.3, 0.4, 1, method="oscillator", eps=0.5, spare=1),
        build(2.3, 0.4, 1, method="polylog", eps=0.9),
    ],
    ids=["direct", "padded", "wide", "oscillator", "polylog"],
)
def test_assert_valid(op):
    polylog = op.hyperparameters["method"] == "polylog"  # hundreds of shifts of 10^4 gates
    qp.ops.functions.assert_valid(op, skip_differentiation=polylog)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"other_wires": [2]}, "wires holds 2 wires and other_wires 1.*same number"),
        ({"other_wires": [1, 2]}, "wires and other_wires overlap in wire 1"),
        ({"work_wires": [3]}, "other_wires and work_wires overlap in wire 3"),
        ({"N": 4}, "N=4 does not fit on 2 wires.*Pass 3 wires"),
        ({"N": 0}, "N must be at least 1, got 0"),
        ({"method": "oscillator", "work_wires": range(4, 9)}, "holds 5 wires.*Pass 6 work wires"),
        ({"method": "polylog"}, "holds 0 wires, but method='polylog' with N=3"),
        ({"method": "fast"}, "method must be one of"),
        ({"eps": 0}, "eps must be"),
        ({"phi": np.nan}, "phi"),
        ({"theta": np.ones(2), "phi": np.ones(3)}, "one batch size"),
    ],
)
def test_bad_input(changes, message):
    arguments = {"theta": 0.3, "phi": 0.4, "wires": [0, 1], "other_wires": [2, 3]}
    with pytest.raises(ValueError, match=message):
        FockBeamsplitter(**arguments | changes)


def test_size_limits():
    with pytest.raises(ValueError, match=r"N=127 takes 14 wires.* limit of 12.*Use default\.qubit"):
        run([build(0.3, 0.4, 7)], [0, 1], [0], 14)
    with pytest.raises(ValueError, match="N=1023 is past the limit of 511"):
        run([build(0.3, 0.4, 10)], [0, 1], [0], 20, "default.qubit")
    with pytest.raises(ValueError, match=r"N=31 .* past the limit of 8 for the gate list"):
        compiled(build(0.3, 0.4, 5))
