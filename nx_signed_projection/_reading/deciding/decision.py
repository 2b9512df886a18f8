"""The one decision on a table: which column is what."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from ..doubt import Change, Doubt
from ..finding.table import Column, Table
from ..request import Request
from ..values import ValueRule

_NAMED_COLUMNS = 6


@dataclass(frozen=True, eq=False)
class Decision:
    table: Table
    node: Sequence[Column]
    """Together they make a node's id. With none, the rows are numbered from 0."""
    item: Sequence[Column]
    """Likewise for an item. With none, each of `values` is an item, named by `item_ids`."""
    values: Sequence[Column]
    rule: ValueRule
    duplicates: str
    item_ids: Sequence[str] = ()
    describing: Mapping[str, Column] = field(default_factory=dict)
    """The columns that become node attributes, by the attribute's name."""
    about_items: Mapping[str, Column] = field(default_factory=dict)
    """Likewise for the items. In a matrix these are header rows, with a cell for each item."""
    removed_items: frozenset[str] = frozenset()
    is_transposed: bool = False
    """If so, all the above are as the file lies, and nodes and items change places at the end."""
    narrowing: Change = field(default_factory=dict)
    """What would leave out the columns that are on another scale."""
    is_one_mode: bool = False
    export: str = ""
    """Whose known format this is, if any."""
    doubts: Sequence[Doubt] = ()
    find_other_keys: Callable[[], list[Change]] = list
    """Better choices of the id columns, to offer if rows conflict."""

    @property
    def is_wide(self) -> bool:
        return not self.item

    def __str__(self) -> str:
        layout = "a row for each node" if self.is_wide else "a row for each vote"
        if self.is_transposed:
            layout = "a column for each node"
        if self.is_one_mode:
            layout = "a square matrix" if self.is_wide else "a row for each link"
        header = "" if self.table.labels else ", no header"
        return f"{self.export + ', ' if self.export else ''}{layout}{header}"


def titles(columns: Sequence[Column], joined_by: str = ", ") -> str:
    named = [column.title for column in columns[:_NAMED_COLUMNS]]
    more = f" and {len(columns) - len(named):,} more" if len(columns) > len(named) else ""
    return joined_by.join(named) + more


def attribute_name(column: Column, request: Request) -> str:
    """Pictures look for ``name`` and ``label`` in lower case."""
    lower = column.name.lower()
    if lower in ("name", "label") and column.name not in request.wanted:
        return lower
    return column.name or f"column {column.position}"
