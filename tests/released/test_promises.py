"""What commit 197ed27 offered still works. The files beside this one were made by it."""

import ast
import functools
import inspect
import json
import pickle
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._cli.parser import build_parser

from ..helpers import MODELS

HERE = Path(__file__).parent


@pytest.fixture(scope="module")
def stored():
    return pickle.loads((HERE / "results.pickle").read_bytes())


@pytest.fixture(scope="module")
def votes(stored):
    G = nx.Graph()
    G.add_nodes_from(range(8), bipartite=0)
    G.add_nodes_from(range(8, 48), bipartite=1)
    G.add_weighted_edges_from(stored["data"], weight="sign")
    return G


@pytest.mark.parametrize("line", (HERE / "signatures.txt").read_text().splitlines())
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


def test_flags():
    commands = build_parser()._subparsers._group_actions[0].choices
    for command, flags, nargs, default, choices in json.loads((HERE / "flags.json").read_text()):
        for flag in flags:
            action = commands[command]._option_string_actions[flag]
            assert (action.nargs or 1) in (nargs or 1, "+"), flag
            assert action.default == default, flag
            assert set(choices or ()) <= set(action.choices or ()), flag


@pytest.mark.parametrize(("scheme", "null"), MODELS)
def test_pickled_results(stored, votes, scheme, null):
    model, tests, links = stored[scheme, null]
    options = {"scheme": scheme, "null": null}
    fresh = nsp.fit_null_model(votes, **options)
    assert np.array(model.probabilities()) == pytest.approx(np.array(fresh.probabilities()))
    assert model.signature_distribution(0, 5)[1] == pytest.approx(
        fresh.signature_distribution(0, 5)[1]
    )
    assert list(model.sample(1).edges(data=True)) == list(fresh.sample(1).edges(data=True))
    pd.testing.assert_frame_equal(tests.to_pandas(), nsp.pair_tests(votes, **options).to_pandas())
    now = nsp.signed_projection_links(votes, **options)
    pd.testing.assert_frame_equal(links.to_pandas(), now.to_pandas())
    assert links.graph == pytest.approx(now.graph, abs=1e-9)
    assert list(tests.validate().edges) == list(links.to_networkx().edges) != []


def test_pickled_summaries(stored):
    assert stored["summary"].sizes == [4, 4]
    assert len(stored["summary"].to_pandas()) == 3
    assert "traditional balance" in repr(stored["summary"])
    wallace, rand, jaccard = stored["tuples"][0]
    assert (wallace, rand, jaccard) == (9 / 13, 21 / 28, 9 / 16)


def test_export_columns(votes, tmp_path):
    def columns(path):
        if path.suffix == ".csv":
            return path.read_text().splitlines()[0]
        tags = ElementTree.parse(path).iter()
        return [tag.attrib for tag in tags if tag.tag.endswith(("}attribute", "}key"))]

    P = nsp.signed_bipartite_projection(votes).subgraph([0, 1, 4]).copy()
    nx.set_node_attributes(P, 0, "block")
    for suffix in ("gexf", "graphml", "csv"):
        nsp.write_gephi(P, tmp_path / f"export.{suffix}", communities=[{0, 1}, {4}])
    for name in ("export.gexf", "export.graphml", "export_nodes.csv", "export_edges.csv"):
        assert columns(tmp_path / name) == columns(HERE / name)


def test_pickled_tests_lack_the_data_to_calibrate(stored):
    with pytest.raises(nsp.InputError, match="Run pair_tests on the data again"):
        stored[MODELS[1]][1].validate(correction="fdr_calibrated")
    assert len(stored[MODELS[1]][0].pair_items(0, 1)) > 0
