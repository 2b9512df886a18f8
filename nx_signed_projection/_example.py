"""An invented assembly, for the documentation and the ``demo`` command."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import product

import networkx as nx
import numpy as np

from ._support.arguments import Seed, optional_flag, random_generator

__all__ = ["example_assembly"]

_SEATS = {"Left": 25, "Right": 21, "Rural": 14}
_GIVEN_NAMES = "Ada", "Bo", "Cleo", "Dov", "Esme", "Finn", "Gita", "Hugo", "Ines", "Jun", "Kai"
_SURNAME_STARTS = "Amber", "Bramble", "Cinder", "Dapple", "Ember", "Fern", "Gorse", "Hazel"
_SURNAME_ENDS = "whistle", "kettle", "button", "feather", "thimble", "lantern", "pocket", "spoon"

_ACTIONS = "Fund", "Reform", "Expand", "Review", "Protect", "Modernise"
_SUBJECTS = {
    "budget": ("the mint", "the tax office", "the pension fund", "the customs service"),
    "transport": ("the ferries", "the night trains", "the canals", "the cycle paths"),
    "education": ("the libraries", "the nurseries", "the observatory", "the music schools"),
    "farming": ("the orchards", "the dairies", "the seed bank", "the sheep fairs"),
    "culture": ("the kite festival", "the puppet theatre", "the clock museum", "the town bands"),
}
_PLACES = "Northmere", "Southmere", "Eastmere", "Westmere", "Midmere"

_FIRST_SITTING, _N_WEEKS = date(2021, 1, 5), 104
_NEW_COALITION, _SWITCH = date(2022, 1, 4), date(2022, 6, 7)
_COASTAL_SEATS = 4, 13, 27, 40, 47, 56
_ABSENCE, _DISSENT = 0.06, 0.05


def example_assembly(seed: Seed = 0, *, caucus: bool = False) -> nx.Graph:
    """Return the votes of an invented assembly, to try the package on.

    Nothing in it is real. Sixty members of three parties vote on 416 bills, four in each week
    of 2021 and 2022. These patterns are planted:

    - Left (25 seats) and Right (21) oppose each other, except on farming and culture.
    - Rural (14) sides with Left at first, and with Right from 2022-01-04.
    - On farming, Rural opposes both. On culture, all three parties agree.
    - Ada Amberwhistle, elected for Left, votes with Right from 2022-06-07.
    - Members miss 6% of the votes, and go against their party in 5% of the rest.

    Parameters
    ----------
    seed : int, random.Random, numpy.random.Generator, numpy.random.RandomState or None
        Decides the bills and the votes. The members and the planted patterns are always the same.
    caucus : bool
        Also plant an alliance beyond party. Six members, two of each party, have ``coast=True``,
        and on transport follow a line of their own.

    Returns
    -------
    networkx.Graph
        The members are named nodes with ``bipartite=0`` and the ``party`` that they were elected
        for. The bills have ``bipartite=1``, a title as ``text``, a ``topic``, and a ``date`` such
        as ``"2021-01-05"``. An edge's ``sign`` is 1 for a vote in favour and -1 for one against.
        An absent member has no edge.

    Examples
    --------
    >>> import nx_signed_projection as nsp
    >>> G = nsp.example_assembly()
    >>> G.nodes["Ada Amberwhistle"]
    {'bipartite': 0, 'party': 'Left'}
    >>> G.nodes["Bill 001"]["date"]
    '2021-01-05'
    """
    rng = random_generator(seed)
    party_of = _members()
    switcher = next(iter(party_of))
    G = nx.Graph(nouns="member, bill")
    for member, party in party_of.items():
        G.add_node(member, bipartite=0, party=party)

    for number, (day, topic, title) in enumerate(_agenda(rng), start=1):
        bill = f"Bill {number:03}"
        G.add_node(bill, bipartite=1, text=title, topic=topic, date=day.isoformat())
        line_of = _party_lines(topic, day, left=1 if rng.random() < 0.5 else -1)
        for member, party in party_of.items():
            line = line_of["Right" if member == switcher and day >= _SWITCH else party]
            if rng.random() >= _ABSENCE:
                G.add_edge(member, bill, sign=-line if rng.random() < _DISSENT else line)
    if optional_flag("caucus", caucus):
        _plant_caucus(G, [list(party_of)[seat] for seat in _COASTAL_SEATS], rng)
    return G


def _plant_caucus(G: nx.Graph, members: list[str], rng: np.random.Generator) -> None:
    nx.set_node_attributes(G, dict.fromkeys(members, True), "coast")
    for bill in (node for node, topic in G.nodes(data="topic") if topic == "transport"):
        line = 1 if rng.random() < 0.5 else -1
        for member in members:
            if G.has_edge(member, bill):
                G.edges[member, bill]["sign"] = line


def _members() -> dict[str, str]:
    """Each member's name and party."""
    parties = [party for party, seats in _SEATS.items() for _ in range(seats)]
    surnames = [start + end for end, start in product(_SURNAME_ENDS, _SURNAME_STARTS)]
    return {
        f"{_GIVEN_NAMES[seat % len(_GIVEN_NAMES)]} {surnames[seat]}": party
        for seat, party in enumerate(parties)
    }


def _agenda(rng: np.random.Generator) -> Iterator[tuple[date, str, str]]:
    """Each bill's date, topic and title. Every sitting has bills that divide Left and Right."""
    unused_titles = {
        topic: [
            f"{verb} {what} of {place}" for verb, what, place in product(_ACTIONS, own, _PLACES)
        ]
        for topic, own in _SUBJECTS.items()
    }
    for week in range(_N_WEEKS):
        for topic in ("budget", "transport", "education", "culture" if week % 2 else "farming"):
            titles = unused_titles[topic]
            yield (
                _FIRST_SITTING + timedelta(weeks=week),
                topic,
                titles.pop(rng.integers(len(titles))),
            )


def _party_lines(topic: str, day: date, left: int) -> dict[str, int]:
    """How each party tells its members to vote, given how Left does."""
    if topic == "culture":
        return {"Left": left, "Right": left, "Rural": left}
    if topic == "farming":
        return {"Left": left, "Right": left, "Rural": -left}
    return {"Left": left, "Right": -left, "Rural": left if day < _NEW_COALITION else -left}
