"""Wires labelled by tuples, which PennyLane takes for several wires unless they stand in a list."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
import pennylane as qp
import pytest
import scipy.linalg

import qkt_pl as qk
from tests.generated.operations import CASES
from tests.reference import K, assert_close, random_state, slope
from tests.spin_reference import J

CONTROLS = [("control", 0), ("control", 1)]


def labels(count):
    return [divmod(position, 2) for position in range(count)]


def relabelled(op):
    with qp.QueuingManager.stop_recording():
        return op.map_wires(dict(zip(op.wires, labels(len(op.wires)), strict=True)))


class Wrapper(NamedTuple):
    wrap: Callable
    power: int
    acts_where: Sequence[int]  # among the four states of the controls

    def matrix(self, case, point):
        U = case.power(point, self.power)
        blocks = [U if state in self.acts_where else np.eye(len(U)) for state in range(4)]
        return scipy.linalg.block_diag(*blocks)


WRAPPERS = {
    "plain": Wrapper(lambda op: op, 1, range(4)),
    "inverse": Wrapper(lambda op: qp.pow(op, -1), -1, range(4)),
    "control on zero": Wrapper(lambda op: qp.ctrl(op, CONTROLS[:1], [0]), 1, [0, 1]),
    "two controls": Wrapper(lambda op: qp.ctrl(op, CONTROLS), 1, [3]),
    "two controls of the adjoint": Wrapper(
        lambda op: qp.ctrl(qp.adjoint(op), CONTROLS, [0, 1]), -1, [1]
    ),
}


def circuit_of(build, wires, start, measure, device, **options):
    @qp.qnode(qp.device(device, wires=wires), **options)
    def circuit(x):
        qp.StatePrep(start, wires)
        with qp.QueuingManager.stop_recording():
            op = build(x)
        qp.apply(op)
        return measure()

    return circuit


@pytest.mark.parametrize("name", CASES)
def test_the_state_after_every_operation(name):
    case = CASES[name]
    for point in map(np.array, (case.points[0], case.points[-1])):
        op = relabelled(case.build(point))
        wires = CONTROLS + op.wires.tolist()
        start = random_state(2 ** len(wires))
        for wrapper in WRAPPERS.values():
            tape = qp.tape.QuantumScript(
                [qp.StatePrep(start, wires), wrapper.wrap(op)], [qp.state()]
            )
            for device in ("default.qubit", "lightning.qubit"):
                [state] = qp.execute([tape], qp.device(device, wires=wires))
                assert_close(state, wrapper.matrix(case, point) @ start, 1e-7)


@pytest.mark.parametrize(
    ("wrapper", "device", "method"),
    [
        ("plain", "default.mixed", "backprop"),
        ("plain", "lightning.qubit", "parameter-shift"),
        ("control on zero", "default.qubit", "adjoint"),
        ("control on zero", "lightning.qubit", "adjoint"),
        ("two controls of the adjoint", "default.qubit", "backprop"),
        ("two controls of the adjoint", "lightning.qubit", "adjoint"),
        ("two controls of the adjoint", "default.qubit", "parameter-shift"),
    ],
)
@pytest.mark.parametrize(
    "name",
    [
        "direct 5 on 3",
        "QKT, diagonal",
        "oscillator",
        "filter 2",
        "SpinTwist 1 (1, -2, 3)",
        "coherent 1",
        "beam splitter 1 on 1",
    ],
)
def test_gradients(name, wrapper, device, method):
    case, wrapper = CASES[name], WRAPPERS[wrapper]
    point = np.array(case.points[-1])
    wires = CONTROLS + labels(len(case.build(point).wires))
    start, observable = random_state(2 ** len(wires)), qp.X([CONTROLS[0]]) + qp.Y([wires[2]])

    def value(x):
        state = wrapper.matrix(case, x * point) @ start
        return np.vdot(state, observable.matrix(wires) @ state).real

    def build(x):
        return wrapper.wrap(relabelled(case.build(x * point)))

    circuit = circuit_of(
        build, wires, start, lambda: qp.expval(observable), device, diff_method=method
    )
    expected = slope(value, 1.0)
    assert abs(expected) > 1e-3
    assert_close(qp.grad(circuit)(qp.numpy.array(1.0)), expected, 1e-6)


@pytest.mark.parametrize("device", ["default.qubit", "lightning.qubit"])
@pytest.mark.parametrize(
    ("N", "num_wires", "order"), [(7, 3, 1), (7, 3, 2), (3, 2, 0.3), (63, 6, 0.3), (300, 9, 0.3)]
)
def test_the_other_circuits_of_the_direct_method(N, num_wires, order, device):
    wires, start = labels(num_wires), random_state(2**num_wires)
    circuit = circuit_of(lambda a: qk.FractionalQKT(a, wires, N), wires, start, qp.state, device)
    assert_close(circuit(order), K(N, order, num_wires) @ start, 1e-9)


@pytest.mark.parametrize("device", ["default.qubit", "lightning.qubit", "default.mixed"])
@pytest.mark.parametrize(("shots", "error"), [(None, 1e-9), (50_000, 0.03)])
def test_an_embedding_an_evolution_and_the_observables(device, shots, error):
    wires, features = labels(2), random_state(4)
    Jx, Jz = (qk.spin_observable(wires, 1, axis) for axis in "xz")
    X, Z = (np.pad(J(1, axis), (0, 1)) for axis in "xz")

    @qp.qnode(qp.device(device, wires=wires, seed=1), shots=shots)
    def circuit():
        qk.KravchukEmbedding(features, 0.3, wires)
        qp.evolve(Jx + Jz**2, 0.4)
        observables = [
            Jx,
            Jx @ Jz + Jz @ Jx,
            qk.leakage(wires, N=2),
            qk.leakage(wires[:1], wires[1:]),
        ]
        return [qp.expval(each) for each in observables]

    state = scipy.linalg.expm(-0.4j * (X + Z @ Z)) @ K(3, 0.3) @ features
    matrices = [X, X @ Z + Z @ X, np.diag([0, 0, 0, 1]), np.diag([0, 1, 0, 1])]
    assert_close(np.array(circuit()), [np.vdot(state, M @ state).real for M in matrices], error)


@pytest.mark.parametrize(
    "gate",
    [qp.QFT(labels(2)), qp.CH(labels(2)), qp.CCZ(labels(3)), qp.CRZ(0.3, labels(2))],
    ids=lambda gate: gate.name,
)
def test_upstream_cannot_decompose_its_own_gates_on_such_wires(gate):
    with pytest.raises((ValueError, qp.exceptions.WireError)):
        gate.decomposition()


def test_numbered_wires_are_the_way_round_that():
    wires, start = CONTROLS[:1] + labels(2), random_state(8)

    @qp.map_wires(wire_map={wire: number for number, wire in enumerate(wires)})
    @qp.qnode(qp.device("default.mixed", wires=3))
    def circuit():
        qp.StatePrep(start, wires)
        qp.ctrl(qk.SpinTwist(0.4, wires[1:], 1.5, "x"), wires[:1], [0])
        return qp.state()

    twist = scipy.linalg.expm(-0.4j * J(1.5, "x") @ J(1.5, "x"))
    state = scipy.linalg.block_diag(twist, np.eye(4)) @ start
    assert_close(circuit(), np.outer(state, state.conj()))
