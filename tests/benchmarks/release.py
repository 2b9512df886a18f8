"""This tree beside the first release, in alternating fresh processes."""

import hashlib
import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

import nx_signed_projection as nsp

from ..helpers import MODELS
from ..public_data import bipartite
from .measure import heading, peak_gigabytes, row, timed, warm_seconds
from .synthetic import ratings

RELEASE = "197ed27"
ROOT = Path(__file__).parents[2]
FAINT_TASTES = 2
"""They leave a billion tests with a few thousand links."""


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


def measured(folder, case):
    script = f"from tests.benchmarks.release import measure; measure(*{case!r})"
    paths = {"PYTHONPATH": os.pathsep.join([str(folder), str(ROOT)])}
    command = [sys.executable, "-P", "-c", script]
    return json.loads(subprocess.check_output(command, env=os.environ | paths))


def run():
    cases = [(data, *model) for data in ("house", "filmtrust", "2000", "6325") for model in MODELS]
    cases += [(size, *MODELS[1]) for size in ("20000", "50000")]
    columns = "Tests", "Links", "Same", "Release, s", "GB", "Now, s", "GB", "Times as fast"
    heading(f"Beside commit {RELEASE}", "Data or nodes", "Model", *columns)
    with tempfile.TemporaryDirectory() as release:
        archive = subprocess.check_output(["git", "archive", RELEASE, nsp.__name__], cwd=ROOT)
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(release, filter="data")
        for case in cases:
            runs = [[measured(folder, case) for folder in (release, ROOT)]]
            if runs[0][0][0] < 12:
                runs += [[measured(folder, case) for folder in (release, ROOT)] for _ in range(2)]
            before, now = np.median([[own[:2] for own in run] for run in runs], axis=0).tolist()
            is_same = len({tuple(own[2:]) for run in runs for own in run}) == 1
            facts = *runs[0][1][2:4], "yes" if is_same else "NO"
            row(case[0], " ".join(case[1:]), *facts, *before, *now, before[0] / now[0])
