"""The outside values that docs/recipes.md prints, mostly from QuTiP."""

from pathlib import Path

import numpy as np
import pennylane as qp
import qutip

from qkt_pl import FractionalQKT
from tests.reference import compiled, slope

PAGE = (Path(__file__).parent.parent / "docs/recipes.md").read_text()
J = qutip.jmat(13)


def test_fisher_information():
    state = (-0.15j * J[2] ** 2).expm() * qutip.spin_coherent(13, np.pi / 2, 0)
    covariance = qutip.covariance_matrix(J, state).real
    assert f"# {4 * np.linalg.eigvalsh(covariance).max():.4f}\n" in PAGE

    # By the symmetric logarithmic derivative, under the master equation of the dephasing.
    rho = (qutip.liouvillian(None, [0.1 * J[2]]).expm())(state.proj())
    anticommutator = (qutip.spre(rho) + qutip.spost(rho)).full() / 2
    changes = np.array([qutip.operator_to_vector(qutip.commutator(a, rho)).full()[:, 0] for a in J])
    fisher = changes.conj() @ np.linalg.pinv(anticommutator, 1e-12, hermitian=True) @ changes.T
    assert f"# {np.linalg.eigvalsh(fisher.real).max():.3f}\n" in PAGE


def test_a_trainable_field():
    Jx, _, Jz = qutip.jmat(1.5)

    def height(h):
        return qutip.expect(Jz, (-0.6j * (Jz**2 + h * Jx)).expm() * qutip.basis(4, 0))

    assert f"# {height(1.0):.5f} {slope(height, 1.0):.5f}\n" in PAGE


def test_the_ground_state_of_a_padded_spin():
    Jx, _, Jz = qutip.jmat(2)
    assert f"# {(Jz**2 + Jx**2 / 2 + Jz / 10).groundstate()[0]:.6f}\n" in PAGE


def test_gate_noise():
    rho = np.diag([1, 0, 0, 0])
    for gate in compiled(FractionalQKT(0.6, [0, 1])):
        rho = gate.matrix([0, 1]) @ rho @ gate.matrix([0, 1]).conj().T
        if gate.name == "CNOT":
            errors = [P(gate.wires[1]).matrix([0, 1]) for P in (qp.X, qp.Y, qp.Z)]
            rho = 0.95 * rho + 0.05 / 3 * sum(P @ rho @ P for P in errors)
    assert f"# {np.trace(rho @ rho).real:.3f}\n" in PAGE
