"""What exists only so that old pickles open. A pickle names each class by its module."""

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# Each module that is gone, and where its classes are now. None stands for a package.
MOVED = {
    "_compat": None,
    "_compat.diagonalizing": ["observables.diagonalizing"],
    "_compat.matrix_gates": ["operators.matrix_gates"],
    "_compat.measured_products": ["observables.measured_products"],
    "_compat.measured_sums": ["observables.measured_sums"],
    "_compat.measured_variances": ["observables.measured_variances"],
    "_compat.wire_order": ["operators.wire_order"],
    "blocks.diagonal": ["operators.matrix_gates"],
    "blocks.mode_swap": ["photons.mode_swap"],
    "blocks.number_phases": ["blocks.phases"],
    "blocks.operation": ["operators.operation"],
    "blocks.total_basis": ["photons.total_basis"],
    "blocks.wire_order": ["operators.wire_order"],
    "operators.counting": ["_stored.counting"],
    "operators.estimator": ["operators.counts.estimator"],
    "polylog._stored": ["_stored.polylog"],
    "polylog.angle_oracle": ["polylog.seed_angle", "_stored.polylog"],
    "polylog.energy_filter": ["polylog.level_filter", "_stored.polylog"],
    "polylog.evolution": ["polylog.signed_evolution", "_stored.polylog"],
    "polylog.seed": ["polylog.orbit_seed", "_stored.polylog"],
    "spins.beamsplitter": ["photons.beamsplitter"],
    "spins.moments": ["layers.moments"],
    "spins.observable": ["observables.spin"],
    "workflows": None,
    "workflows.filter": ["layers.filter"],
    "workflows.layers": ["layers.embedding", "layers.filter"],
    "workflows.resources": ["resources.estimate"],
}


class _Finder:
    """Import a module that is gone, as one that holds the names of its successors."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        package, _dot, module = name.partition(".")
        if package != "qkt_pl" or module not in MOVED:
            return None
        return ModuleSpec(name, self, is_package=MOVED[module] is None)  # type: ignore[arg-type]

    def create_module(self, _spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        for successor in MOVED[module.__name__.partition(".")[2]] or ():
            for name, value in vars(importlib.import_module(f"qkt_pl.{successor}")).items():
                vars(module).setdefault(name, value)


sys.meta_path.append(_Finder())
