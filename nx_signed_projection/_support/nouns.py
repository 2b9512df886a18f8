"""What to call the nodes and the items, for readers who have never heard of either."""

from typing import Any, NamedTuple

from .errors import InputError
from .text import counted, plural, shortened

_LONGEST = 30


class Nouns(NamedTuple):
    """Each in the singular and the plural. Pickles hold it, so it must not move."""

    node: str = "member"
    nodes: str = "members"
    item: str = "item"
    items: str = "items"

    @classmethod
    def of(cls, given: Any) -> "Nouns":
        """From two nouns. An irregular one has its plural after a slash: "person/people"."""
        is_pair = isinstance(given, tuple | list) and len(given) == 2
        if not is_pair or not all(isinstance(own, str) and own.strip(" /") for own in given):
            raise InputError(
                f"nouns={given!r} must be two words in the singular, for a node and an item, such "
                "as ('judge', 'case'). Write an irregular plural after a slash: 'person/people'."
            )
        words = []
        for noun in given:
            one, _, several = (shortened(own, _LONGEST) for own in noun.strip(" /").partition("/"))
            words += [one, several or plural(one)]
        return cls(*words)

    def n_nodes(self, n: int) -> str:
        return counted(n, self.node, self.nodes)

    def n_items(self, n: int) -> str:
        return counted(n, self.item, self.items)
