"""What every benchmark prints."""

import os
import platform
from collections.abc import Iterable, Sequence
from importlib.metadata import version


def machine(*packages: str) -> None:
    """Print what the figures were measured on."""
    names = ("pennylane", "pennylane-lightning", "numpy", "scipy", *packages)
    versions = ", ".join(f"{name} {version(name)}" for name in names)
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    print(versions)


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is known."""
    print(f"\n{title}\n\n| {' | '.join(header)} |\n|{' --- |' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def rounded(value: float, digits: int = 3) -> str:
    """Return the leading digits, with no exponent."""
    return f"{float(f'{value:.{digits}g}'):,g}"


def seconds(value: float) -> str:
    """Return a time in the unit that suits it."""
    if value < 1e-3:
        return f"{rounded(1e6 * value)} µs"
    return f"{rounded(value)} s" if value >= 1 else f"{rounded(1e3 * value)} ms"
