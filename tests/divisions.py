"""Votes on which a sentence about the division is true, or is false but tempting."""

from functools import partial

import numpy as np

import nx_signed_projection as nsp
from nx_signed_projection._camps.findings.division import on_part
from nx_signed_projection._camps.groups import descend
from nx_signed_projection._support.nouns import Nouns

from .simulation import signs

SHARP, GAP, CONTINUUM = "is sharp", "A gap parts", "stand all along the way"
HABIT, NO_POWER = "in how often they say yes", "too little power"
LONER, COIN_FLIPS, AT_RANDOM = "stands against", "coin flips", "at random"


def said(B, seed=0, depth=1, **options):
    camps = nsp.find_camps(B, seed=seed, depth=depth, n_jobs=1, **options)
    return " ".join(on_part(camps._data.matrix, camps._parts[0], camps._settings, Nouns(), False))


def _votes(logits, rng, habit=0.6, filled=0.9):
    habits = rng.normal(0, habit, (len(logits), 1))
    return signs(rng.random(logits.shape) < filled, logits + habits, rng)


def camps(n, rng, spread=2.5, m=80, k=2, **options):
    views = rng.normal(0, spread, (k, m))[np.arange(n) % k]
    return _votes(rng.normal(0.5, 1, m) + views, rng, **options)


def continuum(n, rng, law="normal", slope=2.0, cuts=1.0, m=80):
    """Each item cuts a scale of unit variance somewhere, with this slope of the logit."""
    places = rng.normal(size=n) if law == "normal" else rng.uniform(-(3**0.5), 3**0.5, n)
    slopes = slope * rng.choice([-1, 1], m) * rng.uniform(0.5, 1.5, m)
    return _votes(slopes * (places[:, None] - rng.normal(0, cuts, m)), rng)


def habits(n, rng, m=30, **options):
    """Two kinds of people, who differ only in how often they say yes."""
    return _votes(rng.normal(0, 1, m) + 1.5 * (-1) ** np.arange(n)[:, None], rng, **options)


def thin_camps(n, rng, m=12):
    """Opposed camps with like rates of yes, and two votes each."""
    ties = rng.random((n, m)).argsort(axis=1) < 2
    return signs(ties, 2.5 * np.outer((-1) ** np.arange(n), (-1) ** np.arange(m)), rng)


def dissenters(n, rng, n_against=1, m=80):
    """If there are several, each opposes the rest on other items."""
    logits = np.tile(2.5 * rng.choice([-1, 1], m), (n, 1))
    logits[:n_against] *= np.where(rng.random((n_against, m)) < 0.7, -1, 1)
    return _votes(logits, rng)


def beside_a_camp(n, rng, loyalty=0.0, are_opposed=False, m=80):
    """Half form a camp. The rest share a view this strongly, or are two opposed factions."""
    logits = np.tile(2.5 * rng.choice([-1, 1], m), (n, 1))
    ways = (-1) ** np.arange(n // 2) if are_opposed else np.ones(n // 2)
    logits[: n // 2] = loyalty * np.outer(ways, rng.choice([-1, 1], m))
    return _votes(logits, rng, habit=0.2)


_NO_GAP = {SHARP: False, GAP: False, CONTINUUM: True}
CASES = {
    "two camps": (
        partial(camps, spread=5),
        {SHARP: True, GAP: True, CONTINUUM: False, LONER: False},
    ),
    "three camps": (partial(camps, k=3), {GAP: True, CONTINUUM: False, COIN_FLIPS: False}),
    "weak camps": (partial(camps, spread=0.6), {SHARP: False, CONTINUUM: False}),
    "weak camps, strong habits": (partial(camps, spread=1, m=30, habit=1.5), {CONTINUUM: False}),
    "camps, few votes each": (partial(camps, filled=0.12), {CONTINUUM: False, COIN_FLIPS: False}),
    "normal continuum": (continuum, _NO_GAP | {LONER: False}),
    "uniform continuum": (partial(continuum, law="uniform"), _NO_GAP),
    "normal, decisive items": (partial(continuum, slope=12), _NO_GAP),
    "uniform, decisive items": (partial(continuum, law="uniform", slope=12), _NO_GAP),
    "normal, all cuts central": (partial(continuum, cuts=0), _NO_GAP),
    "habits alone": (habits, {HABIT: True, NO_POWER: False, LONER: False}),
    "habits, few votes each": (partial(habits, filled=0.15), {HABIT: True, NO_POWER: False}),
    "camps, two votes each": (thin_camps, {HABIT: False, NO_POWER: True}),
    "one dissenter": (dissenters, {LONER: True}),
    "two unlike dissenters": (partial(dissenters, n_against=2), {LONER: False}),
    "a camp and coin flippers": (beside_a_camp, {COIN_FLIPS: True}),
    "a camp and a loose camp": (partial(beside_a_camp, loyalty=1.1), {COIN_FLIPS: False}),
}
"""How to make each, and which sentences are true of it."""


def rates(name, n_nodes, n_draws):
    """The share of draws in which each of a case's sentences is said."""
    make, truths = CASES[name]
    rng = np.random.default_rng([25, n_nodes, list(CASES).index(name)])
    texts = [said(make(n_nodes, rng), seed) for seed in range(n_draws)]
    return {words: float(np.mean([words in text for text in texts])) for words in truths}


def splits_by_seed(B, n_seeds):
    """For each split of each seed: whether it is doubtful, and the share of other seeds with it.

    Another seed has it if one of its splits has as many groups, and places 80% of the rows alike.
    """
    runs = []
    for seed in range(n_seeds):
        parts = nsp.find_camps(B, seed=seed, n_jobs=1)._parts
        runs.append([group for _, group in descend(parts) if group.children])

    def is_like(one, other):
        n_alike = sum(
            max(np.intersect1d(own.rows, theirs.rows).size for theirs in other.children)
            for own in one.children
        )
        size = max(one.rows.size, other.rows.size)
        return len(one.children) == len(other.children) and n_alike >= 0.8 * size

    return [
        (split.is_doubtful, np.mean([any(is_like(split, s) for s in other) for other in others]))
        for number, run in enumerate(runs)
        for others in [runs[:number] + runs[number + 1 :]]
        for split in run
    ]
