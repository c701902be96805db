import numpy as np
import pennylane as qp
import pytest

import qkt_pl
from qkt_pl import FractionalQKT, PhaseLayer
from qkt_pl.operators.operation import OwnOperation
from tests.reference import K, assert_close, compiled, names


@pytest.fixture(autouse=True)
def _graph():
    qp.decomposition.enable_graph()
    with qp.decomposition.local_decomps():
        yield
    qp.decomposition.disable_graph()


def namesake(name, keys):
    """Return a user's operator, whose own rule takes more gates than any of ours would."""
    members = {"resource_keys": set(keys), "resource_params": dict.fromkeys(keys, 1)}
    kind = type(name, (qp.operation.Operation,), members)

    @qp.register_resources({qp.RX: 50})
    def theirs(wires, **_):
        for _ in range(50):
            qp.RX(0.1, wires[0])

    qp.add_decomps(kind, theirs)
    return kind


@pytest.mark.parametrize(
    ("name", "keys"),
    [("Subtractor", ["N"]), ("Subtractor", []), ("CommonPhase", []), ("FractionalQKT", ["size"])],
)
def test_a_users_operator_may_share_a_name(name, keys):
    op = namesake(name, keys)(wires=[0])
    assert names(op.decomposition()) == {"RX": 50}
    for wrapped, matrix in [
        (op, qp.RX(5, 0)),
        (qp.adjoint(op), qp.RX(-5, 0)),
        (qp.pow(op, 2), qp.RX(10, 0)),
        (qp.ctrl(op, 1), qp.CRX(5, [1, 0])),
    ]:
        tape = qp.tape.QuantumScript(compiled(wrapped))
        assert_close(qp.matrix(tape, wire_order=[1, 0]), matrix.matrix([1, 0]))


def test_upstream_keys_rules_by_bare_name():
    assert len(qp.list_decomps(type("QFT", (qp.operation.Operation,), {}))) > 0


def test_no_rule_of_ours_has_a_name_of_pennylanes():
    def descendants(kind):
        return [kind, *(d for child in kind.__subclasses__() for d in descendants(child))]

    ours = [kind for kind in descendants(OwnOperation) if "qkt_pl" in qp.list_decomps(kind)]
    assert qkt_pl.QKT in ours
    assert [kind for kind in ours if len(qp.list_decomps(kind)) > 1] == []
    assert [kind for kind in ours if hasattr(qp, kind.__name__)] == []


def test_an_adjoint_layer_keeps_later_derivatives():
    @qp.qnode(qp.device("lightning.qubit", wires=2), diff_method="adjoint")
    def circuit(a):
        qp.adjoint(PhaseLayer(0.3, [0], [1]))
        qp.RX(a, 0)
        return qp.expval(qp.Z(0))

    assert_close(qp.grad(circuit)(qp.numpy.array(0.7)), -np.sin(0.7))


@pytest.mark.parametrize("wrap", [qp.adjoint, lambda op: qp.pow(op, -1)])
def test_wrappers_keep_the_order_of_undeclared_wires(wrap):
    tape = qp.tape.QuantumScript([wrap(FractionalQKT(-0.4, list("cab")))], [qp.state()])
    assert_close(qp.execute([tape], qp.device("lightning.qubit"))[0], K(7, 0.4)[:, 0])


@pytest.mark.parametrize("option", ["fixed_decomps", "alt_decomps"])
@pytest.mark.parametrize("wrap", [lambda op: op, qp.adjoint])
def test_a_users_rule_for_our_operation_is_used(option, wrap):
    @qp.register_resources({qp.RY: 1})
    def approximation(order, wires, **_):
        qp.RY(order, wires[0])

    rules = {FractionalQKT: approximation if option == "fixed_decomps" else [approximation]}
    tape = qp.tape.QuantumScript([wrap(FractionalQKT(0.3, [0, 1]))])
    gates = {"RX", "RY", "RZ", "CNOT", "GlobalPhase"}
    [tape], _ = qp.transforms.decompose(tape, gate_set=gates, **{option: rules})
    assert names(tape.operations) == {"RY": 1}
