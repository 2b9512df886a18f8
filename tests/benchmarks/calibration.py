"""The calibrated correction: its links and time, its sampler's mixing, and its false share."""

import math
from functools import partial
from unittest import mock

import numpy as np

import nx_signed_projection as nsp
from nx_signed_projection._nulls import loops

from ..helpers import CALIBRATED_MODELS, to_matrix
from ..known_groups import votes_and_groups
from ..nulls.test_shufflers import shuffler_of
from ..projection.test_automatic import automatic
from ..public_data import bipartite
from ..simulation import false_share_and_true_links, noise, two_camps
from .measure import heading, row, timed, warm_seconds
from .synthetic import ratings

DATA = "polis-brexit", "polis-seattle", "polis-taxes", "filmtrust", "senate", "house"
calibrated = partial(nsp.signed_projection_links, correction="fdr_calibrated")


def real_data():
    columns = "`fdr_bh`", "Calibrated, seeds 0 to 2", "Samples", "Seconds"
    heading("Calibrated links", "Data", "Model", *columns)
    for name in DATA:
        B = bipartite(name)
        for scheme, null in CALIBRATED_MODELS:
            is_usual = scheme == "zero-deflated" and null != "global"
            if not is_usual and name not in ("polis-brexit", "filmtrust"):
                continue
            model = {"scheme": scheme, "null": null}
            plain = partial(nsp.signed_projection_links, B, **model)
            calibrated(B, **model, n_samples=20, seed=0)
            runs = [timed(partial(calibrated, B, **model, seed=seed)) for seed in range(3)]
            row(
                name,
                f"{scheme} {null}",
                len(plain()),
                " / ".join(f"{len(links):,}" for _, links in runs),
                runs[0][1].graph["n_samples"],
                np.median([seconds for seconds, _ in runs]),
            )


def mixing():
    """A draw that has forgotten its start overlaps it no more than another draw."""
    columns = "Links, mean (sd) of 6 seeds", "With twice the steps", "Memory of the start"
    heading("Mixing of the local null's sampler", "Data", *columns)
    draw = loops.SignLoops.draw
    for name in DATA:
        B, cells = to_matrix(bipartite(name)), []
        for own_draw in (draw, lambda own, start, rng: draw(own, draw(own, start, rng), rng)):
            with mock.patch.object(loops.SignLoops, "draw", own_draw):
                counts = [len(calibrated(B, n_samples=60, seed=seed)) for seed in range(6)]
            cells.append(f"{np.mean(counts):,.1f} ({np.std(counts, ddof=1):.1f})")
        (matrix, shuffler), rng = shuffler_of(B, "zero-deflated", "local"), np.random.default_rng(0)
        distances = []
        for _ in range(40):
            near = far = shuffler.draw(matrix, rng)
            for _ in range(4):
                far = shuffler.draw(far, rng)
            distances.append([(drawn.data != matrix.data).sum() for drawn in (near, far)])
        near, far = np.mean(distances, axis=0)
        row(name, *cells, f"{1 - near / far:.3f}")


def sampler():
    heading("One draw of the local null, on one core", "Data", "Ties", "ms", "ns a tie")
    matrices = {name: votes_and_groups(name)[0] for name in ("polis-brexit", "nonvoters", "H119")}
    matrices |= {f"{n:,} x 10,000": ratings(n, 10_000, 100 * n) for n in (5000, 50_000)}
    for name, B in matrices.items():
        matrix, shuffler = shuffler_of(B, "zero-deflated", "local")
        seconds = warm_seconds(partial(shuffler.draw, matrix, np.random.default_rng(0)), 9)
        row(name, matrix.nnz, 1e3 * seconds, 1e9 * seconds / matrix.nnz)


def simulated(make_votes, n_draws, rng, **model):
    """The false share, its standard error, and the true links: plain, then calibrated."""
    results = []
    for _ in range(n_draws):
        measure = partial(false_share_and_true_links, *make_votes(), n_jobs=1, **model)
        results.append([measure(), measure(correction="fdr_calibrated", n_samples=40, seed=rng)])
    means, errors = np.mean(results, axis=0), np.std(results, axis=0) / math.sqrt(n_draws)
    return [f"{m[0]:.3f} ({e[0]:.3f}), {m[1]:,.1f}" for m, e in zip(means, errors, strict=True)]


def false_shares():
    columns = "Share in camps", "Draws", "`fdr_bh`", "Calibrated"
    heading("False share (standard error), true links", "Ties", "Model", *columns)
    rng = np.random.default_rng(0)
    for name in DATA[:2]:
        ties = to_matrix(bipartite(name))
        for null in ("local", "item"):
            for share, n_draws in (0, 500), (0.15, 400), (0.3, 300), (0.7, 60):
                votes = partial(two_camps, ties, share, rng, habits=null == "local")
                cells = simulated(votes, n_draws, rng, null=null)
                row(name, f"zero-deflated {null}", share, n_draws, *cells)
    ties = to_matrix(bipartite(DATA[0]))
    for scheme, null in CALIBRATED_MODELS:
        if scheme == "zero-inflated" or null == "global":

            def votes(scheme=scheme, null=null):
                return noise(ties, scheme, null, rng), np.zeros(len(ties))

            cells = simulated(votes, 500, rng, scheme=scheme, null=null)
            row(DATA[0], f"{scheme} {null}", "noise", 500, *cells)


def automatic_choice(n_draws=500):
    """Choosing the correction by the data could find links in noise more often than either."""
    heading(
        "Noise with any link", "Matrix", "Draws", "`fdr_bh`", "Calibrated", "Chosen by the data"
    )
    rng = np.random.default_rng(0)
    for shape in (3, 200), (6, 60), (12, 8), (40, 80):
        found = []
        for _ in range(n_draws):
            B, level = noise(np.ones(shape), "zero-deflated", "local", rng), {"n_samples": 40}
            level["seed"] = int(rng.integers(2**31))
            plain = nsp.signed_projection_links(B, n_jobs=1)
            results = plain, calibrated(B, **level, n_jobs=1), automatic(B, **level)
            found.append([len(links) > 0 for links in results])
        row("{} x {}".format(*shape), n_draws, *(f"{own:.3f}" for own in np.mean(found, axis=0)))


def speed():
    heading("A whole calibrated call, median of three seeds", "Data", "Samples", "Seconds", "Links")
    project = partial(nsp.signed_projection_links, correction="fdr_calibrated")
    for name in "H119", "sejm", "nonvoters", "polis-taxes":
        B = votes_and_groups(name)[0]
        project(B[:60], n_samples=20, seed=0)
        seconds, links = zip(
            *(timed(partial(project, B, seed=own)) for own in range(3)), strict=True
        )
        counts = " / ".join(f"{len(own):,}" for own in links)
        row(name, links[0].graph["n_samples"], float(np.median(seconds)), counts)
