"""The colours and labels that exports and plots share."""

import colorsys
import re
from collections.abc import Hashable, Mapping
from typing import Any

from .._support.arguments import is_real

Colour = tuple[int, int, int]

SIGN_COLOURS: dict[int, Colour] = {1: (33, 102, 172), -1: (202, 0, 32), 0: (170, 170, 170)}
PLAIN_NODE: Colour = (90, 90, 90)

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
    (180, 180, 190),
]
_GOLDEN_TURN = 0.381966
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def community_colour(number: int) -> Colour:
    if number < len(_FIRST_COMMUNITIES):
        return _FIRST_COMMUNITIES[number]
    shade = 0.45 + 0.2 * (number % 3), 0.65 + 0.3 * (number % 2)
    r, g, b = (round(255 * c) for c in colorsys.hsv_to_rgb(number * _GOLDEN_TURN % 1, *shade))
    return r, g, b


def hex_colour(colour: Colour) -> str:
    return "#" + bytes(colour).hex()


def node_label(node: Hashable, attributes: Mapping[Any, Any]) -> str:
    """The node's ``label``, or its ``name``, or else the node itself."""
    for key in ("label", "name"):
        value = attributes.get(key)
        if (isinstance(value, str) and value) or is_real(value):
            return printable(str(value))
    return printable(str(node))


def printable(text: str) -> str:
    """Spell out the characters that XML cannot carry, as Python would."""
    return _NOT_IN_XML.sub(lambda match: ascii(match[0])[1:-1], text)
