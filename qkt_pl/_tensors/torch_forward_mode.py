"""torch runs the ``jvp`` of a custom function with forward mode off, at every level of nesting.

So ``jacfwd(jacfwd(f))`` takes the inner tangent for a constant, and silently returns zeros.
Imported only when a torch tensor arrives.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from torch.autograd import forward_ad


@contextmanager
def saved_primals(context: Any) -> Iterator[list[Any]]:
    """Give a ``jvp`` its saved tensors, and let the outer levels differentiate what it does."""
    with forward_ad._set_fwd_grad_enabled(True):
        yield [forward_ad.unpack_dual(tensor).primal for tensor in context.saved_tensors]
