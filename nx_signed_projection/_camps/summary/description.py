"""The `Description` of a result, whose pieces are worked out when first asked for."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..._biadjacency import Biadjacency
from ..._support.headings import names_parties
from ..._support.labels import attribute_text, node_label
from ..._support.party import party_attribute
from ..._support.text import counted, listed
from ..findings import division
from ..groups import CAPPED, Group
from ..item_summary import FEWEST_VOTES, TELLING, CampVotes, mostly_passed, strongest
from ..placement import UNSURE, Placement, place
from ..search import FEWEST_MEMBERS
from ..settings import Settings
from . import rolls
from .profiles import ITEMS_KEPT, Profile, profile_of
from .standing import Standing, standing_of

MOST_PARTS_TOLD, MOST_CAMPS_COUNTED = 6, 200
_MOST_CAMPS_TOLD = 24
_SCRAP = 0.05
"""An undivided part is a scrap if it is smaller than this share of the largest."""


class Roll(NamedTuple):
    title: str
    entries: list[tuple[int, str]]
    """Rows, each with a remark."""


@dataclass(frozen=True, eq=False)
class Description:
    data: Biadjacency
    settings: Settings
    parts: list[Group]
    asked_by: Hashable = None
    names_flags: bool = False
    """Whether advice names the command's flags, or Python's keywords."""

    @cached_property
    def by(self) -> Hashable:
        """The attribute that the make-up counts, or None."""
        if self.asked_by is not None:
            return self.asked_by
        return party_attribute(list(self.data.nodes.values()))

    @cached_property
    def labels(self) -> list[str]:
        return [node_label(*record) for record in self.data.nodes.items()]

    @cached_property
    def _values(self) -> list[str]:
        records = self.data.nodes.values()
        return ["" if self.by is None else attribute_text(own.get(self.by)) for own in records]

    @cached_property
    def parties(self) -> list[str]:
        """Each node's value of `by`. A bare number would be taken for a camp's or a count."""
        return [f"{self.by} {value}" if value.isdigit() else value for value in self._values]

    @cached_property
    def placement(self) -> Placement:
        return place(self.data.matrix, self.parts, 1)

    @cached_property
    def standing(self) -> Standing:
        has_habits = self.settings.null == "local"
        return standing_of(self.data.matrix, self.parts, self.placement, has_habits)

    @cached_property
    def main_parts(self) -> dict[int, Group]:
        """By their numbers, without the scraps. Those that are divided come first."""
        largest = max((part.rows.size for part in self.parts), default=0)
        least = max(2 * FEWEST_MEMBERS, _SCRAP * largest)
        numbered = sorted(enumerate(self.parts), key=lambda own: not own[1].children)
        large = {number: own for number, own in numbered if own.children or own.rows.size >= least}
        return large or dict(numbered[:1])

    @cached_property
    def main_camps(self) -> list[Group]:
        return [camp for part in self.main_parts.values() for camp in part.children or [part]]

    @cached_property
    def divided_camps(self) -> list[Group]:
        """Those that a division made, the largest first."""
        camps = (camp for part in self.parts for camp in part.children)
        return sorted(camps, key=lambda camp: int(camp.name))

    @property
    def is_divided(self) -> bool:
        return bool(self.divided_camps)

    @cached_property
    def grades(self) -> dict[Group, str]:
        return {
            part: division.grade(self.data.matrix, part) for part in self.parts if part.children
        }

    @cached_property
    def votes(self) -> CampVotes:
        """By camp, as `item_summary` counts them, but for a limit on their number."""
        camps = self.placement.groups[:MOST_CAMPS_COUNTED]
        camps = [camp for camp in camps if camp.rows.size > 1] or camps[:1]
        camp_of = np.full(len(self.data.nodes), -1)
        for number, camp in enumerate(camps):
            camp_of[camp.rows] = number
        return CampVotes(self.data, list(range(len(camps))), camp_of)

    @property
    def headline(self) -> str:
        n_undivided = len(self.main_camps) - len(self.divided_camps)
        if self.is_divided:
            kind = "faint camps" if set(self.grades.values()) == {division.FAINT} else "camps"
            rest = f", and {counted(n_undivided, 'separate part')} with no division"
            sizes = division.sizes(self.divided_camps, self.data.nouns)
            return f"{len(self.divided_camps):,} {kind}, of {sizes}{rest if n_undivided else ''}."
        if not self.parts:
            return "No camps: no node has a tie."
        if self._shares_nothing:
            return "No camps: no two nodes share an item."
        verdict = "No division"
        if any(part.outcome == CAPPED for part in self.parts):
            verdict = "Left undivided, as asked"
        if n_undivided > 1:
            return f"{verdict}: one camp in each of {n_undivided:,} separate parts."
        return f"{verdict}: one camp of {counted(self.main_camps[0].rows.size, 'node')}."

    @property
    def _shares_nothing(self) -> bool:
        return len(self.parts) > 1 and self.parts[0].rows.size == 1

    @cached_property
    def findings(self) -> list[str]:
        """How strong the division is, or why there is none."""
        return [] if self._shares_nothing else list(self._findings())

    def _findings(self) -> Iterator[str]:
        parts, matrix = self.main_parts, self.data.matrix
        if len(parts) > 1:
            yield division.on_parts(list(parts.values()), MOST_PARTS_TOLD, self.data.nouns)
        for number, part in list(parts.items())[:MOST_PARTS_TOLD]:
            verdict, *cautions = division.on_part(
                matrix, part, self.settings, self.data.nouns, self.names_flags
            )
            if len(parts) > 1:
                names = listed([camp.name for camp in part.children or [part]])
                holds = "holds camps" if part.children else "is camp"
                verdict = f"Part {number} {holds} {names}. {verdict}"
            yield verdict
            yield from cautions

    @cached_property
    def notes(self) -> list[str]:
        """Of the nodes whose place is doubtful."""
        notes = []
        if n_unsure := np.count_nonzero(self.placement.confidence < UNSURE):
            notes.append(f"Placed with under {UNSURE:.0%} confidence: {counted(n_unsure, 'node')}.")
        n_uniform = np.count_nonzero(self.standing.is_uniform)
        if n_uniform and self.is_divided and self.settings.null == "local":
            notes.append(
                "Gave one answer to every item, which says little of their camp: "
                f"{counted(n_uniform, 'node')}."
            )
        scraps = [part for number, part in enumerate(self.parts) if number not in self.main_parts]
        if scraps and not self._shares_nothing:
            n_nodes = sum(part.rows.size for part in scraps)
            notes.append(
                "Share hardly any item with the rest, so cannot be compared: "
                f"{counted(n_nodes, 'node')}, set apart as {counted(len(scraps), 'more camp')}."
            )
        if n_untied := np.count_nonzero(self.placement.group_of < 0):
            notes.append(f"In no camp, for want of any tie: {counted(n_untied, 'node')}.")
        return notes

    @cached_property
    def profiles(self) -> list[Profile]:
        siblings = {camp: part.children for part in self.parts for camp in part.children}
        shown = sorted(self.main_camps[:_MOST_CAMPS_TOLD], key=lambda camp: int(camp.name))
        values = None if self.by is None else self._values
        matrix = self.data.matrix
        return [
            profile_of(matrix, camp, siblings.get(camp, [camp]), values, self.data.nouns)
            for camp in shown
        ]

    @cached_property
    def agreed(self) -> np.ndarray:
        """Above 0 for common ground: no camp of which several voted is against it, or torn."""
        counts, scores = self.votes.counts, self.votes.common_ground
        is_for = counts[0].sum(axis=0) > counts[1].sum(axis=0)
        n_votes, n_against = counts.sum(axis=0), np.where(is_for, counts[1], counts[0])
        is_torn = (3 * n_against > n_votes) & (n_votes >= FEWEST_VOTES)
        is_opposed = (2 * n_against > n_votes) & (n_votes > 1)
        return np.where((is_torn | is_opposed).any(axis=0) | (scores <= TELLING), 0, scores)

    @property
    def common_ground(self) -> list[int]:
        return strongest(self.agreed, ITEMS_KEPT)

    @property
    def most_contested(self) -> list[int]:
        """What there is to show of the items where no camps divide them."""
        counts = self.votes.counts.sum(axis=1)
        return strongest(counts.min(axis=0) * ~mostly_passed(self.data), ITEMS_KEPT, 0)

    @cached_property
    def rolls(self) -> list[Roll]:
        levels = [self.placement, place(self.data.matrix, self.parts, 2)]
        crossing = f"Vote apart from most of their {self.by}"
        if names_parties(str(self.by)) and self.parties == self._values:
            crossing = f"Sit with one {self.by} and vote with another"
        found = {
            "Between camps": rolls.between(self.standing, self.placement),
            "Unlike their camp": rolls.unlike(self.standing, self.placement),
            crossing: rolls.crossers(list(self.grades), levels, self.parties),
        }
        return [Roll(title, own) for title, entries in found.items() if (own := list(entries))]
