"""The Sphinx configuration of the manual. ``make docs`` builds it."""

import re
from pathlib import Path

from sphinx.application import Sphinx

import qkt_pl

project = "qkt_pl"
release = qkt_pl.__version__

extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx.ext.viewcode",
    "sphinx-mathjax-offline",  # so that formulas render without a connection
    "sphinx_copybutton",
]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"  # lessons.py has run and checked them
nb_merge_streams = True

autodoc_typehints = "none"
napoleon_use_ivar = True
add_module_names = False

html_theme = "furo"
html_title = f"qkt_pl {release}"
html_static_path = ["_static"]
html_css_files = ["manual.css"]
html_show_copyright = False
html_copy_source = False
copybutton_prompt_text = r">>> |\.\.\. "
copybutton_prompt_is_regexp = True

# The methods and properties that are public, besides PennyLane's operator interface.
MEMBERS = {
    "QHT": "num_work_wires",
    "FockBeamsplitter": "num_work_wires",
    "KravchukEmbedding": "shape",
    "KravchukFilter": "shape",
    "SeparableQKT": "shape",
    "ResourceEstimate": "gate_counts, cnots, toffolis, rotations, t_gates",
}


def write_api_pages(app: Sphinx) -> None:
    """Write a page for each public name."""
    folder = Path(app.srcdir, "api")
    folder.mkdir(exist_ok=True)
    for name in qkt_pl.__all__:
        kind = "class" if isinstance(getattr(qkt_pl, name), type) else "function"
        members = f"   :members: {MEMBERS[name]}\n" if name in MEMBERS else ""
        (folder / f"{name}.rst").write_text(
            f"{name}\n{'=' * len(name)}\n\n.. auto{kind}:: qkt_pl.{name}\n{members}\n"
            "The example assumes ``import numpy as np``, ``import pennylane as qp`` and "
            f"``from qkt_pl import {name}``. The :ref:`glossary <glossary>` explains the terms.\n"
        )


def _for_the_site(text: str) -> str:
    """Link the public names to their pages, and the lessons' scripts to theirs."""
    text = re.sub(r"\]\(\.\./tutorials/(\w+)\.py\)", r"](lessons/\1.ipynb)", text)
    text = text.replace("](../README.md#the-papers-circuit)", "](index.md)")  # which includes it
    text = text.replace("\n## Glossary\n", "\n(glossary)=\n## Glossary\n")
    names = rf"(?<!\[)`({'|'.join(qkt_pl.__all__)})`"
    return re.sub(names, r"{py:obj}`~qkt_pl.\1`", text)


def on_source(_app: Sphinx, page: str, source: list[str]) -> None:
    """Add to the Markdown pages what would read badly in the repository."""
    if "/" not in page:
        source[0] = _for_the_site(source[0])
    if folder := {"reference": "api", "tutorials": "lessons"}.get(page):
        source[0] += f"\n```{{toctree}}\n:hidden:\n:glob:\n\n{folder}/*\n```\n"


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", write_api_pages)
    app.connect("source-read", on_source)
