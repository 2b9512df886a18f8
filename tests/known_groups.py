"""Votes whose nodes have a known group, parsed without the package's readers."""

import functools

import numpy as np
import pandas as pd

import nx_signed_projection as nsp

from .public_data import shared_file

TRIAL = {
    "swiss": (0.39, 0.79, 0.74),
    "sejm": (0.76, 0.85, 0.64),
    "S108": (0.94,),
    "H119": (1.0,),
    "nonvoters": (0.22,),
    "polis-brexit": (0.79,),
    "polis-seattle": (0.51,),
    "michigan": (1.0,),
}
"""The adjusted Rand index that a plain trial of the method reached, level by level."""


def _table(name, **options):
    return pd.read_csv(shared_file(name), low_memory=False, **options)


def _signs(table, positive, negative):
    return table.isin(positive).astype(np.int8) - table.isin(negative).astype(np.int8)


def _voteview(name):
    cast = _table(f"data/{name}_votes.csv").pivot(index="icpsr", columns="rollnumber")["cast_code"]
    parties = _table(f"data/{name}_members.csv", index_col="icpsr").party_code
    return _signs(cast, [1, 2, 3], [4, 5, 6]), parties


def _michigan():
    cast = _table("data/michigan/votes.csv").pivot(index="people_id", columns="roll_call_id")
    people = _table("data/michigan/people.csv", index_col="people_id")
    return _signs(cast["vote_desc"], ["Yea"], ["Nay"]), people.party + people.role


def _sejm():
    cast = _table("data/sejm8.csv", index_col=0).T
    return _signs(cast, ["Za"], ["Przeciw"]), _table("data/sejm8_clubs.csv", index_col=0).club


def _nonvoters():
    table = _table("data/nonvoters.csv")
    return _signs(table.filter(regex="^Q[389]_"), [1, 2], [3, 4]), table.Q30[
        table.Q30.between(1, 3)
    ]


def _wide(name, group, items):
    table = _table(name)
    return _signs(table.filter(regex=items), [1], [-1]), table.get(group, pd.Series())


@functools.cache
def votes_and_groups(name):
    """A matrix of signs, and a Series of groups with gaps. Any other name is a small case."""
    readers = {"michigan": _michigan, "sejm": _sejm, "nonvoters": _nonvoters}
    if name in readers:
        votes, groups = readers[name]()
    elif name in ("S108", "H119"):
        votes, groups = _voteview(name)
    elif name.startswith("polis"):
        file = f"{name}/participants-votes" if name == "polis-taxes" else name
        votes, groups = _wide(f"data/{file}.csv", "group-id", r"^\d+$")
    elif name == "swiss":
        votes, groups = _wide("data/swiss-2017.csv", "group", "^vote")
    else:
        votes, groups = _wide(f"cases/camps/{name}.csv", "party", r"^[vq]\d+$")
    return votes.to_numpy(), groups.reindex(votes.index).reset_index(drop=True)


def index(groups, communities):
    """Adjusted Rand, over every node whose group is known."""
    known = pd.Series(groups).dropna()
    truth = [set(own) for own in known.groupby(known).groups.values()]
    return nsp.compare_partitions(truth, [c & set(known.index) for c in communities]).adjusted_rand


def n_groups(camps, level=1):
    return camps.to_pandas(level).camp.nunique()


def placed_rightly(groups, camps):
    """Each node's confidence, and whether it is in the camp that best matches its group."""
    from scipy.optimize import linear_sum_assignment

    table = camps.to_pandas().assign(truth=groups).dropna(subset="camp")
    overlap = pd.crosstab(table.camp, table.truth)
    found, true = linear_sum_assignment(overlap, maximize=True)
    meant = dict(zip(overlap.index[found], overlap.columns[true], strict=True))
    return pd.DataFrame(
        {"confidence": table.confidence, "right": table.camp.map(meant) == table.truth}
    )
