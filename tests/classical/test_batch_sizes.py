"""A batch may be empty, as for ``np.fft``, and one too large for memory is refused at once."""

import tracemalloc

import jax
import numpy as np
import pytest
import torch

from qkt_pl import (
    estimate_order,
    inverse_kravchuk_moments,
    kravchuk_matrix,
    kravchuk_moments,
    kravchuk_transform,
    plot_husimi,
    plot_order_sweep,
    shear_times,
    spin_rotate,
    wigner_D,
)
from qkt_pl._checks import memory

# A function of an empty batch of signals, and the shape of its result.
EMPTY = {
    "signals": (kravchuk_transform, (0, 8)),
    "columns": (lambda x: kravchuk_transform(x.T, 0.3, axis=0), (8, 0)),
    "images": (lambda x: kravchuk_transform(x.reshape(0, 2, 4), x[:, 0], (1, 2)), (0, 2, 4)),
    "orders": (lambda x: kravchuk_transform([1, 2, 3], x), (0, 8, 3)),
    "matrices": (lambda x: kravchuk_matrix(2, x[:, 0]), (0, 3, 3)),
    "moments": (lambda x: kravchuk_moments(x, 0.3, axes=1), (0, 8)),
    "few moments": (lambda x: kravchuk_moments(x, 0.3, axes=1, levels=3), (0, 3)),
    "inverse": (lambda x: inverse_kravchuk_moments(x, 0.3, 1, shape=(0, 20)), (0, 20)),
    "long inverse": (lambda x: inverse_kravchuk_moments(x, 0.3, 1, shape=9000), (0, 9000)),
    "spins": (lambda x: spin_rotate(x, 0.1, 0.2, 0.3), (0, 8)),
    "registers": (lambda x: spin_rotate(x, 0.1, x[:, 0], 0.3, j=2), (0, 8)),
    "angles": (lambda x: spin_rotate([1, 2, 3], x[:, 0], 0.2, 0.3), (0, 3)),
    "Wigner matrices": (lambda x: wigner_D(1, 0.1, x[:, 0], 0.3), (0, 3, 3)),
    "shear times": (lambda x: shear_times(x)[0], (0, 8)),
}


@pytest.mark.usefixtures("_each_path")
@pytest.mark.parametrize(("function", "shape"), EMPTY.values(), ids=EMPTY)
def test_an_empty_batch(function, shape):
    x = np.zeros((0, 8))
    result = function(x)
    assert (result.shape, result.dtype) == (shape, np.result_type(result, float))
    assert jax.eval_shape(function, x).shape == shape
    tensor = torch.tensor(x, requires_grad=True)
    function(tensor).real.sum().backward()
    assert tensor.grad.shape == (0, 8)


@pytest.mark.parametrize(
    "function",
    [
        kravchuk_transform,
        kravchuk_moments,
        inverse_kravchuk_moments,
        lambda x: spin_rotate(x, 1, 2, 3),
    ],
)
def test_an_empty_signal_is_refused(function):
    with pytest.raises(ValueError, match=r"at least one sample, got shape \(8, 0\)"):
        function(np.zeros((8, 0)))


def view(*shape, dtype=float):
    return np.broadcast_to(np.ones((), dtype), shape)


TALL, WIDE = view(10**5, 1), view(10**5)
TOO_LARGE = {
    "orders": lambda: kravchuk_transform(np.ones(10**5), WIDE),
    "a view of orders": lambda: kravchuk_transform(np.ones(64), view(10**8, dtype=int)),
    "a view": lambda: kravchuk_transform(view(2**15, 2**15)),
    "a view to be cast": lambda: kravchuk_transform(view(2**20, 2**20, dtype=np.float16)),
    "a list of views": lambda: kravchuk_transform([view(2**25)] * 1000),
    "windows": lambda: kravchuk_transform(np.lib.stride_tricks.sliding_window_view(WIDE, 30_000)),
    "a view in torch": lambda: kravchuk_transform(torch.ones(1).expand(2**20, 2**20)),
    "past any array": lambda: kravchuk_transform(view(2**31, 1, 1), view(2**31)),
    "matrices": lambda: kravchuk_matrix(4096, np.ones(1000)),
    "Wigner matrices": lambda: wigner_D(2048, np.ones(1000), 0.2, 0.3),
    "Wigner matrices of pairs": lambda: wigner_D(1, TALL, 0.2, WIDE),
    "angles": lambda: spin_rotate([1, 0], TALL, WIDE, 0.3),
    "a view of spins": lambda: spin_rotate(view(2**15, 2**15), 0.1, 0.2, 0.3),
    "padding": lambda: spin_rotate(WIDE, WIDE, 0.2, 0.3, j=0.5),
    "a long spin": lambda: spin_rotate(view(2**27), 0.1, 0.2, 0.3),
    "moments": lambda: kravchuk_moments(view(2**15, 2**15)),
    "few moments": lambda: kravchuk_moments(view(2**20, 2**20, dtype=np.uint8), levels=2),
    "long moments": lambda: kravchuk_moments(view(2**27)),
    "inverse": lambda: inverse_kravchuk_moments(np.ones((2, 2)), shape=10**6),
    "a long inverse": lambda: inverse_kravchuk_moments([1, 2], shape=10**30),
    "an inverse past any float": lambda: inverse_kravchuk_moments([1, 2], shape=10**400),
    "estimate_order": lambda: estimate_order(view(2**27), view(2**27)),
    "shear_times": lambda: shear_times(view(2**31)),
    "plot_husimi": lambda: plot_husimi(view(2**31)),
    "plot_order_sweep": lambda: plot_order_sweep(view(2**31)),
}


@pytest.mark.parametrize("call", TOO_LARGE.values(), ids=TOO_LARGE)
def test_too_large_for_memory(call, monkeypatch):
    monkeypatch.setattr(memory, "capacity", lambda: 16 * 2**30)
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=r"is past the limit of .* GiB or more"):
            call()
        assert tracemalloc.get_traced_memory()[1] < 2**25
    finally:
        tracemalloc.stop()


def test_the_limit_follows_the_memory(monkeypatch):
    x = np.eye(512)
    assert 2**28 < memory.capacity() < 2**50
    monkeypatch.setattr(memory, "capacity", lambda: 3 * 16 * x.size)
    assert np.allclose(kravchuk_transform(x, 2), x[::-1])
    with pytest.raises(ValueError, match=r"the result, of shape \(2, 512, 512\), in 0.0117 GiB"):
        kravchuk_transform(x, [[1], [2]])
