"""Run each lesson as a notebook, check its result, and save it for the site.

A lesson runs again only if it, its check or the package has changed since.
"""

import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import jupytext
import nbformat
from nbclient import NotebookClient
from traitlets.config import Config

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "docs/lessons"

CHECK = """
import sys
sys.path.insert(0, {root!r})
from tests.examples import CHECKS
CHECKS[{name!r}](**globals())
"""


def build(script: Path) -> None:
    """Write the notebook of one lesson, with its output."""
    target = FOLDER / f"{script.stem}.ipynb"
    sources = [script, *ROOT.glob("qkt_pl/**/*.py"), *ROOT.glob("tests/examples/*.py")]
    if target.exists() and target.stat().st_mtime > max(path.stat().st_mtime for path in sources):
        return
    notebook = jupytext.read(script)
    notebook.metadata["kernelspec"] = {"name": "python3", "display_name": "Python 3"}
    check = CHECK.format(root=str(ROOT), name=script.stem.lstrip("0123456789_"))
    notebook.cells.append(nbformat.v4.new_code_cell(check))
    with tempfile.TemporaryDirectory() as folder:
        # Sockets in a private folder, so that the kernel opens no port.
        config = Config({"KernelManager": {"transport": "ipc", "ip": f"{folder}/kernel"}})
        client = NotebookClient(notebook, timeout=600, record_timing=False, config=config)
        client.execute(cwd=folder)
        drawn = {figure.name for figure in Path(folder).glob("figures/*.png")}
    if not drawn or drawn - {figure.name for figure in ROOT.glob("docs/figures/*.png")}:
        raise SystemExit(f"{script.name} must draw a figure that docs/figures has, not {drawn}.")
    notebook.cells.pop()
    title, rest = notebook.cells[0].source.split("\n", 1)
    link = f"Download this lesson as a [notebook](path:{target.name})."
    notebook.cells[0].source = f"{title}\n\n{link}\n{rest}"
    nbformat.write(notebook, target)
    print(f"ran {script.name}", flush=True)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    with ThreadPoolExecutor(2) as pool:  # each lesson has a process of its own
        list(pool.map(build, sorted(ROOT.glob("tutorials/*.py"))))
