"""The nodes' ids as the type that the caller asked for."""

from collections.abc import Callable, Hashable
from dataclasses import replace

from ..._support.errors import InputError
from .result import Ties

NodeType = Callable[[str], Hashable]


def with_nodetype(ties: Ties, nodetype: NodeType) -> Ties:
    """This comes last, since the tables beside the votes are joined by the ids as text."""
    asked = f"nodetype={getattr(nodetype, '__name__', nodetype)}"
    way_out = "Correct the table, or leave nodetype out to keep the ids as text."
    text_of: dict[Hashable, Hashable] = {item: item for item in ties.items}
    converted = {}
    for text in ties.nodes:
        try:
            node = converted[text] = nodetype(str(text))
            earlier = text_of.setdefault(node, text)
        except Exception as error:  # The caller's function may raise anything.
            raise InputError(f"{asked} fails on the id {text!r}: {error}. {way_out}") from error
        if node is None or node != node:
            raise InputError(f"{asked} turns {text!r} into {node}, which is no id. {way_out}")
        if earlier != text:
            raise InputError(
                f"{asked} turns both {earlier!r} and {text!r} into {node!r}. {way_out}"
            )
    return replace(
        ties,
        nodes={converted[text]: record for text, record in ties.nodes.items()},
        spells={
            name: {converted[text]: values for text, values in changers.items()}
            for name, changers in ties.spells.items()
        },
    )
