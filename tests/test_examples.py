"""Every template and code block of the docs runs, and gets the right result.

The lessons run when the site is built: see ``docs/lessons.py``.
"""

import doctest
import re
import runpy
from pathlib import Path

import pytest

from tests.examples import CHECKS

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


# That for MPI needs processes of its own: see integration/test_mpi.py.
TEMPLATES = sorted(set(ROOT.glob("templates/*.py")) - {ROOT / "templates/qkt_under_mpi.py"})


@pytest.mark.parametrize("path", TEMPLATES, ids=lambda path: path.stem)
@pytest.mark.slow
def test_template(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    CHECKS[path.stem](**runpy.run_path(str(path)))


@pytest.mark.slow
def test_the_torch_layer_trains_on_lightning_too():
    program, names = (ROOT / "templates/qkt_torch_layer.py").read_text(), {}
    exec(program.replace('device("default.qubit")', 'device("lightning.qubit")'), names)
    assert names["device"].name == "lightning.qubit"
    CHECKS["qkt_torch_layer"](**names)


@pytest.mark.parametrize(
    "program",
    [
        pytest.param(program, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, program in enumerate(re.findall(r"```python\n(.*?)```", page.read_text(), re.S))
    ],
)
def test_a_program_prints_what_its_comments_say(program, capsys):
    exec(program, {"__name__": "__main__"})
    promised = re.findall(r"^print\(.*\)  # (.*)$", program, re.MULTILINE)
    assert promised
    assert capsys.readouterr().out.splitlines() == promised


@pytest.mark.parametrize(
    "page", [page for page in PAGES if ">>>" in page.read_text()], ids=lambda page: page.name
)
def test_the_session_of_a_page(page):
    text = page.read_text().replace("```", "\n")
    test = doctest.DocTestParser().get_doctest(text, {}, page.name, None, 0)
    assert doctest.DocTestRunner().run(test).failed == 0
