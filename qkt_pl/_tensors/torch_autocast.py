"""A matrix product that avoids two faults of torch's.

``torch.autocast`` rounds the factors of a float32 product to two or three digits. And a vector
times a matrix raises in ``jacobian(vectorize=True, strategy="forward-mode")``.
"""

import sys

from . import Tensor, interface_of


def matmul(left: Tensor, right: Tensor) -> Tensor:
    """Return ``left @ right`` in the precision of its factors, in any framework.

    Autocast leaves double precision alone. Switching it off instead would not reach a backward
    pass that runs inside it.
    """
    if interface_of(left) != "torch":
        return left @ right
    torch, device = sys.modules["torch"], left.device.type
    if (left.ndim, right.ndim) == (1, 2):
        left, right = right.T, left
    autocast = left.dtype == torch.float32 and torch.amp.is_autocast_available(device)
    if autocast and torch.is_autocast_enabled(device):
        return (left.double() @ right.double()).float()
    return left @ right
