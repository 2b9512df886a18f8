"""What the page's script needs, as plain lists. Users' text in them is already inert."""

from collections import Counter
from typing import Any

import numpy as np

from .._camps.groups import Group, deepest_level, descend, tallies
from .._camps.item_summary import TELLING, mostly_passed
from .._camps.placement import place
from .._camps.summary.description import Description
from .._support.labels import attribute_text
from .._support.text import inert
from .contents import Contents
from .links import Links
from .positions import positions

_MOST_DISSENTS, _FEWEST_DISSENTS_KEPT = 400_000, 8
_MOST_ATTRIBUTES, _LONGEST_VALUE = 40, 200
_MOST_ATTRIBUTE_CELLS = 600_000
_THE_REST = "rest"
"""Stands for the camps that have no column of their own."""
_HIDDEN_ATTRIBUTES = "bipartite", "label", "name"


def page_data(contents: Contents, links: Links | str) -> dict[str, Any]:
    description, data = contents.description, contents.data
    points, frames = positions(data.matrix, description.main_parts)
    n_levels = deepest_level(description.parts)
    return {
        "nouns": data.nouns._asdict() | {"passes": description.abstaining.noun},
        "titles": {
            own.name: description.title_of(own)
            for _, own in descend(description.parts)
            if description.party_of(own)
        },
        "ids": [inert(str(node)) for node in data.nodes],
        "names": list(map(inert, description.labels)),
        "nTies": np.diff(data.matrix.indptr).tolist(),
        "x": _numbers(points[:, 0], 4),
        "y": _numbers(points[:, 1], 4),
        "frames": frames,
        "levels": [_level(description, level) for level in range(1, n_levels + 1)],
        "attributes": _attributes(description),
        "by": None if description.by is None else inert(str(description.by)),
        "remarks": _remarks(contents),
        "dissents": _dissents(description),
        "items": _items(description),
        "links": _links(links, len(data.nodes)) if isinstance(links, Links) else None,
    }


def _numbers(values: np.ndarray, digits: int) -> list[float | None]:
    """JSON has no NaN and no infinity."""
    return np.where(np.isfinite(values), values.round(digits), np.array(None)).tolist()


def _level(description: Description, level: int) -> dict[str, Any]:
    placement = place(description.data.matrix, description.parts, level)
    return {
        "names": [group.name for group in placement.groups],
        "group": placement.group_of.tolist(),
        "confidence": _numbers(placement.confidence, 4),
        "runnerUp": placement.runner_up.tolist(),
    }


def _attributes(description: Description) -> list[dict[str, Any]]:
    """Each with its values, the commonest first, and each node's place among them or -1."""
    records = list(description.data.nodes.values())
    names = dict.fromkeys(n for record in records for n in record if n not in _HIDDEN_ATTRIBUTES)
    if description.by is not None:
        names = {description.by: None} | names
    n_kept = min(_MOST_ATTRIBUTES, _MOST_ATTRIBUTE_CELLS // len(records) + 1)
    attributes = []
    for name in list(names)[:n_kept]:
        texts = [inert(attribute_text(record.get(name))[:_LONGEST_VALUE]) for record in records]
        values = [value for value, _ in Counter(filter(None, texts)).most_common()]
        place_of = {value: at for at, value in enumerate(values)}
        codes = [place_of.get(text, -1) for text in texts]
        attributes.append({"name": inert(str(name)), "values": values, "codes": codes})
    return attributes


def _remarks(contents: Contents) -> dict[int, list[str]]:
    remarks = {
        row: [inert(f"{what[0].upper()}{what[1:]}.") for what in moves]
        for row, moves in contents.moves_by_row.items()
    }
    for title, entries in contents.description.people:
        remarks |= {row: [inert(f"{title}: {remark}.")] for row, remark in entries}
    return remarks


def _dissents(description: Description) -> dict[str, Any]:
    """Each node's votes against most others of its camp, first those that fewest joined.

    An item is counted from 1, and carries the sign of the node's vote.
    """
    matrix, n_nodes = description.data.matrix, len(description.data.nodes)
    lists, counts = [np.zeros(0, dtype=np.int64)] * n_nodes, [0] * n_nodes
    for camp in description.placement.groups:
        if camp.rows.size == 1:
            continue
        votes = matrix[camp.rows]
        margins, n_votes = np.bincount(votes.indices, votes.data), np.bincount(votes.indices)
        for row, start, stop in zip(camp.rows, votes.indptr, votes.indptr[1:], strict=False):
            signs, own = votes.data[start:stop], votes.indices[start:stop]
            support = (signs * margins[own] - 1) / n_votes[own]
            against = np.flatnonzero(support < 0)
            against = against[np.argsort(support[against], kind="stable")]
            lists[row], counts[row] = (
                (own[against].astype(np.int64) + 1) * signs[against],
                against.size,
            )
    n_kept = None
    if sum(counts) > _MOST_DISSENTS:
        n_kept = max(_MOST_DISSENTS // n_nodes, _FEWEST_DISSENTS_KEPT)
    return {"counts": counts, "items": [own[:n_kept].tolist() for own in lists]}


def _items(description: Description) -> dict[str, Any]:
    data, votes = description.data, description.votes
    division, is_passed = votes.division, mostly_passed(data)
    camps = [profile.name for profile in description.profiles]
    groups = [description.placement.groups[int(name)] for name in camps]
    if len(camps) < len(description.placement.groups):
        is_rest = ~np.isin(description.placement.group_of, list(map(int, camps)))
        camps, groups = [*camps, _THE_REST], [*groups, Group(np.flatnonzero(is_rest))]
    counts = tallies(data.matrix, groups)
    kinds = np.select(
        [is_passed, division > TELLING, description.agreed > 0],
        [description.abstaining.mostly, "dividing", "common ground"],
        "",
    )
    return {
        "labels": [inert(data.item_label(item)) for item in range(len(data.items))],
        "ids": [inert(str(item)) for item in data.items],
        "division": _numbers(division, 4),
        "kinds": kinds.tolist(),
        "mostlyPassed": description.abstaining.mostly,
        "camps": camps,
        "positive": counts[0].tolist(),
        "negative": counts[1].tolist(),
        "passes": None if data.item_passes is None else data.item_passes.tolist(),
    }


def _links(links: Links, n_nodes: int) -> dict[str, Any]:
    found = {}
    for name, sign in (("allies", 1), ("foes", -1)):
        kept = links.strongest(sign, n_nodes)
        found[name] = {
            "counts": links.degrees(sign, n_nodes).tolist(),
            "nodes": [partners.tolist() for partners, _ in kept],
            "log10P": [_numbers(log10_p, 4) for _, log10_p in kept],
        }
    return found
