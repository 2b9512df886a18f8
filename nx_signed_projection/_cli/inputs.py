"""From the command's options to a reading, and from a reader's advice back to options."""

import inspect
import shlex
import sys
from argparse import Namespace
from collections.abc import Container, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from .._biadjacency import Biadjacency
from .._reading import readers
from .._reading.building.result import Reading
from .._reading.doubt import Change
from .._reading.pipeline import read
from .._reading.request import Request
from .._reading.values import as_list
from .._report.summary import data_lines
from .._support.errors import InputError
from .._support.headings import names_items, names_nodes
from .reading_options import COLUMN_OPTIONS, READER_OPTIONS, SELECTION_OPTIONS
from .wording import with_flags

_READERS: dict[str, Any] = {
    "edgelist": readers.read_signed_edgelist,
    "matrix": readers.read_signed_matrix,
    "network": readers.read_signed_network,
    "voteview": readers.read_voteview,
    "polis": readers.read_polis,
}
_FOR_EVERY_FORMAT = "delimiter", "comments", "sheet"
_LEFT_OUT = {
    "n_abstentions": "abstentions",
    "n_absences": "absences",
    "n_blanks": "blanks",
    "n_duplicates": "repeats",
    "n_self_loops": "self-loops",
}
_POLIS_VOTES = "participants-votes.csv", "participant-votes.csv"


def given(arguments: Namespace, names: Iterable[str]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(arguments, name, None)) is not None}


def refuse_unused(options: Iterable[str], accepted: Container[str], user: str) -> None:
    for name in options:
        if name not in accepted:
            raise InputError(f"{_flag(name)} does not apply to {user}.")


def input_files(arguments: Namespace) -> dict[str, Any]:
    """The folder of a Polis export stands for its votes and its statements."""
    files = given(arguments, ("file", "members", "item_info", "statements"))
    folder = Path(arguments.file)
    statements = _polis_file(folder, ["comments.csv"])
    # Any folder may have a votes.csv.
    if votes := _polis_file(folder, [*_POLIS_VOTES, "votes.csv"] if statements else _POLIS_VOTES):
        files["file"] = votes
        if statements:
            files.setdefault("statements", statements)
    return files


def _polis_file(folder: Path, names: Iterable[str]) -> Path | None:
    """A download's name starts with its time and its conversation."""
    for name in names if folder.is_dir() else ():
        found = [*folder.glob(name)] or sorted(folder.glob(f"*-{name}"))
        if len(found) > 1:
            raise InputError(f"{folder} holds several exports: {found[0].name}, {found[1].name}.")
        if found:
            return found[0]
    return None


def read_input(arguments: Namespace) -> Reading:
    options = given(arguments, (*READER_OPTIONS, *SELECTION_OPTIONS)) | input_files(arguments)
    source = options.pop("file")
    if str(options.get("node", "")).lower() == "none" and arguments.format in (None, "matrix"):
        options["node"] = None

    def refuse_for(kind: str) -> None:
        accepted = [*inspect.signature(_READERS[kind]).parameters, *_FOR_EVERY_FORMAT]
        accepted += () if kind == "network" else SELECTION_OPTIONS
        detected = "" if arguments.format else ", as this file seems to be; --format says otherwise"
        refuse_unused(options, accepted, f"--format {kind}{detected}")

    def spell(change: Change) -> str:
        other_command = change.get("format") == "network" and arguments.command != "camps"
        flags = " ".join(map(_as_flag, change.items()))
        return f"the camps command with {flags}" if other_command else flags

    if arguments.format:
        refuse_for(arguments.format)
    onto_items = getattr(arguments, "onto", None) == "items"
    wanted = tuple(given(arguments, ("by", "color_by", "identity", "given")).values())
    of_items = given(arguments, ["periods", "subject"]).values()
    request = Request(
        arguments.format,
        **options,
        onto_items=onto_items,
        wanted=wanted,
        wanted_of_items=tuple(of_items),
    )
    reading = read(sys.stdin.buffer if source == "-" else source, request, spell)
    refuse_for(reading.format)
    ties = replace(reading.ties, why_no_dates=with_flags(reading.ties.why_no_dates))
    return replace(reading, ties=ties, dates=with_flags(reading.dates))


def reading_lines(reading: Reading, data: Biadjacency | None) -> dict[str, str]:
    lines = {"Read": str(reading)} | ({"Selected": reading.selection} if reading.selection else {})
    lines |= data_lines(data) if data else {"Data": str(reading.ties)}
    node, item = (
        "".join(c.name for c in own) for own in (reading.decision.node, reading.decision.item)
    )
    if data and data.nodes is reading.ties.nodes and names_items(node) and names_nodes(item):
        lines["Note"] = f"The nodes are {node!r}; to compare by {item!r} instead, add --onto items."
    if reading.ties.why_no_dates:
        lines["No dates"] = reading.ties.why_no_dates
    if any((left_out := reading.ties.left_out).values()):
        words = _LEFT_OUT | ({"n_abstentions": "passes"} if reading.format == "polis" else {})
        lines["Left out"] = ", ".join(f"{n:,} {words[kind]}" for kind, n in left_out.items())
    return lines


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _as_flag(option: tuple[str, Any]) -> str:
    name, value = option
    if isinstance(value, bool):
        return _flag(name if value else f"no-{name}")

    def word(part: Any) -> str:
        could_be_misread = isinstance(part, str) and (part.isdecimal() or part.startswith("-"))
        is_name = name in COLUMN_OPTIONS and could_be_misread
        return shlex.quote(f"name:{part}" if is_name else str(part))

    is_key = name in ("node", "item") and isinstance(value, list)
    flag = _flag(f"{name}_key" if is_key else name)
    return " ".join([flag, *map(word, as_list("none" if value is None else value))])
