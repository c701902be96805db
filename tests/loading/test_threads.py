"""Threads that load us at once, by looking up names or by unpickling.

Python waits for a module that another thread is importing, but not for the package above it. So a
thread that begins with ``pennylane.wires`` runs into the circular imports of a half-loaded
PennyLane. And one that begins with a module which its package imports can deadlock with that.
"""

import ast
import pickle
import subprocess
import sys

import pytest

import qkt_pl
from tests.test_architecture import FILES, ROOT

PATHS = {name.removesuffix(".__init__"): path for name, path in FILES.items()}


def imports(module):
    """Yield what a file imports when it is loaded, in order."""
    package = PATHS[module].parent.relative_to(ROOT).parts
    for node in ast.parse(PATHS[module].read_text()).body:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            above = package[: len(package) + 1 - node.level] if node.level else ()
            yield (base := ".".join(filter(None, [*above, node.module])))
            yield from filter(PATHS.__contains__, (f"{base}.{alias.name}" for alias in node.names))


IMPORTS = {module: list(imports(module)) for module in PATHS}


def loaded_by(module, found=None):
    """Return all that an import asks for, in order."""
    found = {} if found is None else found
    for name in IMPORTS.get(module, ()):
        if name not in found:
            found[name] = module
            loaded_by(name, found)
    return found


def test_a_package_is_imported_before_its_modules():
    packages = [name for name, path in PATHS.items() if path.stem == "__init__" and "." in name]
    needs = {package: loaded_by(package) for package in packages}
    faults = set()
    for module in PATHS:
        above = [package for package in packages if module.startswith(f"{package}.")]
        if any(module in needs[package] for package in above):  # it is loaded as a part of that
            continue
        loaded = loaded_by(module)
        for package in ["pennylane", *packages]:
            first = next((name for name in loaded if f"{name}.".startswith(f"{package}.")), package)
            is_needed = package == "pennylane" or first in needs[package]
            if first != package and is_needed and not module.startswith(package):
                faults.add(f"{loaded[first]} imports {first} before {package}")
    assert "qkt_pl.operators.block" in needs["qkt_pl.operators"]
    assert faults == set()


PROGRAM = """
import importlib, pickle, sys, threading
from concurrent.futures import ThreadPoolExecutor

pickles = pickle.load(sys.stdin.buffer)
barrier = threading.Barrier(len(pickles))

def load(name):
    barrier.wait()
    if sys.argv[1] == "unpickled":
        return pickle.loads(pickles[name])
    return getattr(importlib.import_module("qkt_pl"), name)

with ThreadPoolExecutor(len(pickles)) as pool:
    print(*(member.__name__ for member in pool.map(load, pickles)))
"""


@pytest.mark.parametrize("way", ["looked up", "unpickled"])
@pytest.mark.slow
def test_a_thread_for_each_name(way):
    pickles = {name: pickle.dumps(getattr(qkt_pl, name)) for name in qkt_pl.__all__}
    command = [sys.executable, "-c", PROGRAM, way]
    printed = subprocess.check_output(command, input=pickle.dumps(pickles), cwd=ROOT, timeout=300)
    assert printed.decode().split() == qkt_pl.__all__
