"""One column of independent cells, steered toward given counts of each state."""

import numpy as np

_MOST_ROUNDS = 200
_CELLS_AT_ONCE = 1 << 20


def tilted(logits: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """Chances, states x nodes, whose sums are near `counts`.

    Every node's logit of a state moves by the same amount. Given a column's counts that changes
    nothing, but it keeps those counts from being vanishingly unlikely.
    """
    logits = np.ascontiguousarray(logits)  # The layout decides how a sum rounds.
    for _ in range(_MOST_ROUNDS):
        chances = np.exp(logits - logits.max(axis=0))
        chances /= chances.sum(axis=0)
        totals = chances.sum(axis=1)
        if np.abs(totals - counts).max() < 0.25:
            break
        logits = logits + np.log((counts + 1e-9) / (totals + 1e-9))[:, None]
    return chances


def draw_columns(
    chances: np.ndarray, counts: np.ndarray, n_columns: int, rng: np.random.Generator
) -> np.ndarray:
    """Draw each node's state until the counts are right; return `n_columns` x nodes of them."""
    tops, n_nodes = np.cumsum(chances[:-1], axis=0), chances.shape[1]
    found, n_found, n_tries = [], 0, 16 * n_columns
    while n_found < n_columns:
        n_tries = min(2 * n_tries, _CELLS_AT_ONCE // n_nodes + 1)
        draws = rng.random((n_tries, n_nodes))
        states: np.ndarray = (draws >= tops[:, None]).sum(axis=0, dtype=np.int8)
        for state, count in enumerate(counts[:-1]):
            states = states[np.count_nonzero(states == state, axis=1) == count]
        found.append(states)
        n_found += len(states)
    return np.concatenate(found)[:n_columns]
