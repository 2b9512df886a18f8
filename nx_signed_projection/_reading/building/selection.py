"""The votes that ``--where``, ``--since`` and ``--until`` select."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ..._support.errors import InputError
from ..._support.headings import name_key
from ..._support.times import parse_bounds, time_text
from ..deciding.decision import Decision
from ..parsing.grid import show
from .dates import Dating
from .facts import Fact
from .result import Reading
from .ties import Ids

_BOUNDS = ("since", "from", np.greater_equal), ("until", "up to", np.less_equal)


class Selection:
    """Masks over the table's rows and its columns of values, and what to tell of them."""

    def __init__(self, decision: Decision, columns: Ids, dating: Dating) -> None:
        self._request, self._columns = decision.request, columns if decision.is_wide else None
        self.rows = np.ones(len(decision.table), dtype=bool)
        self._values = np.ones(len(decision.values), dtype=bool)
        self._conditions: list[str] = []
        self._undated = ""
        for name, values in self._request.conditions.items():
            self._where(dating.facts, name, values)
        if self._request.has_span:
            self._between(dating)

    @property
    def cells(self) -> np.ndarray:
        return np.outer(self.rows, self._values)

    def applied_to(self, reading: Reading) -> Reading:
        """Its ties are those of `cells`, but it still has every node and item."""
        whole, conditions = reading.ties, ", and ".join(self._conditions)
        if not whole.matrix.nnz:
            raise InputError(f"No tie is left where {conditions}.")
        ties = whole.without_the_untied()
        nodes = f"{len(ties.nodes):,} of {len(whole.nodes):,} nodes"
        items = f"{len(ties.items):,} of {len(whole.items):,} items"
        return replace(
            reading, ties=ties, selection=f"{conditions}: {nodes}, {items}{self._undated}"
        )

    def _keep(self, fact: Fact, matches: np.ndarray) -> None:
        if fact.ids:
            is_chosen = np.zeros(len(fact.ids.names), dtype=bool)
            is_chosen[fact.places[matches & (fact.places >= 0)]] = True
            matches = is_chosen[fact.ids.codes]
        if fact.ids and fact.ids is self._columns:
            self._values &= matches
        else:
            self.rows &= matches

    def _where(self, facts: Sequence[Fact], name: str, values: list[str]) -> None:
        fact = next((own for own in facts if name_key(own.column.name) == name), None)
        if fact is None:
            # A matrix's own columns are many, and come last.
            ordered = sorted(facts, key=lambda own: not own.ids) if self._columns else facts
            names = list(dict.fromkeys(own.column.name for own in ordered if own.column.name))
            raise InputError(f"--where finds no column {name!r}. There are {show(names, 60)}.")
        column = fact.column
        column = replace(column, cells=column.cells[fact.places >= 0]) if fact.ids else column
        self._keep(fact, np.isin(fact.column.cells, column.cells_with(values, fact.title)))
        self._conditions.append(f"{fact.title} is {' or '.join(map(repr, values))}")

    def _between(self, dating: Dating) -> None:
        """By the items' dates, or else by each row's own."""
        dates, items = dating.dates(self.rows), dating.items
        if dates.source:
            fact = dates.source._replace(ids=items, places=np.arange(len(items.names)))
            times, title = dates.times, dates.source.title
        elif candidates := dating.candidates():
            fact = candidates[0]
            places = fact.places if fact.ids else np.zeros(self.rows.size, dtype=int)
            times, title = dating.times(fact, places)[0], fact.title
        else:
            raise InputError(
                "--since and --until need dates, and no column is named for them. Name one with "
                "--time (--time header for a matrix's headings), or give a table of the items' "
                "dates with --item-info."
            )
        is_dated = ~pd.isna(times)
        if not is_dated.any():
            raise InputError(dates.why_not)
        matches, span = is_dated.copy(), []
        for name, words, compare in _BOUNDS:
            if (text := getattr(self._request, name)) is not None:
                bound = self._bound(text, f"--{name}", times)
                matches &= compare(times.astype(bound.dtype), bound)
                span.append(f"{words} {bound if times.dtype.kind == 'M' else text}")
        if not matches.any():
            first, last = time_text(times[is_dated].min()), time_text(times[is_dated].max())
            raise InputError(
                f"Nothing is dated {' '.join(span)}: {title} runs from {first} to {last}."
            )
        # What --where took out has no date either, but is not left out for that.
        is_still_in = self.rows
        if fact.ids:
            kept = self._values if fact.ids is self._columns else self.rows
            is_still_in = np.isin(fact.places, fact.ids.codes[kept])
        if n := int(np.sum(~is_dated & is_still_in)):
            self._undated = (
                f"; left out {n:,} {'item' if fact.ids else 'row'}{'s' * (n > 1)} with no date"
            )
        self._keep(fact, matches)
        self._conditions.append(f"{title} is {' '.join(span)}")

    def _bound(self, text: str, flag: str, times: np.ndarray) -> np.generic:
        """As coarse as it is written, so that 2005 covers the year and 2005-05 the month."""
        [time] = parse_bounds([text], times, flag, self._request.spelling)
        if times.dtype.kind == "f":
            is_a_year = flag == "--until" and re.fullmatch(r"(1[7-9]|20)\d\d", text)
            return np.nextafter(time + 1, time) if is_a_year else time
        if re.fullmatch(r"[12]\d{3}", text):
            return time.astype("datetime64[Y]")
        if re.fullmatch(r"\d{4}[- ]?[qQ]\d", text):
            return time.astype("datetime64[M]") + (2 if flag == "--until" else 0)
        is_month = len(re.findall(r"\d+|[^\W\d]+", text)) == 2
        unit = {0: "M" if is_month else "D", 1: "m"}.get(text.count(":"), "s")
        return time.astype(f"datetime64[{unit}]")
