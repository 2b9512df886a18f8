"""Leiden on the constant Potts model, which at resolution 0 minimises frustration.

igraph's Leiden is the quicker, but draws from a global generator that cannot be read back, and
neither library hears Ctrl-C. So small graphs go to leidenalg, which has its own generator, and
large ones to igraph in a child process. Where no child answers, leidenalg does those too.
"""

import io
import logging
import os
import re
import subprocess
import sys

import numpy as np

from .._signed_graph import SignedGraph
from .._support.errors import PACKAGE

_MOST_EDGES_IN_PROCESS = 150_000

_INTERPRETER = re.compile(r"(python|pypy)[\d.]*[a-z]?(_d)?(\.exe)?", re.IGNORECASE)
_REPLY_FOLLOWS = b"<leiden's labels>"
"""Whatever else runs at an interpreter's start or end may print too."""

_CHILD = f"""
import io, random, sys
sys.modules["matplotlib"] = None  # igraph would spend most of the start-up importing it.
import igraph, numpy
job = numpy.load(io.BytesIO(sys.stdin.buffer.read()))
random.seed(int(job["seed"]))
graph = igraph.Graph(int(job["n"]), job["edges"])
found = graph.community_leiden(
    "CPM", job["weight"].tolist(), float(job["resolution"]), n_iterations=2
)
sys.stdout.buffer.write({_REPLY_FOLLOWS!r} + numpy.array(found.membership, numpy.int64).tobytes())
"""


def leiden(
    graph: SignedGraph, weight: np.ndarray, resolution: float, rng: np.random.Generator
) -> np.ndarray:
    n, edges, seed = len(graph.nodes), np.column_stack([graph.u, graph.v]), rng.integers(2**31)
    if len(edges) > _MOST_EDGES_IN_PROCESS:
        job = io.BytesIO()
        np.savez(job, n=n, edges=edges, weight=weight, resolution=resolution, seed=seed)
        try:
            return _labels_from_child(job.getvalue(), n)
        except OSError as error:
            logging.getLogger(PACKAGE).info(
                "Using leidenalg in place of igraph's Leiden: %s", error
            )

    import igraph
    import leidenalg

    found = leidenalg.find_partition(
        igraph.Graph(n, edges.tolist()),
        leidenalg.CPMVertexPartition,
        weights=weight.tolist(),
        resolution_parameter=resolution,
        seed=int(seed),
    )
    return np.array(found.membership, dtype=np.int64)


def _labels_from_child(job: bytes, n_nodes: int) -> np.ndarray:
    # In a frozen or embedding application, the executable is that application.
    name = os.path.basename(sys.executable or "")
    if getattr(sys, "frozen", False) or not _INTERPRETER.fullmatch(name):
        raise ChildProcessError(f"sys.executable={sys.executable!r} is no plain Python.")
    child = subprocess.run(
        [sys.executable, "-P", "-c", _CHILD],
        input=job,
        capture_output=True,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, map(str, sys.path)))},
    )
    reply = child.stdout.partition(_REPLY_FOLLOWS)[2]
    if child.returncode or len(reply) < 8 * n_nodes:
        reason = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise ChildProcessError(f"The child gave no answer, and code {child.returncode}. {reason}")
    labels = np.frombuffer(reply, dtype=np.int64, count=n_nodes).copy()
    if labels.min() < 0 or labels.max() >= n_nodes:
        raise ChildProcessError("The child's answer is no partition.")
    return labels
