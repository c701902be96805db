import pytest
import torch


def test_upstream_vectorize_ignores_the_vmap_rule():
    class Doubled(torch.autograd.Function):
        forward = staticmethod(lambda x: torch.from_numpy(2 * x.numpy(force=True)))
        setup_context = staticmethod(lambda *_: None)
        backward = staticmethod(lambda _, gradient: Doubled.apply(gradient))
        vmap = staticmethod(lambda _, axes, x: (Doubled.apply(x), axes[0]))

    assert torch.equal(torch.func.jacrev(Doubled.apply)(torch.ones(3)), 2 * torch.eye(3))
    with pytest.raises(RuntimeError):
        torch.autograd.functional.jacobian(Doubled.apply, torch.ones(3), vectorize=True)
