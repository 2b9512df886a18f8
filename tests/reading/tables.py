"""Seeded tables with known ties, whose items and extra columns bear names that the readers know.

Nothing here imports the package, so that a release can be run on the same tables.
"""

import random
from typing import NamedTuple

KNOWN_NAMES = ["weight", "score", "id", "country", "source", "comment"]
NODE_NAMES = ["user", "member", "party", "annotator", "guest", "name", "voter_id", "Wer"]
ITEM_NAMES = ["item", "bill", "motion", "thesis", "restaurant", "city", "tweet", "Gesetz"]
VALUE_NAMES = ["vote", "rating", "ballot", "label", "position", "review", "like", "sign", "Urteil"]
SCALES = [
    ({"1": 1, "-1": -1}, {}),
    ({"1": 1, "-1": -1, "0": 0}, {}),
    ({"yes": 1, "no": -1, "absent": 0}, {}),
    ({"1": 1, "-1": -1}, {"threshold": 0}),
    ({"1": -1, "2": -1, "3": -1, "4": 1, "5": 1}, {"threshold": 3}),
    ({str(n): 1 if n > 50 else -1 for n in range(0, 101, 5)}, {"threshold": 50}),
    ({"1": 1, "6": -1, "9": 0}, {"positive": [1], "negative": [6], "neutral": [9]}),
]


class Case(NamedTuple):
    layout: str
    text: str
    options: dict
    ties: set


def _extra(rng, name, owners):
    """A column that holds no votes. `owners` has each row's node."""
    own = {node: rng.choice(["Norland", "Sudland", "Ostland"]) for node in sorted(set(owners))}
    makers = {
        "weight": [lambda at: "1", lambda at: f"{rng.uniform(0.2, 3):.4f}"],
        "score": [lambda at: f"{rng.random():.3f}", lambda at: str(rng.randint(200, 900))],
        "id": [lambda at: str(at + 1), lambda at: f"r{at}", lambda at: str(7000 + 3 * at)],
        "country": [lambda at: own[owners[at]]],
        "source": [lambda at: rng.choice(["speech", "manifesto", "web"])],
        "comment": [lambda at: f"Remark {at}", lambda at: rng.choice(["Fine", "Slow", "", "Loud"])],
    }
    return list(map(rng.choice(makers[name]), range(len(owners))))


def _votes(rng, signs, n):
    """With both signs."""
    while True:
        texts = rng.choices(list(signs), k=n)
        if {signs[text] for text in texts} >= {1, -1}:
            return texts


def _list(rng, n_rows, signs):
    n_items = 2 if n_rows < 10 else rng.choice([4, 10, n_rows // 40 + 2])
    node_form, item_form = rng.choice(["{}", "N{}"]), rng.choice(["1{:03}", "I{}", None])
    names = [*rng.sample(KNOWN_NAMES, 6), *(f"I{at}" for at in range(n_items))]
    # A long list may be sparse, and any may be shuffled.
    n_pairs = n_rows * (1 if n_rows < 10 else rng.choice([1, 4]))
    pairs = sorted(rng.sample(range(n_pairs), n_rows), key=rng.choice([int, lambda _: 0]))
    nodes = [node_form.format(at // n_items + 1) for at in pairs]
    items = [item_form.format(at % n_items) if item_form else names[at % n_items] for at in pairs]
    votes = _votes(rng, signs, n_rows)
    header = [rng.choice(own) for own in (NODE_NAMES, ITEM_NAMES, VALUE_NAMES)]
    columns = list(zip(header, (nodes, items, votes), strict=True))
    extras = [
        (name, _extra(rng, name, nodes)) for name in rng.sample(KNOWN_NAMES, rng.randint(1, 2))
    ]
    # One in five has an extra column in front of the votes.
    at = rng.randrange(3) if rng.random() < 0.2 else 3
    columns[at:at] = extras[:1]
    ties = {(u, v, signs[text]) for u, v, text in zip(nodes, items, votes, strict=True)}
    return [*columns, *extras[1:]], ties


def _matrix(rng, n_rows, signs):
    node_form, names = rng.choice(["{}", "N{}"]), rng.sample(KNOWN_NAMES, 6)
    nodes = [node_form.format(at + 101) for at in range(n_rows)]
    items = [*names[: rng.randint(0, 3)], *["rock", "tax", "rail", "army"][: rng.randint(2, 4)]]
    rng.shuffle(items)
    columns = [(item, _votes(rng, signs, n_rows)) for item in items]
    ties = {(u, v, signs[t]) for v, own in columns for u, t in zip(nodes, own, strict=True)}
    if rng.random() < 0.5:
        at = rng.choice([0, len(columns), rng.randrange(len(columns))])
        columns.insert(at, (names[-1], _extra(rng, names[-1], nodes)))
    return [(rng.choice(["name", "member", "respondent", "Wer"]), nodes), *columns], ties


def case(seed, n_rows):
    rng = random.Random(f"{seed} {n_rows}")
    layout, (signs, options) = rng.choice(["edgelist", "matrix"]), rng.choice(SCALES)
    columns, ties = (_list if layout == "edgelist" else _matrix)(rng, n_rows, signs)
    rows = list(zip(*(cells for _, cells in columns), strict=True))
    if rng.random() < 0.5:
        rows.append(rng.choice(rows))
    text = "\n".join(map(",".join, [[name for name, _ in columns], *rows]))
    return Case(layout, text, options, {tie for tie in ties if tie[2]})


PARTY_LINES = ["party_position", "party_vote", "group_position", "party_line", "majority_vote"]
SECOND_VOTES = ["second_vote", "final_position", "revote", "committee", "score"]
OWN_VOTES = ["vote", "value", "ballot", "position", "member_vote", "choice", "Urteil"]
NON_ATTACHED = ["Independent", "NI", "", "none"]


def chamber(seed, n_rows):
    """A list with the members' parties, and a party's line, a second vote or both."""
    rng = random.Random(f"chamber {seed} {n_rows}")
    signs, options = rng.choice(SCALES)
    n_items = 2 if n_rows < 10 else rng.choice([5, 10])
    parties = ["Oak", "Elm", "Oak", "Elm", rng.choice(NON_ATTACHED)]
    pairs = [divmod(at, n_items) for at in range(n_rows)]
    pairs.sort(key=rng.choice([lambda pair: pair, lambda pair: pair[::-1]]))
    party = [parties[u % 5] for u, _ in pairs]
    whips = {own: _votes(rng, signs, n_items) for own in ("Oak", "Elm")}
    if rng.random() < 0.3:
        whips["Elm"] = whips["Oak"]
    line = [whips[own][v] if own in whips else "" for own, (_, v) in zip(party, pairs, strict=True)]
    free = _votes(rng, signs, n_rows)
    votes = [a if a and rng.random() < 0.7 else b for a, b in zip(line, free, strict=True)]
    if not {signs[text] for text in votes} >= {1, -1}:
        votes = free
    nodes, items = [f"M{u}" for u, _ in pairs], [f"HB{v}" for _, v in pairs]
    rivals = [
        (rng.choice(PARTY_LINES), line),
        (rng.choice(SECOND_VOTES), _votes(rng, signs, n_rows)),
    ]
    dates = [f"2024-03-{10 + v}" for _, v in pairs]
    rest = rng.sample(rivals, rng.randint(1, 2))
    rest += rng.sample([("party", party), ("date", dates)], rng.randint(0, 2))
    rest.append((rng.choice(OWN_VOTES), votes))
    rng.shuffle(rest)
    ids = [(rng.choice(["member", "name", "Wer"]), nodes), (rng.choice(ITEM_NAMES[:3]), items)]
    rows = zip(*([name, *cells] for name, cells in ids + rest), strict=True)
    ties = {(u, v, signs[t]) for u, v, t in zip(nodes, items, votes, strict=True) if signs[t]}
    return Case("edgelist", "\n".join(map(",".join, rows)), options, ties)
