"""`find_camps` beside a latent class model (StepMix) and Polis's PCA with k-means (red-dwarf)."""

import contextlib
import io
import warnings
from functools import partial

import networkx as nx
import numpy as np
import pandas as pd

import nx_signed_projection as nsp

from ..known_groups import TRIAL, index, votes_and_groups
from ..simulation import several_camps
from .find_camps import PLANTED
from .measure import heading, row, timed

_HIDDEN = 0.15
DATA = [name for name in TRIAL if name != "michigan"]
"""The rivals take many minutes on its 3,929 items."""


def ours(B):
    camps = nsp.find_camps(B, seed=0)
    return [camps.communities(level) for level in (1, 2, 3)]


def latent_classes(B):
    """Three starts for each number of classes, up to ten, until BIC rises or the fit fails."""
    from stepmix.stepmix import StepMix

    answers = np.where(B == 0, np.nan, B > 0)[:, B.any(axis=0)]
    options = {"measurement": "binary_nan", "n_init": 3, "random_state": 0, "progress_bar": 0}
    best, least = None, np.inf
    for n_classes in range(1, 11):
        model = StepMix(n_classes, **options).fit(answers)
        bic = model.bic(answers)
        # StepMix divides by zero once a class has no vote on some item.
        if np.isnan(bic) or bic >= least:
            break
        best, least = model, bic
    return [list(nx.utils.groups(dict(enumerate(best.predict(answers)))).values())]


def polis(B):
    """With its threshold of seven votes lowered to one, so that it places everyone."""
    from reddwarf.implementations.polis import run_pipeline

    rows, columns = np.nonzero(B)
    cells = {"participant_id": rows, "statement_id": columns, "vote": B[rows, columns]}
    votes = pd.DataFrame(cells).assign(modified=0).to_dict("records")
    found = run_pipeline(votes=votes, min_user_vote_threshold=1, random_state=0)
    groups = nx.utils.groups(found.participants_df.cluster_id.to_dict()).values()
    return [[*groups, *({node} for node in np.flatnonzero(~B.any(axis=1)))]]


def partitions(B):
    """Ours at three levels and the two rivals', then the three times."""
    with warnings.catch_warnings(), contextlib.redirect_stdout(io.StringIO()):
        warnings.simplefilter("ignore")
        runs = [timed(partial(method, B)) for method in (ours, latent_classes, polis)]
    return [sets for _, levels in runs for sets in levels], [seconds for seconds, _ in runs]


def hidden_loss(shown, hidden, communities):
    """One rule for all: a group's rate on an item, shrunk by one vote toward everyone's."""
    overall = ((shown > 0).sum(axis=0) + 0.5) / ((shown != 0).sum(axis=0) + 1)
    chances = np.empty(shown.shape)
    for rows in map(list, communities):
        chances[rows] = ((shown[rows] > 0).sum(0) + overall) / ((shown[rows] != 0).sum(0) + 1)
    return -np.log(np.where(hidden > 0, chances, 1 - chances)[hidden != 0]).mean()


METHODS = "Level 1", "Level 2", "Level 3", "StepMix", "red-dwarf"


def real_data():
    partitions(votes_and_groups("polis-brexit")[0])
    heading(
        "Adjusted Rand index (groups), and seconds",
        "Data",
        *METHODS,
        "Ours",
        "StepMix",
        "red-dwarf",
    )
    for name in DATA:
        B, groups = votes_and_groups(name)
        found, seconds = partitions(B)
        cells = (f"{index(groups, sets):.2f} ({sum(len(s) > 1 for s in sets)})" for sets in found)
        row(name, *cells, *seconds)


def hidden_votes():
    heading(
        f"Cut in log loss against one camp, with {_HIDDEN:.0%} of the votes hidden",
        "Data",
        *METHODS,
    )
    for name in (*DATA, "polis-taxes"):
        B = votes_and_groups(name)[0]
        hidden = B * (np.random.default_rng(0).random(B.shape) < _HIDDEN)
        loss = partial(hidden_loss, B - hidden, hidden)
        cuts = (1 - loss(sets) / loss([range(len(B))]) for sets in partitions(B - hidden)[0])
        row(name, *(f"{cut:.0%}" for cut in cuts))


def planted(n_draws=10):
    title = f"Mean index (share of {n_draws} draws with too many groups), on Brexit's ties"
    heading(title, "Camps", "Views", "Habits", *METHODS)
    ties = votes_and_groups("polis-brexit")[0]
    ties, rng = ties[ties.any(axis=1)], np.random.default_rng(2029)
    for k, spread, habit in [(1, 0.0, 0.6), (1, 0.0, 1.5), *PLANTED]:
        results = []
        for _ in range(n_draws):
            B, truth = several_camps(ties, k, rng, spread, habit)
            results.append([(index(truth, sets), len(sets) > k) for sets in partitions(B)[0]])
        row(k, spread, habit, *(f"{own:.2f} ({share:.0%})" for own, share in np.mean(results, 0)))
