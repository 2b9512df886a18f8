"""A kernel's working memory, which it cannot allocate itself."""

from typing import NamedTuple

import numpy as np

from .tails import scratch_space
from .tally import MEMO, MEMO_SIZE, N_BINS, PAIR
from .ties import TILE, Ties
from .window import new_windows

_PAIRS_AT_ONCE = 1 << 18


class Workspace(NamedTuple):
    out: np.ndarray
    """The kept pairs. A kernel stops at a row whose pairs might not fit."""
    bins: np.ndarray
    spans: np.ndarray
    counts: np.ndarray
    windows: np.ndarray
    wanted: np.ndarray
    """The place in the tile, the trials and the concordant count of pairs that need a tail."""
    ends: np.ndarray
    """For each partner, where its trials end in `q` and `r`; -1 if they are not wanted."""
    q: np.ndarray
    r: np.ndarray
    weight: np.ndarray
    scratch: np.ndarray
    memo: np.ndarray
    chances: np.ndarray
    """Room for the probabilities of two row classes."""


def new_workspace(ties: Ties, longest: int, n_trials: int) -> Workspace:
    """For tests of up to `longest` listed trials, and for `n_trials` of them at once."""
    n_rows, n_items = ties.next_tied.size, ties.item_starts.size - 1
    tile = min(TILE, n_rows)
    return Workspace(
        out=np.empty(n_rows + min(_PAIRS_AT_ONCE, n_rows**2), dtype=PAIR),
        bins=np.zeros(N_BINS, dtype=np.int64),
        spans=np.empty((n_items, 3), dtype=np.int64),
        counts=np.zeros(n_rows, dtype=np.int64),
        windows=new_windows(tile),
        wanted=np.empty((tile, 3), dtype=np.int64),
        ends=np.empty(tile, dtype=np.int64),
        q=np.empty(n_trials),
        r=np.empty(n_trials),
        weight=np.ones(longest),
        scratch=scratch_space(longest),
        memo=np.zeros(MEMO_SIZE, dtype=MEMO),
        chances=np.empty((2, 3, longest)),
    )
