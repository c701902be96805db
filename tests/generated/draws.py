"""A seeded circuit around one wrapped operation, run on a device and by plain matrices."""

import functools
from typing import NamedTuple

import jax
import numpy as np
import pennylane as qp
import torch
from numpy.linalg import matrix_power

from tests.generated.operations import CASES
from tests.reference import GATE_SET, slope

WAYS = [
    *(("default.qubit", method) for method in ("backprop", "adjoint", "parameter-shift")),
    *(("lightning.qubit", method) for method in ("adjoint", "adjoint", "parameter-shift")),
    ("default.qubit", "finite-diff"),
    ("default.mixed", "backprop"),
]
REVERSED_DIRECT = [(device, "hadamard") for device in ("default.qubit", "lightning.qubit")]
WRAPPERS = ["adjoint", "adjoint", "pow", "pow", "ctrl", "ctrl", "prod", "simplify", "cond"]
PARTNERS = {"SX": qp.SX, "RY": functools.partial(qp.RY, 0.9)}
EXTRA_WIRES = ["c", "d", "e"]


class Draw(NamedTuple):
    case: str
    point: np.ndarray
    wrappers: list  # innermost first
    trained: list  # the gates before, the operation, the gates after
    graph: bool
    compile_first: bool
    device: str
    method: str
    interface: str
    words: list


def draw(seed):
    random = np.random.default_rng(seed)

    def pick(options):
        return options[random.integers(len(options))]

    name = pick(list(CASES))
    case, free, wrappers = CASES[name], list(EXTRA_WIRES), []
    has_roots = case.is_evolution
    for kind in (pick(WRAPPERS) for _ in range(random.integers(4))):
        if kind == "pow":
            wrappers.append((kind, pick([2, -1, 3, 0, 1] + [0.5, -1.7, 0.5] * has_roots)))
        elif kind == "ctrl" and free:
            controls = [free.pop() for _ in range(min(len(free), pick([1, 1, 2])))]
            wrappers.append((kind, controls, [pick([0, 1, 1]) for _ in controls]))
        elif kind == "prod":
            has_roots = False
            wrappers.append(
                (kind, pick(list(PARTNERS)), pick([0, *EXTRA_WIRES[-1:]]), pick([1, -1]))
            )
            free = [wire for wire in free if wire != wrappers[-1][2]]
        elif kind == "cond" and free:
            wrappers.append((kind, free.pop()))
            break
        elif kind in ("adjoint", "simplify"):
            wrappers.append((kind,))
    trained = pick([[1, 1, 1], [1, 1, 1], [1, 0, 1], [0, 1, 0], [1, 0, 0], [0, 0, 1]])
    device, method = pick(WAYS + REVERSED_DIRECT)
    if method == "hadamard" and "oscillator" in name:
        trained = [1, 1, 1]  # or it is undone by the opposite parameter, which errs by its eps=0.9
    # JAX compiles each step of a backward pass, which takes seconds.
    interface = pick(["autograd"] * 6 + ["torch"] * 3 + ["jax"] * (method != "backprop"))
    # Compiled first, a large operation has hundreds of gates to shift.
    shifts = method in ("parameter-shift", "finite-diff")
    is_large = np.size(case.points[0]) > 1 or name == "oscillator"
    return Draw(
        name,
        np.array(pick(case.points)),
        wrappers,
        trained if len(case.points) > 1 else [1, 0, 1],
        pick([False, True]) and not (method == "hadamard" and len(free) < 2),  # a graph a circuit
        pick([False, False, False, True]) and not (shifts and is_large) and method != "hadamard",
        device,
        method,
        interface,
        [random.choice(list("IXYZ"), 8).tolist() for _ in range(3)],
    )


def wires_of(d, case):
    extra = [wire for wire in EXTRA_WIRES if f"'{wire}'" in repr(d.wrappers)]
    return [*extra, *case.build(d.point).wires]


def before(angle, wires):
    turns = [qp.RY(angle + 0.4 * k, wire) for k, wire in enumerate(wires)]
    return [*turns, *(qp.RZ(0.5 + k, wire) for k, wire in enumerate(wires))]


def after(angle, wires):
    return [qp.RX(angle, wires[0]), qp.RY(-angle, wires[-1])]


def observable(d, wires):
    """Sum seeded Pauli words and one letter on each wire. A measured wire has none but Z."""
    measured = [wrapper[1] for wrapper in d.wrappers if wrapper[0] == "cond"]
    words = [dict(zip(wires, word, strict=False)) for word in d.words]
    words += [{wire: "YXZ"[k % 3]} for k, wire in enumerate(wires)]
    words = [{w: letter for w, letter in word.items() if w not in measured} for word in words]
    if d.method == "hadamard":  # which drops a constant term: see docs/traps.md
        words = [word for word in words if set(word.values()) - {"I"}]
    terms = [qp.pauli.PauliWord(word).operation(wires[-1:]) for word in words]
    return qp.dot(np.linspace(0.5, 1.5, len(terms)), terms)


def wrapped(wrappers, op):
    for kind, *details in wrappers:
        if kind == "prod":
            op = qp.prod(*[op, PARTNERS[details[0]](details[1])][:: details[2]])
        elif kind == "cond":
            op = qp.ops.Conditional(qp.measure(details[0]), op)
        else:
            op = getattr(qp, kind)(op, *details)
    return op


def wrapped_matrix(wrappers, case, point, wires, z=1):
    """Return the z-th power of the wrapped operation. An evolution takes it into its parameter."""
    if not wrappers:
        matrix = case.power(point, z)
        return np.kron(np.eye(2 ** len(wires) // len(matrix)), matrix)
    *inner, (kind, *details) = wrappers
    if kind == "prod":
        partner = PARTNERS[details[0]](details[1]).matrix(wires)
        sign = -1 if z < 0 else 1  # an approximate evolution is inverted through its parameter
        factors = wrapped_matrix(inner, case, point, wires, sign), matrix_power(partner, sign)
        return matrix_power(np.matmul(*factors[:: sign * details[2]]), abs(z))
    z *= details[0] if kind == "pow" else -1 if kind == "adjoint" else 1
    matrix = wrapped_matrix(inner, case, point, wires, z)
    if kind in ("ctrl", "cond"):
        controls, values = details if kind == "ctrl" else (details, [1])
        chosen = qp.Projector(values, controls).matrix(wires)
        return chosen @ matrix + np.eye(len(matrix)) - chosen
    return matrix


@qp.QueuingManager.stop_recording()
def by_matrices(d):
    """Return the value, and the derivatives in the trained arguments as one vector."""
    case = CASES[d.case]
    wires = wires_of(d, case)
    H = observable(d, wires).matrix(wires)
    middle = functools.cache(
        lambda *point: wrapped_matrix(d.wrappers, case, np.reshape(point, d.point.shape), wires)
    )

    def value(x):
        first, *point, last = x
        state = np.eye(2 ** len(wires))[0]
        for gate in [*before(first, wires), None, *after(last, free_wires(d, wires))]:
            state = (middle(*point) if gate is None else gate.matrix(wires)) @ state
        return (state.conj() @ H @ state).real

    x = np.r_[0.7, d.point, -0.4]
    directions = np.eye(len(x))[np.repeat(d.trained, [1, d.point.size, 1]) == 1]
    return value(x), np.array([slope(lambda h, e=e: value(x + h * e), 0) for e in directions])


def free_wires(d, wires):
    return [wire for wire in wires if ("cond", wire) not in d.wrappers]


def on_the_device(d, case):
    wires = wires_of(d, case)
    options = {
        "finite-diff": {"h": 1e-5, "strategy": "center", "approx_order": 2},
        "hadamard": {"mode": "reversed-direct"},
    }
    spare = ["spare"] if any(wrapper[0] == "cond" for wrapper in d.wrappers) else []

    @qp.qnode(
        qp.device(d.device, wires=[*wires, *spare]),
        diff_method=d.method,
        gradient_kwargs=options.get(d.method, {}),
    )
    def circuit(first, point, last):
        before(first, wires)
        wrapped(d.wrappers, case.build(point))
        after(last, free_wires(d, wires))
        return qp.expval(observable(d, wires))

    if d.compile_first:
        circuit = qp.transforms.decompose(circuit, gate_set=GATE_SET | {"MidMeasureMP"})
    arguments = [0.7, d.point if d.point.ndim else float(d.point), -0.4]
    positions = np.flatnonzero(d.trained).tolist()
    if d.interface == "torch":
        for i in positions:
            arguments[i] = torch.tensor(arguments[i], dtype=torch.float64, requires_grad=True)
        value = circuit(*arguments)
        trained = [arguments[i] for i in positions]
        gradient = torch.autograd.grad(value, trained, materialize_grads=True)
        value = value.detach()
    elif d.interface == "jax":
        value, gradient = jax.value_and_grad(circuit, positions)(*arguments)
    else:
        for i in positions:
            arguments[i] = qp.numpy.array(arguments[i])
        function = qp.grad(circuit, argnums=positions)
        gradient, value = function(*arguments), function.forward
    return float(value), np.hstack([np.ravel(part) for part in gradient])
