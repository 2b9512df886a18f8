"""The colours that exports and plots share."""

import colorsys
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._camps.groups import group_words
from .._support.errors import InputError, import_extra, type_name, warn
from .._support.labels import attribute_text, require_attribute
from .._support.text import listed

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
    number: int | None
    """Of its usual colour, which a camp's factions share. None is plain grey."""
    keys: tuple[str, ...] = ()
    """What a palette may call it, the most specific first."""
    tint: float = 0
    """How far its camp's colour is mixed with white, or below 0 with black."""

    def colour(self, palette: Mapping[str, Colour]) -> Colour:
        usual = PLAIN_NODE if self.number is None else community_colour(self.number)
        key = next((key for key in self.keys if key in palette), "")
        tint = 0 if key and key == self.keys[0] else self.tint
        colour = np.array(palette[key] if key else usual)
        r, g, b = np.rint(colour + abs(tint) * (255 * (tint > 0) - colour)).astype(int).tolist()
        return r, g, b


class Colouring(NamedTuple):
    groups: list[Group]
    group_of: np.ndarray
    """For each node its place in `groups`, or -1 if it is grey."""
    palette: Mapping[str, Colour] = {}

    @property
    def colours(self) -> list[Colour]:
        colours = [*(group.colour(self.palette) for group in self.groups), LEFT_OUT]
        return [colours[at] for at in self.group_of.tolist()]

    def after(self, other: "Colouring") -> "Colouring":
        """The same groups, in the colours that follow those of `other`."""
        n_used = len({group.number for group in other.groups})
        groups = [own._replace(number=n_used + (own.number or 0)) for own in self.groups]
        return self._replace(groups=groups)


class Partition(NamedTuple):
    """Communities as a caller gave them. Of a `Camps`, they are its factions."""

    sets: Any
    groups: list[Group] | None = None

    @classmethod
    def of(cls, communities: Any) -> "Partition":
        if not hasattr(communities, "_description"):
            return cls(communities)
        about, groups = communities._description(), []
        for camp in about.placement.groups:
            tints = np.linspace(-0.3, 0.55, len(camp.children)).tolist() or [0]
            for own, tint in zip(camp.children or [camp], tints, strict=True):
                keys = own.name, about.party_of(own), camp.name, about.party_of(camp)
                party = about.party_of(own) or about.party_of(camp)
                name = f"{group_words(own.name)} ({party})" if party else group_words(own.name)
                groups.append(Group(name, 0, int(camp.name), keys, tint))
        return cls(communities.communities(2), groups)


def checked_palette(palette: Any) -> dict[str, Colour]:
    """By the text of its keys, so that the community 0 and the camp "0" are the same."""
    if palette is None:
        return {}
    if not isinstance(palette, Mapping):
        raise InputError(
            "palette must be a dictionary from group to colour, such as {'Green': 'seagreen'}, "
            f"not {type_name(palette)}."
        )
    colors, found = import_extra("matplotlib.colors", "plot", "Drawing"), {}
    for group, colour in palette.items():
        if not colors.is_color_like(colour):
            raise InputError(f"palette gives {group!r} the colour {colour!r}, which is none.")
        r, g, b = (round(255 * part) for part in colors.to_rgb(colour))
        found[attribute_text(group)] = r, g, b
    return {key: colour for key, colour in found.items() if key}


def with_palette(colourings: list[Colouring], palette: Any) -> list[Colouring]:
    colours = checked_palette(palette)
    keys = [key for own in colourings for group in own.groups for key in group.keys if key]
    if colours and colours.keys().isdisjoint(keys):
        known = listed([repr(key) for key in dict.fromkeys(keys)]) or "none"
        warn(f"palette names no group of the picture, which are: {known}. See color_by=.")
    return [own._replace(palette=colours) for own in colourings]


def by_community(
    labels: np.ndarray | None, counts: np.ndarray, word: str, named: list[Group] | None = None
) -> Colouring:
    """Colour the nodes for which `counts` holds. A community without any uses no colour up."""
    if labels is None:
        return Colouring([Group("", int(counts.sum()), None)], np.where(counts, 0, -1))
    counts = counts if named is None else counts & (labels < len(named))
    numbers, sizes = np.unique(labels[counts], return_counts=True)
    groups = [
        named[number] if named else Group(f"{word} {number}", 0, at, (str(number),))
        for at, number in enumerate(numbers)
    ]
    groups = [group._replace(size=int(n)) for group, n in zip(groups, sizes, strict=True)]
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
    groups = [Group(f"{name}: {text}", sizes[text], place[text], (text,)) for text in place]
    return Colouring(groups, np.array([place.get(text, -1) for text in texts], dtype=np.int64))
