import os

import jax
import matplotlib as mpl
import pennylane as qp
import pytest

from tests.frameworks import FRAMEWORKS
from tests.skips import SkipCap

mpl.use("Agg")
os.environ.setdefault("NUMBA_DISABLE_JIT", "1")  # two simulators would compile for a minute


def pytest_configure(config):
    config.pluginmanager.register(SkipCap())


@pytest.fixture(autouse=True)
def _double_precision_jax():
    jax.config.update("jax_enable_x64", True)


@pytest.fixture(params=FRAMEWORKS, ids=str)
def framework(request, _double_precision_jax):
    jax.config.update("jax_enable_x64", request.param.bits == 64)
    return request.param


@pytest.fixture(params=["classic", "graph"])
def _both_systems(request):
    """Run a test under each of PennyLane's decomposition systems."""
    if request.param == "graph":
        qp.decomposition.enable_graph()
    yield
    qp.decomposition.disable_graph()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Without jit, backprop through a device takes JAX many seconds. One such test is not slow."""
    for item in items:
        params = getattr(getattr(item, "callspec", None), "params", {})
        eager = str(params.get("framework")) == "jax64" and params.get("method") == "backprop"
        if eager and (params.get("name"), params.get("device")) != ("direct", "default.qubit"):
            item.add_marker(pytest.mark.slow)
