"""The check that an array, which broadcasting can make of any size, fits in memory."""

import contextlib
import functools
import itertools
import math
import os
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from .scalars import size_limit

WORKING_COPIES = 3  # arrays of a result's size that exist at once while it is computed
_GROUPS = Path("/proc/self/cgroup")
_LIMITS = {"/sys/fs/cgroup": "memory.max", "/sys/fs/cgroup/memory": "memory.limit_in_bytes"}


@functools.cache
def capacity() -> int:
    """Return the bytes of memory of this machine, container or job, or 1 TiB if none tells."""
    limits, groups = [], {Path(".")}
    with contextlib.suppress(AttributeError, OSError, ValueError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with contextlib.suppress(OSError):  # a limit may stand on any group above ours
        for group in map(Path, re.findall(r"^\d+:(?:memory)?:/(.*)", _GROUPS.read_text(), re.M)):
            groups |= {group, *group.parents}
    for group, (root, name) in itertools.product(groups, _LIMITS.items()):
        with contextlib.suppress(OSError, ValueError):
            limits.append(int(Path(root, group, name).read_text()))
    return min((limit for limit in limits if limit > 0), default=2**40)


def fits(name: str, shape: Sequence[int], dtype: str, copies: int = WORKING_COPIES) -> None:
    """Refuse an array of which the memory does not hold so many copies."""
    if (entries := math.prod(shape)) > 2**16:
        size = copies * np.dtype(dtype).itemsize
        size_limit(
            "size",
            entries,
            capacity() // size,
            what=f"{name}, of shape {tuple(shape)}, in {capacity() / 2**30:.3g} GiB of memory",
            size=entries * size,
            remedy="Work on a smaller part at a time.",
        )
