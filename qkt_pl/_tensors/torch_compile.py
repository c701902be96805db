"""``torch.compile`` would trace into our NumPy code."""

import functools
import sys
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def uncompiled(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Let ``torch.compile`` run a function as it is."""

    @functools.wraps(function)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        # Another thread may be halfway through importing torch.
        compiler: Any = sys.modules.get("torch.compiler")
        if hasattr(compiler, "is_compiling") and compiler.is_compiling():
            return compiler.disable(call)(*args, **kwargs)
        return function(*args, **kwargs)

    return call
