import pytest
import torch

from qkt_pl._tensors.torch_autocast import matmul


def test_autocast_rounds_a_plain_product_and_not_ours():
    factor = torch.tensor([[1 + 2**-10]])
    with torch.autocast("cpu", dtype=torch.bfloat16):
        assert (factor @ factor).item() == 1
        assert matmul(factor, factor).item() == 1 + 2**-9 + 2**-20


def test_upstream_vector_times_matrix_has_no_vectorized_forward_jacobian():
    with pytest.raises(RuntimeError, match="forward gradient that has a different size"):
        torch.autograd.functional.jacobian(
            lambda x: x @ torch.eye(3) * x, torch.ones(3), vectorize=True, strategy="forward-mode"
        )
