"""Print what looking up each of the given names in turn changes in PennyLane and lightning.

A line holds the name, what changed, and ``replaced`` where something that was there is gone.
"""

import importlib
import sys
from types import FunctionType, MappingProxyType


def entries(name, value):
    """Yield what a value holds, if it is a table, dispatches on types or is PennyLane's object."""
    if isinstance(value, FunctionType):
        value = vars(value).get("registry")
    if isinstance(value, dict | MappingProxyType):
        yield from (((name, key), item) for key, item in value.items())
    elif isinstance(value, set | list):
        yield from (((name, id(item)), item) for item in value)
    elif type(value).__module__.startswith("pennylane") and not isinstance(value, type):
        held = object.__getattribute__(value, "__dict__") if type(value).__dictoffset__ else {}
        yield from (((name, key), item) for key, item in held.items())


def snapshot(modules):
    found, seen = {}, set()
    for module in modules:
        for name, value in list(vars(module).items()):
            if name.startswith("__"):
                continue
            found[f"{module.__name__.rpartition('.')[2]}.{name}", module] = value
            if id(value) in seen:
                continue
            seen.add(id(value))
            found.update(entries(name, value))
            if isinstance(value, type) and value.__module__.startswith("pennylane"):
                for attribute, member in vars(value).items():
                    found[f"{value.__name__}.{attribute}", value] = member
                    found.update(entries(f"{value.__name__}.{attribute}", member))
    return found


if __name__ == "__main__":
    for name in ("estimator", "devices.qubit_mixed", "devices.default_mixed"):
        importlib.import_module(f"pennylane.{name}")
    importlib.import_module("pennylane_lightning.lightning_qubit")
    modules = [module for name, module in sys.modules.items() if name.startswith("pennylane")]
    for public in sys.argv[1:]:
        before = snapshot(modules)
        getattr(importlib.import_module("qkt_pl"), public)
        after = snapshot(modules)
        for name, key in {*before, *after}:
            if before.get((name, key), sys) is not after.get((name, key), sys):
                print(public, name, "replaced" * ((name, key) in before))
