"""Links given groups: their level, their power and their speed."""

import itertools
from functools import partial

import numpy as np
from scipy import sparse

import nx_signed_projection as nsp

from ..known_groups import votes_and_groups
from ..simulation import parties, raters
from .measure import heading, in_fresh_process, peak_gigabytes, row, timed, warm_seconds

CHAMBERS = [([5, 4], 1500), ([12, 8, 5, 3, 2, 1], 600), ([20, 18], 1000), ([50, 48, 1], 1000)]


def _name(sizes, m):
    return f"{' + '.join(map(str, sizes))} x {m:,}"


def _stray_row(*names, counts):
    row(*names, len(counts), 100 * np.mean(np.array(counts) > 0), np.mean(counts), max(counts))


def _drawn(model, rng):
    rows = model._kind.sample_rows(model._data.matrix, model._fit, rng)
    drawn = model._data.matrix.copy()
    drawn.data = np.concatenate([signs for _, signs in rows])
    return drawn


def level(n_draws=100):
    columns = "Draws", "With a link, percent", "Links in a draw", "Most"
    heading("Stray links", "Votes", "Parties x items", *columns)
    rng = np.random.default_rng(0)
    for sizes, m in [([2] * 5, 1000), ([3] * 4, 1000), *CHAMBERS, ([250, 190], 400)]:
        B, party, _ = parties(sizes, m, rng, loyalty=0.6)
        model = nsp.fit_null_model(B, given=party)
        draws = (_drawn(model, rng) for _ in range(n_draws))
        counts = [len(nsp.signed_projection_links(own, given=party)) for own in draws]
        _stray_row("the model's own", _name(sizes, m), counts=counts)
    for name, spreads in ("habits", {"habit": 0.7}), ("unequal loyalty", {"loyalty": 0.6}):
        for sizes, m in CHAMBERS:
            draws = (parties(sizes, m, rng, **spreads) for _ in range(n_draws))
            counts = [len(nsp.signed_projection_links(B, given=party)) for B, party, _ in draws]
            _stray_row(name, _name(sizes, m), counts=counts)
    draws = (raters(30, 600, rng) for _ in range(n_draws))
    counts = [len(nsp.signed_projection_links(B, given=[range(30)])) for B in draws]
    _stray_row("unequal skill", _name([30], 600), counts=counts)


def from_camps(n_draws=40):
    columns = "Draws", "With a link, percent", "Links in a draw", "Most"
    heading("Stray links given the camps of the same votes", "Parties x items", *columns)
    rng = np.random.default_rng(0)
    for sizes, m in [([40], 600), *CHAMBERS]:
        counts = []
        for seed in range(n_draws):
            B = parties(sizes, m, rng, habit=0.7)[0]
            camps = nsp.find_camps(B, depth=1, seed=seed)
            counts.append(len(nsp.signed_projection_links(B, given=camps)))
        _stray_row(_name(sizes, m), counts=counts)


def caucus(n_draws=60):
    heading("A planted caucus", "Parties x items", "Members", "Pairs found, percent", "Other links")
    rng = np.random.default_rng(0)
    for sizes, n_members in ([50, 48, 1], 8), ([12, 8, 5, 3, 2, 1], 4):
        n_pairs = n_found = n_links = 0
        for _ in range(n_draws):
            B, party, members = parties(sizes, 1000, rng, loyalty=0.6, caucus=n_members)
            P = nsp.signed_bipartite_projection(B, given=party)
            pairs = list(itertools.combinations(members.tolist(), 2))
            n_found += sum(P.has_edge(*pair) and P.edges[pair]["sign"] > 0 for pair in pairs)
            n_pairs, n_links = n_pairs + len(pairs), n_links + P.number_of_edges()
        row(_name(sizes, 1000), n_members, 100 * n_found / n_pairs, (n_links - n_found) / n_draws)


def _large(is_given):
    B, party, _ = parties([300, 220, 90, 50, 30, 10], 10_000, np.random.default_rng(0), loyalty=0.6)
    B, options = sparse.csr_array(B.astype(np.int8)), {"given": party} if is_given else {}
    nsp.signed_projection_links(B[:9, :50], null="conditional")
    project = partial(nsp.signed_projection_links, B, null="conditional", **options)
    return timed(project)[0], peak_gigabytes()


def speed():
    heading("Given the parties", "Data", "Conditional, s", "Given, s", "Ratio", "Peak GB")
    for name in ("S108", "H119", "swiss", "sejm"):
        B, party = votes_and_groups(name)
        project = partial(nsp.signed_projection_links, B, null="conditional")
        plain, given = warm_seconds(project), warm_seconds(partial(project, given=party))
        row(name, plain, given, given / plain, "")
    (plain, _), (given, peak) = (in_fresh_process(_large, own) for own in (False, True))
    row("700 x 10,000", plain, given, given / plain, peak)
