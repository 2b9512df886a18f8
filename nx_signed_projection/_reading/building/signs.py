"""The values of a table as signs, with a doubt wherever one is probably not a vote."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from ..._support.errors import InputError
from ..._support.headings import points_as_value
from ..deciding.decision import Decision
from ..doubt import Change, Doubt
from ..finding.rows import dropping
from ..parsing.grid import UNSAVED, show
from ..values import ABSTENTION, NO_TIES, PLAIN, is_number, meaning
from .suggestions import MOST_LISTED, far_values, likely_rules, spelled

_WHICH = "If they are abstentions, or else were never asked, pass"


class Signs:
    """`codes` is rows x value columns: +1, -1 or one of `NO_TIES`."""

    def __init__(self, decision: Decision) -> None:
        self._decision, self._request, self._table = decision, decision.request, decision.table
        self._rule, all_texts = decision.request.rule, decision.values[0].all_texts
        self._cells = np.column_stack([column.cells for column in decision.values])
        counts = np.bincount(self._cells.ravel())
        self._numbers = {all_texts[at]: at for at in np.flatnonzero(counts).tolist()}
        self._counts = {text: int(counts[at]) for text, at in self._numbers.items()}
        self.code_of = {text: self._rule.code(text) for text in self._numbers}
        self.doubts: list[Doubt] = []

        self._refuse_unsaved_formulas()
        self._refuse_lists_that_miss()
        self._settle_unknown()
        if self._rule.threshold is not None:
            self._settle_zeros()
            self._doubt_far_values()
        lookup = np.zeros(counts.size, dtype=np.int8)
        lookup[list(self._numbers.values())] = np.array(list(self.code_of.values()))
        self.codes = lookup[self._cells]

    def _holding(self, texts: Sequence[str]) -> np.ndarray:
        return np.isin(self._cells, [self._numbers[text] for text in texts])

    def _first(self, texts: Sequence[str]) -> tuple[str, str]:
        """The first of some texts to occur, and where."""
        row, at = divmod(int(self._holding(texts).argmax()), self._cells.shape[1])
        column, where = self._decision.values[at], self._table.rows.where(row)
        if self._decision.is_wide:
            where += f" (column {self._decision.item_ids[at]!r})"
        return column.all_texts[column.cells[row]], where

    def _listed(self, texts: Sequence[str], *options: str) -> list[Change]:
        changes = [{o: [*(getattr(self._request, o) or ()), *spelled(texts)]} for o in options]
        return changes if len(texts) <= MOST_LISTED else []

    def _refuse_unsaved_formulas(self) -> None:
        if UNSAVED in self.code_of:
            raise InputError(
                f"The workbook holds formulas with no saved values, first on "
                f"{self._first([UNSAVED])[1]}. Open it in a spreadsheet program, and save it."
            )

    def _refuse_lists_that_miss(self) -> None:
        rule, seen = self._rule, set(map(meaning, self.code_of))
        if not rule.has_lists or self._decision.export or None not in self.code_of.values():
            return
        missing = [t for code in (1, -1) for t in rule.given[code] if meaning(t) not in seen]
        parts = {text: text.split(",") for text in missing if "," in text}
        is_joined = any(not seen.isdisjoint(map(meaning, own)) for own in parts.values())
        if not is_joined and {1, -1} & set(self.code_of.values()):
            return
        problem = (
            f"The listed values {show(missing)} do not occur in {self._table.name}, "
            f"whose values are {self._seen()}."
        )
        if not is_joined:
            raise Doubt(problem, self._decision.other_values, columns=self._table.listing())
        lists = {
            name: [p for t in rule.given[code] for p in parts.get(t, [t])]
            for name, code in (("positive", 1), ("negative", -1))
        }
        change = {name: spelled(texts) for name, texts in lists.items() if texts}
        raise Doubt(f"{problem} Separate values by spaces, not by commas.", [change])

    def _seen(self) -> str:
        return show(_in_order(filter(None, self.code_of)), 12)

    def _settle_unknown(self) -> None:
        rule, code_of = self._rule, self.code_of
        keys = {meaning(text) for text, code in code_of.items() if code in (1, -1)}
        if rule.is_plain and keys > {"-"} and "+" not in keys and "-" not in rule.listed:
            # Beside numbers or words, and with no "+", a dash often stands for no value.
            code_of |= {text: None for text in code_of if meaning(text) == "-"}
        if not (unknown := [text for text, code in code_of.items() if code is None]):
            return
        if self._settle_truth_values(unknown):
            return
        first, where = self._first(unknown)
        if rule.has_lists and not rule.has_neutral and all(map(is_number, unknown)):
            unknown.sort(key=meaning)
            problem = f"The values {show(unknown)} (first on {where}) are in neither positive= nor "
            problem += "negative=, so they count as no tie."
            self.doubts.append(Doubt(problem, self._listed(unknown, "neutral", "missing"), _WHICH))
            code_of |= dict.fromkeys(unknown, ABSTENTION)
            return
        problem = f"The value {first!r} on {where} is not a sign."
        problem += f" The values seen are {self._seen()}."
        if self._decision.export:
            raise InputError(f"{problem} Is the file really {self._decision.export}'s?")
        raise self._with_offers(problem, unknown)

    def _settle_truth_values(self, unknown: list[str]) -> bool:
        """True is a vote for, if the caller chose a column with a heading such as "support"."""
        column, sign_of = self._decision.values[0], {"true": 1, "false": -1}
        says_yes = self._request.gives("value") and PLAIN.get(meaning(column.name)) == 1
        if not (says_yes and self._rule.is_plain and set(map(meaning, unknown)) == sign_of.keys()):
            return False
        self.code_of |= {text: sign_of[text.casefold()] for text in unknown}
        problem = f"In {column.title}, true was read as a vote for, and false as a vote against."
        change = {"positive": ["true"], "negative": ["false"]}
        self.doubts.append(Doubt(problem, [change], "To confirm that, pass"))
        return True

    def _with_offers(self, problem: str, unknown: list[str]) -> Doubt:
        """Other columns come before a rule for these, unless their heading vouches for them."""
        decision = self._decision
        name = "" if decision.is_wide else decision.values[0].name
        others = self._without_rows(unknown) or list(decision.other_values)
        is_rating = bool(re.search("rating|stars", name.lower()))
        rules = likely_rules(self._counts, self._request, is_rating=is_rating)
        marks = {meaning(text) for text in self.code_of if text}
        if decision.is_wide and "" in self.code_of and len(marks) == 1 and self._rule.is_plain:
            problem += " On a ballot, a mark can be a vote for and a blank a vote against."
            rules = [{"positive": spelled(unknown), "negative": [""]}]
        changes = rules + others if is_rating else others + rules
        is_in_doubt = bool(others) and points_as_value(name) <= 0
        columns = "items" if decision.is_wide else "value"
        return Doubt(
            problem,
            others if is_in_doubt else changes,
            "If that is what the table means, pass",
            last_resorts=rules if is_in_doubt and points_as_value(name) == 0 else [],
            columns=self._table.listing() if self._table.width > 3 else "",
            otherwise="Say which values mean what with positive=, negative= and neutral= (no tie), "
            f"give a threshold= for numbers, or choose other columns with {columns}=.",
        )

    def _without_rows(self, texts: Sequence[str]) -> list[Change]:
        """Leave out the few rows that consist of these texts and hold them all."""
        holds = self._holding(texts)
        rows = np.flatnonzero(holds.any(axis=1))
        is_few = rows.size <= MOST_LISTED and 2 * rows.size < len(holds)
        is_heading = rows.tolist() == [0] and not is_number(texts[0])
        is_whole = (2 * holds[rows].sum(axis=1) > (self._cells[rows] > 0).sum(axis=1)).all()
        if is_few and is_whole and (holds.shape[1] > 1 or is_heading):
            return dropping(self._request, self._table.rows.numbers[rows])
        return []

    def _settle_zeros(self) -> None:
        zeros = [text for text in self.code_of if meaning(text) == 0]
        numbers = {number for number in map(meaning, self.code_of) if isinstance(number, float)}
        n_zeros, name = sum(self._counts[text] for text in zeros), self._table.name
        # On a long scale, such as a thermometer, some zeros are to be expected.
        is_telling = max(numbers, default=0) <= 20 or 4 * n_zeros > self._cells.size > 50
        if not zeros or 0 in self._rule.listed or self.code_of[zeros[0]] == 1:
            return
        if self._rule.threshold == 0 and min(numbers) < 0:
            self.code_of |= dict.fromkeys(zeros, ABSTENTION)
            problem = f"The {n_zeros:,} zeros in {name} lie between its signs, and count as no tie."
            self.doubts.append(Doubt(problem, self._listed(["0"], "neutral", "missing"), _WHICH))
        elif n_zeros > 1 and len(numbers) > 2 and self._rule.threshold > 0 and is_telling:
            problem = f"{name} has {n_zeros:,} zeros, which count as negative; listing 0 in "
            problem += "negative= confirms that."
            self.doubts.append(Doubt(problem, self._listed(["0"], "neutral", "missing"), _WHICH))

    def _doubt_far_values(self) -> None:
        signed = [text for text, code in self.code_of.items() if code in (1, -1)]
        is_told = self._decision.is_wide and self._decision.other_values
        if is_told or not (far := far_values(signed, self._rule.threshold)):
            return
        changes = self._without_rows(far) or self._listed(far, "missing")
        where = self._first(far)[1]
        problem = f"The values {show(far)} on {where} lie far outside the rest, yet count as votes."
        self.doubts.append(Doubt(problem, changes, "If they are none, pass"))

    def describe(self) -> str:
        """The rule, in the table's own values."""
        parts = []
        for label, wanted in (("+", [1]), ("-", [-1]), ("no tie", NO_TIES)):
            texts = _in_order(text for text, code in self.code_of.items() if code in wanted)
            listed = [text or "blank" for text in texts]
            listed[2:-1] = ["..."] if len(listed) > 6 else listed[2:-1]
            if texts:
                parts.append(f"{label} for {', '.join(listed)}")
        above = "" if self._rule.threshold is None else f"threshold {self._rule.threshold:g}: "
        return above + "; ".join(parts)


def _in_order(texts: Iterable[str]) -> list[str]:
    return sorted(texts, key=lambda text: (not is_number(text), meaning(text)))
