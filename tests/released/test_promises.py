"""What the releases offered still works. Each made the files in the folder of its name."""

import ast
import functools
import inspect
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
from .record import votes_of, write_exports, write_item_tables

FIRST, SECOND = RELEASES = [Path(__file__).with_name(name) for name in ("197ed27", "94f8ad0")]
every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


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
    [(FIRST, *model) for model in MODELS] + [(SECOND, *model) for model in MODELS + ITEM],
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
            return path.read_text().splitlines()[0]
        tags = ElementTree.parse(path).iter()
        return [tag.attrib for tag in tags if tag.tag.endswith(("}attribute", "}key"))]

    write_exports(votes, tmp_path)
    for name in ("export.gexf", "export.graphml", "export_nodes.csv", "export_edges.csv"):
        assert columns(tmp_path / name) == columns(release / name)


def test_item_tables(votes, tmp_path):
    write_item_tables(votes, tmp_path)
    for name in ("items_two.csv", "items_three.csv"):
        pd.testing.assert_frame_equal(pd.read_csv(tmp_path / name), pd.read_csv(SECOND / name))


@pytest.mark.parametrize(("scheme", "null"), CALIBRATED_MODELS)
def test_calibrating_pickled_tests(votes, scheme, null):
    level = {"correction": "fdr_calibrated", "seed": 3}
    P = stored_by(SECOND)[scheme, null][1].validate(**level)
    assert links(P) == links(
        nsp.signed_bipartite_projection(votes, scheme=scheme, null=null, **level)
    )
    assert (P.graph["n_samples"], P.number_of_edges() > 0) == (200, True)


def test_pickled_calibrated_links():
    stored = stored_by(SECOND)["calibrated"]
    assert (stored.graph["n_samples"], stored.graph["seed"]) == (200, 0)
    assert stored.to_networkx().number_of_edges() == len(stored.to_pandas()) > 0


def test_the_first_releases_tests_lack_the_data_to_calibrate():
    stored = stored_by(FIRST)
    with pytest.raises(nsp.InputError, match="Run pair_tests on the data again"):
        stored[MODELS[1]][1].validate(correction="fdr_calibrated")
    assert len(stored[MODELS[1]][0].pair_items(0, 1)) > 0
