"""A doubt's message, with only those offers that work when the table is read again."""

from collections.abc import Callable, Iterator
from itertools import islice

from .._support.errors import InputError
from .building.result import Reading, Ties
from .doubt import MOST_OFFERS, Change, Doubt

_MOST_STEPS, _MOST_TRIALS = 4, 16
_ONLY_ROWS = {"duplicates", "drop_rows", "header"}


def in_python(change: Change) -> str:
    keywords = ", ".join(f"{name}={value!r}" for name, value in change.items() if name != "format")
    reader = f"read_signed_{change['format']}" if "format" in change else ""
    return " with ".join(filter(None, [reader, keywords]))


def advised(
    doubt: Doubt,
    read_with: Callable[[Change], Reading],
    spell: Callable[[Change], str],
    present: Ties | None = None,
) -> str:
    """Empty if the doubt was of rivals, and none gives other ties than the `present` ones."""
    trials, caveats = iter(range(_MOST_TRIALS)), list[str]()

    def working(own: Doubt, so_far: Change, steps: int) -> Iterator[tuple[Change, Reading]]:
        """Try each change, and follow up the advice that it leads to."""
        for change, _ in zip(own.changes, trials, strict=False):
            whole = so_far | change
            try:
                found = [(whole, read_with(whole))]
            except Doubt as further:
                is_dead_end = further.is_a_bad_sign or not steps or further.problem == own.problem
                if doubt.is_about_rivals and any("duplicates" in c for c in further.changes):
                    is_dead_end = True
                found = [] if is_dead_end else list(islice(working(further, whole, steps - 1), 2))
            except InputError:
                continue
            for offer in found:
                if is_sane(*offer):
                    caveats.append(own.caveat)
                    yield offer

    def is_sane(change: Change, reading: Reading) -> bool:
        if present and doubt.is_about_rivals:
            return reading.ties.has_both_signs and not reading.ties.is_same(present)
        is_no_worse = change.keys() <= _ONLY_ROWS or (present and not present.has_both_signs)
        return reading.ties.has_both_signs or bool(is_no_worse and reading.ties.matrix.nnz)

    offers = list(islice(working(doubt, {}, _MOST_STEPS), MOST_OFFERS))
    if not present:
        likelier = ((c, own) for c, reading in offers for own in reading.doubts if own.is_likelier)
        offers[:0] = [offer for c, own in likelier for offer in islice(working(own, c, 0), 1)]
        offers = [own for own in offers if own[1].ties.has_shared_items] or offers
    spelled = list(dict.fromkeys(f"{spell(c)} (giving {reading.ties})" for c, reading in offers))
    if not spelled and doubt.is_about_rivals:
        return ""
    advice = f"{doubt.lead} {', or '.join(spelled[:MOST_OFFERS])}." if spelled else doubt.otherwise
    return " ".join(filter(None, [doubt.problem, doubt.columns, advice, *dict.fromkeys(caveats)]))
