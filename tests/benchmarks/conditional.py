"""The conditional null: its level on noise, its power, its speed, and the local null's warning."""

from functools import partial

import numpy as np
from scipy import sparse

import nx_signed_projection as nsp

from ..known_groups import votes_and_groups
from ..projection.test_bias import links_and_warnings
from ..public_data import court
from ..simulation import habits_alone
from .measure import heading, in_fresh_process, peak_gigabytes, row, timed, warm_seconds

SCHEMES = "zero-deflated", "zero-inflated"
GRID = [(n, m, None) for n in (3, 5, 9, 15, 30, 60, 100) for m in (50, 500, 5000)]
SPARSE = [(10, 500, (3, 5)), (30, 500, (3, 5)), (30, 5000, (3, 5)), (100, 5000, (3, 5))]


def noise(cases=(*GRID, *SPARSE)):
    columns = "Draws", "Conditional", "Local", "Of those, warned"
    heading("Noise with habits: percent of draws with a link", "Matrix", "Scheme", *columns)
    rng = np.random.default_rng(0)
    for n, m, voters in cases:
        for scheme in SCHEMES:
            n_draws, found = 200 if n * m <= 30_000 else 60, []
            for _ in range(n_draws):
                B = habits_alone(n, m, rng, voters)
                exact = nsp.signed_projection_links(B, scheme=scheme, null="conditional", n_jobs=1)
                local, said = links_and_warnings(B, scheme=scheme, n_jobs=1)
                found.append([len(exact) > 0, len(local) > 0, bool(said)])
            exact, local, warned = (100 * np.mean(found, axis=0)).tolist()
            name = f"{n} x {m:,}" + ", 3 to 5 voters" * bool(voters)
            row(name, scheme, n_draws, exact, local, 100 * warned / local if local else "")


def allies(n_draws=40):
    heading("Two planted allies", "Matrix", "Scheme", "Null", "Found, percent", "Other links")
    ways = {name: {"null": name} for name in ("conditional", "local", "item")}
    ways["local, calibrated"] = {"correction": "fdr_calibrated", "seed": 0}
    for shape in (9, 3000), (30, 3000):
        for scheme in SCHEMES:
            for name, options in list(ways.items())[: 4 if scheme == SCHEMES[0] else 3]:
                rng, found = np.random.default_rng(0), []
                for _ in range(n_draws):
                    B = habits_alone(*shape, rng, shared=1)
                    links = nsp.signed_projection_links(B, scheme=scheme, **options)
                    is_found = bool(((links.v == 1) & (links["sign"] > 0)).any())
                    found.append([100 * is_found, len(links) - is_found])
                row("{} x {:,}".format(*shape), scheme, name, *np.mean(found, axis=0).tolist())


def _large(scheme, null):
    B = sparse.csr_array(habits_alone(200, 20_000, np.random.default_rng(0)).astype(np.int8))
    project = partial(nsp.signed_projection_links, scheme=scheme, null=null)
    project(B[:5, :50])
    return timed(partial(project, B))[0], peak_gigabytes()


def speed():
    columns = "Local, s", "Conditional, s", "Ratio", "Peak GB"
    heading("The conditional null beside the local", "Data", "Scheme", *columns)
    data = {"court": court()} | {name: votes_and_groups(name)[0] for name in ("S108", "H119")}
    for scheme in SCHEMES:
        for name, B in data.items():
            project = partial(nsp.signed_bipartite_projection, B, scheme=scheme)
            try:
                local, exact = (
                    warm_seconds(partial(project, null=n)) for n in ("local", "conditional")
                )
                row(name, scheme, local, exact, exact / local, "")
            except nsp.InputError:
                row(name, scheme, "", "refused", "", "")
        (local, _), (exact, peak) = (
            in_fresh_process(_large, scheme, null) for null in ("local", "conditional")
        )
        row("200 x 20,000", scheme, local, exact, exact / local, peak)
