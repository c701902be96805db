"""The public surface, and the installed package."""

import inspect
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.stats import binom

import qkt_pl
from tests.reference import assert_close, fock_block, slope

ROOT = Path(__file__).parent.parent

# Programs rely on these. A later release may add to them, and change nothing.
SIGNATURES = {
    "CenteredQFT": "wires, *, swaps=True",
    "DickeEncoding": "wires, max_weight=None",
    "FockBeamsplitter": (
        "theta, phi, wires, other_wires, N=None, *, method='direct', work_wires=None, eps=1e-06"
    ),
    "FractionalQKT": "order, wires, N=None, *, method='direct', work_wires=None, eps=1e-06",
    "KravchukEmbedding": "features, order, wires, N=None, *, sizes=None",
    "KravchukFilter": "order, phases, wires, N=None",
    "KravchukMoments": "p, wires, N=None, *, method='direct', work_wires=None, eps=1e-06",
    "PhaseLayer": "t, wires, other_wires, *, phases='diagonal'",
    "QHT": "wires, levels, *, method='exact', work_wires=None, eps=1e-06",
    "QKT": "t1, t2, wires, work_wires, N=None, *, phases='diagonal', hermite='exact', eps=1e-06",
    "ResourceEstimate": "N, eps, method, num_wires, num_work_wires, stages",
    "SeparableQKT": "orders, wires, widths=None, *, sizes=None",
    "SpinCoherentState": "theta, phi, wires, j",
    "SpinRotation": "angle, wires, j, axis='x', *, method='direct', work_wires=None, eps=1e-06",
    "SpinTwist": "angle, wires, j, axis='z'",
    "Subtractor": "wires, target_wires, N=None",
    "estimate_order": "x, y",
    "estimate_resources": "N, eps=1e-06, method='direct'",
    "inverse_kravchuk_moments": "moments, p=0.5, axes=None, shape=None",
    "kravchuk_functions": "N, p=0.5",
    "kravchuk_matrix": "N, order=1",
    "kravchuk_moments": "x, p=0.5, axes=None, levels=None",
    "kravchuk_transform": "x, order=1, axis=-1",
    "leakage": "wires, work_wires=None, N=None",
    "num_work_wires": "N, eps=1e-06, method='oscillator'",
    "plot_husimi": "x, ax=None, *, j=None",
    "plot_kravchuk_functions": "N, levels=None, p=0.5, ax=None",
    "plot_order_sweep": "x, orders=None, ax=None",
    "shear_times": "order",
    "spin_observable": "wires, j, axis='z', power=1",
    "spin_rotate": "x, alpha, beta, gamma, axis=-1, *, j=None",
    "wigner_D": "j, alpha, beta, gamma",
}


def test_public_surface():
    def arguments(member):
        function = member.__init__ if inspect.isclass(member) else member
        parameters = inspect.signature(function).parameters.values()
        bare = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
        return str(inspect.Signature(bare))[1:-1]

    assert {name: arguments(getattr(qkt_pl, name)) for name in qkt_pl.__all__} == SIGNATURES
    assert {name for name in dir(qkt_pl) if name[0] != "_"} == set(SIGNATURES)
    reference = (ROOT / "docs/reference.md").read_text()
    assert [name for name in SIGNATURES if f"`{name}" not in reference] == []


def test_import_loads_no_other_package():
    program = (
        "import sys, pennylane; roots = lambda: {name.split('.')[0] for name in sys.modules}\n"
        "before = roots(); from qkt_pl import *\n"
        "print(*sorted(roots() - before - sys.stdlib_module_names))"
    )
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert loaded == ["lazy_loader", "qkt_pl"]


@pytest.mark.parametrize("source", ["wheel", "git"])
@pytest.mark.slow
def test_readme_example_after_an_install(source, tmp_path):
    def call(*command, **options):
        return subprocess.check_output(command, cwd=tmp_path, text=True, **options)

    project = tmp_path / "project"
    shutil.copytree(
        ROOT / "qkt_pl", project / "qkt_pl", ignore=shutil.ignore_patterns("__pycache__")
    )
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, project)
    pip, offline = (
        [sys.executable, "-m", "pip"],
        ["--no-deps", "--no-build-isolation", "--no-index"],
    )
    if source == "wheel":
        call(*pip, "wheel", *offline, project)
        [package] = tmp_path.glob("*.whl")
    elif shutil.which("git"):
        git = [
            "git",
            "-C",
            project,
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@example.invalid",
        ]
        for step in (["init", "-q"], ["add", "."], ["commit", "-m", "test"]):
            call(*git, *step)
        package = f"git+{project.as_uri()}"
    else:
        pytest.skip("git is not installed")
    call(*pip, "install", *offline, "--target", "site", package)
    assert (tmp_path / "site/qkt_pl/py.typed").exists()

    examples = re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
    program = "\n".join([*examples, "import qkt_pl; print(qkt_pl.__file__)"])
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    strict = [sys.executable, "-W", "error::UserWarning", "-c", program]
    *printed, location = call(*strict, env=environment).splitlines()
    assert location.startswith(str(tmp_path / "site"))

    def top_wire(order):  # after K(order)|0> the position is binomial
        return 2 * binom.cdf(3, 7, np.sin(order * np.pi / 4) ** 2) - 1

    def sheared(t1, t2):
        return abs(fock_block(t1, t2, 3)[:, 0]) ** 2 @ [1, 1, -1, -1]

    t1, t2 = np.tan(np.pi / 16), np.sin(np.pi / 8)
    of_qkt = [slope(lambda t: sheared(t, t2), t1), slope(lambda t: sheared(t1, t), t2)]
    expected = [*of_qkt, top_wire(0.5), slope(top_wire, 0.5)]
    assert_close([float(word) for word in " ".join(printed).split()], expected, 1e-4)


@pytest.mark.parametrize("name", qkt_pl.__all__)
def test_a_docstring_has_its_arguments_and_an_example(name):
    member = getattr(qkt_pl, name)
    function = member.__init__ if inspect.isclass(member) else member
    arguments = set(inspect.signature(function).parameters) - {"self"}
    assert arguments <= set(re.findall(r"^ +(\w+): ", member.__doc__, re.MULTILINE))
    assert ">>> " in member.__doc__
