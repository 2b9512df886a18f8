"""Which attribute of the nodes is their party, or the nearest thing to one."""

import re
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from .headings import describes_nodes, name_key, names_parties, points_as_date
from .labels import attribute_text

_MOST_CATEGORIES, _MOST_PARTIES = 30, 100
_NUMBER = re.compile(r"-?[\d.]+")
NEARLY_ALL = 0.85
_UNATTACHED = re.compile(
    r"i|ind|indep|ind[eé]pend[ea]nte?s?|independientes?|indipendent[ei]|ni|na|n/a|-+|\?|none|"
    r"others?|unknown|misc|mixed( group)?|(gr(uppo|upo) )?mi[sx]to|cross-?bench(ers?)?|speaker|"
    r"non[- ]?(attached|inscrite?s?|affiliated|partisan|aligned)( members?)?|"
    r"un(affiliated|aligned|attached)|"
    r"(no|without) (party|group|affiliation)|fraktionslose?r?|parteilose?r?|niez|niezrzesz\w*"
)
"""Labels for members who have no party, as chambers write them."""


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
        is_date = points_as_date(str(name)) > 1 and not is_party
        if 1 < len(values) <= most and is_category and not (is_name or is_date):
            ranks[name] = not is_party, is_numbered
    return min(ranks, key=ranks.__getitem__, default=None)


def is_party(value: str) -> bool:
    """Whether members with this label belong together, which the non-attached do not."""
    return bool(value) and not _UNATTACHED.fullmatch(value.casefold().strip(" .()"))


def leading_party(members: Sequence[str]) -> str:
    """The party that nearly all of a group's members belong to, or "" if there is none."""
    [(party, n)] = Counter(members).most_common(1)
    return party if is_party(party) and n >= NEARLY_ALL * len(members) else ""


def party_of_group(members: Sequence[str], everyone: Counter[str]) -> str:
    """The party that a group nearly is, so that it may go by its name, or "" if there is none."""
    party = leading_party(members)
    return party if members.count(party) >= NEARLY_ALL * everyone[party] else ""


def party_label(value: str, by: Hashable) -> str:
    """A value of `by` in a sentence. A bare number would be taken for a camp's or a count."""
    return f"{by} {value}" if value.isdigit() else value
