"""The error at a limit speaks of the user's own argument, and comes before the work."""

import pennylane as qp
import pytest

import qkt_pl as qk
from qkt_pl._checks import memory
from qkt_pl.synthesis import peeling
from tests.reference import compiled


def on_lightning(op):
    tape = qp.tape.QuantumScript([op], [qp.expval(qp.Z(0))])
    qp.device("lightning.qubit").preprocess_transforms()([tape])


def chain(n):
    return qp.sum(*(qk.spin_observable([k], 0.5) @ qp.X(k + 1) for k in range(n - 1)))


@pytest.mark.parametrize(
    ("use", "build", "asked"),
    [
        (on_lightning, lambda: qk.FractionalQKT(0.3, range(15)), "N=32767 .a register of 15 wires"),
        (on_lightning, lambda: qk.FractionalQKT(0.3, range(14), 5000), "N=5000 "),
        (compiled, lambda: qk.FractionalQKT(0.3, range(10)), "N=1023 .a register of 10 wires"),
        (on_lightning, lambda: qk.SpinRotation(0.3, range(14), 5000.5), "j=5000.5"),
        (on_lightning, lambda: qk.KravchukMoments(0.3, range(14), 9000), "N=9000 "),
        (on_lightning, lambda: qk.SpinCoherentState(0.3, 0, range(20), 70_000), "j=70000 "),
        (on_lightning, lambda: qk.FockBeamsplitter(0.3, 0, range(7), range(7, 14)), "N=127 "),
        (compiled, lambda: qk.FockBeamsplitter(0.3, 0, range(5), range(5, 10)), "N=31 "),
        (on_lightning, lambda: qk.QKT(0.1, 0.2, range(2), range(2, 26)), "N=3 and its work_wires"),
        (on_lightning, lambda: qk.QHT(range(13), 2), "wires=13 "),
        (compiled, lambda: qk.QHT(range(9), 2), "levels=2,"),
        (print, lambda: qp.evolve(chain(13), 0.3), "part of H takes 13 wires"),
    ],
)
def test_the_error_names_what_was_asked(use, build, asked):
    with pytest.raises(ValueError, match=f"{asked}.*past the limit"):
        use(build())


def test_dicke_refuses_its_gates_without_counting_each_step(monkeypatch):
    small = qk.DickeEncoding(range(40))
    monkeypatch.setattr("qkt_pl.spins.dicke.MAX_GATES", 100)
    with monkeypatch.context() as patch:
        patch.delattr(peeling, "counts")
        with pytest.raises(ValueError, match="max_weight=100000 on 100000 wires takes"):
            qk.DickeEncoding(range(100_000)).decomposition()
        with pytest.raises(ValueError, match=r"takes \d+ gates") as error:
            small.decomposition()
    monkeypatch.undo()
    gates = compiled(small, {"CNOT", "RY", "Identity"})
    assert f"takes {sum(gate.name != 'Identity' for gate in gates)} gates" in str(error.value)


@pytest.mark.parametrize(
    ("line", "root"), [("0::/slurm/job/step", "two"), ("4:memory:/slurm/job/step", "one")]
)
def test_the_limit_of_a_nested_group_counts(line, root, tmp_path, monkeypatch):
    (groups := tmp_path / "cgroup").write_text(f"9:cpu:/other\n{line}\n")
    for folder, limit in [("slurm/job/step", "max"), ("slurm/job", "12345"), ("other", "1")]:
        (tmp_path / root / folder).mkdir(parents=True, exist_ok=True)
        (tmp_path / root / folder / root).write_text(f"{limit}\n")
    monkeypatch.setattr(memory, "_GROUPS", groups)
    monkeypatch.setattr(memory, "_LIMITS", {tmp_path / name: name for name in ("one", "two")})
    assert memory.capacity.__wrapped__() == 12345


SHEARS = (0.1, 0.2, range(2), range(2, 16))


@pytest.mark.parametrize(
    ("op", "wire_order", "wires"),
    [
        (qk.QKT(*SHEARS), None, 16),
        (qp.adjoint(qk.QKT(*SHEARS)), None, 16),
        (qp.pow(qk.QKT(*SHEARS), 2), None, 16),
        (qp.ctrl(qk.QKT(*SHEARS), "c"), None, 17),
        (qk.FractionalQKT(0.3, [0, 1], method="oscillator", work_wires=range(2, 16)), None, 16),
        (qk.FractionalQKT(0.3, [0, 1]), range(16), 16),
        (qk.SeparableQKT([0.3, 0.4], range(16)), None, 16),
        (qk.DickeEncoding(range(16)), None, 16),
        (qk.leakage(range(3), range(3, 17), N=4), None, 17),
        (qk.leakage(range(17)), None, 17),
        (qk.leakage([0], [1]), range(17), 17),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_a_matrix_past_the_memory(op, wire_order, wires, monkeypatch):
    monkeypatch.setattr(memory, "capacity", lambda: 8 * 2**30)
    with pytest.raises(ValueError, match=f"wires={wires} is past the limit of 13 for the matrix"):
        qp.matrix(op, wire_order)
