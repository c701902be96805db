"""One least-recently-used cache for all matrices and gate lists, bounded by memory."""

import functools
import os
import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np

MAX_BYTES = 512 * 2**20
MAX_ENTRIES = 2048

Result = TypeVar("Result")

_entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
_lock = threading.Lock()


def _renew_lock() -> None:
    """A forked child has only one thread, so no other would ever release the lock that it held."""
    global _lock
    _lock = threading.Lock()


if hasattr(os, "register_at_fork"):  # Windows does not fork
    os.register_at_fork(after_in_child=_renew_lock)


def _size(value: Any) -> int:
    if isinstance(value, np.ndarray):
        return value.nbytes
    parts = value if isinstance(value, tuple | list) else ()
    return sys.getsizeof(value) + sum(map(_size, parts))


def _freeze(value: Any) -> None:
    if isinstance(value, np.ndarray):
        value.flags.writeable = False
    elif isinstance(value, tuple):
        for part in value:
            _freeze(part)


def cached(function: Callable[..., Result]) -> Callable[..., Result]:
    """Remember results by their positional arguments. Their arrays become read-only."""

    @functools.wraps(function)
    def lookup(*args: Hashable) -> Result:
        key = (function, args)
        with _lock:
            if key in _entries:
                _entries.move_to_end(key)
                return _entries[key][0]
        result = function(*args)
        _freeze(result)
        with _lock:
            _entries[key] = (result, _size(result))
            while len(_entries) > MAX_ENTRIES or sum(n for _, n in _entries.values()) > MAX_BYTES:
                _entries.popitem(last=False)
        return result

    return lookup
