"""Results that torch can view, and signals on another device than their parameters."""

import pytest
import torch
from torch._subclasses.fake_tensor import FakeTensorMode
from torch.utils._python_dispatch import TorchDispatchMode

import qkt_pl as qk
from qkt_pl._tensors import dtypes
from tests.reference import K, assert_close

FUNCTIONS = {
    "transform": lambda x, a: qk.kravchuk_transform(x, a, (0, 1)),
    "moments": lambda x, a: qk.kravchuk_moments(x, a, (0, 1)),
    "low moments": lambda x, a: qk.kravchuk_moments(x, a, 1, levels=1),
    "inverse": lambda x, a: qk.inverse_kravchuk_moments(x, a, (0, 1)),
    "spin_rotate": lambda x, a: qk.spin_rotate(x, a, a, 0.2, axis=1),
}
SHAPES = [(3, 8, 2), (3, 700, 2)]


@pytest.mark.usefixtures("_each_path")
@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_result_can_be_viewed(name):
    y = FUNCTIONS[name](torch.rand(150, 150, 2), 0.3)
    assert torch.equal(y.view(-1), y.flatten())


def test_the_matrices_can_be_viewed():
    order = torch.tensor(0.3, dtype=torch.float64)
    assert_close(qk.kravchuk_matrix(300, order).view(-1), K(300, 0.3).ravel())
    assert qk.wigner_D(150, order, order, order).is_contiguous()


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_parameter_on_the_cpu_serves_a_signal_elsewhere(name, shape):
    x, a = torch.ones(shape, device="meta"), torch.tensor(0.3)
    y, on_the_cpu = FUNCTIONS[name](x, a), FUNCTIONS[name](torch.ones(shape), a)
    assert (y.device.type, y.shape, y.dtype) == ("meta", on_the_cpu.shape, on_the_cpu.dtype)


class LikeApple(TorchDispatchMode):
    def __torch_dispatch__(self, function, _types, args=(), kwargs=None):
        result = function(*args, **kwargs or {})
        if torch.is_tensor(result) and result.device.type == "meta":
            assert result.dtype not in (torch.float64, torch.complex128), function
        return result


@pytest.mark.parametrize("device", ["cpu", "meta"])
@pytest.mark.parametrize("name", FUNCTIONS)
def test_no_double_precision_on_a_gpu_of_apples(name, device, monkeypatch):
    """Another device stands in for it, with tensors that have no values."""
    monkeypatch.setattr(dtypes, "_APPLE", "meta")
    with FakeTensorMode(allow_non_fake_inputs=True), LikeApple():
        y = FUNCTIONS[name](torch.ones(SHAPES[0], device="meta"), torch.ones((), device=device))
    assert y.device.type == "meta"
