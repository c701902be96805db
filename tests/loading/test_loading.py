"""Loading on demand imports no more than it must, and never changes a number."""

import importlib
import pickle
import pydoc
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import qkt_pl
from tests.reference import K, assert_close, slope

ROOT = Path(__file__).parents[2]


def output(*arguments):
    return subprocess.check_output([sys.executable, *arguments], cwd=ROOT)


@pytest.mark.slow
def test_every_program_gives_the_same_however_we_were_loaded():
    results = pickle.loads(output("-W", "ignore", "-m", "tests.loading.programs"))
    for name, ways in results.items():
        assert abs(ways["imported"]).max() > 0.01, name
        for way in ("looked up", "unpickled"):
            np.testing.assert_array_equal(ways[way], ways["imported"], f"{name}, {way}")
    assert_close(results["quantum_fisher"]["looked up"], np.diag([2, 2 * np.sin(1.1) ** 2]))


def test_the_functions_of_arrays_load_no_framework():
    program = """
import sys, qkt_pl as qk
for size in (8, 5000):
    x = list(range(size))
    qk.estimate_order(x, qk.kravchuk_transform(x, 0.3))
    qk.inverse_kravchuk_moments(qk.kravchuk_moments(x, 0.3, levels=2), 0.3, shape=size)
    qk.spin_rotate(x, 0.1, 0.2, 0.3)
qk.kravchuk_matrix(3), qk.kravchuk_functions(3), qk.wigner_D(1, 0.1, 0.2, 0.3)
qk.plot_husimi([1, 2]), qk.plot_kravchuk_functions(3), qk.plot_order_sweep([1, 2])
print(*{"pennylane", "autograd", "jax", "torch"} & set(sys.modules))
"""
    assert output("-c", program).split() == []


def test_another_package_named_catalyst_and_no_pennylane():
    program = """
import sys, types, jax, qkt_pl
sys.modules["catalyst"] = types.ModuleType("catalyst")
print(*qkt_pl.kravchuk_moments(jax.numpy.array([1.0, 0]), jax.numpy.array(0.36)))
"""
    assert_close([float(word) for word in output("-c", program).split()], [0.8, 0.6], 1e-6)


SLOPES = {
    "autograd": "autograd.grad(lambda a: value(a, autograd.numpy))(0.4)",
    "torch": "torch.func.grad(lambda a: value(a, torch))(torch.tensor(0.4).double())",
    "jax": "jax.grad(lambda a: value(a, jax.numpy))(0.4)",
}


@pytest.mark.parametrize("we_come_first", [True, False])
@pytest.mark.parametrize("framework", SLOPES)
def test_a_framework_without_pennylane(framework, we_come_first):
    imports = ["from qkt_pl import kravchuk_transform; kravchuk_transform([1, 2])"]
    imports.insert(we_come_first, f"import {framework}")
    program = """
def value(order, library):
    small, large = (kravchuk_transform([1.0] + [0] * N, order) for N in (3, 9000))
    return library.real(small[1] + large[0] * 0)
import sys
"""
    last = f"print(float({SLOPES[framework]}), 'pennylane' in sys.modules)"
    derivative, loaded = output("-c", "\n".join([*imports, program, last])).split()
    assert_close(float(derivative), slope(lambda a: K(3, a)[1, 0].real, 0.4), 1e-5)
    assert loaded == b"False"


def test_every_name_is_seen():
    star = {}
    exec("from qkt_pl import *", star)
    page = pydoc.render_doc(qkt_pl, renderer=pydoc.plaintext)
    assert len(qkt_pl.__all__) > 30
    for name in qkt_pl.__all__:
        assert name in dir(qkt_pl)
        assert star[name].__name__ == name
        assert star[name].__doc__.splitlines()[0] in page
    with pytest.raises(AttributeError, match="QFT"):
        _ = qkt_pl.QFT
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("qkt_pl.blocks.nothing")


@pytest.mark.slow
def test_mypy_sees_every_name(tmp_path):
    lines = (f"reveal_type(qkt_pl.{name})" for name in qkt_pl.__all__)
    (program := tmp_path / "program.py").write_text("\n".join(["import qkt_pl", *lines]))
    revealed = output("-m", "mypy", "--cache-dir", tmp_path, program).decode()
    assert revealed.count('Revealed type is "def (') == len(qkt_pl.__all__)
