"""The files that a command writes."""

from argparse import Namespace
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import networkx as nx

from .._biadjacency import Biadjacency
from .._export.gephi import export_files, write_gephi
from .._export.writers import write_frame
from .._item_summary import CampVotes
from .._pictures.matrices import adjacency_panel, biadjacency_panel
from .._pictures.network import network_panel
from .._signed_graph import block_of_each_node
from .._support.atomic import replacing, require_writable_place
from .._support.errors import InputError, import_extra, warn
from .inputs import input_files
from .streams import show

_PICTURE_FORMATS = (".png", ".svg", ".pdf")


@dataclass(frozen=True, eq=False)
class Result:
    links: nx.Graph
    communities: list[set[Any]] | None
    color_by: Hashable = None
    word: str = "community"
    data: Biadjacency | None = None
    """The votes, if they are to be shown."""
    make_up_by: Hashable = None

    @cached_property
    def camps(self) -> dict[int, set[Any]]:
        """The linked nodes of each community that has any."""
        linked = {node for node, degree in self.links.degree if degree}
        return {at: own & linked for at, own in enumerate(self.communities or ()) if own & linked}

    @cached_property
    def votes(self) -> CampVotes | None:
        """By camp. One camp alone is no division, so it counts as none."""
        sets = [self.camps.get(at, set()) for at in range(max(self.camps, default=0) + 1)]
        number_of = block_of_each_node(sets if len(self.camps) > 1 else [])
        return None if self.data is None else CampVotes.of(self.data, number_of)


class Outputs(NamedTuple):
    network: Path | None
    picture: Path | None
    item_table: Path | None

    @classmethod
    def asked_for(cls, arguments: Namespace) -> "Outputs":
        picture = arguments.plot
        if picture is True:
            if arguments.output is None:
                raise InputError("--plot needs a file name, or an -o to take it from.")
            picture = Path(arguments.output).with_suffix(".png")
        names = arguments.output, picture, getattr(arguments, "item_table", None)
        outputs = cls(*(None if name is None else Path(name) for name in names))
        return outputs.checked(input_files(arguments).values())

    def checked(self, inputs: Iterable[Any]) -> "Outputs":
        """Fail before the work, and never write over the data."""
        files = [] if self.network is None else list(export_files(self.network))
        for path, endings in ((self.picture, _PICTURE_FORMATS), (self.item_table, (".csv",))):
            if path is not None:
                if path.suffix.lower() not in endings:
                    raise InputError(f"{path} must end in {', '.join(endings)}.")
                require_writable_place(path)
                files.append(path)
        if self.picture is not None:
            import_extra("matplotlib", "plot", "--plot")
        places = {file.resolve() for file in files}
        if len(places) < len(files):
            raise InputError(f"{self.item_table} is also a table of -o. Choose another name.")
        for source in inputs:
            if Path(source).expanduser().resolve() in places:
                raise InputError(
                    f"The output would replace the input {source}. Choose another name."
                )
        return self

    def write(self, result: Result) -> None:
        written: list[Path] = []
        if self.network is not None:
            write_gephi(
                result.links, self.network, communities=result.communities, color_by=result.color_by
            )
            written += export_files(self.network)
        if self.item_table is not None and not (result.votes and result.votes.numbers):
            warn(f"There are no camps to compare, so {self.item_table} was not written.")
        elif self.item_table is not None and result.votes:
            with (
                replacing(self.item_table) as [draft],
                draft.open("x", encoding="utf-8-sig", newline="") as file,
            ):
                write_frame(result.votes.to_pandas(), file)
            written.append(self.item_table)
        if self.picture is not None:
            figure = _figure(result)
            with replacing(self.picture) as [draft]:
                figure.savefig(draft, dpi=130)
            written.append(self.picture)
        show(f"Wrote        {', '.join(map(str, written)) or 'nothing; name a file with -o'}")


def _figure(result: Result) -> Any:
    from matplotlib.figure import Figure  # Without pyplot, no display is needed.

    P, communities, votes = result.links, result.communities, result.votes
    strip = result.make_up_by or result.color_by
    figure = Figure(figsize=(14, 6.4 if votes else 5.6), layout="constrained")
    if votes and not P.number_of_edges():
        biadjacency_panel(votes, figure.subplots(), strip).set_title(
            "No links and no camps: the votes"
        )
        return figure
    halves: Any = figure.subfigures(1, 2, width_ratios=(1, 1.2))
    left, right = (half.subplots() for half in halves)
    network_panel(P, communities, None, left, "sign", result.color_by, result.word)
    left.set_title("The links")
    if votes:
        biadjacency_panel(votes, right, strip).set_title("The votes")
    else:
        adjacency_panel(P, communities, right, "sign", strip, result.word)
        right.set_title("The links as a matrix")
    return figure
