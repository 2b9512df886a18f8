"""The report as one HTML file."""

import operator
from collections.abc import Mapping, Sequence
from importlib import resources
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
from markupsafe import Markup

from .. import __version__
from .._support.atomic import replacing
from .._support.text import counted, inert
from .beyond import Beyond
from .contents import Contents
from .links import Links
from .methods import CITATION, methods
from .network import link_tables
from .page_data import page_data
from .positions import map_of
from .summary import link_lines, plain_data_lines

_SCRIPTS = (
    "common",
    "address",
    "colours",
    "links",
    "names",
    "zoom",
    "map",
    "time",
    "cards",
    "search",
    "items",
)
_SHORT_LABEL = 40
"""With only such items, a table is drawn narrower, so that the bars stay near the text."""


class Origin(NamedTuple):
    """How the page came about."""

    title: str
    read: Mapping[str, str]
    """The summary's lines about the data."""
    warnings: Sequence[str]
    command: str


def _asset(name: str) -> str:
    return resources.files(__package__).joinpath("assets").joinpath(name).read_text("utf-8")


def _as_text(value: Any) -> Any:
    """Whatever the template prints passes through here, and is escaped after."""
    return value if isinstance(value, Markup) else inert(str(value))


def write_page(
    path: Path,
    contents: Contents,
    links: Links | str,
    beyond: Beyond | None,
    origin: Origin,
    color_by: Any = None,
    periods: Any = None,
) -> None:
    description, places = contents.description, map_of(contents.description)
    views = {"all": links} if isinstance(links, Links) else {}
    views |= {"beyond": beyond.links} if beyond and beyond.links else {}
    environment = jinja2.Environment(
        autoescape=True,
        finalize=_as_text,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["counted"] = counted
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    first_colouring = {"colorBy": None if color_by is None else inert(str(color_by))}
    data: dict[str, Any] = page_data(contents, places, views) | {"changes": None}
    if contents.changes and contents.has_changes:
        from .over_time import chart_data

        data["changes"] = chart_data(contents.changes, contents.data, periods)
    has_links = isinstance(links, Links)
    page = environment.from_string(_asset("page.html")).render(
        about=description,
        nouns=description.data.nouns,
        contents=contents,
        cautions=contents.changes._story.cautions if contents.changes else [],
        realignments=contents.changes._story.realignments if contents.changes else [],
        link_tables=link_tables(description, links) if isinstance(links, Links) else [],
        links=links if has_links else None,
        people_lists=[
            (title, [(row, description.parties[row], remark) for row, remark in entries])
            for title, entries in description.people
        ],
        origin=origin,
        has_short_items=max(map(len, data["items"]["labels"]), default=0) < _SHORT_LABEL,
        facts={
            **origin.read,
            **plain_data_lines(description.data),
            **link_lines(links, description.data),
        },
        why_no_links="" if has_links else links,
        beyond=beyond,
        short_names=data["shortNames"],
        accepted=[
            item
            for item in description.common_ground
            if operator.gt(*description.votes.totals(item))
        ],
        is_by_time=bool(places.ticks),
        methods=methods(contents.data, links, description, contents.changes, beyond),
        citation=CITATION,
        version=__version__,
        data=data | first_colouring,
        style=Markup(_asset("page.css")),
        scripts=[Markup(_asset(f"{name}.js")) for name in _SCRIPTS],
    )
    with replacing(path) as [draft]:
        draft.write_text(page, "utf-8")
