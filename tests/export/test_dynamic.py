"""`write_gephi` for several periods, read back by NetworkX."""

import datetime
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._pictures.style import SIGN_COLOURS


@pytest.fixture
def written(tmp_path):
    def write_and_read(graphs, **options):
        nsp.write_gephi(graphs, tmp_path / "out.gexf", **options)
        return nx.read_gexf(tmp_path / "out.gexf")

    return write_and_read


def signed(*links):
    return nx.Graph((u, v, {"sign": sign}) for u, v, sign in links)


def value_at(history, time):
    (value,) = [value for value, start, end in history if start <= time <= end]
    return value


def exists_at(record, time):
    return any(start <= time <= end for start, end in record["spells"])


def colour(record):
    return tuple(record["viz"]["color"][part] for part in "rgb")


def test_every_period_reads_back(written, tmp_path):
    """Three blocs. The second changes sides for a year, one node leaves and another arrives."""
    rng = np.random.default_rng(0)
    sides = np.repeat([[1, 1, 1], [1, -1, 1], [-1, -1, -1]], 4, axis=0).repeat(60, axis=1)
    votes = sides * rng.choice([-1, 1], 180) * rng.choice([-1, 1], sides.shape, p=[0.05, 0.95])
    votes[0, 60:] = votes[11, :120] = 0
    dates = np.repeat(["2019-06-01", "2020-06-01", "2021-06-01"], 60)
    graphs = nsp.split_by_period(votes, "year", time=dates)
    projections = {year: nsp.signed_bipartite_projection(G) for year, G in graphs.items()}
    camps = {year: nsp.find_camps(G, seed=0).communities() for year, G in graphs.items()}
    H = written(projections, communities=camps)
    for year, P in projections.items():
        for day in (f"{year}-01-01", f"{year}-12-31"):
            present = {int(n): own for n, own in H.nodes(data=True) if exists_at(own, day)}
            numbers = {n: value_at(own["community"], day) for n, own in present.items()}
            assert set(map(frozenset, nx.utils.groups(numbers).values())) == set(
                map(frozenset, camps[year])
            )
            links = {
                frozenset([int(u), int(v)]): [value_at(own[c], day) for c in ("sign", "p_value")]
                for u, v, own in H.edges(data=True)
                if exists_at(own, day)
            }
            assert links == {
                frozenset([u, v]): [own["sign"], own["p_value"]] for u, v, own in P.edges(data=True)
            }
    assert [sign for sign, *_ in H.edges["1", "4"]["sign"]] == [1, -1, 1]
    tags = ElementTree.parse(tmp_path / "out.gexf")  # NetworkX skips an edge's colour.
    paths = [f".//{{*}}edge[@id='{H.edges['1', other]['id']}']/{{*}}color" for other in "284"]
    colours = [tuple(int(tags.find(path).get(part)) for part in "rgb") for path in paths]
    assert colours == [SIGN_COLOURS[1], SIGN_COLOURS[-1], SIGN_COLOURS[0]]


@pytest.mark.parametrize(
    ("keys", "spells"),
    [
        (
            [pd.Period("2020-03"), pd.Period("2020-02")],
            [("2020-02-01", "2020-02-29"), ("2020-03-01", "2020-03-31")],
        ),
        (
            pd.interval_range(pd.Timestamp("2020-01-01"), periods=2, freq="5D", closed="left"),
            [("2020-01-01", "2020-01-05"), ("2020-01-06", "2020-01-10")],
        ),
        (
            pd.interval_range(pd.Timestamp("2020-01-01"), periods=2, freq="5D", closed="right"),
            [("2020-01-02", "2020-01-06"), ("2020-01-07", "2020-01-11")],
        ),
        (
            [datetime.date(1789, 3, 4), np.datetime64("1789-03-14")],
            [("1789-03-04", "1789-03-13"), ("1789-03-14", "1789-03-23")],
        ),
        ([109, np.int64(108)], [(108, 108.999), (109, 109.999)]),
        (pd.interval_range(0, 20, 2, closed="left"), [(0, 9.99), (10, 19.99)]),
        (["spring", "<autumn>"], [(1, 1.999), (2, 2.999)]),
        ([2020], [(2020, 2020.999)]),
    ],
)
def test_periods_do_not_touch(written, keys, spells):
    H = written({key: signed(("a", "b", 1)) for key in keys})
    if isinstance(spells[0][0], str):  # To the last millisecond, which is Gephi's smallest step.
        spells = [(start, f"{end}T23:59:59.999") for start, end in spells]
    assert H.nodes["a"]["spells"] == H.edges["a", "b"]["spells"] == spells


def test_a_camp_keeps_its_number_when_it_is_outgrown(written):
    camps = {1: ["abc", "de"], 2: ["cde", "ab"], 3: ["de", "ab", "cf"]}
    graphs = {key: nx.empty_graph("".join(own)) for key, own in camps.items()}
    H = written(graphs, communities={key: list(map(set, own)) for key, own in camps.items()})
    numbers = {node: [number for number, *_ in own] for node, own in H.nodes(data="community")}
    assert [numbers[node] for node in "acef"] == [[0, 0, 0], [0, 1, 2], [1, 1, 1], [2]]


def test_one_partition_for_all(written):
    graphs = {1: signed(("a", "b", 1)), 2: signed(("b", "c", -1))}
    H = written(graphs, communities=iter([{"c", "absent"}, {"a", "b"}]))
    assert {n: own[-1][0] for n, own in H.nodes(data="community")} == {"a": 1, "b": 1, "c": 0}
    assert colour(H.nodes["a"]) == colour(H.nodes["b"]) != colour(H.nodes["c"])


def test_only_what_changes_has_a_history(written):
    graphs = {key: nx.Graph([(1, "1", {"vote": -1, "weight": key})]) for key in (1, 2, 3)}
    for graph, party in zip(graphs.values(), ['"R" & <b>', '"R" & <b>', "Ind"], strict=True):
        graph.nodes[1].update(name="Jim", party=party)
        graph.nodes["1"].update(name="Pat", party="Ind")
    with pytest.warns(nsp.SignedProjectionWarning, match="gets the id"):
        H = written(graphs, sign="vote", color_by="party")
    jim, link = H.nodes["1 (2)"], H.edges["1", "1 (2)"]
    assert (jim["label"], jim["name"], link["weight"]) == ("Jim", "Jim", 2)
    assert [value_at(jim["party"], time) for time in (2, 3)] == ['"R" & <b>', "Ind"]
    assert colour(jim) != colour(H.nodes["1"])
    assert value_at(link["sign"], 2) == -1


LINK = signed(("a", "b", 1))


@pytest.mark.parametrize(
    ("graphs", "name", "options", "message"),
    [
        ({1: LINK}, "out.graphml", {}, "cannot hold a timeline"),
        ({1: LINK}, "out.csv", {}, "cannot hold a timeline"),
        ({}, "out.gexf", {}, "empty"),
        ({1: LINK, 2: nx.path_graph(2)}, "out.gexf", {}, "In the period 2: Edge"),
        ({1: LINK, 2: [1]}, "out.gexf", {}, "In the period 2: .*NetworkX graph"),
        ({1: LINK}, "out.gexf", {"communities": {2: [{"a", "b"}]}}, "period 1: .*no partition"),
        ({1: LINK}, "out.gexf", {"communities": [{"a"}]}, "'b' is in no community"),
        ({1: LINK}, "out.gexf", {"color_by": "party"}, "No node has the attribute 'party'"),
        ({pd.Period("2020"): LINK, pd.Period("2020-05"): LINK}, "out.gexf", {}, "overlaps"),
    ],
)
def test_refusals_leave_no_file(tmp_path, graphs, name, options, message):
    with pytest.raises(nsp.InputError, match=message):
        nsp.write_gephi(graphs, tmp_path / name, **options)
    assert not list(tmp_path.iterdir())
