"""What to call the nodes and the items, so that a reader can tell them apart."""

import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

from ..._support import headings
from ..._support.headings import name_key, names_nodes, names_parties, names_times

_FIRST_NAME = re.compile(r"(first|given|fore)_?name|\w*(vorname|pr[eé]nom|f[oö]rnamn|etunimi)")
_SURNAME = re.compile(r"(last|family)_?name|surname|\w*(nachname|efternamn|sukunimi)")
_WHOLE_NAME = re.compile("(d[ie]putad[oa]_)?(nome|nombre)|namn|navn|naam|mepname|politician")
_NAME = re.compile(r"[^\W\d_][^@/\n]{1,59}")
_BILL = re.compile("bill_?(number|no)")
_QUESTION = re.compile("(vote_?)?question|motion|division_?text|abstimmungsgegenstand")


def _parts(record: Mapping[Any, Any], keys: list[Any]) -> str:
    return next((str(record[key]) for key in keys if key in record), "")


def _keys(records: Mapping[str, Mapping[Any, Any]]) -> dict[Any, str]:
    return {key: name_key(key) for key in dict.fromkeys(k for r in records.values() for k in r)}


def people(records: Mapping[str, Mapping[Any, Any]]) -> dict[str, str]:
    """Each one's whole name, by id; with the id too, where two have the same."""
    keys = _keys(records)
    whole = [k for k, own in keys.items() if own.endswith("name") and names_nodes(own, surely=True)]
    whole += [key for key, own in keys.items() if _WHOLE_NAME.fullmatch(own)]
    # A party that no two nodes share is what they are.
    parties = (key for key in keys if names_parties(key) and keys[key].endswith("name"))
    whole += [k for k in parties if len({r.get(k) for r in records.values()}) == len(records)]
    first, last = ([k for k in keys if own.fullmatch(keys[k])] for own in (_FIRST_NAME, _SURNAME))
    names = {}
    for own, record in records.items():
        name, surname = _parts(record, whole) or _parts(record, first), _parts(record, last)
        if _parts(record, first) == name or surname.casefold() not in name.casefold():
            name = f"{name} {surname}".strip()
        names[own] = name
    return _apart(names, "{name} ({id})")


def label_numbered(records: Mapping[str, dict[Any, Any]]) -> str:
    """If the ids are numbers and nothing names them, label them by words that tell them apart.

    Returns the attribute that was used, if any.
    """
    keys = list(_keys(records))
    if "name" in keys or "label" in keys or not all(map(str.isdigit, records)):
        return ""
    # A constituency tells members apart too, but would pass for a name.
    keys = [key for key in keys if not headings.describes_nodes(key) and not names_times(key)]
    for key in sorted(keys, key=lambda key: headings.points_as_node(key) <= 0):
        texts = {own: record[key] for own, record in records.items() if key in record}
        names = {own: t for own, t in texts.items() if isinstance(t, str) and _NAME.fullmatch(t)}
        if len(set(names.values())) >= max(0.9 * len(records), min(len(records), 3)):
            for own, name in _apart(names, "{name} ({id})").items():
                records[own]["label"] = name
            return str(key)
    return ""


def item_titles(
    records: Mapping[str, Mapping[Any, Any]], *, surely: bool = False
) -> dict[str, str]:
    """What each vote was on, by id. What tells votes on one bill apart comes first.

    Unless `surely`, a name or the wordiest attribute stands in where none is named like a title.
    """
    keys = {key: own for key, own in _keys(records).items() if key not in ("label", "bipartite")}
    bill, question = ([k for k in keys if own.fullmatch(keys[k])] for own in (_BILL, _QUESTION))
    subject = [key for key in keys if headings.describes_items(key) and key not in question]
    subject.sort(key=lambda key: "title" not in keys[key])
    if not (subject or question or surely):
        texts = [(k, r[k]) for r in records.values() for k in keys if isinstance(r.get(k), str)]
        texts = [(k, t) for k, t in texts if re.match(r"([\d.):/-]+ )?[^\W\d]", t)]
        words = Counter(k for k, text in texts for _ in text.split() if not headings.names_times(k))
        subject = [key for key in keys if keys[key] == "name"]
        subject += [key for key, n in words.most_common(1) if n > len(records)]
    titles, both = {}, headings.description_and_title(subject)
    for own, record in records.items():
        head = ", ".join(filter(None, [_parts(record, bill), _parts(record, question)]))
        # The description may say that the vote was to reject what the title names.
        short, long = sorted((_parts(record, [key]) for key in both), key=len) or ("", "")
        about = ["" if short in long else short, long or _parts(record, subject)]
        titles[own] = ": ".join(filter(None, [head, *about]))
    return _apart(titles, "[{id}] {name}")


def _apart(names: dict[str, str], form: str) -> dict[str, str]:
    counts = Counter(names.values())
    return {
        own: form.format(name=name, id=own) if counts[name] > 1 else name
        for own, name in names.items()
        if name
    }
