"""The types of the attributes and of the ids."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_signed_projection as nsp

VOTES = "member,bill,vote\n1,1,1\n1,2,-1\n2,1,-1\n2,2,1\n"


def read(votes=VOTES, **keywords):
    return nsp.read_signed_edgelist(io.StringIO(votes), **keywords)


@pytest.mark.parametrize(
    ("heading", "texts", "expected"),
    [
        ("score", ["0.5", "2"], [0.5, 2.0]),
        ("score", ["1.0", "1e-05"], [1.0, 1e-5]),
        ("score", ["-0.350", "0.100"], [-0.35, 0.1]),
        ("score", ["3", "4"], [3, 4]),
        *(
            ("score", [code, "1.5"], None)
            for code in ("1.10", "007", "01.5", "1e5", "1.2.3", "1_0")
        ),
        ("score", ["12345678901234567.0", "1.5"], None),
        ("budget_code", ["1", "1.5"], None),
    ],
)
def test_numbers_stay_numbers_and_codes_stay_text(heading, texts, expected):
    rows = f"{heading}\n1,{texts[0]}\n2,{texts[1]}\n"
    G = read(members=io.StringIO(f"member,{rows}"), item_info=io.StringIO(f"bill,{rows}"))
    for nodes in ("1", "2"), ("item:1", "item:2"):
        assert repr([G.nodes[node][heading] for node in nodes]) == repr(expected or texts)


def test_a_float_column_reaches_gephi_as_doubles(tmp_path):
    members = pd.DataFrame({"member": [1, 2], "a": [1.10, 1 / 3], "c": np.float32([3.7, np.nan])})
    P = nsp.signed_bipartite_projection(read(members=members), null="naive")
    nsp.write_gephi(P, tmp_path / "out.gexf")
    written = nx.read_gexf(tmp_path / "out.gexf")
    assert nx.get_node_attributes(written, "a") == {"1": 1.1, "2": 1 / 3}
    assert nx.get_node_attributes(written, "c") == {"1": 3.7}


def test_integer_ids_join_to_the_users_table():
    members = pd.DataFrame({"member": [2, 1], "party": ["B", "A"]})
    G = read(members=members, nodetype=int)
    assert list(G) == [1, 2, "item:1", "item:2"]
    assert G.edges[1, "item:2"] == {"sign": -1}
    assert nx.get_node_attributes(G, "party") == members.set_index("member")["party"].to_dict()
    assert list(read(nodetype=lambda text: ("mp", text))["item:1"]) == [("mp", "1"), ("mp", "2")]


def test_every_reader_takes_nodetype():
    for reader, text in {
        nsp.read_signed_matrix: "id,a,b\n7,1,-1\n8,-1,1\n",
        nsp.read_signed_network: "from,to,sign\n7,8,-1\n8,9,1\n",
        nsp.read_voteview: "congress,chamber,rollnumber,icpsr,cast_code\n1,Senate,4,7.0,6\n",
        nsp.read_polis: "participant,group-id,0,1\n7,1,-1,1\n",
    }.items():
        as_text, G = reader(io.StringIO(text)), reader(io.StringIO(text), nodetype=int)
        assert 7 in G
        assert nx.utils.graphs_equal(nx.relabel_nodes(G, str), as_text)


def test_a_change_of_party_keeps_its_node():
    rows = [
        f"{member},{bill},{(-1) ** (member + bill)},{'AB'[member > 5 or (member, bill) == (0, 3)]}"
        for member in range(12)
        for bill in range(4)
    ]
    G = read("\n".join(["member,bill,vote,party", *rows]), nodetype=int)
    assert [own["party"] for own in G[0].values()] == ["A", "A", "A", "B"]


@pytest.mark.parametrize(
    ("more", "nodetype", "message"),
    [
        ("Ada,1,1\n", int, "nodetype=int fails on the id 'Ada'"),
        ("3,1,1\n", lambda text: int(text) % 2, "both '1' and '3' into 1"),
        ("", lambda text: f"item:{text}", "both 'item:1' and '1'"),
        ("", list, "unhashable"),
        ("", {}.get, "into None"),
        ("", "int", "must be a type or a function"),
    ],
)
def test_a_conversion_that_cannot_work_is_refused(more, nodetype, message):
    with pytest.raises(nsp.InputError, match=message):
        read(VOTES + more, nodetype=nodetype)
