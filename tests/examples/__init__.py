"""What each template and lesson must find. A check has its program's name."""

import runpy
from pathlib import Path

CHECKS = {
    name: check
    for path in Path(__file__).parent.glob("[!_]*.py")
    for name, check in runpy.run_path(str(path)).items()
}
