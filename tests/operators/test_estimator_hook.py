import pennylane as qp
import pennylane.estimator as qre
from pennylane.estimator.resource_mapping import _map_to_resource_op

from qkt_pl import FractionalQKT


def test_upstream_estimator_ignores_registered_counts():
    class Declared(qp.operation.Operation):
        resource_keys = frozenset()

        @property
        def resource_params(self):
            return {}

        @staticmethod
        def compute_decomposition(wires):
            return [qp.CNOT(wires)]

    with qp.decomposition.local_decomps():
        qp.add_decomps(Declared, qp.register_resources({qp.CZ: 5}, lambda wires: None))
        assert qre.estimate(Declared([0, 1])).gate_counts == {"CNOT": 1}


def test_the_private_dispatcher_reaches_our_operators_alone():
    assert type(_map_to_resource_op(FractionalQKT(0.3, [0, 1]))).__name__ == "Counted"
    assert type(_map_to_resource_op(qp.QubitUnitary(qp.X(0).matrix(), 0))) is qre.QubitUnitary
