"""Leiden on the constant Potts model, which at resolution 0 minimises frustration.

igraph's Leiden is the quicker, but draws from a global generator that cannot be read back, and
neither library hears Ctrl-C. So small graphs go to leidenalg, which has its own generator, and
large ones to igraph in a child process.
"""

import io
import os
import subprocess
import sys

import numpy as np

from .._signed_graph import SignedGraph

_MOST_EDGES_IN_PROCESS = 150_000

_CHILD = """
import io, random, sys
sys.modules["matplotlib"] = None  # igraph would spend most of the start-up importing it.
import igraph, numpy
job = numpy.load(io.BytesIO(sys.stdin.buffer.read()))
random.seed(int(job["seed"]))
graph = igraph.Graph(int(job["n"]), job["edges"])
found = graph.community_leiden(
    "CPM", job["weight"].tolist(), float(job["resolution"]), n_iterations=2
)
sys.stdout.buffer.write(numpy.array(found.membership, dtype=numpy.int64).tobytes())
"""


def leiden(
    graph: SignedGraph, weight: np.ndarray, resolution: float, rng: np.random.Generator
) -> np.ndarray:
    n, edges, seed = len(graph.nodes), np.column_stack([graph.u, graph.v]), rng.integers(2**31)
    if len(edges) > _MOST_EDGES_IN_PROCESS:
        job = io.BytesIO()
        np.savez(job, n=n, edges=edges, weight=weight, resolution=resolution, seed=seed)
        child = subprocess.run(
            [sys.executable, "-P", "-c", _CHILD],
            input=job.getvalue(),
            capture_output=True,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, map(str, sys.path)))},
        )
        if child.returncode:
            reason = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            raise ChildProcessError(f"igraph's Leiden ended with code {child.returncode}. {reason}")
        return np.frombuffer(child.stdout, dtype=np.int64).copy()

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
