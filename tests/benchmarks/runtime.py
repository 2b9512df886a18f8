"""Threads, vector instructions, start-up, limits and output."""

import os
import re
import resource
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

import nx_signed_projection as nsp
from nx_signed_projection._biadjacency import to_biadjacency
from nx_signed_projection._nulls import class_likelihood, class_table
from nx_signed_projection._nulls.catalogue import null_named
from nx_signed_projection._significance import all_items, p_values
from nx_signed_projection._significance.job import make_job
from nx_signed_projection._significance.pilot import Plan
from nx_signed_projection._significance.sweep import sweep
from nx_signed_projection._significance.workers import workers

from ..helpers import MODELS
from ..public_data import bipartite, shared_file
from .measure import heading, in_fresh_process, row, timed
from .synthetic import factions, ratings

KERNELS = (all_items.by_class, class_table.fill_probabilities, class_likelihood._covariance_product)


def pair_stage(job, n_jobs):
    with workers(n_jobs) as team:
        return sweep(job, Plan(0.05, 0.05), team, False)


def threads():
    heading("The pair stage", "Data", "Model", "One thread, s", "Two, s", "Ratio")
    sizes = [20_000, 6325, 6325, 2000]
    for size, model in [*zip(sizes, MODELS, strict=True), (0, MODELS[3]), (0, MODELS[1])]:
        name = f"{size:,} nodes" if size else "house"
        G = ratings(size, 10_000, 100 * size) if size else bipartite("house")
        data = to_biadjacency(G, None, "sign")
        null = null_named(*model)
        job = make_job(data.matrix, null.trials(null.fit(data)), p_values.Rule(0, 1))
        # Alternating, so that a drift in the machine's speed hits both alike.
        runs = [[timed(partial(pair_stage, job, n))[0] for n in (1, 2)] for _ in range(5)]
        one, two = np.median(runs, axis=0).tolist()
        row(name, " ".join(model), one, two, one / two)

    heading("Vector instructions", "Kernel", "Vector width in doubles")
    script = "from tests.benchmarks.runtime import vector_widths; vector_widths()"
    with tempfile.TemporaryDirectory() as empty_cache:  # Cached code cannot be inspected.
        subprocess.run([sys.executable, "-c", script], env=_with_cache(empty_cache), check=True)


def vector_widths():
    nsp.pair_tests(ratings(30, 40, 400), scheme="zero-inflated")
    for loop in KERNELS:
        code = "".join(loop.inspect_llvm().values())
        widths = re.findall(r"fmul[a-z ]*<(\d+) x double>", code)
        row(f"`{loop.__name__}`", max(map(int, widths), default=1))


def _with_cache(folder):
    return os.environ | {"NUMBA_CACHE_DIR": folder}


def _process_seconds(script, env=None):
    command = [sys.executable, "-c", script]
    return timed(lambda: subprocess.run(command, env=env, check=True, capture_output=True))[0]


def startup():
    def median(script, env=None):
        return statistics.median(_process_seconds(script, env) for _ in range(5))

    heading("Start-up", "Whole process", "Seconds")
    row("`import networkx`", median("import networkx"))
    row("`import networkx, nx_signed_projection`", median("import networkx, nx_signed_projection"))
    script = "import networkx; from nx_signed_projection import signed_bipartite_projection"
    row("the same, and loading `signed_bipartite_projection`", median(script))
    for scheme in ("zero-deflated", "zero-inflated"):
        script = (
            "import nx_signed_projection as nsp\n"
            f"G = nsp.read_signed_edgelist({str(shared_file('data/senate.txt'))!r})\n"
            f"nsp.signed_bipartite_projection(G, scheme={scheme!r})"
        )
        with tempfile.TemporaryDirectory() as cache:
            row(f"Senate, {scheme} local, first ever", _process_seconds(script, _with_cache(cache)))
            row(f"Senate, {scheme} local, later", median(script, _with_cache(cache)))


def refusal(function, options):
    B = ratings(20_000, 10_000, 2_000_000)
    nsp.pair_tests(B[:30], **options)
    resource.setrlimit(resource.RLIMIT_AS, (4_000_000_000, 4_000_000_000))
    start = time.perf_counter()
    try:
        getattr(nsp, function)(B, **options)
    except nsp.TooLargeError as error:
        return time.perf_counter() - start, str(error)
    return time.perf_counter() - start, "NOT REFUSED"


def seconds_to_stop(function, options, after):
    is_projection = "projection" in function
    G = ratings(20_000, 10_000, 2_000_000) if is_projection else factions(100_000, 1_000_000)[0]
    getattr(nsp, function)(G[:30] if is_projection else factions(50, 200, 2)[0], **options)
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.alarm(after)
    due = time.perf_counter() + after
    try:
        getattr(nsp, function)(G, **options)
    except KeyboardInterrupt:
        return time.perf_counter() - due
    return "finished first"


def limits():
    heading("20,000 x 10,000 under a 4 GB cap", "Call", "Seconds", "Answer")
    dense = {"scheme": "zero-inflated", "null": "global"}
    for function, options in (("signed_bipartite_projection", dense), ("pair_tests", {})):
        label = f"`{function}` {' '.join(options.values())}"
        row(label, *in_fresh_process(refusal, function, options))
    heading("Ctrl-C", "Call", "Sent after, s", "Seconds to stop")
    for function, options, after in (
        ("signed_bipartite_projection", {}, 1),
        ("signed_bipartite_projection", {}, 6),
        ("signed_bipartite_projection", {"scheme": "zero-inflated"}, 15),
        ("frustration_communities", {}, 4),
        ("frustration_communities", {}, 10),
        ("bic_communities", {}, 20),
    ):
        label = f"`{function}` {' '.join(options.values())}"
        row(label, after, in_fresh_process(seconds_to_stop, function, options, after))


def output():
    from matplotlib.figure import Figure

    P = nsp.signed_bipartite_projection(bipartite("filmtrust"), scheme="zero-inflated")
    camps = nsp.frustration_communities(P, method="greedy", seed=0)
    heading(f"Output of {len(P):,} nodes and {P.number_of_edges():,} links", "Call", "Seconds")
    with tempfile.TemporaryDirectory() as folder:

        def picture(draw):
            draw(P, camps, ax=Figure().subplots()).figure.savefig(Path(folder, "out.png"))

        write = partial(nsp.write_gephi, P, Path(folder, "out.gexf"), communities=camps)
        row("`write_gephi`", timed(write)[0])
        for draw in (nsp.draw_adjacency, nsp.draw_network):
            row(f"`{draw.__name__}`, saved", timed(partial(picture, draw))[0])
