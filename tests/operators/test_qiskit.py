import subprocess
import sys

import pennylane as qp
import pytest
from qiskit_ibm_runtime.fake_provider import FakeManilaV2

from qkt_pl import FractionalQKT
from tests.reference import K, compiled, names


def sent_to_the_device(op):
    device = qp.device("qiskit.remote", wires=5, backend=FakeManilaV2())
    tape = qp.tape.QuantumScript([op], [qp.expval(qp.Z(0))], shots=10)
    [prepared], _ = device.preprocess_transforms()([tape])
    return prepared.operations


@pytest.mark.usefixtures("_both_systems")
@pytest.mark.parametrize("N", [2, 5, 7, 12, 15, 31])
def test_a_plain_circuit_gets_our_gates(N):
    op = FractionalQKT(0.37, range(N.bit_length()), N)
    sent = sent_to_the_device(op)
    assert "QubitUnitary" not in names(sent)
    cnots = sum(names(compiled(gate))["CNOT"] for gate in sent)
    assert cnots == names(compiled(op))["CNOT"]


def test_upstream_takes_any_matrix():
    assert names(sent_to_the_device(qp.QubitUnitary(K(7, 0.3), range(3)))) == {"QubitUnitary": 1}


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.slow
def test_the_plugin_may_be_imported_before_or_after_us(order):
    plugin = "from pennylane_qiskit.remote import RemoteDevice as device"
    imports = [plugin, "from qkt_pl import QHT"]
    program = (
        f"{'; '.join(imports[::order])}\n"
        "*_, block = QHT(range(3), 2).decomposition()\n"
        "print(block.name, device.stopping_condition(device, block))"
    )
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert printed.split() == ["QubitUnitary", "False"]
