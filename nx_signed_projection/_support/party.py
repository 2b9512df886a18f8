"""Which attribute of the nodes is their party, or the nearest thing to one."""

import re
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from .headings import describes_nodes, name_key, names_parties
from .labels import attribute_text

_MOST_CATEGORIES, _MOST_PARTIES = 30, 100
_NUMBER = re.compile(r"-?[\d.]+")


def party_attribute(records: Sequence[Mapping[Any, Any]]) -> Hashable | None:
    """Of the attributes with a few values: a party before any other, and words before numbers."""
    ranks = {}
    for name in dict.fromkeys(name for record in records for name in record):
        values = {attribute_text(record.get(name)) for record in records} - {""}
        is_party, is_numbered = names_parties(str(name)), all(map(_NUMBER.fullmatch, values))
        if is_party:
            most = min(_MOST_PARTIES, len(records) - 1)
        else:
            most = min(_MOST_CATEGORIES, len(records) // 2)
        is_category = describes_nodes(str(name)) or not is_numbered
        is_name = name_key(str(name)).endswith(("name", "label", "text", "suffix")) and not is_party
        if 1 < len(values) <= most and is_category and not is_name:
            ranks[name] = not is_party, is_numbered
    return min(ranks, key=ranks.__getitem__, default=None)
