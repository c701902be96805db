"""The patches change what the manual says, and no program that does not use the package."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pennylane as qp
import pytest
from pennylane.operation import Operation

import qkt_pl
from qkt_pl.operators.workarounds.version import warn_if_unsupported

ROOT = Path(__file__).parents[2]


def printed(*arguments):
    return subprocess.check_output([sys.executable, *arguments], text=True, cwd=ROOT).splitlines()


@pytest.mark.slow
def test_the_manual_lists_what_each_import_changes():
    manual = (ROOT / "docs/patches.md").read_text()
    of_operations, of_observables, registrations = (
        set(re.findall(r"`([\w.]+)`", "".join(re.findall(r"^\|(.*?)\|", section, re.MULTILINE))))
        - {"Adjoint", "Pow", "Controlled", "stopping_condition", "preprocess_transforms"}
        for section in manual.split("## ")[1:4]
    )
    arrays = ["kravchuk_transform", "estimate_order", "plot_husimi"]
    others = [name for name in qkt_pl.__all__ if name != "spin_observable"]
    lines = printed("-m", "tests.operators.changes", *arrays, "QKT", *others, "spin_observable")
    changes = [line.split() for line in lines]

    def changed_by(*names):
        return {what for name, what, *_ in changes if name in names}

    assert changed_by(*arrays) == set()
    assert changed_by("QKT") - registrations == of_operations - registrations
    assert changed_by(*set(others) - {"QKT"}) <= registrations
    assert changed_by("spin_observable") - registrations == of_observables
    assert registrations <= changed_by(*qkt_pl.__all__)
    assert {what for _, what, *replaced in changes if replaced} <= of_operations | of_observables


def test_grad_method_can_be_set_on_the_adjoint_of_a_product():
    op = qp.adjoint(qp.prod(qp.RX(0.3, 0), qp.X(0)))
    op.grad_method = "F"
    assert op.grad_method == "F"


def test_a_subclass_of_a_wrapper_inherits_from_its_other_base():
    class Mine(qp.ops.Controlled, Operation):
        grad_recipe = ([[0.5, 1, 1], [-0.5, 1, -1]],)

        def __new__(cls, *_, **__):
            return object.__new__(cls)

    assert Mine(qp.RX(0.3, 0), [1]).grad_method == "A"


def test_a_subclass_of_conditional_keeps_its_decomposition():
    class Mine(qp.ops.Conditional):
        def decomposition(self):
            return [self.base]

    assert Mine.has_decomposition is Mine(qp.measure(0), qp.X(1)).has_decomposition is True
    assert qp.ops.Conditional(qp.measure(0), qp.X(1)).has_decomposition is False


def test_the_hyperparameters_of_other_operators_are_not_read():
    class Unreadable(list):
        def __iter__(self):
            raise AssertionError

    class Mine(Operation):
        def __init__(self, angle, wires):
            self.hyperparameters["items"] = Unreadable([qp.X(0)])
            super().__init__(angle, wires)

    assert Mine(0.3, 0).grad_method == "F"
    assert qp.devices.default_qubit.adjoint_ops(Mine(np.array(0.3), 0))


def test_a_product_nested_too_deeply_gets_the_error_of_pennylane():
    op = qp.RX(0.3, 0)
    for _ in range(2000):
        op = qp.prod(op, qp.RY(0.3, 0))
    with pytest.raises(RuntimeError, match="nesting too many levels"):
        op.matrix()


def test_a_later_kernel_and_reloads():
    program = """
import importlib, sys, pennylane as qp
from qkt_pl import *
from pennylane.devices.qubit import apply_operation

names = [name for name in sys.modules if name.startswith("qkt_pl") and ".patch" in name]
for name in 2 * names:
    importlib.reload(sys.modules[name])

class Device(qp.devices.DefaultQubit):
    pass

@qp.qnode(Device(), diff_method="parameter-shift")
def circuit(angle):
    qp.adjoint(qp.RX(angle, 0))
    return qp.var(qp.Hermitian(2 * qp.matrix(qp.Z(0)), 0))

print(round(float(qp.grad(circuit)(qp.numpy.array(0.3))), 6))
apply_operation.register(qp.ops.SymbolicOp, lambda *_, **__: "theirs")
print(apply_operation(qp.adjoint(qp.S(0)), None))
"""
    assert printed("-c", program) == [f"{4 * np.sin(0.6):.6f}".rstrip("0"), "theirs"]


@pytest.mark.parametrize("version", ["0.44.1", "0.46.0-dev46", "0.450.0", "2.0.0b1"])
def test_a_warning_on_another_pennylane(version, monkeypatch):
    monkeypatch.setattr(qp, "__version__", version)
    with pytest.warns(RuntimeWarning, match=f"0.45 only, and {version} is installed"):
        warn_if_unsupported()


def test_the_import_gives_that_warning():
    program = (
        "import warnings, pennylane as qp; qp.__version__ = '0.46.0'\n"
        "with warnings.catch_warnings(record=True) as caught: from qkt_pl import QKT\n"
        "print(caught[0].message)"
    )
    assert "0.46.0 is installed" in printed("-c", program)[0]
