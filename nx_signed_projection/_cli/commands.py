"""What ``demo`` and ``project`` do."""

import importlib.util
import inspect
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import networkx as nx

import nx_signed_projection as nsp

from .._export.gephi import export_files
from .._reading.polis import POLIS_COLUMNS
from .._reading.table import load_table
from .._reading.voteview import VOTE_COLUMNS
from .._support.atomic import replacing, require_writable_place
from .._support.errors import InputError, import_extra
from .parser import COMMUNITY_OPTIONS, PROJECTION_OPTIONS, READER_OPTIONS
from .report import summary

_PICTURE_FORMATS = (".png", ".svg", ".pdf")


def demo(arguments: Namespace) -> None:
    output, picture = Path(arguments.output), None
    if importlib.util.find_spec("matplotlib"):
        picture = output.with_suffix(".png")
    _check_outputs(output, picture, inputs=[])
    G = _polarised_assembly(arguments.seed)
    P = nsp.signed_bipartite_projection(G)
    communities = nsp.bic_communities(P, seed=arguments.seed)
    print(summary(G, P, communities, f"BIC, seed {arguments.seed}"))
    _write(P, communities, output, picture)
    if picture is None:
        print('For a picture as well, install the plot extra: pip install ".[plot]"')


def _polarised_assembly(seed: int) -> nx.Graph:
    """Two large parties, and a small one that sides with each on some bills."""
    parties = {"Left": 44, "Right": 38, "Rural": 18}
    # The bills are the Left's, the Right's, the Left's on farming, and everybody's.
    yea = [[0.85, 0.12, 0.80, 0.85], [0.12, 0.85, 0.15, 0.85], [0.25, 0.55, 0.90, 0.85]]
    nay = [[0.95 - chance for chance in party] for party in yea]
    G = nsp.signed_bipartite_block_model(parties.values(), [90, 90, 80, 40], yea, nay, seed=seed)
    for member in range(sum(parties.values())):
        party = list(parties)[G.nodes[member].pop("block")]
        G.nodes[member].update(name=f"{party} {member + 1}", party=party)
    return G


def project(arguments: Namespace) -> None:
    output = None if arguments.output is None else Path(arguments.output)
    if arguments.plot is True and output is None:
        raise InputError("--plot needs a file name, or an -o to take it from.")
    picture = arguments.plot
    if picture is not None:
        picture = Path(arguments.output).with_suffix(".png") if picture is True else Path(picture)
    _check_outputs(output, picture, inputs=filter(None, [arguments.file, arguments.members]))
    search = _community_search(arguments)

    G = _read(arguments)
    layer = [n for n, side in G.nodes(data="bipartite") if side == (arguments.onto == "items")]
    options = _given(arguments, PROJECTION_OPTIONS)
    P = nsp.signed_bipartite_projection(G, layer, n_jobs=arguments.n_jobs, **options)
    communities = search(P) if search and P.number_of_edges() else None
    objective = "BIC" if arguments.communities == "bic" else arguments.communities
    method = arguments.community_method or "anneal"
    limits = (f", {k} {v:g}" for k, v in _given(arguments, COMMUNITY_OPTIONS).items())
    print(
        summary(G, P, communities, f"{objective}, {method}{''.join(limits)}, seed {arguments.seed}")
    )
    _write(P, communities, output, picture)


def _given(arguments: Namespace, names: Iterable[str]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(arguments, name)) is not None}


def _refuse_unused(options: Iterable[str], function: Callable[..., Any] | None, user: str) -> None:
    for name in options:
        if function is None or name not in inspect.signature(function).parameters:
            raise InputError(f"--{name.replace('_', '-')} does not apply to {user}.")


def _check_outputs(output: Path | None, picture: Path | None, inputs: Iterable[str]) -> None:
    """Fail before the work, and never write over the data."""
    files = [] if output is None else list(export_files(output))
    if picture is not None:
        if picture.suffix.lower() not in _PICTURE_FORMATS:
            raise InputError(f"The picture {picture} must end in {', '.join(_PICTURE_FORMATS)}.")
        import_extra("matplotlib", "plot", "--plot")
        require_writable_place(picture)
        files.append(picture)
    for source in inputs:
        if Path(source).resolve() in [file.resolve() for file in files]:
            raise InputError(f"The output would replace the input {source}. Choose another -o.")


def _community_search(arguments: Namespace) -> Callable[[nx.Graph], list[set[Any]]] | None:
    options = _given(arguments, COMMUNITY_OPTIONS)
    user = f"--communities {arguments.communities}"
    if arguments.communities == "none":
        _refuse_unused(_given(arguments, (*COMMUNITY_OPTIONS, "community_method")), None, user)
        return None
    if (arguments.communities, arguments.community_method) == ("bic", "exact"):
        raise InputError("--community-method exact needs --communities frustration.")
    search = getattr(nsp, f"{arguments.communities}_communities")
    _refuse_unused(options, search, user)
    options |= {"method": arguments.community_method or "anneal", "seed": arguments.seed}
    return lambda P: list(search(P, n_jobs=arguments.n_jobs, **options))


def _read(arguments: Namespace) -> nx.Graph:
    options = _given(arguments, READER_OPTIONS)
    layout = {k: options.pop(k) for k in ("delimiter", "comments", "sheet") if k in options}
    table = load_table(
        sys.stdin.buffer if arguments.file == "-" else arguments.file,
        min_columns=2 if arguments.format == "matrix" else 3,
        encoding=arguments.encoding,
        **layout,
    )
    kind = arguments.format or "edgelist"
    if arguments.format is None and not {"node", "item", "value"} & options.keys():
        for name, columns in (("voteview", VOTE_COLUMNS), ("polis", POLIS_COLUMNS)):
            if table.find_header(columns) is not None:
                kind = name
    reader = getattr(
        nsp, f"read_{kind}" if kind in ("voteview", "polis") else f"read_signed_{kind}"
    )
    _refuse_unused(options, reader, f"--format {kind}")
    if kind == "matrix" and str(options.get("node", "")).lower() == "none":
        options["node"] = None
    return reader(table, **options)


def _write(
    P: nx.Graph, communities: list[set[Any]] | None, output: Path | None, picture: Path | None
) -> None:
    written: list[Path] = []
    if output is not None:
        nsp.write_gephi(P, output, communities=communities)
        written += export_files(output)
    if picture is not None:
        from matplotlib.figure import Figure  # Without pyplot, no display is needed.

        figure = Figure(figsize=(13, 5.2), layout="constrained")
        left, right = figure.subplots(1, 2)
        nsp.draw_network(P, communities, ax=left)
        nsp.draw_adjacency(P, communities, ax=right)
        with replacing(picture) as [draft]:
            figure.savefig(draft, dpi=120)
        written.append(picture)
    print(f"Wrote        {', '.join(map(str, written)) or 'nothing; name a file with -o'}")
