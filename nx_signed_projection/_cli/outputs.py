"""The files that a command writes."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from .._export.gephi import export_files, write_gephi
from .._export.writers import write_frame
from .._report.picture import write_picture
from .._report.result import Result
from .._support.atomic import replacing, require_writable_place
from .._support.errors import InputError, import_extra, warn
from .inputs import given, input_files
from .streams import show

_ENDINGS = {
    "picture": (".png", ".svg", ".pdf"),
    "item_table": (".csv",),
    "node_table": (".csv",),
    "change_table": (".csv",),
    "page": (".html", ".htm"),
}


class Outputs(NamedTuple):
    network: Path | None
    picture: Path | None
    item_table: Path | None = None
    node_table: Path | None = None
    page: Path | None = None
    change_table: Path | None = None

    @classmethod
    def asked_for(cls, arguments: Namespace) -> "Outputs":
        names = {"network": arguments.output, "picture": arguments.plot}
        if arguments.command == "report":
            names |= {"page": arguments.output, "network": arguments.gephi}
        if arguments.plot is True:
            if arguments.output is None:
                raise InputError("--plot needs a file name, or an -o to take it from.")
            names["picture"] = Path(arguments.output).with_suffix(".png")
        names |= given(arguments, ("item_table", "node_table", "change_table"))
        paths = {key: None if name is None else Path(name) for key, name in names.items()}
        return cls(**paths).checked(input_files(arguments).values())

    def checked(self, inputs: Iterable[Any]) -> "Outputs":
        """Fail before the work, and never write over the data."""
        files = [] if self.network is None else list(export_files(self.network))
        for kind, endings in _ENDINGS.items():
            if (path := getattr(self, kind)) is not None:
                if path.suffix.lower() not in endings:
                    raise InputError(f"{path} must end in {', '.join(endings)}.")
                require_writable_place(path)
                files.append(path)
        if self.picture is not None:
            import_extra("matplotlib", "plot", "--plot")
        places = [file.resolve() for file in files]
        for file, place in zip(files, places, strict=True):
            if places.count(place) > 1:
                raise InputError(f"Two outputs would be written to {file}. Choose another name.")
        for source in inputs:
            is_named = Path(source).expanduser().resolve() in places
            if is_named or any(_is_same_file(source, file) for file in files):
                name = "file that is piped in" if source == "-" else source
                raise InputError(f"The output would replace the input {name}. Choose another name.")
        return self

    def write_graph(self, result: Result, tables: Iterable[Path] = ()) -> list[Path]:
        """Write the network and the picture, and list them around the `tables` already written."""
        written: list[Path] = []
        if self.network is not None:
            write_gephi(
                result.links, self.network, communities=result.communities, color_by=result.color_by
            )
            written += export_files(self.network)
        written += tables
        if self.picture is not None:
            write_picture(result, self.picture)
            written.append(self.picture)
        return written

    def write(self, result: Result) -> None:
        """All that ``project`` and ``camps`` write."""
        table = []
        if self.item_table is not None and not (result.votes and result.votes.numbers):
            warn(f"There are no camps to compare, so {self.item_table} was not written.")
        elif self.item_table is not None and result.votes:
            table.append(write_table(result.votes.to_pandas(), self.item_table))
        say_written(self.write_graph(result, table))


def _is_same_file(source: Any, output: Path) -> bool:
    try:
        status = os.fstat(sys.stdin.fileno()) if source == "-" else Path(source).expanduser().stat()
        return os.path.samestat(status, output.expanduser().stat())
    except (OSError, ValueError, AttributeError):  # One does not exist, or there is no stdin.
        return False


def write_table(frame: Any, path: Path) -> Path:
    with replacing(path) as [draft], draft.open("x", encoding="utf-8-sig", newline="") as file:
        write_frame(frame, file)
    return path


def say_written(files: list[Path]) -> None:
    show(f"Wrote        {', '.join(map(str, files)) or 'nothing; name a file with -o'}")
