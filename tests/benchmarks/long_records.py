"""Long records beside the last release: `find_camps`, the whole report, and many tiny parts."""

import json
import statistics
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse

import nx_signed_projection as nsp

from ..histories import history
from ..known_groups import votes_and_groups
from ..public_data import court, shared_file
from ..simulation import nested_camps
from .measure import heading, peak_gigabytes, row, timed
from .release import both_trees, cold_and_warm, measured, python_in

RELEASE = "5fea270"
CHAMBERS = "sejm", "michigan", "court", "300 x 12,000, with turnover", "500 x 10,000"


def chamber(name):
    rng = np.random.default_rng(0)
    if name == CHAMBERS[3]:
        return history(rng, "sides", n_seats=215, n_days=2000).votes
    if name == CHAMBERS[4]:
        return nested_camps(rng.random((500, 10_000)) < 0.9, rng)[0]
    if name == "groups of six":
        return sparse.block_diag([rng.choice([-1, 1], (6, 12)) for _ in range(2000)])
    return court().to_numpy() if name == "court" else votes_and_groups(name)[0]


def time_camps(name):
    votes = sparse.csr_array(chamber(name), dtype=np.int8)
    nsp.find_camps(votes_and_groups("polis-brexit")[0], seed=0)
    seconds, camps = timed(partial(nsp.find_camps, votes, seed=0))
    print(json.dumps([seconds, [len(camps.communities(level)) for level in (1, 2, 3)]]))


def camps(names=(*CHAMBERS, "groups of six")):
    columns = "Release, s", "Groups by level", "Now, s", "Groups by level", "Times as fast"
    heading(f"`find_camps` beside commit {RELEASE}", "Data", *columns)
    ratios = []
    with both_trees(RELEASE) as trees:
        for name in names:
            before, now = (measured(tree, time_camps, name) for tree in trees)
            ratios += [before[0] / now[0]] * (name in CHAMBERS)
            row(name, *before, *now, before[0] / now[0])
    row("Geometric mean of the chambers", *[""] * 4, statistics.geometric_mean(ratios))


def write_term(folder):
    """About 850 members on 18,000 votes, with a row for each member and with one for each vote."""
    truth = history(
        np.random.default_rng(0), "sides", n_seats=700, n_days=300, items_a_day=60, turnover=0.215
    )
    votes = pd.DataFrame(np.array(["no", "", "yes"])[truth.votes + 1]).add_prefix("vote ")
    votes.insert(0, "party", np.array(list("ABCD"))[truth.party])
    votes = votes.add_prefix("Seat ", axis=0).reset_index(names="member")
    votes.to_csv(folder / "table.csv", index=False)
    listed = votes.melt(["member", "party"], var_name="item", value_name="vote")
    listed[listed.vote != ""].to_csv(folder / "list.csv", index=False)
    dates = {"item": votes.columns[2:], "date": np.datetime64("2020-01-01") + truth.days}
    pd.DataFrame(dates).to_csv(folder / "items.csv", index=False)
    return "{:,} x {:,}, {:,} ties".format(*truth.votes.shape, np.count_nonzero(truth.votes))


def time_report(folder, form):
    import contextlib
    import io

    from nx_signed_projection._cli.main import main

    words = ["report", f"{folder}/{form}.csv", "--item-info", f"{folder}/items.csv"]
    with contextlib.redirect_stdout(io.StringIO()):
        seconds, status = timed(partial(main, [*words, "-o", f"{folder}/page.html"]))
    assert status == 0
    print(json.dumps([seconds, peak_gigabytes()]))


def report():
    heading(f"`report` beside commit {RELEASE}", "Data", "Release", "Now")
    with both_trees(RELEASE) as trees, tempfile.TemporaryDirectory() as folder:
        house = [shared_file(f"data/H119_{name}.csv") for name in ("votes", "members", "rollcalls")]
        words = "report", house[0], "--members", house[1], "--item-info", house[2]
        words = *words, "-o", Path(folder, "page.html")
        rounds = [[cold_and_warm(tree, words) for tree in trees] for _ in range(5)]
        runs = np.median(rounds, axis=0)
        row("119th House", *("{:.1f} s cold, {:.1f} s warm".format(*own) for own in runs))
        name = write_term(Path(folder))
        for tree in trees:
            python_in(tree, "-m", nsp.__name__, *words)  # Compiles.
        for form in ("table", "list"):
            runs = [measured(tree, time_report, folder, form) for tree in trees]
            row(f"{name}, as a {form}", *("{:.0f} s, {:.1f} GB".format(*own) for own in runs))
