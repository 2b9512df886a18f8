"""The colours that exports and plots share."""

import colorsys
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._support.labels import attribute_text, require_attribute

Colour = tuple[int, int, int]

SIGN_COLOURS: dict[int, Colour] = {1: (33, 102, 172), -1: (202, 0, 32), 0: (170, 170, 170)}
SIGN_NAMES = {1: "positive", -1: "negative"}
PLAIN_NODE: Colour = (90, 90, 90)
LEFT_OUT: Colour = (205, 205, 205)
"""For isolated nodes, and those that lack the attribute shown."""

# No red or blue among the first, which would be lost on the links.
_FIRST_COMMUNITIES: list[Colour] = [
    (255, 170, 0),
    (0, 158, 96),
    (140, 70, 190),
    (90, 215, 225),
    (255, 140, 200),
    (130, 85, 40),
    (185, 220, 50),
    (40, 40, 40),
    (250, 235, 150),
    (0, 110, 120),
]
_GOLDEN_TURN = 0.381966


def community_colour(number: int) -> Colour:
    if number < len(_FIRST_COMMUNITIES):
        return _FIRST_COMMUNITIES[number]
    shade = 0.45 + 0.2 * (number % 3), 0.65 + 0.3 * (number % 2)
    r, g, b = (round(255 * c) for c in colorsys.hsv_to_rgb(number * _GOLDEN_TURN % 1, *shade))
    return r, g, b


def hex_colour(colour: Colour) -> str:
    return "#" + bytes(colour).hex()


class Group(NamedTuple):
    name: str
    size: int
    colour: Colour


class Colouring(NamedTuple):
    groups: list[Group]
    group_of: np.ndarray
    """For each node its place in `groups`, or -1 if it is grey."""

    @property
    def colours(self) -> list[Colour]:
        palette = [*(group.colour for group in self.groups), LEFT_OUT]
        return [palette[at] for at in self.group_of.tolist()]

    def after(self, other: "Colouring") -> "Colouring":
        """The same groups, in the colours that follow those of `other`."""
        numbered = enumerate(self.groups, len(other.groups))
        groups = [group._replace(colour=community_colour(at)) for at, group in numbered]
        return self._replace(groups=groups)


def by_community(labels: np.ndarray | None, counts: np.ndarray, word: str) -> Colouring:
    """Colour the nodes for which `counts` holds. A community without any uses no colour up."""
    if labels is None:
        return Colouring([Group("", int(counts.sum()), PLAIN_NODE)], np.where(counts, 0, -1))
    numbers, sizes = np.unique(labels[counts], return_counts=True)
    groups = [
        Group(f"{word} {number}", int(sizes[at]), community_colour(at))
        for at, number in enumerate(numbers)
    ]
    return Colouring(groups, np.where(counts, np.searchsorted(numbers, labels), -1))


def by_attribute(
    records: Sequence[Mapping[Any, Any]], name: Hashable, counts: np.ndarray
) -> Colouring:
    """Colour the nodes for which `counts` holds by an attribute, the commonest value first.

    Neither `counts` nor the order of the nodes changes a value's colour.
    """
    require_attribute(records, name)
    texts = [attribute_text(record.get(name)) for record in records]
    totals = Counter(filter(None, texts))
    place = {text: at for at, text in enumerate(sorted(totals, key=lambda t: (-totals[t], t)))}
    texts = [text if count else "" for text, count in zip(texts, counts, strict=True)]
    sizes = Counter(texts)
    groups = [
        Group(f"{name}: {text}", sizes[text], community_colour(place[text])) for text in place
    ]
    return Colouring(groups, np.array([place.get(text, -1) for text in texts], dtype=np.int64))
