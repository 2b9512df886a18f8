"""What could mislead a reader about a part's camps, or about its having none."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from scipy import sparse

from ..._support.nouns import Nouns
from ..groups import NO_EVIDENCE, NO_GAIN, Group, tallies
from ..search import FOR_CAMPS
from ..settings import Settings
from .agreement import pairs_of_votes

_MOSTLY_HABIT, _HARDLY_HABIT = 0.8, 0.3
_COIN_FLIPS, _SURELY_UNDER, _ORDERLY = 0.55, 0.6, 0.7
"""Agreement within a camp."""


def cautions(
    votes: sparse.csr_array, part: Group, settings: Settings, nouns: Nouns, names_flags: bool
) -> Iterator[str]:
    if part.n_habit_camps:
        spelled = "--null {}" if names_flags else "null='{}'"
        yield _on_other_null(votes, part, settings.null, nouns, spelled)
    if len(part.children) == (settings.max_camps or FOR_CAMPS.most_camps):
        option = "--max-camps" if names_flags else "max_camps"
        yield f"That is as many camps as {option} allows, so further ones can only be factions."
    if part.children:
        yield from _on_coin_flips(votes, part.children, nouns)


def _on_other_null(
    votes: sparse.csr_array, part: Group, null: str, nouns: Nouns, spelled: str
) -> str:
    """For a part that only the item null divides."""
    local, item = spelled.format("local"), spelled.format("item")
    share = _share_of_habit(votes, part.children or part.item_camps)
    if share >= _MOSTLY_HABIT:
        when = (
            f"That is the opinion itself if the {nouns.items} all point one way, as on a survey "
            "scale, or where a majority puts only its own bills to the vote. Otherwise it is a "
            "habit."
        )
        if null == "item":
            return (
                f"The camps differ just in how often they say yes; {local} finds no camps beyond "
                f"that. {when}"
            )
        extent = "also" if part.outcome == NO_GAIN else "just"
        return (
            f"The {nouns.nodes} differ {extent} in how often they say yes. {when} To count it as "
            f"opinion, use {item}, which finds {part.n_habit_camps} camps."
        )
    found = f"With {item} there are {part.n_habit_camps} camps, and with {local} none."
    if share <= _HARDLY_HABIT:
        return (
            f"{found} How often they say yes is not what parts those camps, so {local} seems to "
            "have too little power to see them."
        )
    return f"{found} Only the first counts how often someone says yes as an opinion."


def _share_of_habit(votes: sparse.csr_array, camps: Sequence[Group]) -> float:
    """How much of the camps' differences, beyond chance, one rate of yes for each explains.

    Both are chi-squares. It is NaN for an old pickle, which lacks the item null's camps.
    """
    if not camps:
        return math.nan
    counts = tallies(votes, list(camps))
    counts = counts[..., counts.sum(axis=1).min(axis=0) > 0]
    n_votes = counts.sum(axis=0)
    rates = counts[0].sum(axis=0) / n_votes.sum(axis=0)
    excess, variance = counts[0] - n_votes * rates, n_votes * rates * (1 - rates)
    by_chance = np.count_nonzero(n_votes) - rates.size
    in_all = (excess**2 / np.maximum(variance, 1e-12)).sum() - by_chance
    by_habit = (excess.sum(axis=1) ** 2 / np.maximum(variance.sum(axis=1), 1e-12)).sum()
    return float(by_habit / in_all) if in_all > 0 else math.nan


def _on_coin_flips(votes: sparse.csr_array, camps: list[Group], nouns: Nouns) -> Iterator[str]:
    """Of a camp that has no common view, beside one that has."""
    alike, n_pairs = pairs_of_votes(tallies(votes, camps))
    totals = np.maximum(n_pairs.sum(axis=1), 1)
    shares = alike.sum(axis=1) / totals
    # Pairs on one item are not independent, so the error is taken from item to item.
    errors = np.sqrt(np.square(alike - shares[:, None] * n_pairs).sum(axis=1)) / totals
    errors = np.maximum(errors, 0.5 / np.sqrt(totals))
    if shares.max() <= _ORDERLY:
        return
    for camp, share, error in zip(camps, shares, errors, strict=True):
        if abs(share - 0.5) < _COIN_FLIPS - 0.5 and share + 2 * error < _SURELY_UNDER:
            # Opposed factions also agree half the time, but a test inside the camp finds them.
            guess = " They may answer at random." if camp.outcome == NO_EVIDENCE else ""
            yield (
                f"The {nouns.nodes} of camp {camp.name} agree with each other {share:.0%} of the "
                f"time, about as coin flips do.{guess}"
            )
