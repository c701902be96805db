import pytest

from qkt_pl.classical import transform
from qkt_pl.classical.fast import costs


@pytest.fixture(params=["whole", "split", "matrix", "matrix-free"])
def _each_path(request, monkeypatch):
    """Send a small signal down each of the paths that its size would choose among."""
    monkeypatch.setattr(
        transform, "_prefers_dense", lambda *_, **__: request.param != "matrix-free"
    )
    monkeypatch.setattr(costs, "prefers_whole", lambda *_: request.param == "whole")
    monkeypatch.setattr(costs, "prefer_matrices", lambda *_: request.param == "matrix")
