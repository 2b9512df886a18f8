"""The `Description` of a result, whose pieces are worked out when first asked for."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ..._support.errors import InputError
from ..._support.text import counted, listed
from ..._support.times import parse_times
from ..facts import Facts
from ..findings import division, items
from ..findings.eras import Tenures, eras
from ..findings.people import PeopleList, people_lists
from ..groups import CAPPED, MOST_PARTS_TOLD, Group
from ..item_summary import FEWEST_VOTES, CampVotes, strongest
from ..placement import UNSURE
from .profiles import Profile, profile_of

MOST_CAMPS_COUNTED = 200
_MOST_CAMPS_TOLD = 24
_FEWEST_ALIKE = 10


class Description(Facts):
    @cached_property
    def item_times(self) -> np.ndarray | None:
        records = self.data.item_records or []
        if self.times is not None or not any("date" in record for record in records):
            return self.times
        try:
            return parse_times([own.get("date") for own in records], "date")
        except InputError:  # Nobody asked for these dates to be read.
            return None

    @cached_property
    def tenures(self) -> Tenures | None:
        return None if self.item_times is None else Tenures.of(self.data.matrix, self.item_times)

    @cached_property
    def votes(self) -> CampVotes:
        """By camp, as `item_summary` counts them, but for a limit on their number."""
        camps = self.placement.groups[:MOST_CAMPS_COUNTED]
        camps = [camp for camp in camps if camp.rows.size > 1] or camps[:1]
        camp_of = np.full(len(self.data.nodes), -1)
        for number, camp in enumerate(camps):
            camp_of[camp.rows] = number
        return CampVotes(self.data, list(range(len(camps))), camp_of)

    @cached_property
    def headline(self) -> str:
        nouns, n_undivided = self.data.nouns, len(self.main_camps) - len(self.divided_camps)
        if self.is_divided:
            told = self.divided_parts[:MOST_PARTS_TOLD]
            is_faint = all(division.is_faint(self.data.matrix, own) for own in told)
            words = f"{len(self.divided_camps):,} {'faint camps' if is_faint else 'camps'}"
            words += f", of {division.sizes(self.divided_camps, nouns)}"
            if n_undivided:
                words += f", and {counted(n_undivided, 'separate part')} with no division"
            return f"{words}."
        if not self.parts:
            return f"No camps: nobody voted{' often enough' * bool(self.data.matrix.nnz)}."
        if self._shares_nothing:
            return f"No camps: no two {nouns.nodes} voted on the same {nouns.item}."
        verdict = "No division"
        if any(part.outcome == CAPPED for part in self.parts):
            verdict = "Left undivided, as asked"
        if n_undivided > 1:
            return f"{verdict}: one camp in each of {n_undivided:,} separate parts."
        return f"{verdict}: one camp of {nouns.n_nodes(self.main_camps[0].rows.size)}."

    @property
    def _shares_nothing(self) -> bool:
        return len(self.parts) > 1 and self.parts[0].rows.size == 1

    @cached_property
    def findings(self) -> list[str]:
        """How strong the division is, or why there is none."""
        return [] if self._shares_nothing else list(self._findings())

    def _findings(self) -> Iterator[str]:
        parts, nouns = self.main_parts, self.data.nouns
        if len(parts) > 1:
            yield division.on_parts(list(parts.values()), MOST_PARTS_TOLD, nouns)
        for number, part in list(parts.items())[:MOST_PARTS_TOLD]:
            verdict, *cautions = division.on_part(
                self.data.matrix, part, self.settings, nouns, self.names_flags
            )
            if len(parts) > 1:
                names = listed([camp.name for camp in part.children or [part]])
                verdict = (
                    f"Part {number} {'holds camps' if part.children else 'is camp'} {names}. "
                    f"{verdict}"
                )
            yield from (verdict, *cautions)
        if len(self.main_camps) > 1:
            yield from eras(
                sorted(self.main_camps, key=lambda own: int(own.name)), self.tenures, "camp"
            )

    @cached_property
    def notes(self) -> list[str]:
        """Of the nodes whose place is doubtful."""
        notes, nouns, matrix = [], self.data.nouns, self.data.matrix
        if n_unsure := np.count_nonzero(self.placement.confidence < UNSURE):
            notes.append(f"Placed with under {UNSURE:.0%} confidence: {nouns.n_nodes(n_unsure)}.")
        degrees = np.diff(matrix.indptr)
        is_uniform = np.abs(matrix.sum(axis=1, dtype=np.int64)) == degrees
        n_uniform = np.count_nonzero(is_uniform & (degrees >= _FEWEST_ALIKE))
        if n_uniform and self.is_divided and self.has_habits:
            notes.append(
                f"Gave one and the same answer {_FEWEST_ALIKE} times or more and never another, "
                f"which says little of their camp: {nouns.n_nodes(n_uniform)}."
            )
        is_placed = self.placement.group_of >= 0
        n_thin = np.count_nonzero(is_placed & (degrees < FEWEST_VOTES))
        if n_thin and self.is_divided:
            notes.append(
                f"Answered fewer than {FEWEST_VOTES} times, too few to tell their camp whatever "
                f"the confidence: {nouns.n_nodes(n_thin)}."
            )
        if self.straddlers and self.is_divided:
            notes.append(
                "Switched sides, and are placed by their votes before and after alike, perhaps "
                f"in a third camp: {nouns.n_nodes(len(self.straddlers))}."
            )
        if self.scraps and not self._shares_nothing:
            n_nodes = sum(part.rows.size for part in self.scraps)
            notes.append(
                f"Share hardly any {nouns.item} with the rest, so cannot be compared: "
                f"{nouns.n_nodes(n_nodes)}, set apart in "
                f"{counted(len(self.scraps), 'small group')}."
            )
        if n_left_out := np.count_nonzero(~is_placed & (degrees > 0)):
            notes.append(
                f"In no camp, as they answered fewer than {self.settings.min_ties:,} times: "
                f"{nouns.n_nodes(n_left_out)}."
            )
        if n_untied := np.count_nonzero(degrees == 0):
            notes.append(
                f"In no camp, as they never voted for or against: {nouns.n_nodes(n_untied)}."
            )
        return notes

    @property
    def scraps(self) -> list[Group]:
        return [part for number, part in enumerate(self.parts) if number not in self.main_parts]

    @cached_property
    def profiles(self) -> list[Profile]:
        siblings = {camp: part.children for part in self.parts for camp in part.children}
        shown = sorted(self.main_camps[:_MOST_CAMPS_TOLD], key=lambda camp: int(camp.name))
        named = [*self.movers, *(row for _, entries in self.people for row, _ in entries)]
        return [
            profile_of(self, camp, siblings.get(camp, [camp]), named, self.tenures)
            for camp in shown
        ]

    @cached_property
    def agreed(self) -> np.ndarray:
        """For each item, above 0 if it is common ground."""
        return items.common_ground(self)

    @property
    def common_ground(self) -> list[int]:
        return strongest(self.agreed, items.ITEMS_KEPT)

    @property
    def most_contested(self) -> list[int]:
        return items.most_contested(self)

    @property
    def abstaining(self) -> items.Abstaining:
        return items.Abstaining.of(self.data.nouns)

    @cached_property
    def people(self) -> list[PeopleList]:
        return people_lists(self)
