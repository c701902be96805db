"""Run programs in processes that have loaded PennyLane and nothing of ours, and pickle the results.

Each program runs three times: after ``from qkt_pl import *``, with each name first looked up inside
its quantum function, and with each operator unpickled there.
"""

import importlib
import multiprocessing
import pickle
import sys

import numpy as np
import pennylane as qp
import pennylane.estimator as qre
from pennylane.devices.preprocess import measurements_from_samples

WIRES = [0, 1]
POINT = qp.numpy.array([1.1, 0.5])
OPERATORS = {
    "coherent": ("SpinCoherentState", 2, (WIRES, 1)),
    "rotation": ("SpinRotation", 1, (WIRES, 1, "y")),
    "transform": ("FractionalQKT", 1, (WIRES, 2)),
    "shears": ("QKT", 2, (WIRES, range(2, 6))),
    "Jx": ("spin_observable", 0, (WIRES, 1, "x")),
    "Jz": ("spin_observable", 0, (WIRES, 1, "z")),
}


def looked_up(kind, *parameters):
    name, _, arguments = OPERATORS[kind]
    return getattr(importlib.import_module("qkt_pl"), name)(*parameters, *arguments)


def pickles():
    return {
        kind: pickle.dumps(looked_up(kind, *[0.3] * n)) for kind, (_, n, _) in OPERATORS.items()
    }


def unpickled(kind, *parameters):
    op = pickle.loads(PICKLES[kind])
    return qp.ops.functions.bind_new_parameters(op, parameters) if parameters else op


def qnode(function, device="default.qubit", **options):
    return qp.QNode(function, qp.device(device, wires=7, seed=1), **options)


def coherent(make, measure=lambda make: qp.expval(qp.Z(0) + qp.X(1)), **options):
    def function(x):
        make("coherent", x[0], x[1])
        return measure(make)

    return qnode(function, **options)


def sheared(make, **options):
    def function(x):
        make("shears", x[0] / 4, x[1])
        return qp.expval(qp.Z(0))

    return qnode(function, **options)


def wrapped(make, **options):
    def function(x):
        qp.Hadamard(2)
        qp.ctrl(qp.pow(qp.adjoint(make("transform", x[0])), 0.5), 2)
        qp.cond(qp.measure(2), make)("rotation", x[1])
        return qp.expval(qp.Z(0))

    return qnode(function, **options)


def evolved(make):
    def function(x):
        qp.evolve(make("Jz") ** 2 + make("Jx"), x[0])
        return qp.expval(make("Jz"))

    return qnode(function, "lightning.qubit")


def graph(make):
    qp.decomposition.enable_graph()
    gates = {"CNOT", "RX", "RY", "RZ", "GlobalPhase", "MidMeasureMP"}
    circuit = qp.transforms.decompose(wrapped(make), gate_set=gates)
    return [qp.specs(circuit)(POINT).resources.gate_types["CNOT"], circuit(POINT)]


def mean(make):
    return qp.expval(make("Jx"))


def variance(make):
    return qp.var(make("Jx") + make("Jz"))


def gradient(circuit):
    return qp.grad(circuit)(POINT)


REVERSED = {"diff_method": "hadamard", "gradient_kwargs": {"mode": "reversed-direct"}}
PROGRAMS = {
    "quantum_fisher": lambda make: qp.gradients.quantum_fisher(coherent(make))(POINT),
    "metric_tensor": lambda make: qp.metric_tensor(coherent(make))(POINT),
    "block-diag": lambda make: qp.metric_tensor(sheared(make), approx="block-diag")(POINT),
    "adjoint_metric_tensor": lambda make: qp.adjoint_metric_tensor(sheared(make))(POINT),
    "adjoint": lambda make: gradient(sheared(make, diff_method="adjoint")),
    "reversed-direct": lambda make: gradient(sheared(make, **REVERSED)),
    "param_shift": lambda make: qp.gradients.param_shift(wrapped(make))(POINT),
    "finite_diff": lambda make: qp.gradients.finite_diff(wrapped(make))(POINT),
    "wrappers": lambda make: gradient(wrapped(make)),
    "graph": graph,
    "estimator": lambda make: qre.estimate(make)("shears", 0.2, 0.4).gate_counts["CNOT"],
    "evolve": lambda make: gradient(evolved(make)),
    "variance": lambda make: gradient(coherent(make, variance, diff_method="parameter-shift")),
    "default.mixed": lambda make: gradient(coherent(make, mean, device="default.mixed")),
    "diagonalize": lambda make: qp.transforms.diagonalize_measurements(coherent(make, mean))(POINT),
    "samples": lambda make: measurements_from_samples(coherent(make, mean, shots=100))(POINT),
}


def run(name, way):
    assert "qkt_pl" not in sys.modules
    if way == "imported":
        exec("from qkt_pl import *", {})
    return np.array(PROGRAMS[name](unpickled if way == "unpickled" else looked_up), dtype=float)


def alone(function, *arguments):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply(function, arguments)


if __name__ == "__main__":
    PICKLES = alone(pickles)
    ways = ("imported", "looked up", "unpickled")
    results = {name: {way: alone(run, name, way) for way in ways} for name in PROGRAMS}
    sys.stdout.buffer.write(pickle.dumps(results))
