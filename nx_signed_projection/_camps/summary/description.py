"""The `Description` of a result, whose pieces are worked out when first asked for."""

from collections import Counter
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._biadjacency import Biadjacency
from ..._support.errors import InputError
from ..._support.labels import attribute_text, node_label
from ..._support.party import party_attribute, party_label, party_of_group
from ..._support.text import counted, listed, shortened
from ..._support.times import parse_times
from ..findings import division, items
from ..findings.eras import Tenures, eras
from ..findings.people import PeopleList, people_lists
from ..groups import CAPPED, MOST_PARTS_TOLD, Group, descend, group_words
from ..item_summary import CampVotes, strongest
from ..placement import UNSURE, Placement, place
from ..search import FEWEST_MEMBERS
from ..settings import Settings
from .profiles import Profile, profile_of

MOST_CAMPS_COUNTED = 200
_MOST_CAMPS_TOLD = 24
_SCRAP = 0.05
"""An undivided part is a scrap if it is smaller than this share of the largest."""
_FEWEST_ALIKE = 10


@dataclass(frozen=True, eq=False)
class Description:
    data: Biadjacency
    settings: Settings
    parts: list[Group]
    asked_by: Hashable = None
    names_flags: bool = False
    """Whether advice names the command's flags, or Python's keywords."""
    times: np.ndarray | None = None
    """Of the items, if not their dates."""
    movers: frozenset[int] = frozenset()
    """The rows that are known to have changed sides."""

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
    def values(self) -> list[str]:
        """Of `by`, for each row."""
        records = self.data.nodes.values()
        return ["" if self.by is None else attribute_text(own.get(self.by)) for own in records]

    @cached_property
    def parties(self) -> list[str]:
        """The values as sentences give them."""
        return [party_label(value, self.by) for value in self.values]

    @property
    def has_habits(self) -> bool:
        return self.settings.null == "local"

    @cached_property
    def placement(self) -> Placement:
        return place(self.data.matrix, self.parts, 1)

    @cached_property
    def main_parts(self) -> dict[int, Group]:
        """By their numbers, without the scraps. Those that are divided come first."""
        largest = max((part.rows.size for part in self.parts), default=0)
        least = max(2 * FEWEST_MEMBERS, _SCRAP * largest)
        numbered = sorted(enumerate(self.parts), key=lambda own: not own[1].children)
        large = {number: own for number, own in numbered if own.children or own.rows.size >= least}
        return large or dict(numbered[:1])

    @cached_property
    def divided_parts(self) -> list[Group]:
        return [part for part in self.parts if part.children]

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
        return bool(self.divided_parts)

    @cached_property
    def _parties_of_groups(self) -> dict[Group, str]:
        found = {}
        for part in self.divided_parts:
            everyone = Counter(self.values[row] for row in part.rows.tolist())
            for _, parent in descend([part]):
                for group in parent.children:
                    members = [self.values[row] for row in group.rows.tolist()]
                    party = party_of_group(members, everyone)
                    found[group] = "" if party.isdigit() else party  # A code is no name.
            for _, parent in reversed(list(descend(part.children))):
                found |= {own: "" for own in parent.children if found[own] == found[parent]}
        return found

    def party_of(self, group: Group) -> str:
        """The party that a group nearly is, unless the group around it already is; or ""."""
        return shortened(self._parties_of_groups.get(group, ""), 60)

    def name_of(self, group: Group) -> str:
        """As in a sentence: "camp 0 (Green)", or "faction 1.2"."""
        party = self.party_of(group)
        return f"{group_words(group.name)} ({party})" if party else group_words(group.name)

    def title_of(self, group: Group) -> str:
        name = self.name_of(group)
        return name[0].upper() + name[1:]

    @cached_property
    def tenures(self) -> Tenures | None:
        times = self.times
        if times is None and any("date" in record for record in self.data.item_records or []):
            try:
                times = parse_times(
                    [own.get("date") for own in self.data.item_records or []], "date"
                )
            except InputError:  # Nobody asked for these dates to be read.
                return None
        return None if times is None else Tenures.of(self.data.matrix, times)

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
            return "No camps: nobody voted."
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
        if self.movers and self.is_divided:
            notes.append(
                "Moved over time, and are placed by their votes before and after alike, perhaps "
                f"in a third camp: {nouns.n_nodes(len(self.movers))}."
            )
        if self.scraps and not self._shares_nothing:
            n_nodes = sum(part.rows.size for part in self.scraps)
            notes.append(
                f"Share hardly any {nouns.item} with the rest, so cannot be compared: "
                f"{nouns.n_nodes(n_nodes)}, set apart in "
                f"{counted(len(self.scraps), 'small group')}."
            )
        if n_untied := np.count_nonzero(self.placement.group_of < 0):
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
        return [profile_of(self, camp, siblings.get(camp, [camp])) for camp in shown]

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
