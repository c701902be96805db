"""Bad input gets an error that names the argument, the value and the remedy."""

import numpy as np
import pennylane as qp
import pytest

from qkt_pl import (
    QHT,
    QKT,
    FractionalQKT,
    KravchukEmbedding,
    KravchukFilter,
    PhaseLayer,
    SeparableQKT,
    Subtractor,
    estimate_order,
    estimate_resources,
    kravchuk_functions,
    kravchuk_matrix,
    kravchuk_transform,
    leakage,
    num_work_wires,
    plot_kravchuk_functions,
    plot_order_sweep,
    shear_times,
)
from tests.reference import compiled

NAN, WORK = float("nan"), range(2, 10)


def execute(op, device):
    tape = qp.tape.QuantumScript([op], [qp.expval(qp.Z(0))])
    return qp.execute([tape], qp.device(device))


CASES = {
    "wires repeats \\[0\\]": lambda: QKT(0.1, 0.2, [0, 0], WORK),
    "work_wires repeats \\[3\\]": lambda: QKT(0.1, 0.2, [0, 1], [2, 3, 3, 4]),
    "overlap in wire 2": lambda: QKT(0.1, 0.2, [1, 2], WORK),
    "holds 0 wires.*Pass 4": lambda: QKT(0.1, 0.2, [0, 1], None),
    "holds 2 wires.*Pass 4": lambda: QKT(0.1, 0.2, [0, 1], [2, 3]),
    "no two equal modes. Pass 6 or 8": lambda: QKT(0.1, 0.2, [0, 1], range(2, 9)),
    "N=4 does not fit.*Pass 3 wires": lambda: QKT(0.1, 0.2, [0, 1], WORK, 4),
    "N must be an integer, got 2.5": lambda: QKT(0.1, 0.2, [0, 1], WORK, 2.5),
    "N must be an integer, got True": lambda: FractionalQKT(0.1, [0], True),
    "N must be at least 1, got 0": lambda: FractionalQKT(0.1, [0], 0),
    "t1 must be finite, got nan": lambda: QKT(NAN, 0.2, [0, 1], WORK),
    "t2 must be finite, got \\[0.0, inf\\]": lambda: QKT(0.1, [0, np.inf], [0, 1], WORK),
    "t2 must be real, got 1j": lambda: QKT(0.1, 1j, [0, 1], WORK),
    "one batch size": lambda: QKT([0.1, 0.2], [0.1, 0.2, 0.3], [0, 1], WORK),
    "phases must be one of.*'dense'": lambda: QKT(0.1, 0.2, [0, 1], WORK, phases="dense"),
    "hermite must be one of.*'fast'": lambda: QKT(0.1, 0.2, [0, 1], WORK, hermite="fast"),
    "N=3 at eps=0.05 needs 1\\d": lambda: QKT(0.1, 0.2, [0, 1], WORK, hermite="polylog", eps=0.05),
    "N=3 and its work_wires.* limit of 12.*1 GiB.*polylog": lambda: QKT(
        0, 0, [0, 1], range(2, 26)
    ).decomposition(),
    "order must be a number.*'1'": lambda: FractionalQKT("1", [0]),
    "order must be a number.*None": lambda: FractionalQKT(None, [0]),
    "order must have shape.*\\(2, 2\\)": lambda: FractionalQKT(np.eye(2), [0]),
    "order must have shape.*\\(0,\\)": lambda: FractionalQKT([], [0]),
    "order must be exact as a float": lambda: FractionalQKT(2**62 + 1, [0]),
    "order must be real, got \\(0.5\\+1j\\)": lambda: qp.ops.functions.bind_new_parameters(
        FractionalQKT(0.3, [0]), [0.5 + 1j]
    ),
    "order must be a number.*'half'": lambda: qp.ops.functions.bind_new_parameters(
        FractionalQKT(0.3, [0]), ["half"]
    ),
    "wires must hold at least 1": lambda: FractionalQKT(1, []),
    "method must be one of.*'qft'": lambda: FractionalQKT(1, [0], method="qft"),
    "holds 0 wires.*Pass 8": lambda: FractionalQKT(1, [0, 1], method="oscillator"),
    "wires=14 is past.*4 GiB.*kravchuk_transform": lambda: FractionalQKT(1, range(14)).matrix(),
    "register of 14 wires.*default.qubit": lambda: execute(
        FractionalQKT(0.3, range(14)), "lightning.qubit"
    ),
    "register of 10 wires.* limit of 8.*estimate": lambda: compiled(FractionalQKT(0.3, range(10))),
    "levels=16.*at least 5": lambda: QHT(range(4), 16),
    "levels must be at least 1": lambda: QHT(range(4), 0),
    "holds 3 wires.*Pass 9": lambda: QHT(
        range(5), 4, method="polylog", work_wires=[5, 6, 7], eps=0.02
    ),
    "eps=1e-06 is out of reach.*Pass 10 wires": lambda: QHT(range(5), 4, method="polylog"),
    "angles round by .* more than": lambda: compiled(
        FractionalQKT(1, range(60), method="polylog", work_wires=range(60, 3000))
    ),
    "eps must be a real number.*got 0": lambda: num_work_wires(3, 0),
    "eps must be a real number.*nan": lambda: estimate_resources(3, NAN),
    "eps must be at least 1e-12": lambda: num_work_wires(3, 1e-15),
    "eps must be at least 1e-08": lambda: num_work_wires(3, 1e-9, "polylog"),
    "N must be at most 2\\*\\*64": lambda: estimate_resources(2**65),
    "t1 diverges at order=4": lambda: shear_times(4),
    "target_wires must hold at least 3": lambda: Subtractor([0, 1, 2], [3, 4]),
    "overlap in wire 1": lambda: PhaseLayer(0.1, [0, 1], [1, 2]),
    "overlap in wire 0": lambda: leakage([0], [0, 1]),
    "p must be a real number.*got 1": lambda: kravchuk_functions(3, 1),
    "N=1000000 is past.*GiB": lambda: kravchuk_functions(10**6),
    "N=5000 is past.*kravchuk_transform": lambda: kravchuk_matrix(5000),
    "x must be an array with at least one": lambda: kravchuk_transform([]),
    "x must be an array.*shape \\(\\)": lambda: kravchuk_transform(3.0),
    "x must be finite": lambda: kravchuk_transform([1, NAN]),
    "rectangular": lambda: kravchuk_transform([[1, 2], [3]]),
    "axis must be below 1": lambda: kravchuk_transform([1, 2], axis=1),
    "order has shape \\(3,\\)": lambda: kravchuk_transform(np.eye(2), [1, 2, 3]),
    "equally long, got 2 and 3": lambda: estimate_order([1, 2], [1, 2, 3]),
    "y holds an all-zero": lambda: estimate_order([1, 2], [0, 0]),
    "y must be finite": lambda: estimate_order([1, 2], [NAN, 0]),
    "x must have one axis": lambda: estimate_order(np.eye(2), np.eye(2)),
    "features holds an all-zero": lambda: KravchukEmbedding([[1, 2], [0, 0]], 1, [0]),
    "at most N \\+ 1 = 2 samples": lambda: KravchukEmbedding([1, 2, 3], 1, [0]),
    "features must be an array": lambda: KravchukEmbedding([], 1, [0]),
    "do not make up the 5 wires": lambda: SeparableQKT([1, 2], range(5)),
    "orders must have shape \\(3,\\)": lambda: SeparableQKT([1, 2], range(3), [1, 1, 1]),
    "phases must have shape \\(4,\\)": lambda: KravchukFilter(1, [1, 2, 3], [0, 1]),
    "levels must list.*\\[9\\]": lambda: plot_kravchuk_functions(3, [9]),
    "x holds an all-zero": lambda: plot_order_sweep([0, 0]),
    "increasing": lambda: plot_order_sweep([1, 2], [1, 0]),
}


@pytest.mark.parametrize("message", CASES)
def test_error(message):
    with pytest.raises((TypeError, ValueError), match=message):
        CASES[message]()


def test_nan_is_caught_while_differentiating(framework):
    if framework.name == "jax-jit":  # a traced value cannot be inspected, and NaN comes out
        assert np.isnan(framework.call(lambda a: kravchuk_transform([1, 2], a), NAN)).all()
        return
    with pytest.raises(ValueError, match="order must be finite, got nan"):
        framework.gradient(lambda a: qp.math.real(kravchuk_transform([1, 2], a)[0]), NAN)
