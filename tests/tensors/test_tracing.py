import jax
import numpy as np
import pennylane as qp
import pytest
import torch

from qkt_pl import kravchuk_transform
from tests.reference import K, assert_close


def test_upstream_takes_a_mapped_tensor_for_a_concrete_one():
    verdicts = []
    torch.vmap(lambda x: verdicts.append(qp.math.is_abstract(x)) or x)(torch.ones(2))
    assert verdicts == [False]


def test_jit_needs_no_is_concrete(monkeypatch):
    monkeypatch.delattr(jax.core, "is_concrete")
    with pytest.raises(AttributeError, match="is_concrete"):
        jax.jit(qp.math.is_abstract)(1.0)
    x = np.array([3.0, 1.0, 4.0])
    assert_close(jax.jit(kravchuk_transform)(x, 0.3), K(2, 0.3) @ x)
