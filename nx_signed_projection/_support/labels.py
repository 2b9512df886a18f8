"""How nodes are named in tables, pictures and files."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from .arguments import is_real
from .errors import InputError
from .text import printable, shortened


def node_label(node: Hashable, attributes: Mapping[Any, Any]) -> str:
    """The node's ``label``, or its ``name``, or else the node itself."""
    for key in ("label", "name"):
        value = attributes.get(key)
        if value is not None and ((isinstance(value, str) and value) or is_real(value)):
            return printable(str(value))
    return printable(str(node))


def item_label(item: Hashable, attributes: Mapping[Any, Any]) -> str:
    """The item's ``text``, such as a statement's, or else its label."""
    text = attributes.get("text")
    return printable(text) if isinstance(text, str) and text else node_label(item, attributes)


def label_index(nodes: list[Hashable]) -> Any:
    """The nodes as a pandas Index, unchanged: left alone, it would turn 1 beside 2.5 into 1.0."""
    import pandas as pd

    is_mixed = len(set(map(type, nodes))) > 1
    return pd.Index(nodes, dtype=object if is_mixed else None, tupleize_cols=False)


def short_names(records: Iterable[tuple[Hashable, Mapping[Any, Any]]]) -> list[str]:
    """Labels fit for a picture. "SURNAME, Given names" keeps the surname, if no other has it."""
    labels = [node_label(*record) for record in records]
    surnames = [label.partition(", ")[0] or label for label in labels]
    counts = Counter(surnames)
    pairs = zip(surnames, labels, strict=True)
    return [shortened(label if counts[surname] > 1 else surname, 18) for surname, label in pairs]


def attribute_text(value: object) -> str:
    """A node attribute as a category; "" if it is missing."""
    is_missing = value is None or str(value) in ("nan", "<NA>", "NaT")
    return "" if is_missing else printable(str(value))


def require_attribute(records: Sequence[Mapping[Any, Any]], name: Hashable) -> None:
    if records and not any(attribute_text(record.get(name)) for record in records):
        known = ", ".join(map(repr, dict.fromkeys(key for own in records for key in own)))
        raise InputError(f"No node has the attribute {name!r}. They have {known or 'none'}.")
