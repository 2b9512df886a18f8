"""What the releases offered still works. Each made the files in the folder of its name."""

import ast
import functools
import gzip
import inspect
import io
import json
import pickle
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._cli.parser import build_parser

from ..helpers import CALIBRATED_MODELS, ITEM, MODELS, links
from .record import (
    reader_attributes,
    report_columns,
    timeline_columns,
    votes_of,
    write_exports,
    write_item_tables,
)

RELEASES = [Path(__file__).with_name(own) for own in ("197ed27", "94f8ad0", "5fea270", "031226d")]
FIRST, SECOND, THIRD, FOURTH = RELEASES
CONDITIONAL = [(scheme, "conditional") for scheme, _ in ITEM]
every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
since_the_second = pytest.mark.parametrize("release", RELEASES[1:], ids=lambda folder: folder.name)
since_the_third = pytest.mark.parametrize("release", RELEASES[2:], ids=lambda folder: folder.name)
# The recorded votes have only eight nodes, which the local null now warns of.
pytestmark = pytest.mark.filterwarnings("ignore:Few nodes vote on each of many items")


@functools.cache
def stored_by(release):
    return pickle.loads((release / "results.pickle").read_bytes())


@pytest.fixture(scope="module")
def votes():
    return votes_of(stored_by(FIRST))


@pytest.mark.parametrize(
    "line",
    sorted({*"".join((own / "signatures.txt").read_text() for own in RELEASES).splitlines()}),
)
def test_signatures(line):
    name, _, parameters = line.partition("(")
    public = functools.reduce(getattr, name.split("."), nsp)
    if not parameters:
        assert inspect.isclass(public)
        return
    released = ast.parse(f"def f({parameters}: pass").body[0].args
    now = inspect.signature(public).parameters
    positional = [argument.arg for argument in released.args]
    assert [n for n, p in now.items() if p.kind != p.KEYWORD_ONLY][: len(positional)] == positional
    required = [None] * (len(positional) - len(released.defaults))
    names = positional + [argument.arg for argument in released.kwonlyargs]
    defaults = dict(zip(names, required + released.defaults + released.kw_defaults, strict=True))
    assert defaults.keys() <= now.keys()
    for key, parameter in now.items():
        if defaults.get(key) is not None:
            assert parameter.default == ast.literal_eval(defaults[key])
        elif key not in defaults:
            assert parameter.default is not parameter.empty


@every_release
def test_flags(release):
    commands = build_parser()._subparsers._group_actions[0].choices
    for command, flags, nargs, default, choices in json.loads((release / "flags.json").read_text()):
        for flag in flags:
            action = commands[command]._option_string_actions[flag]
            assert (action.nargs or 1) in (nargs or 1, "+"), flag
            assert action.default == default, flag
            assert set(choices or ()) <= set(action.choices or ()), flag


@pytest.mark.parametrize(
    ("release", "scheme", "null"),
    [(FIRST, *model) for model in MODELS]
    + [(release, *model) for release in RELEASES[1:] for model in MODELS + ITEM]
    + [(FOURTH, *model) for model in CONDITIONAL],
)
def test_pickled_results(release, votes, scheme, null):
    model, tests, arrays = stored_by(release)[scheme, null]
    options = {"scheme": scheme, "null": null}
    fresh = nsp.fit_null_model(votes, **options)
    assert np.array(model.probabilities()) == pytest.approx(np.array(fresh.probabilities()))
    assert model.signature_distribution(0, 5)[1] == pytest.approx(
        fresh.signature_distribution(0, 5)[1]
    )
    assert list(model.sample(1).edges(data=True)) == list(fresh.sample(1).edges(data=True))
    pd.testing.assert_frame_equal(tests.to_pandas(), nsp.pair_tests(votes, **options).to_pandas())
    now = nsp.signed_projection_links(votes, **options)
    pd.testing.assert_frame_equal(arrays.to_pandas(), now.to_pandas())
    assert arrays.graph == pytest.approx(now.graph, abs=1e-9)
    assert list(tests.validate().edges) == list(arrays.to_networkx().edges) != []


@every_release
def test_pickled_summaries(release):
    stored = stored_by(release)
    assert stored["summary"].sizes == [4, 4]
    assert len(stored["summary"].to_pandas()) == 3
    assert "traditional balance" in repr(stored["summary"])
    wallace, rand, jaccard = stored["tuples"][0]
    assert (wallace, rand, jaccard) == (9 / 13, 21 / 28, 9 / 16)


@every_release
def test_export_columns(release, votes, tmp_path):
    def columns(path):
        if path.suffix == ".csv":
            return path.read_text().splitlines()[0].split(",")
        tags = ElementTree.parse(path).iter()
        return [tag.attrib for tag in tags if tag.tag.endswith(("}attribute", "}key"))]

    write_exports(votes, tmp_path)
    for name in ("export.gexf", "export.graphml", "export_nodes.csv", "export_edges.csv"):
        released = columns(release / name)
        assert columns(tmp_path / name)[: len(released)] == released


@since_the_second
def test_item_tables(release, votes, tmp_path):
    write_item_tables(votes, tmp_path)
    for name in ("items_two.csv", "items_three.csv"):
        pd.testing.assert_frame_equal(pd.read_csv(tmp_path / name), pd.read_csv(release / name))


@since_the_second
@pytest.mark.parametrize(("scheme", "null"), CALIBRATED_MODELS)
def test_calibrating_pickled_tests(release, votes, scheme, null):
    level = {"correction": "fdr_calibrated", "seed": 3}
    P = stored_by(release)[scheme, null][1].validate(**level)
    assert links(P) == links(
        nsp.signed_bipartite_projection(votes, scheme=scheme, null=null, **level)
    )
    assert (P.graph["n_samples"], P.number_of_edges() > 0) == (200, True)


@since_the_second
def test_pickled_calibrated_links(release):
    stored = stored_by(release)["calibrated"]
    assert (stored.graph["n_samples"], stored.graph["seed"]) == (200, 0)
    assert stored.to_networkx().number_of_edges() == len(stored.to_pandas()) > 0


def test_the_first_releases_tests_lack_the_data_to_calibrate():
    stored = stored_by(FIRST)
    with pytest.raises(nsp.InputError, match="Run pair_tests on the data again"):
        stored[MODELS[1]][1].validate(correction="fdr_calibrated")
    assert len(stored[MODELS[1]][0].pair_items(0, 1)) > 0


@since_the_third
def test_the_reports_columns_keep_their_places(release, tmp_path):
    now = report_columns(release / "assembly.csv", tmp_path)
    for name, groups in json.loads((release / "report_columns.json").read_text()).items():
        for group, columns in groups.items():
            # GraphML names its keys, and lists those of the picture after all attributes.
            kept = [own for own in now[name][group] if own in columns or ".csv" in name]
            assert kept[: len(columns)] == columns, (name, group)
    for name in ("node_table.csv", "item_table.csv"):
        assert_still_has(pd.read_csv(tmp_path / name), release / name)


def assert_still_has(table, released_file):
    released = pd.read_csv(released_file)
    pd.testing.assert_frame_equal(table.iloc[:, : released.shape[1]], released)


@since_the_third
@pytest.mark.parametrize("null", ["local", "item"])
def test_pickled_camps(release, null, tmp_path):
    camps = pickle.loads((release / "camps.pickle").read_bytes())[null]
    for name, table in (("nodes", camps.to_pandas(2)), ("divisions", camps.divisions)):
        assert_still_has(
            pd.read_csv(io.StringIO(table.to_csv())), release / f"camps_{null}_{name}.csv"
        )
    G = nsp.read_signed_edgelist(release / "assembly.csv")
    parties = [{G.nodes[node]["party"] for node in camp} for camp in camps.communities()]
    assert parties == [{"Left", "Green"}, {"Right"}, {"Hill"}, {"Sea"}]
    assert list(map(len, camps.communities(2))) == [6, 6, 8, 4, 4]
    assert "Green (6)" in str(camps)
    assert "<table" in camps._repr_html_()
    nsp.write_report(G, tmp_path / "page.html", camps=camps, seed=0)
    assert "Green" in (tmp_path / "page.html").read_text("utf-8")


def test_calibrating_the_pickled_conditional_null(votes):
    level = {"correction": "fdr_calibrated", "seed": 3}
    P = stored_by(FOURTH)[CONDITIONAL[0]][1].validate(**level)
    assert links(P) == links(nsp.signed_bipartite_projection(votes, null="conditional", **level))
    assert P.edges


def test_the_timelines_columns_keep_their_places(tmp_path):
    now = timeline_columns(FOURTH / "term.csv.gz", tmp_path)
    for name, groups in json.loads((FOURTH / "timeline_columns.json").read_text()).items():
        for group, columns in groups.items():
            assert now[name][group][: len(columns)] == columns, (name, group)
    found, released = (pd.read_csv(own / "change_table.csv") for own in (tmp_path, FOURTH))
    pd.testing.assert_frame_equal(found.drop(columns="p_value"), released.drop(columns="p_value"))


def test_pickled_changes(tmp_path):
    changes = pickle.loads(gzip.decompress((FOURTH / "changes.pickle.gz").read_bytes()))
    tables = changes.realignments, changes.moves, changes.agreement()
    for name, table in zip(("realignments", "moves", "agreement"), tables, strict=True):
        assert_still_has(pd.read_csv(io.StringIO(table.to_csv())), FOURTH / f"changes_{name}.csv")
    assert "m0 (Left, then Right) switched from voting with Left" in str(changes)
    assert "shuffling whole days" in nsp.methods_text(changes=changes)
    assert len(changes.periods) == 2
    assert nsp.draw_changes(changes).lines
    G = nsp.read_signed_edgelist(FOURTH / "term.csv.gz")
    nsp.write_report(G, tmp_path / "page.html", changes=changes, seed=0)
    assert "From 2020-06-29" in (tmp_path / "page.html").read_text("utf-8")


@every_release
def test_the_readers_give_every_attribute_that_they_gave(release, tmp_path):
    """Only the counts may differ, since abstentions once took in absences and some blanks."""
    now = reader_attributes(tmp_path)
    for reader, records in json.loads((release / "readers.json").read_text()).items():
        for owner, attributes in records.items():
            own = now[reader][owner]
            assert attributes.keys() <= own.keys(), (reader, owner)
            corrected = {"n_abstentions", "n_answers", "n_blanks"} if release != FOURTH else set()
            for name in attributes.keys() - corrected:
                assert own[name] == attributes[name], (reader, owner, name)
