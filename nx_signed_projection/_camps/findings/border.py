"""Whether a gap parts neighbouring camps, or they are cuts through a continuum.

Each member of the two camps gets a position on the line from one to the other. A gap is a middle
that is nearly empty. A full middle is not yet a continuum, since chance alone scatters members with
few votes into it. So their positions must also repeat from one half of the items to the other.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse, special
from scipy.sparse.csgraph import minimum_spanning_tree
from scipy.spatial.distance import pdist, squareform

from ..._support.nouns import Nouns
from ..._support.text import listed
from ..groups import Group, tallies
from ..thinning import enough_for_a_search, without_unanimous

_FULL_WEIGHT = 0.2
"""Items on which the camps' rates differ this much all count alike. More weight for those that part
them best would stretch the middle of a continuum until it looked empty."""
_REACH = 1 / 6
"""Members this near a place are counted there. The camps' medians are 1 apart."""
_EMPTY, _FULL = 0.2, 0.5
"""The count in the middle, over that at the thinner camp."""
_MANY_TIES = 500_000
_LEVEL = 0.01
_REPEATS, _REPEATS_Z = 0.3, 2.5
"""The correlation between the halves within camps, and its least number of standard errors."""


class Border(NamedTuple):
    names: tuple[str, str]
    looks_empty: bool
    """As it may by chance, with few members."""
    is_gap: bool
    is_continuum: bool


def borders(votes: sparse.csr_array, camps: list[Group]) -> list[Border]:
    """Between neighbours: the nearest pairs that join all the camps."""
    counts = tallies(votes, camps)
    overall = (counts[0].sum(axis=0) + 0.5) / (counts.sum(axis=(0, 1)) + 1)
    rates = (counts[0] + overall) / (counts.sum(axis=0) + 1)
    # SciPy takes a distance of 0 for no edge.
    tree = minimum_spanning_tree(squareform(1 + pdist(rates)))
    pairs = sorted(sorted(pair) for pair in zip(*tree.nonzero(), strict=True))
    return [_border(votes, camps[one], camps[other]) for one, other in pairs]


def on_borders(found: list[Border], nouns: Nouns) -> str:
    if all(border.is_gap for border in found):
        return f"A gap parts the camps: few {nouns.nodes} stand in the middle."
    blended = [" and ".join(border.names) for border in found if border.is_continuum]
    if len(blended) == len(found):
        return (
            f"The camps are cuts through a continuum: {nouns.nodes} stand all along the way from "
            "one to the next."
        )
    if blended:
        pairs = listed([f"between camps {pair}" for pair in blended])
        return f"There is no gap {pairs}: {nouns.nodes} stand all along the way."
    return "These votes do not settle whether a gap parts the camps, or they shade into each other."


def _border(votes: sparse.csr_array, one: Group, other: Group) -> Border:
    names = one.name, other.name
    side = np.repeat([0, 1], [one.rows.size, other.rows.size])
    both = votes[np.concatenate([one.rows, other.rows])]
    if both.nnz > _MANY_TIES:
        both = enough_for_a_search(without_unanimous(both), np.random.default_rng(0))
    moved, way = _steps(both, side)
    # With under a quarter of the usual evidence, a position is mostly chance.
    is_placed = way.sum(axis=0) > np.median(way.sum(axis=0)) / 4
    moved, way, side = moved[:, is_placed], way[:, is_placed], side[is_placed]
    if np.unique(side).size < 2:
        return Border(names, False, False, False)
    positions = moved.sum(axis=0) / way.sum(axis=0)
    start, end = (np.median(positions[side == own]) for own in (0, 1))
    if end <= start:
        return Border(names, False, False, False)

    def n_near(place: float) -> int:
        return int(np.count_nonzero(np.abs((positions - start) / (end - start) - place) <= _REACH))

    def n_around(median: float) -> int:
        """The median of a camp with two factions may itself lie in a gap."""
        return max(n_near(median + shift) for shift in (-_REACH, 0, _REACH))

    n_middle, n_camp = n_near(0.5), min(n_around(0), n_around(1))
    looks_empty = n_middle <= _EMPTY * n_camp
    # With no dip, each of these members is at least as likely to be in the middle.
    is_gap = looks_empty and special.bdtr(n_middle, n_middle + n_camp, 0.5) <= _LEVEL
    is_full = (
        special.bdtrc(n_middle - 1, n_middle + n_camp, _EMPTY / (1 + _EMPTY)) <= _LEVEL
        and min(n_near(0.25), n_middle, n_near(0.75)) >= _FULL * n_camp
    )
    habits = (both.sum(axis=1) / np.maximum(np.diff(both.indptr), 1))[is_placed]
    is_continuum = is_full and _positions_repeat(moved, way, side, habits)
    return Border(names, looks_empty, bool(is_gap), bool(is_continuum))


def _steps(votes: sparse.csr_array, side: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """How far each row's votes go from camp 0 toward camp 1, and how far camp 1's would go.

    Both are halves of the items x rows. A row's own votes are left out of its camp's rates.
    """
    counts = tallies(votes, [Group(np.flatnonzero(side == own)) for own in (0, 1)])
    totals = counts.sum(axis=1)
    rows = np.repeat(np.arange(side.size), np.diff(votes.indptr))
    is_contested = (totals.min(axis=0) > 0)[votes.indices]
    rows, items, is_yes = (own[is_contested] for own in (rows, votes.indices, votes.data > 0))

    is_own = side[rows] == np.arange(2)[:, None]
    n_yes, n_votes = counts[0][:, items] - is_own * is_yes, counts.sum(axis=0)[:, items] - is_own
    overall = (n_yes.sum(axis=0) + 0.5) / (n_votes.sum(axis=0) + 1)
    first, second = (n_yes + overall) / (n_votes + 1)
    weights = np.clip(second - first, -_FULL_WEIGHT, _FULL_WEIGHT)

    half_of_item = np.cumsum(totals.min(axis=0) > 0) % 2
    cells = half_of_item[items] * side.size + rows
    moved, way = (
        np.bincount(cells, weights * (to - first), 2 * side.size).reshape(2, -1)
        for to in (is_yes, second)
    )
    return moved, way


def _positions_repeat(
    moved: np.ndarray, way: np.ndarray, side: np.ndarray, habits: np.ndarray
) -> bool:
    """Whether those who lean toward the other camp on half the items do so on the rest too.

    What their rates of yes explain is taken out first, since a strong habit also repeats.
    """
    leans = np.empty_like(moved)
    for own in (side == 0, side == 1):
        for half in (0, 1):
            terms = way[half, own, None] * np.vander(habits[own], 3)
            fit = np.linalg.lstsq(terms, moved[half, own], rcond=None)[0]
            leans[half, own] = moved[half, own] - terms @ fit
    products = leans[0] * leans[1]
    most = np.sqrt(np.square(leans).sum(axis=1).prod())
    error = np.sqrt(np.square(products).sum())
    return bool(products.sum() > max(_REPEATS * most, _REPEATS_Z * error))
