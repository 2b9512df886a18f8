"""The one decision on a table: which column is what."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..doubt import Change, Doubt
from ..finding.table import Column, Table
from ..request import Request


@dataclass(frozen=True, eq=False)
class Decision:
    """As the file lies. If it is transposed, nodes and items change places at the end."""

    table: Table
    request: Request
    node: Sequence[Column]
    """Together they make a node's id. With none, the rows are numbered from 0."""
    item: Sequence[Column]
    """Likewise for an item. With none, each of `values` is an item, named by `item_ids`."""
    values: Sequence[Column]
    item_ids: Sequence[str] = ()
    about_nodes: Mapping[str, Column] = field(default_factory=dict)
    about_items: Mapping[str, Column] = field(default_factory=dict)
    """By the attribute's name. In a matrix, those of the items are header rows."""
    changing_parties: Mapping[str, Column] = field(default_factory=dict)
    """Those of `about_nodes` that give the party at the time of each vote."""
    removed_items: frozenset[str] = frozenset()
    export: str = ""
    """Whose known format this is, if any."""
    doubts: Sequence[Doubt] = ()
    other_values: Sequence[Change] = ()
    other_ids: Sequence[Change] = ()
    """Rivals of these columns, to offer if the values cannot be read, or if rows conflict."""

    @property
    def is_wide(self) -> bool:
        return not self.item

    @property
    def is_one_mode(self) -> bool:
        return self.request.format == "network"

    def __str__(self) -> str:
        layout = "a row for each node" if self.is_wide else "a row for each vote"
        if self.is_one_mode:
            layout = "a square matrix" if self.is_wide else "a row for each link"
        elif self.request.transpose:
            layout = "a column for each node"
        parts = [self.export, layout, "" if self.table.labels else "no header"]
        return ", ".join(filter(None, parts))
