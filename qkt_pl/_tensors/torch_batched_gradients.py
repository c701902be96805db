"""``vectorize=True`` and ``is_grads_batched`` ignore the ``vmap`` rule of a custom function.

They use an older kind of batched tensor, which has no storage and no graph of its own. torch does
loop over such a batch for a registered operator. Imported only when a torch tensor arrives.
"""

from collections.abc import Callable

import torch

Binary = Callable[[torch.Tensor, torch.Tensor], torch.Tensor]


def over_batched_gradients(name: str, function: Binary) -> Binary:
    """Return a function of two tensors that also takes such a batch, one member at a time."""
    if not hasattr(torch.ops.qkt_pl, name):  # else its module is being reloaded
        torch.library.define(f"qkt_pl::{name}", "(Tensor first, Tensor second) -> Tensor")
        torch.library.impl(f"qkt_pl::{name}", "CompositeImplicitAutograd", function)

    def call(first: torch.Tensor, second: torch.Tensor) -> torch.Tensor:
        batched = any(map(torch._C._functorch.is_legacy_batchedtensor, (first, second)))
        return (getattr(torch.ops.qkt_pl, name) if batched else function)(first, second)

    return call
