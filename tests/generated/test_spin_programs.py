"""Seeded measurements, evolutions and metric tensors, against plain matrices.

A draw may raise only one of our stated refusals, or where PennyLane's own operators raise too.
``QKT_SPIN_DRAWS=1000 pytest tests/generated`` runs that many of each of the four kinds.
"""

import os
import warnings

import jax
import numpy as np
import pennylane as qp
import pytest
import torch
from pennylane.devices.preprocess import measurements_from_counts, measurements_from_samples
from scipy.linalg import expm

import qkt_pl as qk
from tests.generated import draws
from tests.generated.excuses import ours_unless_shared
from tests.generated.expressions import (
    CONSTANTS,
    System,
    as_matrix,
    as_operator,
    bound,
    picker,
    tree,
)
from tests.generated.operations import CASES, built_in
from tests.reference import assert_close
from tests.spin_reference import J, slopes

SHOTS = 40_000
SPINS = [(0.5,), (1,), (1.5,), (2,), (2.5,), (1, 0.5), (1, 1), (0.5, 1.5)]


# The further seeds once found a fault.
@pytest.fixture(
    params=sorted({*range(int(os.environ.get("QKT_SPIN_DRAWS", "40"))), 469, 540, 760, 874})
)
def seed(request):
    with warnings.catch_warnings(action="ignore"):
        yield request.param
    qp.decomposition.disable_graph()


def value_and_gradient(function, point, interface):
    if interface == "torch":
        x = torch.tensor(point, requires_grad=True)
        value = function(x)
        return value.detach(), torch.autograd.grad(value, x)[0]
    if interface == "jax":
        return jax.value_and_grad(function)(jax.numpy.array(point))
    differentiate = qp.grad(function)
    gradient = differentiate(qp.numpy.array(point))
    return differentiate.forward, gradient


def setting(random, shots=None, adjoint=True):
    pick = picker(random)
    device, method = pick(draws.WAYS)
    method = "parameter-shift" if shots or (method == "adjoint" and not adjoint) else method
    interface = pick(["autograd"] * 5 + ["torch"] * 4 + ["jax"] * (method != "backprop"))
    options = {"diff_method": method, "shots": shots}
    if method == "finite-diff":
        options["gradient_kwargs"] = {"h": 1e-5, "strategy": "center", "approx_order": 2}
    system = System(pick(SPINS), pick([lambda c: c, *CONSTANTS[interface]]), pick([False, True]))
    seed = jax.random.PRNGKey(1) if (device, interface) == ("default.qubit", "jax") else 1
    return system, qp.device(device, wires=system.wires, seed=seed), options, interface


def test_measurement(seed):
    random = np.random.default_rng([0, seed])
    pick = picker(random)
    kind = pick(["expval", "expval", "expval", "var", "var", "probs", "sample", "counts"])
    shots = SHOTS if kind in ("sample", "counts") else pick([None, None, SHOTS])
    system, device, options, interface = setting(random, shots, adjoint=kind == "expval")
    # The adjoint method warns that it has no derivative in a coefficient, whatever the observable.
    node = tree(random, system, pick([1, 2, 2, 3]), trainable=options["diff_method"] != "adjoint")
    transform = pick([None, None, measurements_from_samples, measurements_from_counts])
    transform = transform if shots and kind in ("expval", "var") else None
    point = np.array([0.7, pick([0.0, 1.0, -0.6, 0.3])])
    print(kind, node, system, device.name, options, interface, transform, point)

    def moments(x):
        turn = system.embedded(0, J(system.spins[0], (1, 2, 0)))
        state, A = expm(-1j * x[0] * turn) @ system.state(), as_matrix(node, system, x[1])
        image = (A + A.conj().T) @ state / 2
        mean = np.vdot(state, image).real
        return {"expval": mean, "var": np.vdot(image, image).real - mean**2}

    def run(paulis):
        @qp.qnode(device, **options)
        def circuit(x):
            qp.StatePrep(system.state(), system.wires)
            qk.SpinRotation(x[0], system.register(0), system.spins[0], (1, 2, 0))
            return getattr(qp, kind)(op=as_operator(node, system, x[1], paulis))

        if transform:  # samples have no gradient
            return transform(circuit)(point), None
        if kind in ("expval", "var"):
            return value_and_gradient(circuit, point, interface)
        result = circuit(point)
        if kind == "probs":
            return qp.probs(op=as_operator(node, system, point[1], paulis)).eigvals(), result
        if kind == "counts":
            return np.array(list(result), dtype=float), np.array(list(result.values())) / SHOTS
        return np.asarray(result), np.full(SHOTS, 1 / SHOTS)

    first, second = ours_unless_shared(run)
    size, error = bound(node, system), 5 / SHOTS**0.5 if shots else 1e-5
    if kind in ("expval", "var"):
        error *= size ** (1 + (kind == "var"))
        assert_close(first, moments(point)[kind], error)
        if not transform:
            assert_close(second, slopes(lambda x: moments(x)[kind], point), 5 * error)
    else:
        assert_close(second @ first, moments(point)["expval"], error * size)
        assert_close(
            second @ first**2 - (second @ first) ** 2, moments(point)["var"], error * size**2
        )


def test_evolution(seed):
    random = np.random.default_rng([1, seed])
    pick = picker(random)
    system, device, options, interface = setting(random)
    node = tree(random, system, pick([0, 1, 2, 2, 3]), trainable=False)
    A = as_matrix(node, system, None)
    if not np.allclose(A, A.conj().T):
        node, A = ("sum", node, ("adjoint", node, 0, 0), pick([False, True])), A + A.conj().T
    wrapper, z = pick([(None, 1), (None, 1), (qp.adjoint, -1), (lambda op: qp.pow(op, 0.5), 0.5)])
    scale, point = 1 / max(1, np.linalg.norm(A, 2)), np.array([pick([0.0, 0.6, -2.3]), 0.4])
    if graph := pick([False, True]):
        qp.decomposition.enable_graph()
    print(node, system, device.name, options, interface, z, point, graph)
    first, last = system.register(0)[-1], system.wires[-1]
    measured = qp.X(first) @ qp.Y(last) + qp.Z(first) + 0.5 * qp.X(last)
    matrix = measured.matrix(system.wires) + system.embedded(0, J(system.spins[0], "x"))
    measured += qk.spin_observable(system.register(0), system.spins[0], "x")

    def expected(x):
        state = expm(-1j * z * scale * x[0] * A) @ system.state()
        state = qp.RX(x[1], first).matrix(system.wires) @ state
        return np.vdot(state, matrix @ state).real

    H = as_operator(node, system, None)

    @qp.qnode(device, **options)
    def circuit(x):
        qp.StatePrep(system.state(), system.wires)
        op = qp.evolve(H, scale * x[0])
        if wrapper:
            wrapper(op)
        qp.RX(x[1], first)
        return qp.expval(measured)

    compiled = jax.jit(circuit) if interface == "jax" and pick([False, True]) else circuit
    value, gradient = value_and_gradient(compiled, point, interface)
    assert_close(value, expected(point), 2e-6)
    assert_close(gradient, slopes(expected, point), 2e-5)


def test_a_batch_of_coefficients(seed):
    """It gives a batch of results where it is a factor of a whole Hamiltonian, and else raises."""
    random = np.random.default_rng([3, seed])
    pick = picker(random)
    system, device, _, interface = setting(random)
    node = ("scale", tree(random, system, pick([0, 1, 2]), trainable=False), "c")
    node = pick([node, ("sum", node, ("spin", 0, "x", 1), pick([False, True]))])
    batch, use = random.normal(size=pick([2, 4, 8])), pick(["expval", "var", "evolve", "evolve"])
    A, measured = as_matrix(node, system, 1.0), qp.Y(system.wires[0])
    print(node, system, device.name, use)

    @qp.qnode(device, diff_method=None)
    def circuit():
        qp.StatePrep(system.state(), system.wires)
        H = as_operator(node, system, pick(CONSTANTS[interface])(batch))
        if use != "evolve":
            return getattr(qp, use)(H)
        qp.evolve(H, 0.01)
        return qp.expval(measured)

    if use == "evolve" and node[0] == "scale" and np.allclose(A, A.conj().T):
        states = [expm(-0.01j * c * A) @ system.state() for c in batch]
        M = measured.matrix(system.wires)
        assert_close(circuit(), [np.vdot(x, M @ x).real for x in states], 1e-6)
    else:
        with pytest.raises(ValueError, match=rf"batch of shape \({len(batch)},\)|finite Hermitian"):
            circuit()


def test_metric(seed):
    random = np.random.default_rng([2, seed])
    pick = picker(random)
    d = draws.draw(10**6 + seed)
    wrappers = [each for each in d.wrappers[:2] if each[0] != "cond"]
    d = d._replace(wrappers=wrappers)
    case, wires = CASES[d.case], draws.wires_of(d)
    way = pick(["adjoint", "adjoint", "fisher", "hadamard", "hadamard", "unitary"])
    device = pick(["default.qubit", "lightning.qubit"]) if way != "adjoint" else "default.qubit"
    point = np.r_[0.7, d.point, -0.4]
    print(d, way, device)

    @qp.QueuingManager.stop_recording()
    def state(x):
        middle = draws.wrapped_matrix(d.wrappers, case, x[1:-1].reshape(d.point.shape), wires)
        psi = np.eye(2 ** len(wires))[0]
        for gate in [*draws.before(x[0], wires), None, *draws.after(x[-1], wires)]:
            psi = (middle if gate is None else gate.matrix(wires)) @ psi
        return psi

    def run(with_rx):
        @qp.qnode(qp.device(device, wires=[*wires, "spare"]))
        def circuit(x):
            draws.before(x[0], wires)
            parameter = x[1:-1] if d.point.ndim else x[1]
            parameter = parameter if len(case.points) > 1 else 0.3
            draws.wrapped(d.wrappers, (built_in(case) if with_rx else case).build(parameter))
            draws.after(x[-1], wires)
            return qp.expval(qp.Z(wires[0]))

        tensors = {"torch": lambda x: torch.tensor(x, requires_grad=True), "jax": jax.numpy.array}
        x = tensors.get(d.interface, qp.numpy.array)(point)
        # But for the adjoint method, each pair of trainable gates takes a circuit.
        is_long = d.case.startswith(("osc", "QKT", "beam", "filter")) or "ctrl" in repr(wrappers)
        if way == "adjoint" or (way == "unitary" and is_long):
            return qp.adjoint_metric_tensor(circuit)(x)
        if way == "fisher":
            spare = {} if device == "default.qubit" else {"aux_wire": "spare"}
            return qp.gradients.quantum_fisher(circuit, **spare)(x) / 4
        return qp.metric_tensor(circuit, allow_nonunitary=way != "unitary")(x)

    metric = ours_unless_shared(run)
    tangents = slopes(state, point)
    overlaps = tangents.conj() @ state(point)
    expected = (tangents.conj() @ tangents.T - np.outer(overlaps, overlaps.conj())).real
    assert_close(metric, expected, 1e-5 * max(1, abs(expected).max()))
