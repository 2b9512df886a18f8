"""A doubt's message, with only those offers that work when the table is read again."""

from collections.abc import Callable, Iterator
from itertools import combinations, islice

from .._support.errors import InputError
from .building.result import Reading, Ties
from .doubt import MOST_OFFERS, Change, Changes, Doubt

_MOST_STEPS, _MOST_TRIALS = 4, 16
_ONLY_ROWS = {"duplicates", "drop_rows", "header"}
_CODEBOOK = "Only the codebook knows which way the numbers run."
_ZERO_IS_NO = Doubt("", [{"positive": [1], "negative": [0]}])

_Offer = tuple[Change, Reading]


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
    trials = iter(range(_MOST_TRIALS))

    def working(own: Doubt, so_far: Change, steps: int, most: int) -> list[_Offer]:
        offers = list(islice(tried(own, own.changes, so_far, steps), most))
        return offers or list(islice(tried(own, own.last_resorts, so_far, steps), most))

    def tried(own: Doubt, changes: Changes, so_far: Change, steps: int) -> Iterator[_Offer]:
        """Try each change, and follow up the advice that it leads to."""
        for change, _ in zip(changes, trials, strict=False):
            try:
                reading = read_with(whole := so_far | change)
            except Doubt as further:
                if steps and leads_on(own, further):
                    yield from working(further, whole, steps - 1, 2)
            except InputError:
                continue
            else:
                if is_sane(whole, reading.ties):
                    yield whole, reading
                elif steps and not present and reading.decision.request.rule.is_plain:
                    yield from working(_ZERO_IS_NO, whole, 0, 1)

    def leads_on(own: Doubt, further: Doubt) -> bool:
        is_stuck = (further.problem, further.changes) == (own.problem, own.changes)
        # A rival whose rows conflict is none.
        mends = {"duplicates", "item"} if any("item" in c for c in own.changes) else {"duplicates"}
        is_worse = doubt.is_about_rivals and any(mends & c.keys() for c in further.changes)
        return not (is_stuck or is_worse or further.is_a_bad_sign)

    def is_sane(change: Change, ties: Ties) -> bool:
        if present and doubt.is_about_rivals:
            return ties.has_both_signs and not ties.is_same(present)
        is_no_worse = change.keys() <= _ONLY_ROWS or (present and not present.has_both_signs)
        return ties.has_both_signs or bool(is_no_worse and ties.matrix.nnz)

    offers = working(doubt, {}, _MOST_STEPS, MOST_OFFERS)
    if not present:
        likelier = [(c, own) for c, reading in offers for own in reading.doubts if own.is_likelier]
        offers[:0] = [offer for change, own in likelier for offer in working(own, change, 0, 1)]
        offers = [own for own in offers if own[1].ties.has_shared_items] or offers
    spelled = list(dict.fromkeys(f"{spell(c)} (giving {reading.ties})" for c, reading in offers))
    if not spelled and doubt.is_about_rivals:
        return ""
    advice = f"{doubt.lead} {', or '.join(spelled[:MOST_OFFERS])}." if spelled else doubt.otherwise
    pairs = combinations([reading.ties for _, reading in offers[:MOST_OFFERS]], 2)
    caveat = _CODEBOOK if not present and any(a.is_same(b, sign=-1) for a, b in pairs) else ""
    return " ".join(filter(None, [doubt.problem, doubt.columns, advice, caveat]))
