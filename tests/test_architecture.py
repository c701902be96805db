"""Imports run one way, with no exception, and inside functions too."""

import ast
import graphlib
import re
from pathlib import Path

ROOT = Path(__file__).parent.parent
TABLE = (ROOT / "docs/contributing.md").read_text().split("## Architecture")[1].split("\n## ")[0]
FLOORS = re.findall(r"^\| `(\w+)(?:/|\.py)` \|", TABLE, re.MULTILINE)
FILES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path
    for path in ROOT.glob("qkt_pl/**/*.py")
}


def imported_by(module):
    """Return the files and the other packages that a file imports anywhere."""
    found = set()
    for node in ast.walk(ast.parse(FILES[module].read_text())):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            base = ".".join(filter(None, [*module.split(".")[: -node.level], node.module]))
            for name in (f"{base}.{alias.name}" for alias in node.names):
                found.add(name if {name, f"{name}.__init__"} & FILES.keys() else base)
    return {f"{name}.__init__" if f"{name}.__init__" in FILES else name for name in found}


IMPORTS = {module: imported_by(module) for module in FILES if module != "qkt_pl.__init__"}


def floor(module):
    return FLOORS.index(module.split(".")[1])


def test_the_page_lists_every_folder_and_each_describes_itself():
    assert {module.split(".")[1] for module in IMPORTS} == set(FLOORS)
    assert all(ast.get_docstring(ast.parse(path.read_text())) for path in FILES.values())


def test_no_file_imports_from_a_higher_floor():
    pairs = [(a, b) for a in IMPORTS for b in IMPORTS[a] if b.startswith("qkt_pl")]
    assert len(pairs) > 300
    assert [(a, b) for a, b in pairs if floor(b) > floor(a)] == []


def test_no_files_import_each_other():
    assert len(list(graphlib.TopologicalSorter(IMPORTS).static_order())) > len(IMPORTS)


def test_pennylane_starts_at_the_operators():
    users = [a for a in IMPORTS if any(b.startswith("pennylane") for b in IMPORTS[a])]
    assert FLOORS[min(map(floor, users))] == "operators"


def test_nothing_reads_the_call_stack():
    pattern = r"_getframe|currentframe|inspect\.stack|f_back|traceback"
    assert [name for name, path in FILES.items() if re.search(pattern, path.read_text())] == []
