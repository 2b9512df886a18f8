"""The items, their tallies and the votes themselves, for the page's script."""

from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse

from .._camps.findings.items import opposes, party_splits
from .._camps.groups import Group, tallies
from .._camps.item_summary import TELLING, mostly_passed
from .._camps.summary.description import Description
from .._support.text import inert
from .._support.times import time_text

_MOST_FACTIONS = 24
_SPLIT = 0.25
_MOST_VOTES = 1_000_000
_DIGITS = np.frombuffer(b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", "S1")


def item_data(about: Description) -> dict[str, Any]:
    data, division = about.data, about.votes.division
    is_passed, splits = mostly_passed(data), party_splits(about)
    with_factions = [camp for camp in about.main_camps if camp.children]
    kinds = {
        "dividing": (division > TELLING) & opposes(about, about.divided_parts),
        "dividing factions": opposes(about, with_factions),
        "splitting a party": splits >= _SPLIT,
        "common ground": about.agreed > 0,
    }
    kinds = {kind: own & ~is_passed for kind, own in kinds.items()}
    kinds[about.abstaining.mostly] = is_passed
    times = about.item_times
    return {
        "labels": [inert(data.item_label(item)) for item in range(len(data.items))],
        "ids": [inert(str(item)) for item in data.items],
        "dates": None if times is None else ["" if np.isnan(t) else time_text(t) for t in times],
        "division": division.round(4).tolist(),
        "splits": splits.round(2).tolist(),
        "kinds": {kind: np.flatnonzero(own).tolist() for kind, own in kinds.items() if own.any()},
        "mostlyPassed": about.abstaining.mostly,
        "groupings": _groupings(about),
        "passes": None if data.item_passes is None else data.item_passes.tolist(),
    }


def _groupings(about: Description) -> dict[str, list[dict[str, Any]]]:
    """For camps, factions and parties, each group's name and its votes for and against."""

    def columns(names: list[str], counts: Any) -> list[dict[str, Any]]:
        return [
            {"name": inert(name), "yes": yes.tolist(), "no": no.tolist()}
            for name, (yes, no) in zip(names, counts, strict=True)
        ]

    def of_groups(groups: list[Group]) -> list[dict[str, Any]]:
        counts = tallies(about.data.matrix, groups).swapaxes(0, 1)
        return columns([group.name for group in groups], counts)

    camps = [about.placement.groups[int(profile.name)] for profile in about.profiles]
    factions = [faction for camp in camps for faction in camp.children or [camp]]
    rest = [camp.rows for camp in about.placement.groups if camp not in camps]
    others = [Group(np.concatenate(rest), name="rest")] if rest else []
    groupings = {"camps": of_groups(camps + others)}
    if len(camps) < len(factions):
        groupings["factions"] = of_groups(factions[:_MOST_FACTIONS])
    if parties := about.party_tallies:
        groupings["parties"] = columns(list(parties), parties.values())
    return groupings


def packed_votes(votes: sparse.csr_array) -> list[str] | None:
    """Each node's votes as text, about a letter for each. None if they are too many for a page.

    A vote is twice the number of items skipped since the last, plus 1 if it is against. It is
    written in base 32, lowest digit first, with 32 added to every digit but the last.
    """
    if votes.nnz > _MOST_VOTES:
        return None
    votes = votes.sorted_indices()
    skipped = np.diff(votes.indices.astype(np.int64), prepend=-1) - 1
    firsts = votes.indptr[:-1][np.diff(votes.indptr) > 0]
    skipped[firsts] = votes.indices[firsts]
    n_digits = (2 * votes.shape[1]).bit_length() // 5 + 1
    rests = (2 * skipped + (votes.data < 0))[:, None] >> 5 * np.arange(n_digits)
    is_written = (rests > 0) | (np.arange(n_digits) == 0)
    text = _DIGITS[(rests % 32 + 32 * (rests >= 32))[is_written]].tobytes().decode()
    stops = np.append(0, np.cumsum(is_written.sum(axis=1)))[votes.indptr].tolist()
    return [text[start:stop] for start, stop in pairwise(stops)]
