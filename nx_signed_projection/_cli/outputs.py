"""The files that a command writes."""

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
from .inputs import input_files
from .streams import show

_PICTURE_FORMATS = (".png", ".svg", ".pdf")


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
            _write_table(result.votes.to_pandas(), self.item_table)
            written.append(self.item_table)
        if self.picture is not None:
            write_picture(result, self.picture)
            written.append(self.picture)
        show(f"Wrote        {', '.join(map(str, written)) or 'nothing; name a file with -o'}")


def _write_table(frame: Any, path: Path) -> None:
    with replacing(path) as [draft], draft.open("x", encoding="utf-8-sig", newline="") as file:
        write_frame(frame, file)
