"""Time and peak memory of a workload, in a process of its own. It needs Linux."""

import importlib
import multiprocessing
import os
import statistics
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

import numpy as np

ORDER = 0.37
ROOT = Path(__file__).parent.parent
CLOCK = "process_time" if os.environ.get("QKT_CPU_TIME") else "perf_counter"
now = getattr(time, CLOCK)

# Each process is forked from one that has imported PennyLane, but not qkt_pl.
_CONTEXT = multiprocessing.get_context("forkserver")
_CONTEXT.set_forkserver_preload(["pennylane", "scipy.sparse.linalg"])


class Result(NamedTuple):
    answer: np.ndarray
    cold: float
    warm: float
    peak: int  # bytes above the import, the input included


def measure(workload: str, *args: object, repeat: bool = True) -> Result:
    """Run a function of ``workloads``. Unrepeated, warm is cold."""
    with ProcessPoolExecutor(1, _CONTEXT) as pool:
        return pool.submit(_measure, workload, args, repeat).result()


def _measure(workload: str, args: tuple, repeat: bool) -> Result:
    build = getattr(importlib.import_module("benchmarks.workloads"), workload)
    exec("from qkt_pl import *", {})  # so that a cold call imports nothing
    before = _memory("VmRSS")
    call = build(*args)

    start = now()
    answer = call(ORDER)
    cold, warm = now() - start, []
    peak = _memory("VmHWM") - before
    while repeat and len(warm) < 200 and (sum(warm) < 1 or (len(warm) < 3 and sum(warm) < 4)):
        start = now()
        call(ORDER * (1 + 1e-4 * (1 + len(warm))))
        warm.append(now() - start)
    return Result(np.asarray(answer), cold, statistics.median(warm or [cold]), peak)


def _memory(field: str) -> int:
    return 1024 * int(Path("/proc/self/status").read_text().split(f"{field}:")[1].split()[0])


def agree(first: Result, second: Result, tolerance: float = 1e-8) -> None:
    """Stop the benchmark if two results that it compares have different answers."""
    gap = np.linalg.norm(first.answer - second.answer) / max(1, np.linalg.norm(first.answer))
    if not gap < tolerance:
        raise AssertionError(f"Two answers differ by {gap}.")
