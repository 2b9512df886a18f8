"""Items and extra columns that bear the names the readers know must not change the ties."""

import io
import warnings
from collections import Counter

import pytest

import nx_signed_projection as nsp
from nx_signed_projection._reading.pipeline import read
from nx_signed_projection._reading.request import Request

from .tables import case


def outcome(table, layout):
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        try:
            G = read(io.StringIO(table.text), Request(layout, **table.options)).ties.to_networkx()
        except nsp.InputError:
            return "refused"
    is_right = {(u, v[5:], sign) for u, v, sign in G.edges(data="sign")} == table.ties
    return f"{'right' if is_right else 'wrong'}{', with a warning' if said else ''}"


@pytest.mark.parametrize("is_detected", [False, True])
@pytest.mark.parametrize(("n_rows", "n_tables"), [(4, 700), (40, 150), (4000, 60)])
def test_no_wrong_graph_in_silence_and_few_needless_warnings(n_rows, n_tables, is_detected):
    tables = [case(seed, n_rows) for seed in range(n_tables)]
    outcomes = [outcome(table, None if is_detected else table.layout) for table in tables]
    assert [seed for seed, own in enumerate(outcomes) if own == "wrong"] == []
    counts = Counter(outcomes)
    n_right = counts["right"] + counts["right, with a warning"]
    assert counts["right, with a warning"] <= 0.02 * n_right
    assert n_right >= 0.9 * n_tables
