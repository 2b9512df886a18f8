"""Invented parliaments with turnover, a topic for each day, habits, and known changes."""

from typing import NamedTuple

import numpy as np
from scipy import special

SHARES = 0.36, 0.32, 0.18, 0.14


class Truth(NamedTuple):
    votes: np.ndarray
    days: np.ndarray
    """For each item."""
    party: np.ndarray
    """At first."""
    switches: list[tuple[int, int]]
    """Rows and days."""
    realigned_on: list[int]


def history(
    rng, kind="none", n_seats=150, n_days=240, items_a_day=6, n_switchers=5, unity=2.2, turnover=0.4
):
    """Parties 0 and 2 govern, and 1 and 3 oppose, though each has a mind of its own.

    The kinds: "none"; "sides", where party 3 joins the government; "short", where it does so for
    an eighth of the time; "split", where a third of party 0 leaves to oppose; "return", where the
    switchers later go back; and "agenda", where only the mix of topics drifts. `unity` is the
    mean log-odds that a party votes with its side. At 1.5, a change of sides moves the agreement by
    only about the 30 points that count as a realignment.
    """
    days = np.repeat(np.arange(n_days), rng.poisson(items_a_day - 1, n_days) + 1)
    seat_party = rng.choice(4, n_seats, p=SHARES)
    is_replaced = rng.random(n_seats) < turnover
    handover = np.where(is_replaced, rng.integers(1, n_days, n_seats), n_days)
    party = np.concatenate([seat_party, seat_party[is_replaced]])
    first = np.concatenate([np.zeros(n_seats, int), handover[is_replaced]])
    stop = np.concatenate([handover, np.full(is_replaced.sum(), n_days)])

    # On a topic, each party has its own tendency to leave its side.
    topic = rng.integers(0, 8, n_days)
    if kind == "agenda":
        topic = np.clip(rng.normal(8 * np.arange(n_days) / n_days, 1.5), 0, 7).astype(int)
    loyalty = special.expit(rng.normal(unity, 1, (5, 8)))[:, topic[days]]
    side = np.array([1, -1, 1, -1, 1])[:, None] * np.ones(days.size)
    cut, realigned_on = int(rng.integers(0.3 * n_days, 0.7 * n_days)), []
    if kind in ("sides", "short"):
        end = cut + n_days // 8 if kind == "short" else n_days
        side[3, (cut <= days) & (days < end)] = 1
        realigned_on = [cut, end] if kind == "short" else [cut]
    if kind == "split":
        side[4], realigned_on = -1, [cut]
    line = side * np.where(rng.random(side.shape) < loyalty, 1, -1)
    line *= rng.choice([1, -1], days.size, p=[0.6, 0.4])

    follows, switches = party[:, None].repeat(days.size, axis=1), []
    leavers = (party == 0) & (rng.random(party.size) < 1 / 3) & (kind == "split")
    follows[np.ix_(leavers, days >= cut)] = 4
    veterans = np.flatnonzero((stop - first == n_days) & (party < 2) & ~leavers)
    for row in rng.choice(veterans, n_switchers * (kind not in ("none", "agenda")), False).tolist():
        day = int(rng.integers(0.1 * n_days, (0.6 if kind == "return" else 0.9) * n_days))
        back = day + int(rng.integers(n_days // 12, n_days // 4)) if kind == "return" else n_days
        follows[row, (day <= days) & (days < back)] = 1 - party[row]
        switches += [(row, own) for own in (day, back) if own < n_days]

    logits = 3 * np.take_along_axis(line, follows, axis=0) + rng.normal(0, 0.5, (party.size, 1))
    votes = np.where(rng.random(logits.shape) < special.expit(logits), 1, -1).astype(np.int8)
    is_present = (rng.random((party.size, n_days)) < 0.92)[:, days]
    is_present &= (first[:, None] <= days) & (days < stop[:, None])
    return Truth(votes * is_present, days, party, switches, realigned_on)


def score(changes, truth, within=5):
    """Switches and realignments: dated rightly, true, and reported."""
    found = changes.moves.query("kind == 'switch'")
    found = list(zip(found.node, found.time, strict=True))
    days = changes.realignments.time.unique()
    return {
        "switches dated": sum(
            any(row == node and abs(day - time) <= within for node, time in found)
            for row, day in truth.switches
        ),
        "switches": len(truth.switches),
        "switches found": len(found),
        "realignments dated": sum((abs(days - day) <= within).any() for day in truth.realigned_on),
        "realignments": len(truth.realigned_on),
        "realignments found": len(days),
        "drifts": len(changes.moves) - len(found),
        "any": bool(len(changes.moves) or len(days)),
    }
