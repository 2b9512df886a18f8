"""How nodes are named in tables, pictures and files."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from .arguments import is_real

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def node_label(node: Hashable, attributes: Mapping[Any, Any]) -> str:
    """The node's ``label``, or its ``name``, or else the node itself."""
    for key in ("label", "name"):
        value = attributes.get(key)
        if value is not None and ((isinstance(value, str) and value) or is_real(value)):
            return printable(str(value))
    return printable(str(node))


def printable(text: str) -> str:
    """Spell out the characters that XML cannot carry, as Python would."""
    return _NOT_IN_XML.sub(lambda match: ascii(match[0])[1:-1], text)


def item_label(item: Hashable, attributes: Mapping[Any, Any]) -> str:
    """The item's ``text``, such as a statement's, or else its label."""
    text = attributes.get("text")
    return printable(text) if isinstance(text, str) and text else node_label(item, attributes)


def label_index(nodes: list[Hashable]) -> Any:
    """The nodes as a pandas Index, unchanged: left alone, it would turn 1 beside 2.5 into 1.0."""
    import pandas as pd

    is_mixed = len(set(map(type, nodes))) > 1
    return pd.Index(nodes, dtype=object if is_mixed else None, tupleize_cols=False)


def shortened(label: str, width: int) -> str:
    """One line of at most `width` characters."""
    label = " ".join(label.split())
    return label if len(label) <= width else label[: width - 1].rstrip() + "\N{HORIZONTAL ELLIPSIS}"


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
