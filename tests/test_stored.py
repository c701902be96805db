"""What a release pickled opens whole, and does what it did. See ``stored/record.py``."""

import copy
import lzma
import pickle
import subprocess
import sys
from pathlib import Path

import pennylane as qp
import pennylane.estimator as qre
import pytest

from tests.reference import assert_close, compiled
from tests.stored.record import UNSIMULATED, record_steps

STORED = [
    pickle.loads(lzma.decompress(path.read_bytes()))
    for path in sorted(Path(__file__).parent.glob("stored/version_*.pickle.xz"))
]
OPERATIONS = [record for version in STORED for record in version["operations"]]


def output(ops, record, device):
    wires = record["depths"][0][0].wires
    tape = qp.tape.QuantumScript([qp.StatePrep(record["input"], wires), *ops], [qp.state()])
    return qp.execute([tape], qp.device(device, wires=wires))[0][..., record["rows"]]


@pytest.mark.parametrize("record", OPERATIONS, ids=lambda record: record["depths"][0][0].name)
def test_an_operation_and_its_decompositions(record):
    [op], *_ = record["depths"]
    assert qp.equal(op, copy.deepcopy(op).map_wires({}))
    for ops in record["depths"]:
        for device in ("default.qubit", "lightning.qubit"):
            assert_close(output(ops, record, device), record["output"])


@pytest.mark.usefixtures("_both_systems")
@pytest.mark.parametrize("record", OPERATIONS, ids=lambda record: record["depths"][0][0].name)
def test_stored_steps_compile(record):
    for ops in record["depths"][1:-1:2]:
        gates = compiled(qp.prod(*reversed(ops), qp.Identity(record["depths"][0][0].wires[0])))
        assert_close(output(gates, record, "lightning.qubit"), record["output"], 1e-7)


def test_blocks_that_no_simulator_holds_decompose_as_they_did():
    stored = [pairs for version in STORED for pairs in version.get("unsimulated", ())]
    fresh = [pickle.loads(pickle.dumps(record_steps(op))) for op in UNSIMULATED]
    pairs = [pair for pairs in stored + fresh for pair in pairs]
    assert len(pairs) > 20
    for block, steps in pairs:
        assert list(map(repr, block.decomposition())) == list(map(repr, steps))


def test_observables_and_stand_in_gates():
    pairs = [pair for version in STORED for pair in version.get("matrices", ())]
    assert {op.name for op, _ in pairs} >= {"Projector", "PhaseShift"}
    for op, matrix in pairs:
        assert_close(op.matrix(), matrix)


def test_a_result_of_pennylanes_estimator_that_lists_one_of_our_operations():
    path = Path(__file__).parent / "stored/estimator_4.pickle.xz"
    stored = pickle.loads(lzma.decompress(path.read_bytes()))
    assert stored["resources"].gate_counts == stored["counts"]
    assert stored["counts"]["FractionalQKT"] == 1
    assert qre.estimate(stored["resources"]).gate_counts["CNOT"] == stored["cnots"] == 98 + 108


def test_resource_estimates():
    records = [record for version in STORED for record in version["estimates"]]
    assert len(records) >= 3
    for estimate, fields, cnots, gate_counts in records:
        assert {name: getattr(estimate, name) for name in fields} == fields
        assert (estimate.cnots, estimate.gate_counts) == (cnots, gate_counts)
        assert f"{cnots:,}" in str(estimate)


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).parent.glob("*/*.pickle.xz")), ids=lambda path: path.name
)
@pytest.mark.slow
def test_in_a_process_that_has_imported_nothing_of_ours(path):
    program = """
import lzma, pickle, sys
stored = pickle.loads(lzma.decompress(open(sys.argv[1], "rb").read()))
import pennylane as qp
for record in stored.get("operations", ()):
    wires = record["depths"][0][0].wires
    steps = [qp.StatePrep(record["input"], wires), *record["depths"][:2][-1]]
    tape = qp.tape.QuantumScript(steps, [qp.state()])
    [state] = qp.execute([tape], qp.device("default.qubit", wires=wires))
    assert abs(state[..., record["rows"]] - record["output"]).max() < 1e-10
"""
    assert subprocess.run([sys.executable, "-c", program, path], check=False).returncode == 0


def test_every_class_that_a_pickle_of_version_3_can_name():
    names = (Path(__file__).parent / "stored/classes_3.txt").read_text().split()
    assert len(names) > 60
    for module, name in (each.rsplit(".", 1) for each in names):
        assert isinstance(pickle.loads(f"c{module}\n{name}\n.".encode()), type)
