"""Writes down what a release offers. Run it with that release first on the path:

PYTHONPATH=<its checkout> python -P tests/released/record.py tests/released/<its commit>
"""

import inspect
import json
import pickle
import sys
from pathlib import Path

import networkx as nx

import nx_signed_projection as nsp
from nx_signed_projection._cli.parser import build_parser

FIRST_RELEASE = Path(__file__).with_name("197ed27")


def votes_of(stored):
    G = nx.Graph()
    G.add_nodes_from(range(8), bipartite=0)
    G.add_nodes_from(range(8, 48), bipartite=1)
    G.add_weighted_edges_from(stored["data"], weight="sign")
    return G


def write_exports(votes, folder):
    P = nsp.signed_bipartite_projection(votes).subgraph([0, 1, 4]).copy()
    nx.set_node_attributes(P, 0, "block")
    for suffix in ("gexf", "graphml", "csv"):
        nsp.write_gephi(P, folder / f"export.{suffix}", communities=[{0, 1}, {4}])


def write_item_tables(votes, folder):
    for name, camps in ("two", [range(4), range(4, 8)]), ("three", [{0, 1}, {2, 3}, range(4, 8)]):
        nsp.item_summary(votes, list(map(set, camps))).to_csv(folder / f"items_{name}.csv")


def signature_line(name, function):
    parameters = inspect.signature(function).parameters.values()
    return f"{name}{inspect.Signature([p.replace(annotation=p.empty) for p in parameters])}"


def signature_lines():
    for name in sorted(nsp.__all__):
        public = getattr(nsp, name)
        if not inspect.isclass(public):
            yield signature_line(name, public)
            continue
        yield name
        for key, member in vars(public).items():
            if key[0] != "_" and inspect.isfunction(member):
                yield signature_line(f"{name}.{key}", member)


def flags():
    for command, parser in build_parser()._subparsers._group_actions[0].choices.items():
        for own in parser._actions:
            if own.option_strings and own.dest != "help":
                choices = own.choices and list(own.choices)
                yield command, own.option_strings, own.nargs, own.default, choices


def results(votes, data):
    stored = {"data": data}
    for scheme in ("zero-deflated", "zero-inflated"):
        for null in ("global", "local", "item"):
            calls = nsp.fit_null_model, nsp.pair_tests, nsp.signed_projection_links
            stored[scheme, null] = [call(votes, scheme=scheme, null=null) for call in calls]
    stored["calibrated"] = nsp.signed_projection_links(votes, correction="fdr_calibrated", seed=0)
    camps = [set(range(4)), set(range(4, 8))]
    stored["summary"] = nsp.block_summary(nsp.signed_bipartite_projection(votes), camps)
    stored["tuples"] = [
        nsp.compare_partitions(camps, [set(range(3)), set(range(3, 8))]),
        stored["zero-deflated", "local"][0].signature_distribution(0, 5),
    ]
    return stored


if __name__ == "__main__":
    folder, first = Path(sys.argv[1]), pickle.loads((FIRST_RELEASE / "results.pickle").read_bytes())
    (folder / "signatures.txt").write_text("".join(f"{line}\n" for line in signature_lines()))
    (folder / "flags.json").write_text("[\n" + ",\n".join(map(json.dumps, flags())) + "\n]\n")
    (folder / "results.pickle").write_bytes(pickle.dumps(results(votes_of(first), first["data"])))
    write_exports(votes_of(first), folder)
    write_item_tables(votes_of(first), folder)
