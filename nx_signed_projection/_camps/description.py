"""What there is to say of the camps. The text and the page both show this."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._biadjacency import Biadjacency
from .._support.labels import attribute_text, node_label
from .._support.party import party_attribute
from .._support.text import counted
from . import verdicts
from .groups import Group, tallies
from .item_summary import FEWEST_VOTES, TELLING, CampVotes, gap, mostly_passed, strongest
from .placement import Placement, place
from .search import FEWEST_MEMBERS
from .settings import Settings
from .standing import Standing, standing_of

UNSURE = 0.8
"""A confidence below this is worth a word."""
_MOST_CAMPS, _MOST_PARTS, _ITEMS_KEPT, _MEMBERS_KEPT = 24, 6, 5, 5
_OPPOSED_KEPT = 3
_WORTH_TELLING = 0.35
"""Of the widest gap between a group and its siblings."""
_HOME_SHARE, _FEWEST_IN_PARTY = 0.7, 3


def _title(name: str) -> str:
    return f"Faction {name}" if "." in name else f"Camp {name}"


class Contrast(NamedTuple):
    item: int
    own: tuple[int, int]
    """The votes for and against."""
    others: tuple[int, int]


class Profile(NamedTuple):
    """A camp or a faction, set against its siblings."""

    name: str
    size: int
    make_up: list[tuple[str, int]]
    clearest: list[int]
    """The members that show its views most."""
    others: str
    """What to call its siblings."""
    favours: list[Contrast]
    opposes: list[Contrast]
    on_factions: str
    factions: list["Profile"]

    @property
    def title(self) -> str:
        return _title(self.name)


class Roll(NamedTuple):
    """Nodes worth naming, the most telling first, each with a remark."""

    title: str
    entries: list[tuple[int, str]]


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
    def parties(self) -> list[str]:
        records = self.data.nodes.values()
        return ["" if self.by is None else attribute_text(own.get(self.by)) for own in records]

    def party_name(self, party: str) -> str:
        """A bare number would be taken for a camp's or a count."""
        return f"{self.by} {party}" if party.isdigit() else party

    @cached_property
    def placement(self) -> Placement:
        return place(self.data.matrix, self.parts, 1)

    @cached_property
    def standing(self) -> Standing:
        has_habits = self.settings.null == "local"
        return standing_of(self.data.matrix, self.parts, self.placement, has_habits)

    @cached_property
    def main_parts(self) -> list[Group]:
        """Without the scraps that are too small to divide."""
        large = [part for part in self.parts if part.rows.size >= 2 * FEWEST_MEMBERS]
        return large or self.parts[:1]

    @cached_property
    def main_camps(self) -> list[Group]:
        inside = {camp for part in self.main_parts for camp in part.children or [part]}
        return [camp for camp in self.placement.groups if camp in inside]

    @property
    def is_divided(self) -> bool:
        return any(part.children for part in self.parts)

    @cached_property
    def votes(self) -> CampVotes:
        """Of the camps that are described."""
        shown = self.main_camps[:_MOST_CAMPS]
        camp_of = np.full(len(self.data.nodes), -1)
        for number, camp in enumerate(shown):
            camp_of[camp.rows] = number
        return CampVotes(self.data, [int(camp.name) for camp in shown], camp_of)

    @property
    def headline(self) -> str:
        camps = self.main_camps
        if not camps:
            return "No camps: no node has a tie."
        if len(camps) == 1:
            return f"No division: one camp of {counted(camps[0].rows.size, 'node')}."
        if not self.is_divided:
            return f"No division: one camp in each of {len(camps):,} separate parts."
        grades = {verdicts.grade(self.data.matrix, own) for own in self.main_parts if own.children}
        kind = "faint camps" if grades == {verdicts.FAINT} else "camps"
        return f"{len(camps):,} {kind}, of {verdicts.sizes(camps)}."

    @cached_property
    def findings(self) -> list[str]:
        """How strong the division is, or why there is none."""
        paragraphs, is_whole = [], len(self.main_parts) == 1
        if len(self.main_parts) > 1:
            paragraphs.append(
                f"The data fall into {len(self.main_parts):,} parts, of "
                f"{verdicts.sizes(self.main_parts)}, that share no items or hardly any. Each was "
                "divided separately, and camps of different parts cannot be compared."
            )
        for number, part in enumerate(self.main_parts[:_MOST_PARTS]):
            verdict = verdicts.on_camps(self.data.matrix, part)
            if not is_whole:
                names = verdicts.listed([camp.name for camp in part.children or [part]])
                holds = "holds camps" if part.children else "is camp"
                verdict = f"Part {number} {holds} {names}. {verdict}"
            paragraphs.append(verdict)
            if part.n_habit_camps:
                paragraphs.append(verdicts.on_habit(part, self.settings, self.names_flags))
        return paragraphs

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
        if scraps := self.parts[len(self.main_parts) :]:
            n_nodes = sum(part.rows.size for part in scraps)
            notes.append(
                f"Share no item with the rest, so cannot be compared: {counted(n_nodes, 'node')}, "
                f"set apart as {counted(len(scraps), 'more camp')}."
            )
        if n_untied := np.count_nonzero(self.placement.group_of < 0):
            notes.append(f"In no camp, for want of any tie: {counted(n_untied, 'node')}.")
        return notes

    @cached_property
    def profiles(self) -> list[Profile]:
        siblings = {camp: part.children for part in self.main_parts for camp in part.children}
        shown = self.main_camps[:_MOST_CAMPS]
        return [self._profile(camp, siblings.get(camp, [camp])) for camp in shown]

    def _profile(self, group: Group, siblings: list[Group]) -> Profile:
        matrix = self.data.matrix
        counts = tallies(matrix, siblings)
        own = counts[:, siblings.index(group)]
        others = counts.sum(axis=1) - own
        n_votes = np.minimum(own.sum(axis=0), others.sum(axis=0))
        # Rank by how much, and judge by the plain gap, so that a small group is described too.
        scores = gap(own, others) * (n_votes >= min(FEWEST_VOTES, n_votes.max()))
        plain = own[0] / np.maximum(own.sum(0), 1) - others[0] / np.maximum(others.sum(0), 1)

        least = _WORTH_TELLING * np.abs(scores).max()

        def contrasts(way: int) -> list[Contrast]:
            items = strongest(np.where(way * plain > TELLING, way * scores, 0), _ITEMS_KEPT, least)
            return [Contrast(at, tuple(own[:, at]), tuple(others[:, at])) for at in items]

        leanings = (own[0] - own[1]) / (own.sum(axis=0) + 1)
        if len(siblings) > 1:
            leanings -= (others[0] - others[1]) / (others.sum(axis=0) + 1)
        clearest = group.rows[np.argsort(-(matrix[group.rows] @ leanings), kind="stable")]
        make_up = Counter(self.parties[row] or "(none)" for row in group.rows.tolist())
        favours, rivals = contrasts(1), [own.name for own in siblings if own is not group]
        # Of two siblings, one opposes what the other favours. So those items only fill up.
        n_opposed = _OPPOSED_KEPT if len(rivals) > 1 else max(_OPPOSED_KEPT - len(favours), 0)
        return Profile(
            group.name,
            group.rows.size,
            [] if self.by is None else make_up.most_common(),
            clearest[:_MEMBERS_KEPT].tolist(),
            _title(rivals[0]) if len(rivals) == 1 else "The others",
            favours,
            contrasts(-1)[:n_opposed],
            verdicts.on_factions(matrix, group) if group.children else "",
            [self._profile(child, group.children) for child in group.children],
        )

    @cached_property
    def agreed(self) -> np.ndarray:
        """Above 0 for common ground: two thirds or more of every camp with a say take one side."""
        counts, scores = self.votes.counts, self.votes.common_ground
        n_votes = counts.sum(axis=0)
        is_split = (3 * counts.min(axis=0) > n_votes) & (n_votes >= FEWEST_VOTES)
        return np.where(is_split.any(axis=0) | (scores <= TELLING), 0, scores)

    @property
    def common_ground(self) -> list[int]:
        return strongest(self.agreed, _ITEMS_KEPT)

    @property
    def most_contested(self) -> list[int]:
        """What there is to show of the items where no camps divide them."""
        counts = self.votes.counts.sum(axis=1)
        return strongest(counts.min(axis=0) * ~mostly_passed(self.data), _ITEMS_KEPT, 0)

    @cached_property
    def rolls(self) -> list[Roll]:
        rolls = [
            Roll("Between camps", list(self._between())),
            Roll("Unlike their camp", list(self._unlike())),
            Roll(f"Sit with one {self.by} and vote with another", list(self._crossers())),
        ]
        return [roll for roll in rolls if roll.entries]

    def _between(self) -> Iterator[tuple[int, str]]:
        standing, camps = self.standing, self.placement
        rows = np.flatnonzero(standing.is_between)
        for row in rows[np.argsort(-standing.lean[rows], kind="stable")].tolist():
            own, other = (camps.groups[of[row]].name for of in (camps.group_of, camps.runner_up))
            yield (
                row,
                f"{min(standing.lean[row], 1):.0%} of the way from camp {own} to camp {other}",
            )

    def _unlike(self) -> Iterator[tuple[int, str]]:
        standing, camps = self.standing, self.placement
        rows = np.flatnonzero(standing.is_unlike)
        for row in rows[np.argsort(-standing.n_dissents[rows], kind="stable")].tolist():
            camp = camps.groups[camps.group_of[row]].name
            share = f"{standing.n_dissents[row]:,} of the {standing.n_views[row]:,} items"
            yield row, f"opposes camp {camp} on {share} where it has a clear view"

    def _crossers(self) -> Iterator[tuple[int, str]]:
        """Members who are surely outside their party's group, in a group that is another's."""
        named = set()
        for level in (1, 2):
            placed = place(self.data.matrix, self.parts, level)
            for part in self.main_parts:
                members = [row for row in part.rows.tolist() if self.parties[row]]
                homes = _homes([(self.parties[row], placed.group_of[row]) for row in members])
                hosts = defaultdict(list)
                for party, group in homes.items():
                    hosts[group].append(self.party_name(party))
                for row in members:
                    group = placed.group_of[row]
                    is_away = homes.get(self.parties[row], group) != group and group in hosts
                    if is_away and placed.confidence[row] >= UNSURE and row not in named:
                        named.add(row)
                        where = _title(placed.groups[group].name).lower()
                        yield row, f"votes with {verdicts.listed(hosts[group])}, in {where}"


def _homes(members: list[tuple[str, int]]) -> dict[str, int]:
    """For each party that has one, the group that holds most of it. The largest comes first."""
    sizes = Counter(party for party, _ in members)
    return {
        party: group
        for (party, group), n in Counter(members).most_common()
        if n >= max(_FEWEST_IN_PARTY, _HOME_SHARE * sizes[party])
    }
