"""Checks of wires."""

from collections import Counter
from typing import Any

import numpy as np
import pennylane as qp
from pennylane.wires import Wires

from ..._checks import integer


def register(name: str, wires: Any, minimum: int = 1) -> Wires:
    """Return at least ``minimum`` distinct wires. None means no wires."""
    if wires is None:
        wires = []
    if isinstance(wires, list | tuple | np.ndarray) and not any(map(qp.math.is_abstract, wires)):
        repeated = [wire for wire, count in Counter(wires).items() if count > 1]
        if repeated:
            raise ValueError(f"{name} repeats {repeated}, in {list(wires)}. List each wire once.")
    wires = Wires(wires)
    if len(wires) < minimum:
        raise ValueError(f"{name} must hold at least {minimum} wire(s), got {wires.tolist()}.")
    return wires


def disjoint(**registers: Wires) -> None:
    """Refuse registers that share a wire."""
    owners: dict[Any, str] = {}
    for name, wires in registers.items():
        for wire in wires:
            if owners.setdefault(wire, name) != name:
                raise ValueError(
                    f"{owners[wire]} and {name} overlap in wire {wire!r}. Give each its own wires."
                )


def grid_size(N: Any, wires: Wires) -> int:
    """Return N, which must fit on ``wires``. None means the largest that does."""
    largest = 2 ** len(wires) - 1
    N = largest if N is None else integer("N", N)
    if largest < N:
        raise ValueError(
            f"N={N} does not fit on {len(wires)} wires, which hold N <= {largest}. "
            f"Pass {N.bit_length()} wires."
        )
    return N


def enough_work_wires(work_wires: Wires, needed: int, purpose: str) -> None:
    """Refuse fewer work wires than ``needed``."""
    if len(work_wires) < needed:
        raise ValueError(
            f"work_wires holds {len(work_wires)} wires, but {purpose} needs {needed}. "
            f"Pass {needed} work wires."
        )
