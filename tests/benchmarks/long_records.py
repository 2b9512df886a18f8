"""Long records: `find_camps`, the whole report, and many tiny parts."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse

import nx_signed_projection as nsp

from ..histories import history
from ..known_groups import votes_and_groups
from ..public_data import court
from ..simulation import nested_camps
from .measure import heading, in_fresh_process, peak_gigabytes, row, timed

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
    return seconds, [len(camps.communities(level)) for level in (1, 2, 3)]


def camps(names=(*CHAMBERS, "groups of six")):
    heading("`find_camps`, warm", "Data", "Seconds", "Groups by level")
    for name in names:
        row(name, *in_fresh_process(time_camps, name))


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
    return seconds, peak_gigabytes()


def report():
    heading("`report` on a long term, warm", "Data", "Seconds", "Peak GB", "Page, MB")
    with tempfile.TemporaryDirectory() as folder:
        name = write_term(Path(folder))
        in_fresh_process(time_report, folder, "table")  # Compiles.
        for form in ("table", "list"):
            figures = in_fresh_process(time_report, folder, form)
            row(f"{name}, as a {form}", *figures, Path(folder, "page.html").stat().st_size / 1e6)
