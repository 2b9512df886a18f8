"""Rows that are left out, blank ids, labels, and advice that works when it is followed."""

import io
import json
import re

import igraph
import pandas as pd
import polars as pl
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._support.atomic import replacing

from ..public_data import shared_file
from .test_dates import listed, reading


def case(tmp_path, name, options=""):
    return reading(tmp_path, shared_file(f"cases/reading/{name}.csv").read_text(), options)


def first_offer(tmp_path, name, options=""):
    with pytest.raises(nsp.InputError) as error:
        case(tmp_path, name, options)
    return re.search(r"pass (--.*?) \(giving", str(error.value))[1]


def test_rows_are_left_out_before_they_are_checked(tmp_path):
    options = "--node voter --item proposal --value support --where event=VoteCast"
    with pytest.warns(nsp.SignedProjectionWarning, match="false as a vote against"):
        ties = case(tmp_path, "event_log", options).ties
    assert case(tmp_path, "event_log", f"{options} --positive true --negative false").ties.is_same(
        ties
    )
    assert str(ties) == "6 nodes x 5 items; 20 positive and 10 negative ties"


def test_a_blank_id_does_not_change_the_key_in_silence(tmp_path):
    with pytest.raises(nsp.InputError, match=r"Line 31 .* no id in 'member_id'.*--drop-rows 31"):
        case(tmp_path, "one_blank_id")
    text = shared_file("cases/reading/one_blank_id.csv").read_text()
    with pytest.warns(nsp.SignedProjectionWarning, match="no id .* come from 'name'"):
        listed(re.sub("(?m)^(\\d+),Ada Oak", r"\1,Ada \1", text))


def test_the_advice_on_a_ballot_keeps_every_voter(tmp_path):
    ties = case(tmp_path, "ballots", first_offer(tmp_path, "ballots")).ties
    assert (ties.matrix.shape, ties.matrix.nnz) == ((10, 6), 60)


def test_numbered_nodes_are_labelled_by_words_that_tell_them_apart():
    people = ("Ann Oak", "North"), ("Bo Elm", "South"), ("Cy Fir", "East")
    rows = [
        (70 + at, seat, name, f"b{bill}", 1 if at == bill else -1)
        for at, (name, seat) in enumerate(people)
        for bill in range(4)
    ]
    table = pd.DataFrame(rows, columns=["Person ID", "Constituency", "Who sat", "Bill", "Vote"])
    G = nsp.read_signed_edgelist(table)
    assert (G.nodes["71"]["label"], G.graph["labels_from"]) == ("Bo Elm", "Who sat")
    assert "label" not in nsp.read_signed_edgelist(table.drop(columns="Who sat")).nodes["71"]


def test_the_advice_on_json_keyed_by_id():
    data = {"ann": {"b1": 1, "b2": -1}, "bo": {"b1": -1, "b2": 1}}
    with pytest.raises(nsp.InputError) as error:
        nsp.read_signed_matrix(io.StringIO(json.dumps(data)))
    step = re.search(r"pandas\..*\)", str(error.value))[0]
    G = nsp.read_signed_matrix(eval(step, {"pandas": pd, "data": data}))
    assert G.edges["bo", "item:b1"]["sign"] == -1


def test_the_advice_on_pajek(tmp_path):
    path = tmp_path / "votes.net"
    path.write_text('*Vertices 3 2\n1 "a"\n2 "b"\n3 "x"\n*Arcs\n1 3 1\n2 3 -1\n')
    with pytest.raises(nsp.InputError, match="sign='weight'") as error:
        nsp.read_signed_edgelist(path)
    G = eval(re.search(r"igraph.*'\)", str(error.value))[0], {"igraph": igraph, "path": str(path)})
    P = nsp.signed_bipartite_projection(G, sign="weight", null="naive")
    assert [sign for *_, sign in P.edges(data="sign")] == [-1]


def test_wide_integers_of_polars():
    table = pl.DataFrame({"user": [1, 2], "item": [5, 5], "vote": [1, -1]}).cast(pl.Int128)
    assert nsp.read_signed_edgelist(table).edges["2", "item:5"]["sign"] == -1


def test_a_failed_write_names_its_file(tmp_path):
    with pytest.raises(OSError, match=r"page\.html"), replacing(tmp_path / "page.html"):
        raise OSError(27, "File too large")


@pytest.mark.parametrize("call", [nsp.fit_null_model, nsp.signed_bipartite_projection])
def test_running_out_of_memory_names_a_cure(monkeypatch, call):
    def exhausted(*_, **__):
        raise MemoryError

    monkeypatch.setattr("nx_signed_projection._nulls.catalogue.ConditionalSigns.fit", exhausted)
    with pytest.raises(nsp.TooLargeError, match=r"ran out of memory\. Take one period"):
        call(nsp.example_assembly(), null="conditional")
