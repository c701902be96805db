"""The check of a block, run on every subclass so that none can be forgotten."""

import importlib
import pkgutil
from collections import Counter
from pathlib import Path

import numpy as np
import pennylane as qp
import pytest
from pennylane.wires import Wires

import qkt_pl
from qkt_pl.blocks.index_phases import IndexPhases
from qkt_pl.operators import Block, PhaseBlock, reps_of
from qkt_pl.operators.operation import as_rep
from qkt_pl.operators.wrappers import innermost
from tests.reference import assert_close, random_state, run

MAX_SIMULATED_WIRES = 14


def subclasses(kind):
    return {each for child in kind.__subclasses__() for each in (child, *subclasses(child))}


def all_blocks():
    for module in pkgutil.walk_packages(qkt_pl.__path__, "qkt_pl."):
        importlib.import_module(module.name)
    ours = (kind for kind in subclasses(Block) if kind.__module__.startswith("qkt_pl."))
    return sorted((kind for kind in ours if hasattr(kind, "circuit")), key=lambda k: k.__name__)


@pytest.fixture(scope="module")
def examples():
    """The listed instances of each block, and the narrowest among all their steps."""
    paths = sorted(Path(__file__).parent.parent.glob("*/block_examples.py"))
    modules = [importlib.import_module(f"tests.{p.parent.name}.{p.stem}") for p in paths]
    listed = [op for module in modules for op in module.EXAMPLES]
    narrowest, seen, pending = {}, set(), list(listed)
    while pending:
        op = innermost(pending.pop())
        if isinstance(op, Block) and (size := reps_of([op])) not in seen:
            seen.add(size)
            narrowest[type(op)] = min(narrowest.get(type(op), op), op, key=lambda o: len(o.wires))
            pending += op.decomposition()
    return listed + [op for op in narrowest.values() if all(op is not each for each in listed)]


def check_counts(op):
    counted = Counter()
    for part, number in op.controlled_parts(**op.resource_params).items():
        counted[as_rep(part)] += number
    assert +counted == Counter(reps_of(op.controlled_steps()))


def check_controlled_form(op):
    """Where the control is 0 nothing happens, and where it is 1 the circuit does."""
    op = op.map_wires({wire: position for position, wire in enumerate(op.wires, start=1)})
    wires = range(len(op.wires) + 1)
    steps = qp.ctrl(op, control=0).decomposition()
    if len(op.wires) > MAX_SIMULATED_WIRES:
        check_cancellation([step for step in steps if 0 not in step.wires], len(wires))
        return
    start = random_state(2 ** len(wires))
    off, _ = start.reshape(2, -1)
    _, on = run(op.decomposition(), start, wires).reshape(2, -1)
    assert_close(run(steps, start, wires), np.r_[off, on], 1e-7)


def check_cancellation(steps, width):
    """Without a state vector: drop each step beside its adjoint, and run the rest on bits."""
    flips = (qp.X, qp.CNOT, qp.Toffoli)
    start = np.random.default_rng(0).integers(0, 2, (width, 256)).astype(bool)
    bits, open_steps = start.copy(), []
    for step in (step for step in steps if step.name != "WireOrder"):
        if isinstance(step, flips):
            *controls, target = step.wires
            bits[target] ^= bits[controls].all(axis=0)
        elif open_steps and _undoes(step, open_steps[-1][0]):
            _, bits_before = open_steps.pop()
            assert (bits == bits_before).all()  # or the two would not be neighbours
        else:
            open_steps.append((step, bits.copy()))
    assert [step for step, _ in open_steps] == []
    assert (bits == start).all()


def _undoes(first, second):
    pairs = [(first, second), (second, first)]
    return any(isinstance(a, qp.ops.Adjoint) and qp.equal(a.base, b) for a, b in pairs)


@pytest.mark.parametrize("kind", all_blocks(), ids=lambda kind: kind.__name__)
def test_a_block_is_valid_and_so_is_its_controlled_form(kind, examples):
    instances = [op for op in examples if type(op) is kind]
    assert instances, f"Add a {kind.__name__} to a tests/*/block_examples.py."
    narrowest = min(instances, key=lambda op: len(op.wires))
    if kind.controlled_steps is not Block.controlled_steps:  # which only a simulation can check
        assert len(narrowest.wires) <= MAX_SIMULATED_WIRES
    # The tests of each operation check its gradients, and the check of wires has 26 labels.
    qp.ops.functions.assert_valid(
        narrowest, skip_differentiation=True, skip_wire_mapping=len(narrowest.wires) > 26
    )
    for op in instances:
        check_counts(op)
        check_controlled_form(op)


def test_phases_so_near_zero_that_their_controls_are_taken_apart():
    check_controlled_form(IndexPhases(1e-5, Wires(range(4)), 10))


class Unpaired(PhaseBlock):
    """It inherits that its CNOTs cancel, and has only one."""

    @staticmethod
    def circuit(angle, wires):
        yield from [qp.CNOT(wires[:2]), qp.RZ(angle, wires[1])]

    @staticmethod
    def counts():
        yield from [(qp.CNOT, 1), (qp.RZ, 1)]


class Nested(Block):
    """Its two changes of basis have adjoints, but are undone in the wrong order."""

    cancelling = (qp.S, qp.SX)

    @staticmethod
    def circuit(wires):
        changes = [qp.S(wires[0]), qp.SX(wires[0])]
        yield from [*changes, qp.T(wires[0]), *map(qp.adjoint, changes)]

    @staticmethod
    def counts():
        yield qp.T, 1


@pytest.mark.parametrize("width", [2, MAX_SIMULATED_WIRES + 1])
@pytest.mark.parametrize("build", [lambda wires: Unpaired(0.4, wires), Nested])
def test_steps_that_do_not_cancel_fail_the_check(build, width):
    with pytest.raises(AssertionError):
        check_controlled_form(build(range(width)))


class Copy(Block):
    @staticmethod
    def circuit(wires: Wires, target: Wires, spare=()):
        yield from (qp.CNOT(pair) for pair in zip(wires, target, strict=True))

    @staticmethod
    def counts(num_wires):
        yield qp.CNOT, num_wires


@pytest.mark.parametrize("target", [[2, 3], (2, 3), range(2, 4), np.array([2, 3]), Wires([2, 3])])
def test_a_second_register_joins_the_wires_in_any_form(target):
    op = Copy([0, 1], target)
    assert op.wires.tolist() == [0, 1, 2, 3]
    assert [gate.wires.tolist() for gate in op.map_wires({3: "a"}).decomposition()] == [
        [0, 2],
        [1, "a"],
    ]


@pytest.mark.parametrize(
    ("args", "keywords", "message"),
    [
        ([[0]], {"traget": [1]}, "unexpected keyword argument 'traget'.*are wires, target, spare"),
        ([[0]], {}, "missing a required argument: 'target'"),
        ([[0], [1], (), 5], {}, "too many positional"),
        ([[0], [1]], {"target": [2]}, "multiple values for argument 'target'"),
        ([[0], [1]], {"spare": [2]}, r"spare=\[2\].*annotate it as Wires"),
    ],
)
def test_arguments_that_the_circuit_does_not_take_are_refused(args, keywords, message):
    with pytest.raises(TypeError, match=message):
        Copy(*args, **keywords)
