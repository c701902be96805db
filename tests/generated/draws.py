"""A seeded circuit around one wrapped operation, run on a device and by plain matrices."""

import functools
import itertools
from typing import NamedTuple

import jax
import numpy as np
import pennylane as qp
import torch
from autograd.tracer import getval
from numpy.linalg import matrix_power

from tests.generated.expressions import picker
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

WIDE_SETTINGS = list(
    itertools.product(
        [
            ("default.qubit", "backprop"),
            ("default.qubit", "adjoint"),
            ("default.mixed", "backprop"),
            ("lightning.qubit", "adjoint"),
            ("lightning.qubit", "parameter-shift"),
        ],
        ["autograd", "torch", "jax"],
    )
)
# default.qubit changes its kernels at 13 axes, the batch included.
WIDTHS = [8, 11, 12, 12, 13, 14]
# A density matrix has two axes a wire, and on 14 wires it would take 4 GB.
MIXED_WIDTHS = [6, 7, 8]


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
    width: int = 0  # the device gets further wires up to this number
    further_are_used: bool = False
    batch: int | None = None
    batched: tuple = ()  # which of the three arguments hold a batch


def draw(seed):
    random = np.random.default_rng(seed)
    pick = picker(random)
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


def wide_draw(seed):
    """Draw further wires and a batch too. The devices and frameworks take turns."""
    d, pick = draw(2 * 10**6 + seed), picker(np.random.default_rng([5, seed]))
    (device, method), interface = WIDE_SETTINGS[seed % len(WIDE_SETTINGS)]
    batch = [2, 1, 3, None][seed // len(WIDE_SETTINGS) % 4]
    batched = pick([(0,), (0, 2), (1,), (0, 1), (0, 1, 2)])
    trained, case = d.trained, CASES[d.case]
    if method == "parameter-shift":  # which takes a batch only of data
        batched, trained = (0,), [0, int(len(case.points) > 1), 1]
    elif len(case.points) == 1:
        batched = (0, 2)
    if batch and 1 in batched:
        d = d._replace(point=np.stack([pick(case.points) for _ in range(batch)], axis=-1))
    is_mixed = device == "default.mixed"  # where an idle wire gives NaN: see docs/traps.md
    return d._replace(
        device=device,
        wrappers=[w for w in d.wrappers if w[0] != "cond" or method != "adjoint"],
        method=method,
        interface=interface,
        trained=trained,
        compile_first=d.compile_first and method == "adjoint",
        width=pick(MIXED_WIDTHS if is_mixed else WIDTHS),
        further_are_used=pick([False, True]) or is_mixed,
        batch=batch,
        batched=batched if batch else (),
    )


def wires_of(d):
    extra = [wire for wire in EXTRA_WIRES if f"'{wire}'" in repr(d.wrappers)]
    return [*extra, *CASES[d.case].build(d.point).wires]


def further_wires(d):
    """Return wires that are idle, or only turned by the first argument."""
    taken = len(wires_of(d)) + sum(wrapper[0] == "cond" for wrapper in d.wrappers)
    return [f"further {k}" for k in range(d.width - taken)]


def arguments_of(d):
    """Return the angle before, the parameter and the angle after. A batch is the last axis."""
    first, last = (
        angle + 0.3 * np.arange(d.batch) if k in d.batched else angle
        for k, angle in [(0, 0.7), (2, -0.4)]
    )
    return [first, d.point if d.point.ndim else float(d.point), last]


def weights(d):
    """Return the factor of each result of a batch, in the sum that is differentiated."""
    return 1.0 - 0.7 * np.arange(d.batch) if d.batch else 1.0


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
    """Return the values, and the derivatives of their weighted sum as one vector."""
    case, wires = CASES[d.case], wires_of(d)
    H, shape = observable(d, wires).matrix(wires), np.shape(case.points[0])
    middle = functools.cache(
        lambda *point: wrapped_matrix(d.wrappers, case, np.reshape(point, shape), wires)
    )

    def value(first, point, last):
        state = np.eye(2 ** len(wires))[0]
        for gate in [*before(first, wires), None, *after(last, free_wires(d, wires))]:
            state = (middle(*np.ravel(point)) if gate is None else gate.matrix(wires)) @ state
        is_turned = d.further_are_used and further_wires(d)
        return (state.conj() @ H @ state).real * (np.cos(first) if is_turned else 1)

    def values(arguments):
        if not d.batch:
            return value(*arguments)
        rows = [
            [x[..., row] if k in d.batched else x for k, x in enumerate(arguments)]
            for row in range(d.batch)
        ]
        return np.array([value(*row) for row in rows])

    def along(k, direction):
        def total(h):
            moved = [x + h * direction if i == k else x for i, x in enumerate(arguments)]
            return np.sum(weights(d) * values(moved))

        return slope(total, 0)

    arguments = list(map(np.array, arguments_of(d)))
    gradient = [
        along(k, direction.reshape(arguments[k].shape))
        for k in np.flatnonzero(d.trained)
        for direction in np.eye(arguments[k].size)
    ]
    return values(arguments), np.array(gradient)


def free_wires(d, wires):
    return [wire for wire in wires if ("cond", wire) not in d.wrappers]


def on_the_device(d, case, make_device=qp.device):
    wires, further = wires_of(d), further_wires(d)
    options = {
        "finite-diff": {"h": 1e-5, "strategy": "center", "approx_order": 2},
        "hadamard": {"mode": "reversed-direct"},
    }
    spare = ["spare"] if any(wrapper[0] == "cond" for wrapper in d.wrappers) else []

    @qp.qnode(
        make_device(d.device, wires=[*further[::2], *wires, *further[1::2], *spare]),
        diff_method=d.method,
        gradient_kwargs=options.get(d.method, {}),
    )
    def circuit(first, point, last):
        for wire in further:  # a simulator may leave out a wire that nothing touches
            qp.RY(first, wire) if d.further_are_used else qp.Identity(wire)
        before(first, wires)
        wrapped(d.wrappers, case.build(point))
        after(last, free_wires(d, wires))
        H = observable(d, wires)
        return qp.expval(H @ qp.Z(further[-1]) if further else H)

    if d.compile_first:
        circuit = qp.transforms.decompose(circuit, gate_set=GATE_SET | {"MidMeasureMP"})
    arguments, positions, results = arguments_of(d), np.flatnonzero(d.trained).tolist(), []

    def total(*arguments):
        results.append(circuit(*arguments))
        factors = qp.math.asarray(weights(d), like=qp.math.get_interface(results[0]))
        return qp.math.sum(factors * results[0])

    if d.interface == "torch":
        for i in positions:
            arguments[i] = torch.tensor(arguments[i], dtype=torch.float64, requires_grad=True)
        trained = [arguments[i] for i in positions]
        gradient = torch.autograd.grad(total(*arguments), trained, materialize_grads=True)
        value = results[0].detach()
    elif d.interface == "jax":
        differentiate = jax.grad(lambda *x: (total(*x), *results), positions, has_aux=True)
        gradient, value = (jax.jit(differentiate) if d.method == "backprop" else differentiate)(
            *arguments
        )
    else:
        for i in positions:
            arguments[i] = qp.numpy.array(arguments[i])
        gradient, value = qp.grad(total, argnums=positions)(*arguments), getval(results[0])
    return np.asarray(value, float), np.hstack([np.ravel(part) for part in gradient])
