import numpy as np
import pennylane as qp
import pytest
import torch

from qkt_pl import kravchuk_transform
from tests.classical.large import image_of_edge
from tests.reference import assert_close

pytestmark = pytest.mark.filterwarnings("ignore")  # the compiler reports each break of its graph


def test_upstream_cannot_compile_a_concatenation():
    with pytest.raises(TypeError, match="cat"):
        torch.compile(lambda x: qp.math.concatenate([x, x]), backend="eager")(torch.ones(2))


@pytest.mark.parametrize("N", [5, 9000])
def test_the_transform_runs_in_a_compiled_function(N):
    compiled = torch.compile(lambda x: kravchuk_transform(2 * x, 0.3), backend="eager")
    x = torch.tensor(np.eye(1, N + 1)[0], requires_grad=True)
    y = compiled(x)
    y[0].real.backward()
    assert_close(y, 2 * image_of_edge(N, 0.3))
    assert_close(x.grad, 2 * image_of_edge(N, 0.3).real)
