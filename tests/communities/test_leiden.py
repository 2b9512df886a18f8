"""Leiden's child process, in surroundings that are no plain Python."""

import sys

import networkx as nx
import numpy as np
import pytest

from nx_signed_projection._communities import leiden
from nx_signed_projection._signed_graph import to_signed_graph


@pytest.fixture
def fallbacks(monkeypatch, caplog):
    """Finds two planted camps, and returns what was logged."""
    monkeypatch.setattr(leiden, "_MOST_EDGES_IN_PROCESS", 0)
    caplog.set_level("INFO", "nx_signed_projection")
    G = nx.complete_graph(12)
    nx.set_edge_attributes(G, {(u, v): (-1) ** (u + v) for u, v in G.edges}, "sign")
    graph = to_signed_graph(G, "sign")

    def run():
        labels = leiden.leiden(graph, graph.weight, 0.0, np.random.default_rng(0))
        assert labels.tolist() in ([0, 1] * 6, [1, 0] * 6)
        return caplog.text

    return run


@pytest.mark.parametrize(
    ("customisation", "reason"),
    [
        ("import atexit; print('Welcome!', flush=True); atexit.register(print, 'Bye')", None),
        ("import os; os._exit(0)", "no answer, and code 0"),
        ("import sys; sys.modules['igraph'] = None", "ModuleNotFoundError"),
        (f"import os; os.write(1, {leiden._REPLY_FOLLOWS!r} + b'x' * 99)", "no partition"),
    ],
)
def test_a_customised_interpreter(fallbacks, monkeypatch, tmp_path, customisation, reason):
    (tmp_path / "sitecustomize.py").write_text(customisation)
    monkeypatch.syspath_prepend(tmp_path)
    logged = fallbacks()
    assert reason in logged if reason else not logged


@pytest.mark.parametrize(
    ("name", "value"),
    [("executable", ""), ("executable", None), ("executable", "/opt/qgis"), ("frozen", True)],
)
def test_an_application_is_not_launched_again(fallbacks, monkeypatch, name, value):
    monkeypatch.setattr(sys, name, value, raising=False)
    monkeypatch.setattr(leiden, "subprocess", None)
    assert "no plain Python" in fallbacks()


def test_an_interpreter_that_is_gone(fallbacks, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python3"))
    assert "python3" in fallbacks()
