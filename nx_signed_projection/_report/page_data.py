"""What the page's script needs, as plain lists. Users' text in them is already inert."""

from collections import Counter
from typing import Any

import numpy as np

from .._camps.groups import deepest_level, descend
from .._camps.item_summary import FEWEST_VOTES
from .._camps.placement import place
from .._camps.summary.description import Description
from .._support.labels import attribute_text, short_names
from .._support.party import party_label
from .._support.text import inert, shortened
from .._support.times import time_text
from .contents import Contents
from .item_data import item_data, packed_votes
from .link_sizes import link_data
from .links import Links
from .positions import Map

_MOST_DISSENTS, _FEWEST_DISSENTS_KEPT = 400_000, 8
_MOST_ATTRIBUTES, _LONGEST_VALUE = 40, 200
_MOST_ATTRIBUTE_CELLS = 600_000
_HIDDEN_ATTRIBUTES = "bipartite", "label", "name"


def page_data(contents: Contents, places: Map, views: dict[str, Links]) -> dict[str, Any]:
    """`views` are the sets of links that the reader can choose between."""
    description, data = contents.description, contents.data
    n_levels, ids = deepest_level(description.parts), list(data.nodes)
    people = [rows for rows in contents.people if len(rows) > 1]
    names = list(description.labels)
    for row in (row for rows in people for row in rows):
        # A reader adds the id to tell two nodes of one name apart.
        names[row] = names[row].removesuffix(f" ({ids[row]})")
    distinct = list(dict.fromkeys(names))
    short_of = dict(zip(distinct, short_names((name, {}) for name in distinct), strict=True))
    short = [short_of[name] for name in names]
    for row in (row for rows in people for row in rows if description.parties[row]):
        short[row] += f" ({shortened(description.parties[row], 12)})"
    return {
        "nouns": data.nouns._asdict() | {"passes": description.abstaining.noun},
        "isSurvey": data.nouns.is_survey,
        "titles": {
            own.name: description.title_of(own)
            for _, own in descend(description.parts)
            if description.party_of(own)
        },
        "ids": [inert(str(node)) for node in ids],
        "names": list(map(inert, names)),
        "shortNames": list(map(inert, short)),
        "party": None if description.party is None else inert(str(description.party)),
        "partyOf": _party_numbers(description),
        "people": people,
        "stints": _stints(contents),
        "straddlers": sorted(description.straddlers),
        "nTies": np.diff(data.matrix.indptr).tolist(),
        "fewestVotes": FEWEST_VOTES,
        "x": _numbers(places.points[:, 0], 4),
        "y": _numbers(places.points[:, 1], 4),
        "frames": places.frames,
        "ticks": places.ticks,
        "levels": [_level(description, level) for level in range(1, n_levels + 1)],
        "attributes": _attributes(description),
        "by": None if description.by is None else inert(str(description.by)),
        "remarks": _remarks(contents),
        "dissents": _dissents(description),
        "items": item_data(description),
        "votes": packed_votes(data.matrix) if views else None,
        "links": {name: link_data(links, data) for name, links in views.items()},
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


def _party_numbers(about: Description) -> list[int]:
    """Each node's place among the parties that have tallies, or -1."""
    place_of = {party: at for at, party in enumerate(about.party_tallies)}
    parties = (attribute_text(own.get(about.party)) for own in about.data.nodes.values())
    return [place_of.get(party_label(party, about.party), -1) for party in parties]


def _stints(contents: Contents) -> dict[int, list[list[Any]]]:
    """For a person with several ids or parties: each row's parties, with their days and votes."""
    about, data, found = contents.description, contents.data, {}
    spells, times = (data.spells or {}).get(about.party, {}), about.item_times
    several = [row for rows in contents.people if len(rows) > 1 for row in rows]
    records = list(data.nodes.items())
    for row in {*several, *map(data.row, spells)}:
        node, record = records[row]
        items = np.flatnonzero(data.dense_row(row))
        usual, by_item = record.get(about.party), spells.get(node, {})
        parties = np.array([attribute_text(by_item.get(data.items[at], usual)) for at in items])
        if times is not None:
            order = np.argsort(times[items], kind="stable")
            items, parties = items[order], parties[order]
        stints = []
        for party in dict.fromkeys(parties.tolist()):
            own = items[parties == party]
            days = [] if times is None else times[own][~np.isnan(times[own])]
            ends = [time_text(days[0]), time_text(days[-1])] if len(days) else []
            stints.append([inert(party_label(party, about.party)), own.size, *ends])
        found[row] = stints
    return found
