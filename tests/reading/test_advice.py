"""Tables in the layouts that people publish. The first offer must give the right ties."""

import numpy as np
import pandas as pd
import pytest

from .test_cases import counts, followed

RNG = np.random.default_rng(0)
N, M = 40, 12
U, V = np.divmod(np.flatnonzero(RNG.random(N * M) < 0.8), M)
STEP = RNG.integers(3, size=U.size)
NAMES, PARTY = np.array([f"Name {n}" for n in range(N)])[U], np.array(["Hill", "Shore"])[U % 2]
TIME = 10**9 + RNG.permutation(U.size)


def values(*texts):
    """Positive, negative and no tie."""
    return np.array(texts)[STEP]


def wide(texts, blank=""):
    cells = np.full((N, M), blank, dtype=object)
    cells[U, V] = texts
    return {f"Q{item}": cells[:, item] for item in range(M)}


LIKERT = values("Strongly agree", "Disagree", "Neither agree nor disagree")
TABLES = {
    "stars": ({0: U, 1: V, 2: values(5, 1, 3) - (STEP == 0) * (V % 2), 3: TIME}, False),
    "values first": ({0: values(1, -1, 0), 1: NAMES, 2: V}, False),
    "booleans": (
        {"person": NAMES, "party": PARTY, "concept": V, "agreement": values(True, False, "")},
        True,
    ),
    "German": (
        {"Wer": NAMES, "Fraktion": PARTY, "Nr": V, "Ergebnis": values("ja", "nein", "enthalten")},
        True,
    ),
    "numbers that restart": (
        {"session": V // 4, "rollcall": V % 4, "member": NAMES, "vote": values("Yea", "Nay", "")},
        True,
    ),
    "codes": (
        {"rcid": V, "ccode": U, "member": 1, "vote": values(1, 2, 9), "country": NAMES},
        True,
    ),
    "a survey": ({"Timestamp": range(N), **wide(LIKERT)}, True),
    "roll-call codes": ({"": range(N), **wide(values(1, 6, 9), 0)}, True),
    "no ids": (wide(values(1, -1, 0)), True),
    "a party first": ({0: ["Hill", "Shore"] * (N // 2), **wide(values("y", "n", "?"))}, False),
    "a column of totals": ({"name": range(N), **wide(values(1, -1, 0)), "yeas": range(N)}, True),
    "phrases as headings and as votes": (
        {
            "Meeting ID": V // 4,
            "Vote Date": V // 6,
            "Vote Number": V,
            "Council Member": NAMES,
            "Vote": values("In Favour", "In Opposition", "Absent"),
        },
        True,
    ),
    "items first, which only a party tells": (
        {"a": V, "b": U, "vote": values("Ja", "Nej", "Avstår"), "parti": PARTY},
        True,
    ),
    "a row's id first, and no known heading": (
        {
            "Rivi": TIME,
            "Kohde": V,
            "Nimi": NAMES,
            "Ryhmä": PARTY,
            "Tulos": values("Jaa", "Ei", "Poissa"),
        },
        True,
    ),
    "row numbers and many flags": (
        {"": range(U.size), "rcid": V, "ccode": U, "vote": values(1, 2, 9)}
        | {f"flag{n}": V % (n + 2) // (n + 1) + 1 for n in range(12)},
        True,
    ),
    "ids after fifty other columns": (
        {"caseId": V}
        | {f"fact{n}": (V + n) % 5 for n in range(65)}
        | {"justice": U, "vote": values(1, 2, "")},
        True,
    ),
    "a name in two columns, and a time for the item": (
        {
            "First Name": np.array(list("ABCDEFGHIJKLMNOPQRST"))[U % 20],
            "Last Name": [f"Fam{max(own, 1)}" for own in U],
            "Date/Time": [f"2024-01-01 12:{own:02}" for own in V],
            "Vote": values("Yes", "No", "Absent"),
        },
        True,
    ),
    "negations": (
        {"userId": U, "noteId": V, "level": values("HELPFUL", "NOT_HELPFUL", "unsure")},
        True,
    ),
    "ones and zeros without ids": (wide(values(1, 0, "")), True),
    "a survey's background questions": (
        wide(values(5, 1, 3) - (STEP == 0) * (V % 2) + (STEP == 1) * (V % 2))
        | {"gender": [1, 2] * (N // 2), "education": [1, 2, 3, 4] * (N // 4)},
        True,
    ),
    "a constant among the descriptions": (
        {"name": sorted(set(NAMES)), "active": 1, "party": ["Hill", "Shore"] * (N // 2)}
        | wide(values(1, 6, 9)),
        True,
    ),
}


@pytest.mark.parametrize("name", TABLES)
def test_the_first_offer_is_right(name, tmp_path, capsys):
    columns, header = TABLES[name]
    pd.DataFrame(columns).to_csv(path := tmp_path / "votes.csv", index=False, header=header)
    results, said = followed(capsys, path, "")
    assert "--duplicates" not in said
    expected = counts(N, M, (STEP == 0).sum(), (STEP == 1).sum())
    assert next(iter(results.values())) == expected, said
