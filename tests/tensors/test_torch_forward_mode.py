import torch


class Square(torch.autograd.Function):
    generate_vmap_rule = True

    @staticmethod
    def forward(x):
        return x * x

    @staticmethod
    def setup_context(context, inputs, _output):
        context.save_for_forward(*inputs)

    @staticmethod
    def jvp(context, tangent):
        return 2 * context.saved_tensors[0] * tangent


def test_upstream_loses_a_nested_forward_derivative():
    first, point = torch.func.jacfwd(Square.apply), torch.tensor(3.0)
    assert first(point) == 6
    assert torch.func.jacfwd(first)(point) == 0  # the right value is 2
