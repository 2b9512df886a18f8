"""The votes in order of time, and who cast them."""

import re
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

from .._biadjacency import Biadjacency
from .._support.errors import InputError
from .._support.labels import attribute_text, node_label, require_attribute
from .periods import known_attributes
from .rules import VOTES_OF_A_SUBJECT

VOTEVIEW_IDENTITY, VOTEVIEW_SUBJECT = "bioguide_id", "bill_number"
_VOTEVIEW_ITEM = re.compile(r"(\d+)-(House|Senate)-\d+")
_MOST_DOUBLE_VOTES = 0.05
"""Two ids of one person can both appear on the day of a change, but on no more items than this."""


@dataclass(frozen=True, eq=False)
class History:
    """A *day* is a number in `days`, and a *column* a dated item in order of time."""

    votes: sparse.csr_array
    items: np.ndarray
    """For each column, its place among the data's items."""
    day_of: np.ndarray
    """For each column."""
    days: np.ndarray
    """The distinct dates, or numbers, on which there were votes."""
    subjects: np.ndarray | None = None
    """For each column, such as its bill, or "" if it has none. None if no column has one."""

    @classmethod
    def of(
        cls, data: Biadjacency, times: np.ndarray, subjects: np.ndarray | None = None
    ) -> "History":
        if times.dtype.kind == "M":
            times = times.astype("datetime64[D]")
        items = np.flatnonzero(~pd.isna(times))
        items = items[np.argsort(times[items], kind="stable")]
        votes = data.matrix
        if not np.array_equal(items, np.arange(times.size)):
            votes = votes[:, items].sorted_indices()
        days, day_of = np.unique(times[items], return_inverse=True)
        return cls(votes, items, day_of, days, None if subjects is None else subjects[items])

    def weights(self, is_contested: np.ndarray) -> np.ndarray:
        """For each column. A subject's contested items share the weight of a few."""
        if self.subjects is None:
            return np.ones(self.items.size)
        numbers = pd.factorize(self.subjects)[0]
        n_votes = np.bincount(numbers, is_contested)[numbers] * (self.subjects != "")
        return VOTES_OF_A_SUBJECT / np.maximum(n_votes, VOTES_OF_A_SUBJECT)

    @cached_property
    def day_starts(self) -> np.ndarray:
        """Each day's first column, and then the number of columns."""
        return np.searchsorted(self.day_of, np.arange(self.days.size + 1))

    def ties_of(self, rows: list[int]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The columns, signs and rows of one person's votes, in order."""
        starts = self.votes.indptr
        ties = np.concatenate([np.arange(starts[row], starts[row + 1]) for row in rows])
        own_rows = np.repeat(rows, [starts[row + 1] - starts[row] for row in rows])
        if len(rows) > 1:
            kept = np.unique(self.votes.indices[ties], return_index=True)[1]
            ties, own_rows = ties[kept], own_rows[kept]
        return self.votes.indices[ties], self.votes.data[ties], own_rows


def subjects_of(data: Biadjacency, subject: Hashable) -> np.ndarray | None:
    """Each item's subject as text. Voteview's is told apart by Congress, as each reuses it."""
    subjects = []
    for record in data.item_records or []:
        voteview = _VOTEVIEW_ITEM.fullmatch(str(record.get("label")))
        name = VOTEVIEW_SUBJECT if voteview and subject is None else subject
        text = attribute_text(record.get(name))
        subjects.append(f"{text} (Congress {voteview[1]})" if text and voteview else text)
    if subject is not None and not any(subjects):
        raise InputError(f"No item has a subject under {subject!r}. {known_attributes(data)}")
    return np.array(subjects, dtype=object) if any(subjects) else None


def people_of(data: Biadjacency, identity: Hashable) -> list[list[int]]:
    """Each person's rows. A node that lacks the attribute is a person of its own."""
    records = list(data.nodes.values())
    if identity is not None:
        require_attribute(records, identity)
    rows_of: dict[str | int, list[int]] = defaultdict(list)
    for row, record in enumerate(records):
        name = attribute_text(record.get(VOTEVIEW_IDENTITY if identity is None else identity))
        rows_of[name or row].append(row)
    people = []
    for value, rows in rows_of.items():
        items = data.matrix[rows].indices if len(rows) > 1 else np.zeros(0)
        n_double = items.size - np.unique(items).size
        if n_double <= _MOST_DOUBLE_VOTES * items.size:
            people.append(rows)
        elif identity is None:
            people += [[row] for row in rows]
        else:
            raise InputError(
                f"identity={identity!r} makes one person of the {len(rows):,} nodes that have the "
                f"value {value!r}, but they cast {n_double:,} second votes on the same items. Name "
                "an attribute that only one person's nodes share."
            )
    return people


def person_label(data: Biadjacency, rows: list[int]) -> str:
    """Without the id that a reader adds to tell two nodes of one name apart."""
    node, record = list(data.nodes.items())[rows[-1]]
    label = node_label(node, record)
    return label.removesuffix(f" ({node})") if len(rows) > 1 else label
