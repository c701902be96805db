"""The time on both sides of each size at which the path changes. It should not fall by a third."""

import bisect
from collections.abc import Callable, Iterator

import qkt_pl
from qkt_pl.classical.fast import costs, low_moments

from ._report import rounded, seconds, table
from .everyday import race
from .workloads import Call, own_orders, signals, transform

Side = Callable[[int], Call]


def first(condition: Callable[[int], bool], values: range) -> int:
    """Return the first value for which a condition holds, as it does for all later ones."""
    return values[bisect.bisect(values, False, key=condition)]


def to_blocks(count: int) -> tuple[Side, int]:
    size = first(lambda n: not costs.prefers_whole((count, n), (n,), False), range(2, 2000))
    return lambda n: transform(count, n), size


def to_sphere(count: int, orders: int = 1) -> tuple[Side, int]:
    size = first(lambda n: not costs.prefers_dense((count, n), (orders,), False), range(2, 9000))
    return lambda n: (own_orders if orders > 1 else transform)(count, n), size


def real_to_sphere(function: Callable[..., object]) -> tuple[Side, int]:
    def side(size: int) -> Call:
        x = signals(size).real.copy()
        return lambda order: function(x, order)

    stays_real = function is qkt_pl.kravchuk_moments
    return side, first(
        lambda n: not costs.prefers_dense((n,), (), True, stays_real), range(2, 9000)
    )


def from_recurrence(size: int) -> tuple[Side, int]:
    x = signals(size).real.copy()

    def side(levels: int) -> Call:
        return lambda order: qkt_pl.kravchuk_moments(x, 0.3 + order * 1e-9, levels=levels)

    def is_past(levels: int) -> bool:
        return not low_moments.pays(size - 1, levels, low_moments.support(size - 1, 0.3, levels), 1)

    return side, first(is_past, range(1, size))


def rows() -> Iterator[list[object]]:
    blocks, sphere = "whole to blocks, at {:,} points", "blocks to sphere, at {:,} points"
    recurrence = "recurrence to transform, at {} levels"
    cases = [
        ("1 signal", blocks, to_blocks(1)),
        ("64 signals", blocks, to_blocks(64)),
        ("1 signal", sphere, to_sphere(1)),
        ("1 real signal", sphere, real_to_sphere(qkt_pl.kravchuk_transform)),
        ("The moments of 1 real signal", sphere, real_to_sphere(qkt_pl.kravchuk_moments)),
        ("8 signals", sphere, to_sphere(8)),
        ("64 signals", sphere, to_sphere(64)),
        ("8 signals and 8 orders", sphere, to_sphere(8, 8)),
        ("64 signals and 64 orders", sphere, to_sphere(64, 64)),
        *((f"Moments of {n:,} points", recurrence, from_recurrence(n)) for n in (2**12, 2**17)),
    ]
    for work, change, (side, value) in cases:
        before, after = race(side(value - 1), side(value), rounds=3)
        yield [work, change.format(value), seconds(before), rounded(after / before, 2)]


def crossovers() -> None:
    header = ["work", "change of path", "time just before", "time just after / before"]
    table("### What happens where the path changes?", header, rows())


if __name__ == "__main__":
    crossovers()
