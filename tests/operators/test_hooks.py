import jax
import numpy as np
import pennylane as qp
import pytest

from qkt_pl import QKT, FractionalQKT, SeparableQKT
from qkt_pl.operators import unrecorded
from qkt_pl.operators.workarounds.hooks import HookedOperation
from tests.reference import K, assert_close


@pytest.mark.parametrize("hook", ["_flatten", "_unflatten", "_primitive_bind_call"])
def test_upstream_has_the_hooks_that_we_override(hook):
    assert hook in vars(qp.operation.Operator)
    assert hook in vars(HookedOperation)


def test_unrecorded_leaves_capture_off():
    with qp.queuing.AnnotatedQueue() as queue, unrecorded():
        qp.X(0)
    assert not queue
    assert not qp.capture.enabled()


def test_upstream_pause_switches_capture_on():
    try:
        with qp.capture.pause():
            pass
        assert qp.capture.enabled()
    finally:
        qp.capture.disable()


@pytest.mark.parametrize(
    "build",
    [
        lambda t: QKT(t, 0.5, [0], [1, 2, 3]),
        lambda t: FractionalQKT(order=t, wires=[0, 1], N=2),
        lambda t: SeparableQKT(t * jax.numpy.ones(2), range(3), [1, 2]),
    ],
)
def test_program_capture_takes_our_arguments(build):
    qp.capture.enable()
    try:
        program = jax.make_jaxpr(build)(0.2)
        [op] = qp.tape.plxpr_to_tape(program.jaxpr, program.consts, 0.2).operations
    finally:
        qp.capture.disable()
    qp.assert_equal(op, build(0.2), check_interface=False)


def cached_results(build, values):
    tapes = [qp.tape.QuantumScript([qp.H(0), build(value)], [qp.state()]) for value in values]
    return qp.execute(tapes, qp.device("default.qubit"), cache=True)


def test_the_cache_tells_close_parameters_apart():
    orders = np.array([[0.3], [0.3 + 1e-9]])
    states = cached_results(lambda order: FractionalQKT(order, [0, 1]), orders)
    for [order], [state] in zip(orders, states, strict=True):
        assert_close(state, K(3, order) @ [1, 0, 1, 0] / 2**0.5, 1e-13)


def test_upstream_cache_confuses_close_parameters():
    first, second = cached_results(lambda a: qp.IsingXX(a, [0, 1]), np.array([[0.3], [0.3 + 1e-9]]))
    assert np.array_equal(first, second)
