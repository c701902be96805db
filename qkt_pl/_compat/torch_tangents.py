"""``qp.math.requires_grad`` does not see that a torch tensor carries a forward-mode tangent."""

import sys
from typing import Any


def has_tangent(value: Any) -> bool:
    """Whether a value is a torch tensor that is being differentiated in forward mode."""
    torch = sys.modules.get("torch")
    if not (torch and torch.is_tensor(value)):
        return False
    return torch.autograd.forward_ad.unpack_dual(value).tangent is not None
