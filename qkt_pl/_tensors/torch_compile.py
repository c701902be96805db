"""``torch.compile`` would trace into our NumPy code, and ``view`` needs a contiguous result."""

import functools
import sys
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def uncompiled(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Let ``torch.compile`` run a function as it is, and lay its result out as torch would."""

    @functools.wraps(function)
    def call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        torch = sys.modules.get("torch")
        if torch and torch.compiler.is_compiling():
            return torch.compiler.disable(call)(*args, **kwargs)
        result: Any = function(*args, **kwargs)
        return result.contiguous() if hasattr(result, "contiguous") else result

    return call
