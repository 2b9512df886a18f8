"""`find_changes` on invented histories: what it finds, beside ruptures, and how fast."""

from functools import partial
from itertools import permutations

import numpy as np
import pandas as pd
from scipy import sparse

import nx_signed_projection as nsp

from ..histories import history, score
from ..public_data import shared_file
from .measure import heading, row, timed, warm_seconds

KINDS = "none", "sides", "short", "split", "return", "agenda"


def _draws(kind, n_draws, **options):
    """A third each from three seeds, none of them used while the method was shaped."""
    for number in range(n_draws):
        truth = history(np.random.default_rng([100 + number % 3, number]), kind, **options)
        yield truth, nsp.find_camps(truth.votes, seed=number % 3)


def invented(n_draws=30):
    columns = "Any finding", "Switches dated", "False", "Realignments dated", "Others", "Drifts"
    heading(f"Invented histories, {n_draws} draws each", "History", *columns)
    for kind, options in (*((kind, {}) for kind in KINDS), ("sides", {"unity": 1.5})):
        scores = [
            score(nsp.find_changes(truth.votes, time=truth.days, camps=camps), truth)
            for truth, camps in _draws(kind, n_draws, **options)
        ]
        total, cells = pd.DataFrame(scores).sum().astype(int).to_dict(), []
        for name in ("switches", "realignments"):
            dated = total[f"{name} dated"]
            cells += [f"{dated} of {total[name]}", total[f"{name} found"] - dated]
        row(f"{kind} {options or ''}", total["any"], *cells, total["drifts"])


def _kernel_change_points(truth, penalty):
    import ruptures

    search = ruptures.KernelCPD("rbf", min_size=25).fit(truth.votes.T.astype(float))
    return np.unique(truth.days[search.predict(pen=penalty)[:-1]])


def beside_ruptures(n_draws=12):
    """ruptures gets each of several penalties, so that its best can be read off in hindsight."""
    heading("Realignments dated within five days / other dates", "Method", *KINDS[:4], "Seconds")
    methods = {
        "find_changes, given the camps": None,
        **{f"ruptures, penalty {p}": p for p in (4, 8, 16)},
    }
    draws = {kind: list(_draws(kind, n_draws)) for kind in KINDS[:4]}
    for name, penalty in methods.items():
        cells, seconds = [], []
        for kind in draws:
            n_dated = n_true = n_found = 0
            for truth, camps in draws[kind]:
                if penalty is None:
                    took, changes = timed(
                        partial(nsp.find_changes, truth.votes, time=truth.days, camps=camps)
                    )
                    days = changes.realignments.time.unique()
                else:
                    took, days = timed(partial(_kernel_change_points, truth, penalty))
                n_dated += sum((abs(days - day) <= 5).any() for day in truth.realigned_on)
                n_true, n_found = n_true + len(truth.realigned_on), n_found + len(days)
                seconds.append(took)
            cells.append(f"{n_dated} of {n_true} / {n_found - n_dated}")
        row(name, *cells, float(np.median(seconds)))


def seeds(n_seeds=5):
    heading("Findings that recur within 45 days under another seed", "Data", "Findings", "Percent")
    for name, (G, options) in dated_records().items():
        found = []
        for seed in range(n_seeds):
            changes = nsp.find_changes(G, seed=seed, **options)
            days = [(None, time) for time in changes.realignments.time.unique()]
            found.append(days + list(zip(changes.moves.node, changes.moves.time, strict=True)))
        recurs = [
            any(who == other and abs((time - then).days) <= 45 for other, then in second)
            for first, second in permutations(found, 2)
            for who, time in first
        ]
        row(name, np.mean(list(map(len, found))), 100 * np.mean(recurs) if recurs else "")


def dated_records():
    records = {
        name: (nsp.read_signed_edgelist(shared_file(f"data/{name}.csv.gz")), {})
        for name in ("canada38", "estonia15", "senate1961", "court")
    }
    records["senate1961, by bill"] = records["senate1961"][0], {"subject": "bill"}
    for name in ("S107", "S108", "H119"):
        votes, members, items = (
            shared_file(f"data/{name}_{own}.csv") for own in ("votes", "members", "rollcalls")
        )
        records[name] = nsp.read_voteview(votes, members, item_info=items), {}
    return records


def speed():
    heading("`find_changes`, given the camps", "Nodes x items", "Days", "Seconds", "Ratio")
    base = None
    for n_seats, n_days, items_a_day in (
        (180, 2500, 3),
        (1800, 2500, 3),
        (180, 2500, 30),
        (180, 25_000, 3),
    ):
        truth = history(np.random.default_rng(0), "sides", n_seats, n_days, items_a_day)
        votes = sparse.csr_array(truth.votes)
        camps = nsp.find_camps(votes, depth=1, seed=0)
        seconds = warm_seconds(partial(nsp.find_changes, votes, time=truth.days, camps=camps), 3)
        base = base or seconds
        row("{:,} x {:,}".format(*votes.shape), n_days, seconds, seconds / base)
