"""The files in ``cases/``, through the command. Wherever it gives advice, that is followed."""

import re
import shlex

import networkx as nx
import pandas as pd
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._cli.main import main

from ..helpers import layer, to_matrix
from ..public_data import shared_file

OFFER = re.compile(r"(?:[Pp]ass|[Uu]se|, or) (the camps command with )?(--.*?) \(giving (.*?)\)")


def inspected(capsys, path, options, command="project"):
    status = main([command, str(path), "--inspect", *shlex.split(options)])
    out, said = capsys.readouterr()
    return status, dict(re.findall(r"^(\w+) +(.*)", out, re.M)), said


def followed(capsys, path, options):
    """Check that each offer gives what it promises. Return the results by the options added."""
    status, lines, said = inspected(capsys, path, options)
    results = {"": lines["Data"]} if status == 0 else {}
    for other_command, added, promise in OFFER.findall(said):
        command = "camps" if other_command else "project"
        status, lines, _ = inspected(capsys, path, f"{options} {added}", command)
        assert (status, lines["Data"]) == (0, promise)
        results[added] = promise
    return results, said


def counts(nodes, items, positive, negative):
    return f"{nodes} nodes x {items} items; {positive} positive and {negative} negative ties"


MATRIX = "--format matrix"
STATEMENTS = "--node organization --item concept --value agreement --positive 1 --negative 0"
SURNAMES = f"{MATRIX} --node name --ignore id --positive 1 --negative 6 --neutral 0"


@pytest.mark.parametrize(
    ("name", "options", "advice", "expected"),
    [
        ("net_counts.csv", "", "--threshold 0 --neutral 0", (4, 3, 5, 3)),
        ("net_counts.csv", "--threshold 0", "", (4, 3, 5, 3)),
        ("wide.csv", "", "", (6, 4, 13, 9)),
        ("vote_is_fourth.csv", "", "", (2, 2, 3, 1)),
        ("zero_is_unrated.csv", "--threshold 5", "--neutral 0", (3, 3, 2, 1)),
        ("missing_as_99.csv", "--threshold 3", "--missing -99 99", (3, 3, 4, 2)),
        (
            "numeric_metadata.csv",
            f"{MATRIX} --positive 1 2 3 --negative 4 5 6",
            "--ignore state dist party",
            (5, 3, 7, 7),
        ),
        ("year_row.csv", f"{MATRIX} --threshold 3", "--drop-rows 2", (3, 3, 4, 5)),
        ("footer_in_matrix.csv", MATRIX, "--drop-rows 7", (4, 3, 7, 5)),
        (
            "stars.csv",
            "--positive 4,5 --negative 1,2",
            "--positive 4 5 --negative 1 2",
            (3, 3, 3, 4),
        ),
        ("party_first.csv", MATRIX, "--node none", (6, 4, 14, 9)),
        ("same_surname.csv", SURNAMES, "--node id", (5, 4, 8, 8)),
        ("party_column.csv", MATRIX, "", (5, 3, 9, 6)),
        ("polis_long.csv", "", "", (2, 3, 3, 2)),
        ("polis_repeat.csv", "", "--duplicates last", (2, 2, 2, 2)),
        ("zero_is_nay.csv", f"{MATRIX} --positive 1 --negative 0", "", (5, 4, 11, 9)),
        ("double_colon.dat", "--threshold 3", "", (3, 3, 3, 3)),
        ("footer_in_list.csv", "", "--drop-rows 9", (3, 2, 4, 2)),
        ("three_headers.csv", f"{MATRIX} --threshold 3 --neutral 3", "", (4, 3, 6, 5)),
        ("repeated_statements.csv", STATEMENTS, "--duplicates net", (3, 2, 3, 2)),
        ("votes.csv.zip", "", "", (3, 2, 3, 3)),
        ("votes.parquet", "", "", (3, 2, 3, 3)),
        ("votes.dta", "", "", (3, 2, 3, 3)),
        ("records.json", "", "", (3, 2, 3, 2)),
        ("stray_cell.xlsx", "", "", (2, 1, 1, 1)),
        ("rivals/ballot_weight.csv", "", "", (2, 2, 2, 2)),
        ("rivals/label_score.csv", "--threshold 0", "", (2, 2, 2, 2)),
        ("rivals/party_country.csv", "", "", (3, 2, 4, 2)),
        ("rivals/subratings.csv", "--format edgelist --threshold 3", "", (2, 3, 3, 3)),
        ("rivals/genres.csv", f"{MATRIX} --threshold 3", "", (4, 4, 8, 8)),
        ("rivals/thermometer.csv", f"{MATRIX} --threshold 50", "", (4, 4, 8, 8)),
        ("rivals/two_scales.csv", "--threshold 3", "--value my_stars", (2, 2, 3, 1)),
        ("rivals/like_header.csv", "", "", (2, 2, 2, 2)),
        ("rivals/numbered_bills.csv", "--positive 1 --negative 0", "", (8, 8, 37, 27)),
        ("rivals/no_header.csv", f"{MATRIX} --threshold 3", "", (3, 5, 7, 8)),
        (
            "rivals/whip_codes.csv",
            "",
            "--positive 1 2 --negative 4 5 --missing -9",
            (12, 12, 56, 58),
        ),
        ("formats/repeated_label.dta", "", "", (6, 4, 9, 15)),
        ("formats/ids_in_index.parquet", "--threshold 50", "", (12, 8, 45, 51)),
        ("formats/sorted_keys.json", "", "", (6, 3, 8, 10)),
        ("formats/nested.json", "", "", (12, 20, 118, 122)),
        ("formats/transposed.csv", "", "--transpose", (16, 40, 318, 322)),
        ("formats/header_rows.csv", "--transpose", "", (12, 20, 118, 122)),
        ("formats/polis_meta", "", "", (80, 20, 800, 800)),
    ],
)
def test_counts(capsys, name, options, advice, expected):
    results, said = followed(capsys, shared_file(f"cases/{name}"), options)
    assert results[advice] == counts(*expected)
    assert ("--duplicates" in said) == ("--duplicates" in advice)


@pytest.mark.parametrize(
    ("name", "options", "status", "message"),
    [
        ("ditto_marks.csv", "", 1, "Line 3 .* quote .* ditto"),
        ("near_twin_ids.csv", "", 0, "'Ada' and 'ada'; 'Ben' and 'BEN'"),
        ("unsaved_formulas.xlsx", MATRIX, 1, "no saved values"),
        ("stars.csv", "--positive 4,5 --negative 1,2", 1, "by spaces"),
        ("zero_is_nay.csv", MATRIX, 0, "--positive 1 and --negative 0"),
        ("column_per_answer.csv", "", 1, "column for each answer .*idxmax"),
        ("formats/empty_name.zip", "", 1, "holds no table"),
        ("fixed_width.ord", "", 1, "Poole.* Voteview .* CSV"),
    ],
)
def test_messages(capsys, name, options, status, message):
    found, _, said = inspected(capsys, shared_file(f"cases/{name}"), options)
    assert found == status
    assert re.search(message, said)


def test_the_summary_says_which_column_is_which(capsys):
    line = inspected(capsys, shared_file("cases/bill_first.csv"), "")[1]["Read"]
    assert "nodes from 'bill' ('Rail', 'Farm'); items from 'legislator' ('Ada'" in line
    assert "values from 'vote': + for yes; - for no" in line


def test_a_one_mode_list(capsys):
    path = shared_file("cases/one_mode.csv")
    results, _ = followed(capsys, path, "")
    assert results["--format network"] == "5 nodes; 4 positive and 3 negative links"
    assert nsp.camp_communities(nsp.read_signed_network(path), seed=0) == [set("abc"), set("de")]


def test_the_pandas_step_for_a_column_for_each_answer(capsys):
    path = shared_file("cases/column_per_answer.csv")
    scope = {"table": pd.read_csv(path)}
    exec(re.search(r"pandas: (.*?)\. Save", inspected(capsys, path, "")[2])[1], scope)
    columns = {"node": "member", "item": ["sitting", "ballot"], "value": "vote"}
    rule = {"positive": "ja", "negative": "nein", "neutral": "Enthaltung"}
    G = nsp.read_signed_edgelist(scope["table"], **columns, **rule)
    assert to_matrix(G).tolist() == [[1, -1], [-1, 1], [0, -1]]


@pytest.mark.filterwarnings("ignore:.*is no id")
@pytest.mark.parametrize(
    ("name", "expected"),
    [("party_first.csv", {"bloc": "hill"}), ("party_column.csv", {"party": "H", "state": "NO"})],
)
def test_what_describes_the_nodes_reaches_gephi(name, expected, tmp_path):
    path = shared_file(f"cases/{name}")
    assert main(["project", str(path), "--null", "naive", "-o", str(tmp_path / "p.gexf")]) == 0
    G = nsp.read_signed_matrix(path)
    for graph in G, nx.read_gexf(tmp_path / "p.gexf"):
        assert expected.items() <= graph.nodes[layer(G)[0]].items()


def test_frames_given_to_the_projection():
    long, wide = (
        pd.read_csv(shared_file(f"cases/{n}.csv")) for n in ("long_frame", "wide_frame_with_ids")
    )
    with pytest.raises(nsp.InputError, match=r"'member', 'bill' .* read_signed_edgelist"):
        nsp.signed_bipartite_projection(long)
    assert to_matrix(nsp.read_signed_edgelist(long)).tolist() == [[1, -1], [1, -1], [-1, 1]]
    with pytest.warns(nsp.SignedProjectionWarning, match="'participant', 'group-id', 'n-votes'"):
        nsp.pair_tests(wide)
    with pytest.warns(nsp.SignedProjectionWarning, match="'n-votes'"):
        B = to_matrix(nsp.read_signed_matrix(wide))
    assert (B.shape, (B > 0).sum(), (B < 0).sum()) == ((5, 3), 6, 6)
    net = pd.read_csv(shared_file("cases/net_counts.csv"), sep=";", index_col=0)
    assert len(nsp.signed_bipartite_projection(net, null="naive")) == 4
