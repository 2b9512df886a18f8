"""The colours that exports and plots share."""

import colorsys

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


def community_colour(number: int) -> Colour:
    if number < len(_FIRST_COMMUNITIES):
        return _FIRST_COMMUNITIES[number]
    shade = 0.45 + 0.2 * (number % 3), 0.65 + 0.3 * (number % 2)
    r, g, b = (round(255 * c) for c in colorsys.hsv_to_rgb(number * _GOLDEN_TURN % 1, *shade))
    return r, g, b


def hex_colour(colour: Colour) -> str:
    return "#" + bytes(colour).hex()
