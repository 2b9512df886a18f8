"""Redo the tables and adjacency figures of Gallo, Saracco and Squartini (arXiv:2502.08567).

DATA is a folder with senate.txt, house.txt and filmtrust.txt; docs/reproduction.md says where
to get them. The figures need the plot extra.
"""

import argparse
import warnings
from pathlib import Path

import networkx as nx
from matplotlib.figure import Figure

import nx_signed_projection as nsp

SCHEMES = ("zero-deflated", "zero-inflated")
NULLS = ("naive", "global", "local")
PROJECTIONS = [(scheme, null) for scheme in SCHEMES for null in NULLS]
READING = {"senate": {}, "house": {}, "filmtrust": {"threshold": 2, "duplicates": "first"}}

# What the paper prints, in the order of PROJECTIONS.
PRINTED_NEGATIVE_LINKS = {
    "senate": [1379, 689, 1220, 34, 3942, 2897],
    "house": [18512, 11681, 16323, 14379, 47839, 40982],
    "filmtrust": [137601, 27940, 116583, 0, 77024, 56803],
}
PRINTED_POSITIVE_LINKS = {
    "senate": [2329, 1598, 1312, 10406, 5041, 2337],
    "house": [27922, 21419, 16897, 117976, 67631, 32693],
    "filmtrust": [725983, 343181, 353224, 1135278, 667448, 62057],
}
PRINTED_MODULES = {"senate": ["-", 10, 8, 6, 6, 3], "house": [2, 5, 6, 2, 3, 11]}
PRINTED_INDICES = {
    "senate": [
        (0.8049, 0.6580, 0.3046),
        (0.8356, 0.6041, 0.2060),
        (0.5460, 0.6462, 0.2125),
        (0.9515, 0.4666, 0.4121),
        (0.5103, 0.5065, 0.2870),
        (0.4106, 0.6024, 0.2662),
    ],
    "house": [
        (0.5448, 0.5285, 0.3673),
        (0.5349, 0.5082, 0.1897),
        (0.4443, 0.5179, 0.1590),
        (0.9904, 0.8858, 0.8767),
        (0.8216, 0.6887, 0.4948),
        (0.6827, 0.6663, 0.2104),
    ],
}
# The largest absolute and relative errors, in the order of SCHEMES.
PRINTED_ERRORS = {
    "senate": [(0.20, 0.020), (0.28, 0.015)],
    "house": [(0.34, 0.016), (0.37, 0.015)],
    "filmtrust": [(0.22, 0.023), (0.47, 0.032)],
}
# The paper gives the layers' sizes but not the groups', so these are as equal as can be.
SYNTHETIC = [
    ([40, 40], [50, 50], [[0.5, 0.08], [0.08, 0]], [[0, 0.08], [0.08, 0.5]]),
    ([50, 50], [60, 60], [[0.5, 0.4], [0.4, 0]], [[0, 0.4], [0.4, 0.5]]),
    (
        [34, 33, 33],
        [40, 40, 40],
        [[0.6, 0.2, 0.1], [0, 0.6, 0.1], [0.15, 0.1, 0]],
        [[0, 0, 0.1], [0.2, 0, 0.1], [0.1, 0.2, 0.6]],
    ),
]


def print_heading(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    print_row(*columns)
    print_row(*["---"] * len(columns))


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def slashed(values: tuple[float, ...], style: str) -> str:
    return " / ".join(format(value, style) for value in values)


def link_counts(data: dict[str, nx.Graph]) -> None:
    columns = "Data", "Projection", "Default rule", '`tail="paper"`', "Table I", "Same"
    print_heading("Links, negative / positive", *columns)
    for name, G in data.items():
        for at, (scheme, null) in enumerate(PROJECTIONS):
            counts = []
            for tail in ("inclusive", "paper"):
                signs = nsp.signed_projection_links(G, scheme=scheme, null=null, tail=tail)["sign"]
                counts.append(((signs < 0).sum(), (signs > 0).sum()))
            counts.append((PRINTED_NEGATIVE_LINKS[name][at], PRINTED_POSITIVE_LINKS[name][at]))
            same = "yes" if counts[1] == counts[2] else "no"
            print_row(name, f"{scheme} {null}", *(slashed(pair, ",") for pair in counts), same)


def fit_errors(data: dict[str, nx.Graph]) -> None:
    print_heading("Fit errors, absolute / relative", "Data", "Model", "Ours", "Table II")
    for name, G in data.items():
        for scheme, printed in zip(SCHEMES, PRINTED_ERRORS[name], strict=True):
            model = nsp.fit_null_model(G, scheme=scheme)
            ours = model.max_abs_error, model.max_rel_error
            print_row(name, model.model, slashed(ours, ".0e"), slashed(printed, ".2g"))


def modules(data: dict[str, nx.Graph], output: Path, effort: float) -> None:
    """Compare the partitions, and draw each projection in the order of its BIC blocks."""
    columns = "BIC modules", "In the paper", "Frustration modules", "Wallace / Rand / Jaccard"
    print_heading("Modules", "Data", "Projection", *columns, "Table III", "Wallace, reversed")
    figures = {
        scheme: Figure(figsize=(15, 4 * len(data)), layout="constrained") for scheme in SCHEMES
    }
    for row, (name, G) in enumerate(data.items()):
        for at, (scheme, null) in enumerate(PROJECTIONS):
            P = nsp.signed_bipartite_projection(G, scheme=scheme, null=null, tail="paper")
            is_compared = name in PRINTED_INDICES
            method = "anneal" if is_compared else "greedy"
            blocks = nsp.bic_communities(P, method=method, effort=effort, seed=0)
            ax = figures[scheme].add_subplot(len(data), 3, 3 * row + NULLS.index(null) + 1)
            nsp.draw_adjacency(P, blocks, ax=ax).set_title(f"{name}, {null}")
            if is_compared:
                camps = nsp.frustration_communities(P, effort=effort, seed=0)
                counts = len(blocks), PRINTED_MODULES[name][at], len(camps)
                indices = nsp.compare_partitions(blocks, camps), PRINTED_INDICES[name][at]
                reverse = nsp.compare_partitions(camps, blocks).wallace
                print_row(
                    name,
                    f"{scheme} {null}",
                    *counts,
                    *(slashed(i, ".2f") for i in indices),
                    f"{reverse:.2f}",
                )
    for scheme, figure in figures.items():
        figure.savefig(output / f"{scheme}.png", dpi=110)


def synthetic(output: Path) -> None:
    columns = "Positive inside groups", "Negative inside groups", "BIC modules", "Balance"
    print_heading("Synthetic configurations", "Configuration", *columns)
    figure = Figure(figsize=(15, 4), layout="constrained")
    for number, (ax, parameters) in enumerate(
        zip(figure.subplots(1, 3), SYNTHETIC, strict=True), 1
    ):
        G = nsp.signed_bipartite_block_model(*parameters, seed=0)
        P = nsp.signed_bipartite_projection(G, null="BiSRGM-FT", tail="paper")
        planted = nsp.block_summary(P, nx.utils.groups(dict(P.nodes(data="block"))).values())
        blocks = nsp.bic_communities(P, seed=0)
        inside = planted.positive_links.trace(), planted.negative_links.trace()
        print_row(number, *inside, len(blocks), nsp.block_summary(P, blocks).balance)
        nsp.draw_adjacency(P, blocks, ax=ax).set_title(f"configuration {number}")
    figure.savefig(output / "synthetic.png", dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("-o", "--output", type=Path, default=Path("figures"), help="a folder")
    parser.add_argument("--only", nargs="+", choices=list(READING), default=list(READING))
    parser.add_argument("--effort", type=float, default=1, help="scales the annealing")
    arguments = parser.parse_args()
    files = {name: arguments.data / f"{name}.txt" for name in arguments.only}
    for path in files.values():
        if not path.is_file():
            parser.error(f"{path} is missing; docs/reproduction.md says where to get it")
    data = {name: nsp.read_signed_edgelist(path, **READING[name]) for name, path in files.items()}
    arguments.output.mkdir(parents=True, exist_ok=True)
    # Empty projections and the paper rule's p = 0 are findings here, not surprises.
    warnings.simplefilter("ignore", nsp.SignedProjectionWarning)
    link_counts(data)
    fit_errors(data)
    modules(data, arguments.output, arguments.effort)
    synthetic(arguments.output)
    print(f"\nThe figures are in {arguments.output}.")


if __name__ == "__main__":
    main()
