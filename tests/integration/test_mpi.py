"""The template for MPI, on two processes of this machine, where lightning was built for that."""

import importlib.util
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pennylane_lightning import lightning_kokkos_ops

from tests.reference import assert_close

ROOT = Path(__file__).parents[2]
HAS_MPI = any("MPI" in name for name in dir(lightning_kokkos_ops))
# Open MPI's options: shared memory and loopback only, on any number of cores, and as any user.
OPTIONS = {
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
}

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not HAS_MPI, reason="lightning.kokkos was built without MPI"),
    pytest.mark.skipif(not importlib.util.find_spec("mpi4py"), reason="mpi4py is not installed"),
    pytest.mark.skipif(not shutil.which("mpirun"), reason="mpirun is not on the PATH"),
]


def on_two_processes(*arguments):
    command = ["mpirun", "-n", "2", sys.executable, *arguments]
    return subprocess.run(
        command, cwd=ROOT, env=os.environ | OPTIONS, text=True, capture_output=True, timeout=300
    )


def test_the_template_finds_the_times():
    run = on_two_processes("templates/qkt_under_mpi.py")
    assert run.returncode == 0, run.stderr
    assert run.stdout.startswith("2 processes")
    numbers = list(map(float, re.findall(r"\d\.\d+", run.stdout)))
    assert_close(numbers, [np.tan(0.075 * np.pi), np.sin(0.15 * np.pi), 1], 5e-4)


def test_a_dense_block_must_fit_on_the_wires_of_one_process():
    program = """
import sys, pennylane as qp, qkt_pl
@qp.qnode(qp.device("lightning.kokkos", wires=int(sys.argv[1]), mpi=True))
def circuit():
    qkt_pl.FractionalQKT(1.0, range(3), N=4)
    return qp.expval(qp.Z(0))
print(round(float(circuit()), 6))
"""
    assert on_two_processes("-c", program, "4").stdout.count("0.875") == 2  # 1 - 2 / 2^4
    assert "local wires" in on_two_processes("-c", program, "3").stderr
