"""What lightning.gpu would receive. A stand-in of its name runs the circuits on lightning.qubit."""

import subprocess
import sys

import numpy as np
import pennylane as qp
import pytest
from pennylane_lightning.lightning_base._serialize import QuantumScriptSerializer
from pennylane_lightning.lightning_qubit import LightningQubit

from qkt_pl import QHT, QKT, FractionalQKT, spin_observable
from tests.generated.draws import draw
from tests.generated.operations import CASES
from tests.generated.test_generated import check
from tests.reference import K, assert_close, fock_block, names, random_state, slope
from tests.spin_reference import J

MODULE = "pennylane_lightning.lightning_gpu.lightning_gpu"

# The gates for which lightning.gpu's state vector has a method, with or without MPI.
HAVE_KERNELS = {
    *("Identity", "GlobalPhase", "PauliX", "Hadamard", "CNOT", "Toffoli"),
    *("RX", "RY", "RZ", "PhaseShift", "ControlledPhaseShift"),
}


class Recording(LightningQubit):
    """Keeps the gates that are left after all preprocessing."""

    def preprocess_transforms(self, execution_config=None):
        @qp.transform
        def record(tape):
            self.received = [*getattr(self, "received", ()), *tape.operations]
            return [tape], lambda results: results[0]

        return super().preprocess_transforms(execution_config) + record


StandIn = type("LightningGPU", (Recording,), {"__module__": MODULE})


@pytest.mark.usefixtures("_both_systems")
@pytest.mark.parametrize("N", [5, 7, 40])
def test_two_transforms_and_their_adjoint_gradient(N):
    q = N.bit_length()
    device, Z = StandIn(wires=q), np.repeat([1, -1], 2 ** (q - 1))

    @qp.qnode(device, diff_method="adjoint")
    def circuit(order):
        FractionalQKT(order, range(q), N)
        FractionalQKT(0.4, range(q), N - 1)
        return qp.expval(qp.Z(0))

    def expected(order):
        return abs(K(N - 1, 0.4, q) @ K(N, order, q)[:, 0]) ** 2 @ Z

    assert_close(circuit(0.7), expected(0.7))
    assert_close(qp.grad(circuit)(qp.numpy.array(0.7)), slope(expected, 0.7), 1e-8)
    assert set(names(device.received)) <= HAVE_KERNELS


def test_qkt_with_a_constant_time():
    device, work = StandIn(wires=10), range(2, 10)

    @qp.qnode(device, diff_method="adjoint")
    def circuit(t1):
        QKT(t1, 0.4, [0, 1], work)
        return qp.expval(qp.prod(qp.Z(0), *(qp.Projector([0], [wire]) for wire in work)))

    expected = slope(lambda t1: abs(fock_block(t1, 0.4, 3)[:, 0]) ** 2 @ [1, 1, -1, -1], 0.2)
    assert_close(qp.grad(circuit)(qp.numpy.array(0.2)), expected, 1e-6)
    assert set(names(device.received)) <= HAVE_KERNELS


@pytest.mark.parametrize(("number", "name"), list(enumerate(CASES)))
def test_each_operation_under_wrappers(number, name):
    controlled = ("ctrl", ["c", "d"], [1, 0])
    wrappers = [[("adjoint",)], [controlled], [("pow", 2), ("prod", "RY", "e", 1)]][number % 3]
    d = draw(number)._replace(case=name, point=np.array(CASES[name].points[-1]), wrappers=wrappers)
    d = d._replace(method="adjoint", interface="autograd", compile_first=False, graph=False)
    devices = []
    check(d, lambda _, wires: devices.append(StandIn(wires=wires)) or devices[-1])
    assert set(names(devices[0].received)) <= HAVE_KERNELS


def test_a_matrix_of_pennylane_that_we_emit_is_decomposed_and_the_users_is_not():
    device, theirs = StandIn(wires=3), qp.QubitUnitary(K(7, 0.3), range(3))
    root, state = qp.pow(QHT(range(3), 2), 0.5), random_state(8)
    tape = qp.tape.QuantumScript([qp.StatePrep(state, range(3)), root, theirs], [qp.state()])
    assert_close(qp.execute([tape], device)[0], K(7, 0.3) @ qp.matrix(root) @ state, 1e-7)
    assert [op for op in device.received if op.name == "QubitUnitary"] == [theirs]


def test_a_block_too_wide_for_gates_is_refused():
    tape = qp.tape.QuantumScript([QHT(range(9), 4)], [qp.probs(0)])
    with pytest.raises(ValueError, match=r"lightning\.gpu confuses .* lightning\.kokkos"):
        qp.execute([tape], StandIn(wires=9))


def test_a_sampled_spin_observable_is_refused_with_a_remedy_that_works():
    device, state = StandIn(wires=2, seed=1), random_state(4)

    @qp.qnode(device, shots=100_000)
    def circuit():
        qp.StatePrep(state, [0, 1])
        return [qp.expval(spin_observable([0, 1], 1.5, axis)) for axis in "xy"]

    with pytest.raises(ValueError, match="split_non_commuting and then diagonalize_measurements"):
        circuit()
    expected = [np.vdot(state, J(1.5, axis) @ state).real for axis in "xy"]
    assert_close(np.array(qp.set_shots(circuit, None)()), expected)
    mended = qp.transforms.diagonalize_measurements(qp.transforms.split_non_commuting(circuit))
    assert_close(np.array(mended()), expected, 0.02)
    assert set(names(device.received)) <= HAVE_KERNELS | {"StatePrep"}


@pytest.mark.slow
def test_the_device_may_be_imported_before_us():
    program = f"""
import pennylane as qp
from pennylane_lightning.lightning_qubit import LightningQubit
device = type("LightningGPU", (LightningQubit,), dict(__module__="{MODULE}"))(wires=3)
from qkt_pl import QHT
[tape], _ = device.preprocess_transforms()([qp.tape.QuantumScript([QHT(range(3), 2)])])
print(max(len(op.wires) for op in tape.operations))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == ["2"]


def test_upstream_gives_the_adjoint_method_one_key_for_every_matrix():
    tape = qp.tape.QuantumScript([qp.QubitUnitary(K(1, order), 0) for order in (0.3, 0.7)])
    (gates, parameters, *_), _ = QuantumScriptSerializer("lightning.qubit").serialize_ops(tape)
    assert (gates, parameters) == (2 * ["QubitUnitary"], 2 * [[0.0]])
