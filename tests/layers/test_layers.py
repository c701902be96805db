import numpy as np
import pennylane as qp
import pytest
import torch

from qkt_pl import KravchukEmbedding, KravchukFilter, SeparableQKT
from tests.reference import K, assert_close, random_state, run, slope
from tests.spin_reference import each_framework, slopes

DEVICES = ["default.qubit", "lightning.qubit"]
PHASES = np.array([0.3, -1.0, 2.0, 4.5, 0.0, np.pi, -2.2, 0.9])


def unit(x, size=8):
    x = np.pad(np.array(x), (0, size - len(x)))
    return x / np.linalg.norm(x)


def filter_matrix(order, phases, N=7):
    diagonal = np.exp(1j * np.pad(phases, (0, 7 - N)))
    return K(N, -order, 3) @ np.diag(diagonal) @ K(N, order, 3)


def top_z(state):
    return np.abs(state) ** 2 @ np.repeat([1, -1], len(state) // 2)


@pytest.mark.parametrize("device", DEVICES)
def test_embedding(device):
    @qp.qnode(qp.device(device, wires=3))
    def circuit(features, N=None):
        KravchukEmbedding(features, 0.37, range(3), N)
        return qp.state()

    batch = np.array([[3, -1, 4, 1, 5], [0, 0, 2, 0, 0]])
    assert_close(circuit([3, -1, 4]), K(7, 0.37) @ unit([3, -1, 4]))
    assert_close(circuit([3e-200, 4e-200j]), K(7, 0.37) @ unit([3, 4j]))
    assert_close(circuit(batch, N=4), [K(4, 0.37, 3) @ unit(x) for x in batch])


def test_embedding_is_differentiable_in_the_features(framework):
    @qp.qnode(qp.device("default.qubit"))
    def circuit(features):
        KravchukEmbedding(features, 0.37, range(3))
        return qp.expval(qp.Z(0))

    x = np.array([3.0, -1, 0, 1, 5])
    expected = [slope(lambda h, e=e: top_z(K(7, 0.37) @ unit(x + h * e)), 0) for e in np.eye(5)]
    assert_close(framework.gradient(circuit, x)[0], expected, framework.tolerance)


@pytest.mark.parametrize("device", DEVICES)
def test_separable_transform(device):
    image, orders = random_state(32), np.array([[0.3, 1.7], [1.0, 2.0]])
    state = run([SeparableQKT(orders, range(5), [2, 3])], image, range(5), device=device)
    assert_close(state, [(K(3, a) @ image.reshape(4, 8) @ K(7, b)).ravel() for a, b in orders])


@pytest.mark.parametrize("device", DEVICES)
@pytest.mark.parametrize("N", [7, 4])
def test_filter(device, N):
    state, phases = random_state(8), PHASES[: N + 1]
    out = run([KravchukFilter(0.6, phases, range(3), N)], state, range(3), device=device)
    assert_close(out, filter_matrix(0.6, phases, N) @ state)


@pytest.mark.parametrize("device", DEVICES)
def test_filter_with_constant_phases_has_the_right_gradient(device):
    @qp.qnode(qp.device(device, wires=3))
    def circuit(order):
        KravchukFilter(order, PHASES, range(3))
        return qp.expval(qp.Z(0))

    expected = slope(lambda a: top_z(filter_matrix(a, PHASES)[:, 0]), 0.6)
    assert_close(qp.grad(circuit)(qp.numpy.array(0.6)), expected, 1e-8)


@pytest.mark.parametrize(
    ("device", "method"),
    [
        ("default.qubit", "backprop"),
        ("lightning.qubit", "adjoint"),
        ("default.qubit", "parameter-shift"),
    ],
)
def test_all_three_in_a_torch_layer(device, method):
    @qp.qnode(qp.device(device, wires=3), diff_method=method)
    def circuit(inputs, first, orders, order, phases):
        KravchukEmbedding(inputs, first, range(3))
        SeparableQKT(orders, range(3), [1, 2])
        KravchukFilter(order, phases, range(3))
        return qp.expval(qp.Z(0))

    shapes = {"first": KravchukEmbedding.shape(), "orders": SeparableQKT.shape(2)}
    shapes["order"], shapes["phases"] = KravchukFilter.shape(3)
    torch.manual_seed(0)
    layer, inputs = qp.qnn.TorchLayer(circuit, shapes), [[3.0, -1, 4, 1, 5], [2, 7, 1, 8, 0]]
    total = layer(torch.tensor(inputs)).sum()
    total.backward()

    def expected(w):
        matrix = filter_matrix(w[3], w[4:]) @ np.kron(K(1, w[1]), K(3, w[2])) @ K(7, w[0])
        return sum(top_z(matrix @ unit(x)) for x in inputs)

    weights = np.hstack([getattr(layer, name).detach() for name in shapes]).astype(float)
    assert_close(total, expected(weights), 1e-5)
    gradient = [slope(lambda h, e=e: expected(weights + h * e), 0) for e in np.eye(12)]
    assert_close(np.hstack([getattr(layer, name).grad for name in shapes]), gradient, 1e-4)


@pytest.mark.parametrize(
    "op",
    [
        SeparableQKT([0.3, 1.0], range(4)),
        SeparableQKT([0.3, 1.0], range(3), sizes=[3, 2]),
        KravchukFilter(0.6, PHASES[:4], range(2)),
    ],
    ids=repr,
)
def test_assert_valid(op):
    qp.ops.functions.assert_valid(op)


def padded_transform(image, orders, shape):
    """The transform of each unpadded axis, then normalised, padded to a shape and flattened."""
    for axis, order in enumerate(orders):
        image = np.moveaxis(
            np.tensordot(K(image.shape[axis] - 1, order), image, (1, axis)), 0, axis
        )
    padding = [(0, full - size) for full, size in zip(shape, image.shape, strict=True)]
    return np.pad(image, padding).ravel() / np.linalg.norm(image)


@pytest.mark.parametrize("device", DEVICES)
@pytest.mark.parametrize(
    ("sizes", "shape"), [((21, 27), (32, 32)), ((3, 1, 9), (4, 2, 16)), ((2, 5), (8, 8))]
)
def test_an_image_of_any_shape(device, sizes, shape):
    wires = range(int(np.log2(np.prod(shape))))
    images = random_state(np.prod(sizes), batch=(2,)).reshape(2, *sizes) * 7
    orders = [0.3, 1.7, -0.9][: len(sizes)]

    @qp.qnode(qp.device(device, wires=wires))
    def circuit(features, order):
        KravchukEmbedding(features, order, wires, sizes=sizes)
        return qp.state()

    expected = [padded_transform(image, orders, shape) for image in images]
    for features in (images, images.reshape(2, -1)):
        assert_close(circuit(features, orders), expected)
        assert_close(circuit(features[0], orders), expected[0])
    assert_close(circuit(images[1], 0.6), padded_transform(images[1], [0.6] * len(sizes), shape))
    start = padded_transform(images[0], [0] * len(sizes), shape)
    op = SeparableQKT(orders, wires, sizes=sizes)
    assert_close(run([op], start, wires, device=device), expected[0])


@each_framework
def test_gradient_of_a_padded_image(framework):
    @qp.qnode(qp.device("default.qubit"))
    def circuit(image, orders):
        KravchukEmbedding(image, orders, range(3), sizes=(3, 2))
        return qp.expval(qp.Z(0))

    def expected(point):
        return top_z(padded_transform(point[:6].reshape(3, 2), point[6:], (4, 2)))

    point = np.array([3.0, -1, 0, 1, 5, 9, 0.3, 1.7])
    wanted = slopes(expected, point)
    in_image, in_orders = framework.gradient(circuit, point[:6].reshape(3, 2), point[6:])
    assert_close(in_image, np.reshape(wanted[:6], (3, 2)), framework.tolerance)
    assert_close(in_orders, wanted[6:], framework.tolerance)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: SeparableQKT([1, 1], range(4), sizes=[3, 5]), ValueError, "Pass 5 wires"),
        (lambda: SeparableQKT([1, 1], range(5), [3, 2], sizes=[3, 5]), ValueError, "do not fit"),
        (lambda: SeparableQKT([1, 1], range(5), [2, 3], sizes=[3]), ValueError, "do not fit"),
        (lambda: SeparableQKT([1, 1, 1], range(5), sizes=[3, 5]), ValueError, r"shape \(2,\)"),
        (lambda: SeparableQKT([1], range(2), sizes=3), TypeError, "sizes must list"),
        (lambda: SeparableQKT([1], range(2), sizes=[0]), ValueError, "each of sizes"),
        (lambda: KravchukEmbedding([1, 2], 1, [0], 1, sizes=[2]), ValueError, "just one"),
        (lambda: KravchukEmbedding(np.ones((2, 3, 5)), 1, range(5)), ValueError, "pass sizes"),
        (
            lambda: KravchukEmbedding(np.ones((5, 3)), 1, range(5), sizes=[3, 5]),
            ValueError,
            r"features must have the shape sizes=\(3, 5\)",
        ),
        (
            lambda: KravchukEmbedding(np.ones((2, 4)), np.ones((3, 2)), range(2), sizes=[2, 2]),
            ValueError,
            "one batch size",
        ),
    ],
)
def test_bad_sizes(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_the_adjoint_and_a_root_of_a_separable_transform():
    op = SeparableQKT([0.3, 1.7], range(3), sizes=[3, 2])
    assert_close(qp.matrix(op.adjoint()), np.kron(K(2, -0.3, 2), K(1, -1.7)))
    assert_close(qp.matrix(qp.pow(op, 0.5, lazy=False)), np.kron(K(2, 0.15, 2), K(1, 0.85)))
