"""A random table in any layout, dialect and column order gives its graph or a named error."""

import csv
import gzip
import io
import json
import random
import warnings
import zipfile

import pandas as pd
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._reading.pipeline import read
from nx_signed_projection._reading.request import Request

SCALES = [
    ({"1": 1, "-1": -1, "0": 0}, {}),
    ({"Yea": 1, "Nay": -1, "absent": 0, "": 0}, {}),
    ({"1": -1, "2": -1, "4": 1, "5": 1}, {"threshold": 3}),
    ({"1": 1, "6": -1, "9": 0}, {"positive": [1], "negative": [6], "neutral": [9]}),
    ({"ja": 1, "nein": -1}, {"positive": ["ja"], "negative": ["nein"]}),
]
IDS = [
    "{n}",
    "10{n}",
    "0{n}7",
    "{word}{n}",
    '{word} "é", {n}',
    "{word} {n}\nline",
    "a rather long {word}{n}",
]
HEADERS = [("user", "item", "rating"), ("Member", "Bill", "Vote"), ("voter_id", "motion", "sign")]


def random_ids(rng, word, count):
    form = rng.choice(IDS)
    return [form.format(word=word, n=n) for n in range(1, count + 1)]


def random_table(rng):
    """Return the rows with their header, the options that no file can say, and the ties."""
    nodes, items = (
        random_ids(rng, "Ann", rng.randint(6, 25)),
        random_ids(rng, "Act", rng.randint(4, 9)),
    )
    (signs, options), party = rng.choice(SCALES), {n: rng.choice(["Hill", "Shore"]) for n in nodes}
    cells = {(node, item): rng.choice(list(signs)) for node in nodes for item in items}
    if rng.random() < 0.5:
        columns = {item: [cells[node, item] for node in nodes] for item in items}
        columns |= {"party": list(party.values())} if rng.random() < 0.5 else {}
        first = {rng.choice(["name", "id", "member"]): nodes}
    else:
        pairs = rng.sample(list(cells), int(0.8 * len(cells)))
        cells = {pair: cells[pair] for pair in pairs}
        values = [n for n, _ in pairs], [a for _, a in pairs], list(cells.values())
        extras = {
            "timestamp": [str(10**9 + rng.randrange(10**6)) for _ in pairs],
            "party": [party[node] for node, _ in pairs],
            "id": list(map(str, range(len(pairs)))),
        }
        first, columns = {}, dict(zip(rng.choice(HEADERS), values, strict=True))
        columns |= {name: extras[name] for name in rng.sample(list(extras), rng.randint(0, 3))}
    if rng.random() < 0.3:
        first, columns = {}, first | columns
    columns = first | {name: columns[name] for name in rng.sample(list(columns), len(columns))}
    rows = [list(columns), *map(list, zip(*columns.values(), strict=True))]
    return rows, options, {(*pair, signs[text]) for pair, text in cells.items() if signs[text]}


def as_text(rng, rows):
    if rng.random() < 0.2:
        rows = [["Votes of the assembly"], [], *rows]
    if rng.random() < 0.2:
        rows = [*rows, [], ["Source: the clerk"]]
    file, delimiter = io.StringIO(), rng.choice(",;\t|")
    dialect = {"quoting": rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]), "delimiter": delimiter}
    csv.writer(file, lineterminator=rng.choice(["\n", "\r\n"]), **dialect).writerows(rows)
    return file.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))


def saved(rng, rows):
    frame, file = pd.DataFrame(rows[1:], columns=rows[0]), io.BytesIO()
    match rng.choice(["text"] * 6 + ["gzip", "zip", "json", "parquet", "xlsx"]):
        case "text":
            file.write(as_text(rng, rows))
        case "gzip":
            file.write(gzip.compress(as_text(rng, rows)))
        case "zip":
            with zipfile.ZipFile(file, "w") as archive:
                archive.writestr("README.txt", "About the votes")
                archive.writestr("data/votes.csv", as_text(rng, rows))
        case "json":
            file.write(json.dumps(frame.to_dict("records")).encode())
        case "parquet":
            frame.to_parquet(file)
        case "xlsx":
            frame.to_excel(file, index=False)
    return io.BytesIO(file.getvalue())


@pytest.mark.parametrize("seed", range(4))
def test_its_graph_or_an_error_and_never_another(seed):
    rng, n_read = random.Random(seed), 0
    for _ in range(120):
        rows, options, ties = random_table(rng)
        try:
            with warnings.catch_warnings(action="ignore", category=nsp.SignedProjectionWarning):
                reading = read(saved(rng, rows), Request(**options))
        except nsp.InputError:
            continue
        found = {(u, v[5:], sign) for u, v, sign in reading.ties.to_networkx().edges(data="sign")}
        # Ids in the first two columns are taken in that order, as the summary says.
        if not reading.decision.is_wide and reading.decision.node[0].name in (
            "item",
            "Bill",
            "motion",
        ):
            assert [c.position for c in (*reading.decision.node, *reading.decision.item)] == [0, 1]
            found = {(v, u, sign) for u, v, sign in found}
        assert found == ties, (rows[:4], options, str(reading))
        n_read += 1
    assert n_read > 80
