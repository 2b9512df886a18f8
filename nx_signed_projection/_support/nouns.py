"""What to call the nodes and the items, for readers who have never heard of either."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple, SupportsInt

from .errors import InputError
from .text import counted, plural, shortened

_LONGEST = 30
_OF_EXPORTS = {"Voteview": "member, vote", "Polis": "participant, statement"}
_PLAIN = (
    "member|legislator|senator|representative|councillor|councilor|delegate|politician|voter|judge"
    "|justice|juror|participant|respondent|user|reader|rater|reviewer|annotator|customer|student"
    "|deputy|party|country|actor|organization|organisation|vote|bill|motion|resolution|amendment|proposal|case|claim"
    "|statement|question|concept|film|movie|book|song|game|joke|product|restaurant"
)
_OF_HEADINGS = {noun: noun for noun in _PLAIN.split("|")} | {
    "people": "member",
    "mp": "MP",
    "mep": "MEP",
    "rollcall": "vote",
    "roll": "vote",
    "division": "vote",
    "docket": "case",
}
_NOUN_AND_SUFFIX = re.compile(r"([a-z]+?)(id|name|no|nr|num|number|code)?")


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

    @property
    def is_survey(self) -> bool:
        """Whether people agree with the items, disagree or pass, as in Polis."""
        return self.item == "statement"

    def n_nodes(self, n: SupportsInt) -> str:
        return counted(n, self.node, self.nodes)

    def n_items(self, n: SupportsInt) -> str:
        return counted(n, self.item, self.items)


def nouns_of_source(export: str, of_nodes: Sequence[str], of_items: Sequence[str]) -> str:
    """Such as "justice, case", from the headings above the ids; "" if they tell nothing."""
    if export in _OF_EXPORTS:
        return _OF_EXPORTS[export]
    node, item, usual = _noun(of_nodes), _noun(of_items), Nouns()
    pair = node or usual.node, item or usual.item
    return ", ".join(pair) if (node or item) and pair[0] != pair[1] else ""


def nouns_from_text(text: str, onto_items: bool) -> Nouns:
    pair = text.split(", ")
    return Nouns.of(pair[::-1] if onto_items else pair) if text else Nouns()


def _noun(headings: Sequence[str]) -> str:
    """The one that all the headings give, as "case_id" does, or "claim 1" and "claim 2"."""
    nouns = set()
    for letters in {re.sub(r"[\W\d_]", "", heading.casefold()) for heading in headings}:
        match = _NOUN_AND_SUFFIX.fullmatch(letters)
        nouns.add(_OF_HEADINGS.get(match[1], "") if match else "")
    return nouns.pop() if len(nouns) == 1 else ""


UNKNOWN_NOUNS = Nouns("node", "nodes")
"""Where the rows may not be people at all."""
