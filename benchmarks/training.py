"""What it costs to train ``QKT``: from shots, on minibatches, with a metric or with ``leakage``."""

import contextlib
import runpy
from collections.abc import Callable, Iterator

import numpy as np
import pennylane as qp
import torch

from qkt_pl import QKT, leakage, num_work_wires, shear_times

from ._report import machine, rounded, seconds, table
from ._timing import ROOT
from .everyday import race
from .workloads import Call

SHOTS, REPEATS, STEP = 2000, 40, 0.05


def top_wire(times: np.ndarray, N: int = 3) -> float:
    q = N.bit_length()
    QKT(times[0], times[1], range(q), range(q, q + num_work_wires(N)))
    return qp.expval(qp.Z(0))


def cnot_depth(tape: qp.tape.QuantumScript) -> int:
    [tape], _ = qp.transforms.decompose(tape, gate_set={"CNOT", "RX", "RY", "RZ", "GlobalPhase"})
    depths = dict.fromkeys(tape.wires, 0)
    for first, second in (op.wires for op in tape.operations if op.name == "CNOT"):
        depths[first] = depths[second] = 1 + max(depths[first], depths[second])
    return max(depths.values())


def from_shots() -> Iterator[list[object]]:
    device, point = qp.device("default.qubit", seed=0), qp.numpy.array(shear_times(0.7))
    exact = qp.grad(qp.QNode(top_wire, device))(point)
    sampled = qp.QNode(top_wire, device, shots=SHOTS)
    shifts, reverse = STEP * np.eye(2), {"mode": "reversed-direct"}
    tape = qp.workflow.construct_tape(sampled)(point)
    ways = {
        "Parameter-shift": (
            qp.grad(sampled.update(diff_method="parameter-shift")),
            qp.gradients.param_shift(tape)[0],
        ),
        "Reversed-direct": (
            qp.grad(sampled.update(diff_method="hadamard", gradient_kwargs=reverse)),
            qp.gradients.hadamard_grad(tape, **reverse)[0],
        ),
        f"Central differences, step {STEP}": (
            lambda t: np.array([sampled(t + h) - sampled(t - h) for h in shifts]) / (2 * STEP),
            4 * [tape],
        ),
    }
    for name, (gradient, tapes) in ways.items():
        square = np.mean([np.sum((gradient(point) - exact) ** 2) for _ in range(REPEATS)])
        needed = rounded(len(tapes) * SHOTS * square / 0.1**2, 1)
        yield [name, len(tapes), max(map(cnot_depth, tapes)), needed]


def compared(name: str, ours: Call, peer: Call) -> list[object]:
    first, second = race(ours, peer)
    return [name, seconds(first), rounded(first / second, 2)]


def metric(N: int) -> list[object]:
    circuit, point = qp.QNode(top_wire, qp.device("default.qubit")), qp.numpy.array([0.1, 0.3])
    return compared(
        f"`adjoint_metric_tensor` at N = {N}, against a gradient",
        lambda _: qp.adjoint_metric_tensor(circuit)(point, N=N),
        lambda _: qp.grad(circuit)(point, N=N),
    )


def leaked(N: int) -> list[object]:
    wires, work_wires = range(6), range(6, 16)

    @qp.qnode(qp.device("default.qubit"))
    def circuit(leaks: bool) -> object:
        QKT(0.2, 0.5, wires, work_wires, N)
        return qp.expval(leakage(wires, work_wires, N)) if leaks else qp.probs(wires)

    name = f"`leakage` at N = {N} on 16 wires, against `qp.probs`"
    return compared(name, lambda _: circuit(True), lambda _: circuit(False))


def minibatch_steps() -> Iterator[list[object]]:
    """Time the step of the compiled template, and the same loss and gradient without Catalyst."""
    with contextlib.redirect_stdout(None):
        names = runpy.run_path(str(ROOT / "templates/qkt_compiled_minibatches.py"))
    inputs, targets, projectors = (names[n][:32] for n in ("features", "targets", "projectors"))
    wires, work_wires, start = names["WIRES"], names["WORK_WIRES"], np.array(shear_times(0.4))
    at_zero = [qp.Projector([0], [wire]) for wire in work_wires]

    def circuit(times: np.ndarray, inputs: np.ndarray, projector: object = None) -> object:
        qp.AngleEmbedding(inputs, wires)
        QKT(times[0], times[1], wires, work_wires)
        if projector is None:
            return qp.state()
        return qp.expval(qp.prod(qp.Hermitian(projector[0] + 1j * projector[1], wires), *at_zero))

    fidelity, states = (
        qp.QNode(circuit, qp.device(name, wires=[*wires, *work_wires]))
        for name in ("lightning.qubit", "default.qubit")
    )

    def one_by_one(times: np.ndarray) -> float:
        return 1 - sum(fidelity(times, *pair) for pair in zip(inputs, projectors, strict=True)) / 32

    def as_a_batch(times: np.ndarray, tensor: Callable = np.asarray) -> float:
        signals = states(times, tensor(inputs)).reshape(*targets.shape, -1)[..., 0]
        return 1 - (abs((signals * tensor(targets.conj())).sum(1)) ** 2).mean()

    def with_autograd(loss: Callable) -> Call:
        gradient = qp.grad(loss, argnums=0)

        def call(_: float) -> tuple[float, np.ndarray]:
            slopes = gradient(start)
            return gradient.forward, slopes

        return call

    def with_torch(_: float) -> tuple[float, torch.Tensor]:
        times = torch.tensor(start, requires_grad=True)
        loss = as_a_batch(times, torch.tensor)
        return loss.item(), torch.autograd.grad(loss, times)[0]

    compiled = names["loss_and_gradient"]
    ways = {
        "lightning.qubit": with_autograd(one_by_one),
        "lightning.qubit under `qjit`": lambda _: compiled(start, inputs, projectors),
        "default.qubit with autograd": with_autograd(as_a_batch),
        "default.qubit with torch": with_torch,
    }
    answers = [np.hstack(call(0)) for call in ways.values()]
    if np.ptp(answers, axis=0).max() > 1e-9:
        raise AssertionError(f"The losses and gradients differ: {answers}.")
    times = race(*ways.values(), rounds=5)
    for name, time in zip(ways, times, strict=True):
        yield [name, seconds(time), rounded(time / times[0], 2)]


if __name__ == "__main__":
    machine()
    header = ["Gradient", "Circuits", "Greatest depth in CNOTs", "Shots for an error of 0.1"]
    table("QKT at N = 3 on 10 wires, and <Z> of the top wire", header, from_shots())
    rows = [*map(metric, (3, 15, 63)), *map(leaked, (40, 62))]
    table("On default.qubit", ["work", "time", "time / peer's time"], rows)
    header = ["Device", "CPU time of a step", "Over lightning's"]
    table("QKT at N = 7 on 12 wires, with a minibatch of 32", header, minibatch_steps())
