"""A forked child inherits each lock as it was, but not the thread that would release it."""

import subprocess
import sys

from tests.loading.test_loading import ROOT

PROGRAM = """
import os, signal, threading
from qkt_pl import _cache, kravchuk_transform

inside, forked = threading.Event(), threading.Event()

class Stalling:
    def __hash__(self):
        inside.set()
        return forked.wait()

threading.Thread(target=_cache.cached(id), args=[Stalling()]).start()
inside.wait()
assert _cache._lock.locked()
if not os.fork():
    signal.alarm(20)
    print(*abs(kravchuk_transform([1, 2, 3], 2)).round(), flush=True)
    os._exit(0)
forked.set()
os.wait()
"""


def test_a_fork_while_another_thread_is_in_the_cache():
    printed = subprocess.check_output([sys.executable, "-c", PROGRAM], cwd=ROOT, timeout=60)
    assert printed.split() == [b"3.0", b"2.0", b"1.0"]
