"""The plain facts of a result, on which the findings and the summary both rest."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._biadjacency import Biadjacency
from .._support.headings import names_parties
from .._support.labels import attribute_text, node_label
from .._support.party import is_party, party_attribute, party_label, party_of_group
from .._support.text import shortened
from .groups import Group, descend, group_words
from .placement import Placement, place
from .search import FEWEST_MEMBERS
from .settings import Settings

_SCRAP = 0.05
"""An undivided part is a scrap if it is smaller than this share of the largest."""
_MOST_PARTIES = 16


@dataclass(frozen=True, eq=False)
class Facts:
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
    straddlers: frozenset[int] = frozenset()
    """Those of them with a good part of their votes on each side of a switch."""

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
    def party(self) -> Hashable:
        """The attribute that holds the parties, or None. Polis's groups come from the votes."""
        attributes = self.by, party_attribute(list(self.data.nodes.values()))
        party = next((own for own in attributes if names_parties(str(own))), None)
        return None if self.data.nouns.is_survey else party

    @cached_property
    def party_tallies(self) -> dict[str, np.ndarray]:
        """For each of the largest parties, 2 x items: the votes of its members at the time."""
        if self.party is None:
            return {}
        data, matrix = self.data, self.data.matrix
        parties = [attribute_text(own.get(self.party)) for own in data.nodes.values()]
        sizes = Counter(filter(is_party, parties))
        number = {party: at for at, (party, _) in enumerate(sizes.most_common(_MOST_PARTIES))}
        if not number:
            return {}
        of_row = np.array([number.get(party, len(number)) for party in parties], dtype=np.int32)
        of_tie, n_items = of_row[data.tie_rows], len(data.items)
        for node, by_item in (data.spells or {}).get(self.party, {}).items():
            row = data.row(node)
            for tie in range(matrix.indptr[row], matrix.indptr[row + 1]):
                party = by_item.get(data.items[matrix.indices[tie]], parties[row])
                of_tie[tie] = number.get(attribute_text(party), len(number))
        cells = (2 * of_tie + (matrix.data < 0)) * n_items + matrix.indices
        counts = np.bincount(cells, minlength=2 * (len(number) + 1) * n_items)
        names = [party_label(party, self.party) for party in number]
        return dict(zip(names, counts.reshape(-1, 2, n_items), strict=False))
