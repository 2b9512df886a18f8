"""What a report holds, whether the command or `write_report` makes it."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from .._biadjacency import Biadjacency
from .._camps.result import Camps
from .._camps.summary.description import Description
from .._support.errors import InputError, type_name
from .._support.labels import attribute_text

if TYPE_CHECKING:
    from .._changes.result import Changes

_A_GOOD_PART = 0.1


class ChangeSearch(NamedTuple):
    """Whether and how a report looks for changes."""

    asked: Any
    """`Changes`; True or False; or None, to look wherever there are dates."""
    why_no_dates: str
    identity: Hashable
    seed: int
    n_jobs: int | None
    progress: bool | None
    subject: Hashable = None

    def checked(self, data: Biadjacency) -> "ChangeSearch":
        """Fail before the work. In the result, `asked` is not None."""
        if self.asked is None or self.asked is False:
            has_dates = any(attribute_text(own.get("date")) for own in data.item_records or [])
            if self.asked is False or self.why_no_dates or not has_dates:
                return self._replace(
                    asked=False, why_no_dates=self.why_no_dates * (self.asked is None)
                )
        # Imported only here, since data with no dates should not wait for it.
        from .._changes.history import people_of, subjects_of
        from .._changes.periods import item_times
        from .._changes.result import Changes

        if isinstance(self.asked, Changes):
            if data.in_order_of(self.asked._timeline.data) is None:
                raise InputError(
                    "changes comes from other votes than those of G. Run find_changes on this G."
                )
            return self._replace(why_no_dates="")
        if self.asked is not None and self.asked is not True:
            raise InputError(
                "changes must be True, False, None or what find_changes returned, not "
                f"{type_name(self.asked)}."
            )
        people_of(data, self.identity)
        subjects_of(data, self.subject)
        try:
            item_times(data, "date", self.why_no_dates)
        except InputError as error:
            if self.asked:
                raise
            return self._replace(asked=False, why_no_dates=str(error))
        return self._replace(asked=True)

    def run(self, data: Biadjacency, camps: Camps, by: Hashable) -> "Changes | None":
        if self.asked is not True:
            return self.asked or None
        from .._changes.analysis import analyse
        from .._changes.periods import item_times
        from .._changes.settings import LEAST_ALPHA, Settings

        alpha = max(camps.alpha, LEAST_ALPHA)
        settings = Settings.checked(alpha, None, self.identity, self.seed, self.subject)
        return analyse(
            data, item_times(data, "date"), camps, settings, self.n_jobs, self.progress, by
        )


@dataclass(frozen=True, eq=False)
class Contents:
    """All but the links, which take longest and so come last."""

    data: Biadjacency
    camps: Camps
    changes: "Changes | None"
    by: Hashable = None
    why_no_changes: str = ""
    """Where the data have dates that could not be used."""
    names_flags: bool = False

    @classmethod
    def of(
        cls,
        data: Biadjacency,
        camps: Camps,
        search: ChangeSearch,
        by: Hashable,
        names_flags: bool = False,
    ) -> "Contents":
        why = (
            search.why_no_dates and f"Changes over time were not looked for. {search.why_no_dates}"
        )
        return cls(data, camps, search.run(data, camps, by), by, why, names_flags)

    @property
    def on_time(self) -> str:
        """The changes in one sentence, or why there was no search; "" for data with no dates."""
        return self.changes._story.headline if self.changes else self.why_no_changes

    @property
    def has_changes(self) -> bool:
        return bool(self.changes and (self.changes._shifts or self.changes._moves))

    @cached_property
    def movers(self) -> list[tuple[int, str, str]]:
        """Rows of the data, each with its party at the time and its move in words."""
        told = self.changes._story.movers if self.changes else []
        return [(self._rows[move.rows[1]], party, what) for move, party, what in told]

    @cached_property
    def _rows(self) -> list[int]:
        """The changes may have been found with the nodes in another order."""
        return list(map(self.data.row, self.changes._timeline.data.nodes)) if self.changes else []

    @cached_property
    def moves_by_row(self) -> dict[int, list[str]]:
        """A person's moves, under each of their nodes."""
        found: dict[int, list[str]] = {}
        if self.changes:
            rows_of = {row: rows for rows in self.changes._timeline.people for row in rows}
            for move, _, what in self.changes._story.movers:
                for row in rows_of[move.rows[1]]:
                    found.setdefault(self._rows[row], []).append(what)
        return found

    @cached_property
    def description(self) -> Description:
        times = None
        if self.changes and self.changes._timeline.data.items == self.data.items:
            times = self.changes._timeline.times
        settings, parts = self.camps._settings, self.camps._parts
        movers = frozenset(self.moves_by_row)
        return Description(
            self.data, settings, parts, self.by, self.names_flags, times, movers, self._straddlers
        )

    @property
    def _straddlers(self) -> frozenset[int]:
        """A member who gets a new id at a switch has all of each id's votes on one side of it."""
        if not self.changes:
            return frozenset()
        from .._changes.moves import SWITCH

        found, history = set(), self.changes._timeline.history
        for move in self.changes._moves:
            for row in move.rows if move.kind == SWITCH else ():
                share = (history.day_of[history.ties_of([row])[0]] < move.day).mean()
                if _A_GOOD_PART < share < 1 - _A_GOOD_PART:
                    found.add(self._rows[row])
        return frozenset(found)

    @cached_property
    def people(self) -> list[list[int]]:
        """Each person's rows."""
        if self.changes:
            return [[self._rows[row] for row in rows] for rows in self.changes._timeline.people]
        from .._changes.history import people_of

        return people_of(self.data, None)
