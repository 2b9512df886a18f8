"""The shape of the package: what is public, and which way imports point."""

import ast
import inspect
import os
import re
from pathlib import Path

import networkx as nx
import pytest

import nx_signed_projection as nsp

PACKAGE = Path(nsp.__file__).parent
LAYERS = [
    *("_support", "_biadjacency", "_signed_graph", "_generators", "_example", "_reading", "_nulls"),
    *("_significance", "_projection", "_communities", "_camps", "_changes", "_pictures"),
    *("_export", "_report", "_cli", "__main__"),
]
PROJECTION_SIDE = {"_biadjacency", "_nulls", "_significance", "_projection"}


def test_imports_point_one_way():
    for path in PACKAGE.rglob("*.py"):
        parts = path.relative_to(PACKAGE).with_suffix("").parts
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level == len(parts) and node.module:
                target = node.module.partition(".")[0]
                assert LAYERS.index(target) < LAYERS.index(parts[0]), (path, target)
                assert parts[0] != "_communities" or target not in PROJECTION_SIDE


def imported_by(path):
    """The files that a file imports, even if only for types or inside a function."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            modules = [base, *(base / own.name for own in node.names)]
            yield from (own for m in modules if (own := m.with_suffix(".py")).is_file())


def test_no_circle_among_files_or_among_the_parts_of_a_folder():
    imports = nx.DiGraph()
    for path in PACKAGE.rglob("*.py"):
        for target in imported_by(path):
            # Where their paths part, one file or folder imports another.
            depth = len(Path(os.path.commonpath([path, target])).parts) + 1
            imports.add_edge(*(Path(*own.parts[:depth]) for own in (path, target)))
    assert imports.has_edge(PACKAGE / "_camps/summary", PACKAGE / "_camps/findings")
    assert [own for own in nx.strongly_connected_components(imports) if len(own) > 1] == []


def test_nothing_is_public_by_accident():
    assert {name for name in {*dir(nsp), *vars(nsp)} if name[0] != "_"} == set(nsp.__all__)
    assert not [
        path for path in PACKAGE.iterdir() if path.name[0] != "_" and path.suffix != ".typed"
    ]


@pytest.mark.parametrize("name", nsp.__all__)
def test_docstrings_cover_every_parameter_and_have_an_example(name):
    public = getattr(nsp, name)
    methods = [member for key, member in vars(public).items() if key[0] != "_"]
    assert public.__doc__
    for function in filter(inspect.isfunction, [public, *methods]):
        assert ">>>" in function.__doc__
        entries = re.findall(r"^(\w[\w, ]*?)(?: :.*)?$", inspect.getdoc(function), re.M)
        documented = {"self", *", ".join(entries).split(", ")}
        assert set(inspect.signature(function).parameters) <= documented


def test_the_citation_names_this_version():
    citation = (Path(__file__).parents[1] / "CITATION.cff").read_text("utf-8")
    assert f"\nversion: {nsp.__version__}\n" in citation
