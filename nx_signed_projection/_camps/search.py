"""How many camps a group holds side by side, and who is in them.

Camps are added one at a time, while each predicts left-out votes better. The answer is the most
camps that are about equally unlike each other. Finer differences are left to the next level.
"""

import functools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.cluster.vq import kmeans, vq

from .._signed_graph import compact
from .mixture import Mixture
from .pooled import FittedNull
from .spectrum import leading_axes

FEWEST_MEMBERS = 2


class Standard(NamedTuple):
    """What a split must meet."""

    most_camps: int
    standard_errors: float
    """By which its gain must exceed the gain on noise."""
    least_distance: float


FOR_CAMPS = Standard(most_camps=20, standard_errors=1.25, least_distance=0.0)
FOR_FACTIONS = Standard(most_camps=12, standard_errors=2.0, least_distance=0.01)
"""Stricter, since many groups are tried, and a long record proves any trifle. The distance is that
of two blocs which part on one vote in a hundred."""

_UNTESTED_STANDARD_ERRORS = 2.5
"""Where one odd node is what passed the test, the gain alone must prove a split."""
_EQUALLY_APART = 0.45
"""The least distance between camps over the greatest. Three cuts of one scale give about 0.3."""
_EQUAL_GAIN, _PROMISING_GAIN = 0.5, 0.25
"""Of the first split's gain. Blends of several camps lie close, so distance alone can mislead."""
_FAIRLY_APART, _BLOC_GAIN = 0.3, 0.25
"""A centre bloc lies near both wings, but explains this much of the loss that they leave. Without
a camp of its own, the border between the wings would run through it."""
_N_AXES, _CUTS_TRIED, _K_MEANS_STARTS = 8, 3, 3
_TRIAL_SWEEPS, _MANY_VOTES, _MANY_TIES = 4, 100, 500_000
"""With many votes for each node, or many ties, the axes are precise. Fewer sweeps then tell the
starts apart."""
_CLOSE_ERRORS = 0.5
"""A sure gain within so many standard errors of 0 is a close call."""
_CLOSE_TO_NOISE = 3.0
"""So is one under this many times the gain on noise, which varies much from draw to draw."""
_N_REPEATS, _SAME_SPLIT = 6, 0.85
"""Two splits are the same if they have as many camps, and place this share of the nodes alike."""


class Split(NamedTuple):
    mixture: Mixture | None
    """None if one camp predicts as well."""
    is_close: bool
    """Whether a camp was only just added or refused."""


class _Search:
    def __init__(self, votes: sparse.csr_array, null: FittedNull, rng: np.random.Generator) -> None:
        self.whole = Mixture.one_camp(votes, has_habits=null.has_habits)
        self._points, self._rng = leading_axes(null.residuals(votes), _N_AXES, rng), rng
        self._n_sweeps = _TRIAL_SWEEPS if votes.nnz <= _MANY_VOTES * votes.shape[0] else 2
        if votes.nnz > _MANY_TIES:
            self._n_sweeps = 1

    @property
    def is_led_by_one_node(self) -> bool:
        squares = self._points[:, 0] ** 2
        return bool(squares.max() > squares.sum() / 2)

    def one_more(self, fewer: Mixture, standard: Standard) -> Mixture:
        starts = {
            own.tobytes(): own for own in map(_renumbered, self._starts(compact(fewer.labels)))
        }
        tried = (self.whole.divided(labels).fitted(self._n_sweeps) for labels in starts.values())
        return max(tried, key=lambda more: _sure_gain(fewer, more, standard)).fitted()

    def _starts(self, labels: np.ndarray) -> Iterator[np.ndarray]:
        """By k-means on the leading axes, and by cutting one camp across a long axis."""
        n_camps = int(labels.max()) + 2
        leading = self._points[:, : n_camps - 1].copy()
        leading /= leading.std() or 1  # SciPy stops at an absolute tolerance.
        guesses = (self._rng.choice(leading, n_camps, False) for _ in range(_K_MEANS_STARTS))
        found = (kmeans(leading, guess, thresh=1e-3) for guess in guesses)
        yield vq(leading, min(found, key=lambda own: own[1])[0])[0]

        cuts = []
        for camp in range(n_camps - 1):
            members = np.flatnonzero(labels == camp)
            centred = self._points[members] - self._points[members].mean(axis=0)
            spreads, axes = np.linalg.eigh(centred.T @ centred)
            for spread, axis in zip(spreads[-_CUTS_TRIED:], axes.T[-_CUTS_TRIED:], strict=True):
                cuts.append((spread, members[centred @ axis > 0]))
        for _, leavers in sorted(cuts, key=lambda cut: -cut[0])[:_CUTS_TRIED]:
            cut = labels.copy()
            cut[leavers] = n_camps - 1
            yield cut


def _renumbered(labels: np.ndarray) -> np.ndarray:
    """In the order of their first members, so that equal starts are tried once."""
    _, firsts, places = np.unique(labels, return_index=True, return_inverse=True)
    return np.argsort(np.argsort(firsts))[places]


def _sure_gain(fewer: Mixture, more: Mixture, standard: Standard) -> float:
    """The gain in score less its margin of error, which is wide if a few nodes have it all."""
    gains = more.scores - fewer.scores
    return float(gains.sum() - standard.standard_errors * gains.std() * math.sqrt(gains.size))


def _are_equals(distances: np.ndarray, of_first_gain: float, of_loss: float) -> bool:
    """Whether the last camp stands beside the others, and is not a faction of one."""
    evenness = distances.min() / distances.max()
    is_middle_bloc = evenness >= _FAIRLY_APART and of_loss >= _BLOC_GAIN
    return bool(evenness >= _EQUALLY_APART or of_first_gain >= _EQUAL_GAIN or is_middle_bloc)


def side_by_side(
    votes: sparse.csr_array,
    null: FittedNull,
    standard: Standard,
    rng: np.random.Generator,
) -> Split:
    """Search once. The starts and the noise that a gain must beat come from `rng`."""

    @functools.cache
    def gain_on_noise() -> float:
        """A node's votes sway where the others are put, so leaving them out still flatters."""
        noise = _Search(null.shuffler.draw(null.shuffler.draw(votes, rng), rng), null, rng)
        return max(noise.one_more(noise.whole, standard).score - noise.whole.score, 0.0)

    def judge(fewer: Mixture, more: Mixture, n_camps: int) -> tuple[bool, bool]:
        """Whether one more camp predicts better, and whether that was a close call."""
        if np.bincount(more.labels, minlength=n_camps).min() < FEWEST_MEMBERS:
            return False, False
        gain = _sure_gain(fewer, more, standard)
        error = (more.scores - fewer.scores).std() * math.sqrt(votes.shape[0])
        # A camp adds one rate for each item, and noise gains under one nat from each.
        needed = gain_on_noise() if 0 < gain <= votes.shape[1] else 0.0
        is_clear = gain > max(_CLOSE_ERRORS * error, _CLOSE_TO_NOISE * needed)
        return gain > needed, bool(gain > -_CLOSE_ERRORS * error and not is_clear)

    search = _Search(votes, null, rng)
    if search.is_led_by_one_node:
        standard = standard._replace(standard_errors=_UNTESTED_STANDARD_ERRORS)
    fewer, chosen, first_gain, any_close = search.whole, None, 0.0, False
    for n_camps in range(2, min(standard.most_camps, votes.shape[0] // FEWEST_MEMBERS) + 1):
        more = search.one_more(fewer, standard)
        is_better, is_close = judge(fewer, more, n_camps)
        if not (is_better or is_close) or more.distances.min() < standard.least_distance:
            break
        gain = more.score - fewer.score
        first_gain = first_gain or gain
        is_equal = _are_equals(more.distances, gain / first_gain, gain / -fewer.score)
        any_close |= is_close and is_equal
        if not is_better:
            break
        if is_equal:
            chosen = more
        elif gain < _PROMISING_GAIN * first_gain:
            break
        fewer = more
    return Split(chosen, any_close)


def is_found_again(
    labels: np.ndarray,
    votes: sparse.csr_array,
    null: FittedNull,
    standard: Standard,
    rng: np.random.Generator,
) -> bool:
    """Whether a few more searches, with other starts and other noise, all make this split."""
    for _ in range(_N_REPEATS):
        again = side_by_side(votes, null, standard, rng).mixture
        if again is None or again.labels.max() != labels.max():
            return False
        overlap = np.zeros((labels.max() + 1,) * 2)
        np.add.at(overlap, (labels, again.labels), 1)
        if overlap.max(axis=1).sum() < _SAME_SPLIT * labels.size:
            return False
    return True
