"""Writes down what a release offers. Run it with that release first on the path:

PYTHONPATH=<its checkout> python -P tests/released/record.py tests/released/<its commit>
"""

import contextlib
import gzip
import inspect
import json
import pickle
import shutil
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np

import nx_signed_projection as nsp
from nx_signed_projection._cli.main import main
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


def write_assembly(path):
    """Two chambers with no item in common. The first has two camps, one of them with factions."""
    rng, lines = np.random.default_rng(0), ["member,bill,vote,party"]
    chambers = {"a": ["Left"] * 6 + ["Green"] * 6 + ["Right"] * 8, "b": ["Hill"] * 4 + ["Sea"] * 4}
    for chamber, parties in chambers.items():
        for bill in range(40):
            side = rng.choice([-1, 1])
            line_of = {"Left": side, "Green": side, "Right": -side, "Hill": side, "Sea": -side}
            if bill % 4 == 0:
                line_of |= {"Green": -side, "Right": rng.choice([-1, 1])}
            for seat, party in enumerate(parties):
                vote = rng.choice([line_of[party], -line_of[party], 0], p=[0.94, 0.02, 0.04])
                word = {1: "yes", -1: "no", 0: "abstain"}[vote]
                lines.append(f"{chamber}{seat},{chamber}-bill{bill},{word},{party}")
    path.write_text("\n".join(lines) + "\n")


def columns_of(path):
    """A table's headings, or the names and types that an XML file declares for nodes and edges."""
    if path.suffix == ".csv":
        return {"table": path.read_text("utf-8").splitlines()[0].split(",")}
    root, columns = ElementTree.parse(path), {}
    for group in root.iterfind(".//{*}attributes"):
        declared = [[tag.get(key) for key in ("id", "title", "type")] for tag in group]
        columns[f"{group.get('mode')} {group.get('class')}"] = declared
    for tag in root.iterfind("{*}key"):
        columns.setdefault(tag.get("for"), []).append([tag.get("attr.name"), tag.get("attr.type")])
    return columns


def report_columns(assembly, folder):
    """Run `report` with each kind of export into an empty folder, and list each file's columns."""
    tables = ["--node-table", folder / "node_table.csv", "--item-table", folder / "item_table.csv"]
    for suffix in ("gexf", "graphml", "csv"):
        outputs = ["-o", folder / "page.html", *tables, "--gephi", folder / f"report.{suffix}"]
        assert main([str(word) for word in ("report", assembly, *outputs)]) == 0
    return {own.name: columns_of(own) for own in sorted(folder.iterdir()) if own.suffix != ".html"}


def record_report(assembly, folder):
    with tempfile.TemporaryDirectory() as scratch:
        columns = report_columns(assembly, Path(scratch))
        for name in ("node_table.csv", "item_table.csv"):
            shutil.copy(Path(scratch, name), folder)
    lines = (f"{json.dumps(name)}: {json.dumps(own)}" for name, own in columns.items())
    (folder / "report_columns.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


def record_camps(assembly, folder):
    """Pickled camps, beside the tables that they gave when they were made."""
    G = nsp.read_signed_edgelist(assembly)
    stored = {null: nsp.find_camps(G, null=null, seed=0) for null in ("local", "item")}
    (folder / "camps.pickle").write_bytes(pickle.dumps(stored))
    for null, camps in stored.items():
        camps.to_pandas(2).to_csv(folder / f"camps_{null}_nodes.csv")
        camps.divisions.to_csv(folder / f"camps_{null}_divisions.csv")


def write_term(path):
    """Four parties over 120 days. Hill changes sides, and one member of Left crosses the floor."""
    rng, lines = np.random.default_rng(0), ["member,motion,vote,party,date"]
    parties = ["Left"] * 6 + ["Right"] * 6 + ["Hill"] * 3 + ["Sea"] * 3
    for motion in range(240):
        day, side = motion // 2, rng.choice([-1, 1])
        line_of = {"Left": side, "Right": -side, "Hill": side if day < 60 else -side}
        line_of["Sea"] = rng.choice([-1, 1])
        for seat, party in enumerate(parties):
            party = "Right" if seat == 0 and day >= 80 else party
            vote = "yes" if line_of[party] * rng.choice([1, -1], p=[0.97, 0.03]) > 0 else "no"
            lines.append(f"m{seat},{motion},{vote},{party},{np.datetime64('2020-01-01') + 3 * day}")
    path.write_bytes(gzip.compress("\n".join(lines).encode(), mtime=0))


def timeline_columns(term, folder):
    """Write the change table and a timeline into a folder, and list each file's columns."""
    table, timeline = folder / "change_table.csv", folder / "timeline.gexf"
    options = ["--change-table", table, "--periods", "realignments", "--gephi", timeline]
    assert main([str(word) for word in ("report", term, *options)]) == 0
    return {own.name: columns_of(own) for own in (table, timeline)}


def record_changes(term, folder):
    """Pickled changes, beside the tables that they gave when they were made."""
    with tempfile.TemporaryDirectory() as scratch:
        columns = timeline_columns(term, Path(scratch))
        shutil.copy(Path(scratch, "change_table.csv"), folder)
    (folder / "timeline_columns.json").write_text(json.dumps(columns) + "\n")
    changes = nsp.find_changes(nsp.read_signed_edgelist(term), seed=0)
    (folder / "changes.pickle.gz").write_bytes(gzip.compress(pickle.dumps(changes), mtime=0))
    for name in ("realignments", "moves"):
        getattr(changes, name).to_csv(folder / f"changes_{name}.csv")
    changes.agreement().to_csv(folder / "changes_agreement.csv")


READINGS = {
    "read_signed_edgelist": "member,bill,vote,party,title\n"
    "Ann,b1,yes,Oak,Tax\nBo,b1,absent,Elm,Tax\nCy,b1,no,Elm,Tax\n"
    "Ann,b2,no,Oak,Road\nBo,b2,abstain,Elm,Road\nCy,b2,absent,Elm,Road\n"
    "Ann,b3,no,Oak,Port\nBo,b3,yes,Elm,Port\nCy,b3,yes,Elm,Port\n",
    "read_signed_matrix": "member,party,b1,b2,b3\n"
    "Ann,Oak,yes,no,no\nBo,Elm,absent,abstain,yes\nCy,Elm,no,,yes\n",
    "read_voteview": "congress,chamber,rollnumber,icpsr,cast_code\n"
    + "".join(
        f"108,Senate,{roll},{member},{code}\n"
        for roll, codes in enumerate(("169", "617", "160", "166"), 1)
        for member, code in enumerate(codes, 1)
    ),
    "read_polis": "participant,group-id,n-comments,n-votes,n-agree,n-disagree,0,1,2\n"
    "0,0,0,3,1,1,1,-1,0\n1,1,0,2,1,1,-1,1,\n",
}


def reader_attributes(folder):
    """For each reader the graph's attributes, each node's, and the names of the edges'."""
    found = {}
    for reader, text in READINGS.items():
        if hasattr(nsp, reader):
            (folder / "votes.csv").write_text(text)
            with contextlib.suppress(nsp.InputError):  # The first release knew fewer layouts.
                G = getattr(nsp, reader)(folder / "votes.csv")
                edges = {name: None for *_, own in G.edges(data=True) for name in own}
                found[reader] = {"graph": G.graph, "edges": edges, **dict(G.nodes)}
    return found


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
        for null in ("global", "local", "item", "conditional"):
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
    write_assembly(folder / "assembly.csv")
    record_report(folder / "assembly.csv", folder)
    record_camps(folder / "assembly.csv", folder)
    write_term(folder / "term.csv.gz")
    record_changes(folder / "term.csv.gz", folder)
    with tempfile.TemporaryDirectory() as scratch:
        (folder / "readers.json").write_text(json.dumps(reader_attributes(Path(scratch))) + "\n")
