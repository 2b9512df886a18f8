"""This tree beside the last release, in alternating fresh processes."""

import compileall
import hashlib
import io
import json
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import numpy as np

import nx_signed_projection as nsp

from ..helpers import MODELS, to_matrix
from ..known_groups import votes_and_groups
from ..public_data import bipartite, shared_file
from .measure import heading, peak_gigabytes, row, timed, warm_seconds
from .synthetic import ratings

RELEASE = "94f8ad0"
ROOT = Path(__file__).parents[2]
FAINT_TASTES = 2
"""They leave a billion tests with a few thousand links."""
PLAIN_CASES = (
    *((data, *model) for data in ("house", "filmtrust", "6325") for model in MODELS),
    *(("20000", *MODELS[3]), ("20000", *MODELS[1]), ("50000", *MODELS[1])),
)
CALIBRATED_DATA = "H119", "sejm", "nonvoters", "filmtrust", "polis-taxes"


@contextmanager
def both_trees(commit=RELEASE):
    """The folders of the release's package and of this one."""
    with tempfile.TemporaryDirectory() as release:
        archive = subprocess.check_output(["git", "archive", commit, nsp.__name__], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(release, filter="data")
        for folder in (release, ROOT):
            compileall.compile_dir(Path(folder, nsp.__name__), quiet=1)
        yield release, ROOT


def python_in(tree, *arguments, **environment):
    paths = {"PYTHONPATH": os.pathsep.join([str(tree), str(ROOT)])}
    command = [sys.executable, "-P", *map(str, arguments)]
    return subprocess.check_output(
        command, env=os.environ | paths | environment, stderr=subprocess.PIPE
    )


def measured(tree, function, *arguments):
    script = f"from {function.__module__} import {function.__name__} as run; run(*{arguments!r})"
    return json.loads(python_in(tree, "-c", script))


def measure(data, scheme, null):
    """Print the seconds, the peak memory, the tests, the links, and a digest of them."""
    model = {"scheme": scheme, "null": null}
    if data.isdigit():
        n_nodes = int(data)
        strength = FAINT_TASTES if n_nodes == 50_000 else 5
        B = ratings(n_nodes, 10_000, 100 * n_nodes, strength=strength)
        nsp.signed_projection_links(B[:30], **model)
        seconds, links = timed(partial(nsp.signed_projection_links, B, **model))
    else:
        seconds = warm_seconds(partial(nsp.signed_bipartite_projection, bipartite(data), **model))
        links = nsp.signed_projection_links(bipartite(data), **model)
    peak, ends = peak_gigabytes(), np.concatenate([links.u, links.v, links["sign"]])
    digest = hashlib.sha256(ends.tobytes()).hexdigest()
    print(json.dumps([seconds, peak, links.graph["n_tests"], len(links), digest]))


def run(cases=PLAIN_CASES):
    columns = "Tests", "Links", "Same", "Release, s", "GB", "Now, s", "GB", "Times as fast"
    heading(f"Beside commit {RELEASE}", "Data or nodes", "Model", *columns)
    with both_trees() as trees:
        for case in cases:
            runs = [[measured(tree, measure, *case) for tree in trees]]
            if runs[0][0][0] < 4:
                runs += [[measured(tree, measure, *case) for tree in trees] for _ in range(2)]
            before, now = np.median([[own[:2] for own in run] for run in runs], axis=0).tolist()
            is_same = len({tuple(own[2:]) for run in runs for own in run}) == 1
            facts = *runs[0][1][2:4], "yes" if is_same else "NO"
            row(case[0], " ".join(case[1:]), *facts, *before, *now, before[0] / now[0])


def calibrate(data):
    """Print the seconds, the links and the samples of three seeds."""
    B = to_matrix(bipartite(data)) if data == "filmtrust" else votes_and_groups(data)[0]
    project = partial(nsp.signed_projection_links, correction="fdr_calibrated")
    project(B[:60], n_samples=20, seed=0)
    runs = [timed(partial(project, B, seed=seed)) for seed in range(3)]
    print(json.dumps([[time, len(links), links.graph["n_samples"]] for time, links in runs]))


def calibration(names=CALIBRATED_DATA):
    columns = "Samples", "Release: links", "Now: links", "Release, s", "Now, s", "Times as fast"
    heading(f"Calibration beside commit {RELEASE}, seeds 0 to 2", "Data", *columns)
    ratios = []
    with both_trees() as trees:
        for name in names:
            runs = [measured(tree, calibrate, name) for tree in trees]
            samples = " / ".join({str(own[2]) for run in runs for own in run})
            counts = (" / ".join(f"{own[1]:,}" for own in run) for run in runs)
            before, now = (statistics.median(own[0] for own in run) for run in runs)
            ratios.append(before / now)
            row(name, samples, *counts, before, now, ratios[-1])
    row("Geometric mean", *[""] * 5, statistics.geometric_mean(ratios))


def cold_and_warm(tree, words):
    with tempfile.TemporaryDirectory() as cache:
        call = partial(python_in, tree, "-m", nsp.__name__, *words, NUMBA_CACHE_DIR=cache)
        return timed(call)[0], statistics.median(timed(call)[0] for _ in range(3))


def commands(names=("S108", "polis-brexit")):
    """The release has no ``report``, so that is set beside its ``camps`` with a picture."""
    columns = "Release, cold", "Warm", "Now, cold", "Warm", "Times as fast, cold", "Warm"
    heading(f"Whole commands beside commit {RELEASE}, in seconds", "Data", "Command", *columns)
    inputs = {
        "S108": [
            shared_file("data/S108_votes.csv"),
            "--members",
            shared_file("data/S108_members.csv"),
        ],
        "polis-brexit": [shared_file("data/polis-brexit.csv")],
    }
    with both_trees() as (release, now), tempfile.TemporaryDirectory() as folder:
        graph, page = Path(folder, "out.gexf"), Path(folder, "out.html")
        outputs = {"project": [graph], "camps": [graph, "--plot"], "report": [page]}
        for name in names:
            for command, output in outputs.items():
                words = command, *inputs[name], "-o", *output
                if command != "report":
                    before = cold_and_warm(release, words)
                after = cold_and_warm(now, words)
                row(name, command, *before, *after, before[0] / after[0], before[1] / after[1])
