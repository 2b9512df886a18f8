"""A scene spelled as GEXF, as GraphML, or as two CSV tables."""

import csv
import re
from collections.abc import Iterator
from typing import Any, TextIO

from .._pictures.style import SIGN_COLOURS, Colour, hex_colour
from .._support.text import inert
from .columns import FACTION_NAME, Column, spreadsheet_text, with_sizes_last
from .scene import History, Scene

_XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
# A parser would turn literal tabs and line ends in an attribute into spaces.
_XML_ESCAPES = str.maketrans({c: f"&#{ord(c)};" for c in '&<>"\t\n\r'})
_CONTENT_ESCAPES = str.maketrans({c: f"&#{ord(c)};" for c in "&<>\r"})
_WHITESPACE_BETWEEN_ESCAPES = re.compile(r"(^|[&<>])\s+[&<>]|[&<>]\s+$")
_EDGE_OPACITY = 0.5


def _xml(text: str) -> str:
    return text.translate(_XML_ESCAPES)


def _xml_content(text: str) -> str:
    """Gephi drops white space that stands alone between escapes, so such text gets none."""
    if _WHITESPACE_BETWEEN_ESCAPES.search(text):
        inside = text.replace("]]>", "]]]]><![CDATA[>").replace("\r", "]]>&#13;<![CDATA[")
        return f"<![CDATA[{inside}]]>"
    return text.translate(_CONTENT_ESCAPES)


def _xml_cells(columns: list[Column], template: str, prefix: str = "") -> Iterator[str]:
    """Each row's filled cells, keyed by the column's name, or by `prefix` and its number."""
    keys = [f"{prefix}{at}" if prefix else _xml(c.name) for at, c in enumerate(columns)]
    escape = _xml_content if prefix else _xml  # GraphML has its values between tags.
    escapes = [escape if column.kind == "string" else str for column in columns]
    for row in zip(*(column.cells for column in columns), strict=True):
        cells = enumerate(row)
        yield "".join([template % (keys[at], escapes[at](c)) for at, c in cells if c is not None])


def _viz_colour(colour: Colour, opacity: float) -> str:
    return '<viz:color r="{}" g="{}" b="{}" a="{}"/>'.format(*colour, opacity)


def write_gexf(scene: Scene, file: TextIO) -> None:
    time_format, node_history, edge_history = scene.timeline or (None, None, None)
    mode = f'mode="dynamic" timeformat="{time_format}"' if time_format else 'mode="static"'
    file.write(
        f'{_XML_DECLARATION}<gexf xmlns="http://www.gexf.net/1.2draft" '
        'xmlns:viz="http://www.gexf.net/1.2draft/viz" version="1.2">\n'
        "<meta><creator>nx-signed-projection</creator>"
        f"<description>{_xml(scene.description)}</description></meta>\n"
        f'<graph defaultedgetype="undirected" {mode}>\n'
    )
    _declare_columns("node", "static", scene.node_columns, file)
    _declare_columns("edge", "static", scene.edge_columns, file)
    if node_history and edge_history:
        _declare_columns("node", "dynamic", node_history.columns, file)
        _declare_columns("edge", "dynamic", edge_history.columns, file)

    ids = [_xml(name) for name in scene.ids]
    file.write("<nodes>\n")
    for at, values in enumerate(_gexf_values(len(ids), scene.node_columns, node_history)):
        x, y = scene.positions[at]
        file.write(
            f'<node id="{ids[at]}" label="{_xml(scene.labels[at])}">'
            f"{values}{_viz_colour(scene.colours[at], 1.0)}"
            f'<viz:position x="{x}" y="{y}" z="0.0"/><viz:size value="{scene.node_size}"/></node>\n'
        )
    file.write("</nodes>\n<edges>\n")
    colours = {sign: _viz_colour(colour, _EDGE_OPACITY) for sign, colour in SIGN_COLOURS.items()}
    for at, values in enumerate(_gexf_values(len(scene.edges), scene.edge_columns, edge_history)):
        u, v = scene.edges[at]
        file.write(
            f'<edge id="{at}" source="{ids[u]}" target="{ids[v]}" weight="{scene.weights[at]}">'
            f"{values}{colours[scene.signs[at]]}</edge>\n"
        )
    file.write("</edges>\n</graph>\n</gexf>\n")


def _declare_columns(owner: str, mode: str, columns: list[Column], file: TextIO) -> None:
    file.write(f'<attributes class="{owner}" mode="{mode}">\n')
    for name, kind, _ in columns:  # graphology, behind Gephi Lite, names a column by its id.
        file.write(f'<attribute id="{_xml(name)}" title="{_xml(name)}" type="{kind}"/>\n')
    file.write("</attributes>\n")


def _gexf_values(count: int, columns: list[Column], history: History | None) -> Iterator[str]:
    """For each node, or each link, its attributes' values and the spells in which it exists."""
    lasting_cells = _xml_cells(columns, '<attvalue for="%s" value="%s"/>')
    for at in range(count):
        cells, spells = next(lasting_cells, ""), ""
        if history:
            for row in history.rows[at]:
                span = 'start="{}" end="{}"'.format(*history.spans[row])
                spells += f"<spell {span}/>"
                cells += "".join(
                    f'<attvalue for="{_xml(column.name)}" value="{_xml(cell)}" {span}/>'
                    for column in history.columns
                    if (cell := column.cells[row]) is not None
                )
        yield (cells and f"<attvalues>{cells}</attvalues>") + (
            spells and f"<spells>{spells}</spells>"
        )


def _rgb_columns(colours: list[Colour]) -> list[Column]:
    return [Column(name, "int", [str(c[at]) for c in colours]) for at, name in enumerate("rgb")]


def _placement_columns(scene: Scene) -> list[Column]:
    x, y = ([str(point[axis]) for point in scene.positions] for axis in (0, 1))
    size = [str(scene.node_size)] * len(x)
    return [Column(name, "double", [*c]) for name, c in (("x", x), ("y", y), ("size", size))]


def write_graphml(scene: Scene, file: TextIO) -> None:
    """Gephi takes the keys label, x, y, size, r, g, b and weight as the look of the graph."""
    node_columns = [
        Column("label", "string", [*scene.labels]),
        *scene.node_columns,
        *_placement_columns(scene),
        *_rgb_columns(scene.colours),
    ]
    edge_columns = [
        Column("weight", "double", [str(weight) for weight in scene.weights]),
        *scene.edge_columns,
        *_rgb_columns([SIGN_COLOURS[sign] for sign in scene.signs]),
    ]
    edge_columns = with_sizes_last(edge_columns)
    file.write(f'{_XML_DECLARATION}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n')
    for owner, columns in (("node", node_columns), ("edge", edge_columns)):
        for at, (name, kind, _) in enumerate(columns):
            file.write(
                f'<key id="{owner[0]}{at}" for="{owner}" attr.name="{_xml(name)}" '
                f'attr.type="{kind}"/>\n'
            )
    # Gephi's importer reports keys for the whole graph as errors, so the settings are prose.
    file.write(f'<graph edgedefault="undirected">\n<desc>{_xml(scene.description)}</desc>\n')
    ids = [_xml(name) for name in scene.ids]
    for name, cells in zip(
        ids, _xml_cells(node_columns, '<data key="%s">%s</data>', "n"), strict=True
    ):
        file.write(f'<node id="{name}">{cells}</node>\n')
    for at, cells in enumerate(_xml_cells(edge_columns, '<data key="%s">%s</data>', "e")):
        u, v = scene.edges[at]
        file.write(f'<edge source="{ids[u]}" target="{ids[v]}">{cells}</edge>\n')
    file.write("</graph>\n</graphml>\n")


def write_node_table(scene: Scene, file: TextIO) -> None:
    columns = [
        Column("Id", "string", [*scene.ids]),
        Column("Label", "string", [*scene.labels]),
        *scene.node_columns,
        *_placement_columns(scene),
        Column("color", "string", [hex_colour(colour) for colour in scene.colours]),
    ]
    # The report added this column later, and scripts may count on the places of the others.
    columns.sort(key=lambda column: column.name == FACTION_NAME)
    _write_table(list(map(_for_gephi, columns)), file)


def write_edge_table(scene: Scene, file: TextIO) -> None:
    colours = {sign: hex_colour(colour) for sign, colour in SIGN_COLOURS.items()}
    columns = [
        Column("Source", "string", [scene.ids[u] for u, _ in scene.edges]),
        Column("Target", "string", [scene.ids[v] for _, v in scene.edges]),
        Column("Type", "string", ["Undirected"] * len(scene.edges)),
        Column("Weight", "double", [str(weight) for weight in scene.weights]),
        *scene.edge_columns,
        Column("color", "string", [colours[sign] for sign in scene.signs]),
    ]
    _write_table(list(map(_for_gephi, with_sizes_last(columns))), file)


def _for_gephi(column: Column) -> Column:
    name, kind, cells = column
    if kind == "string":
        cells = [cell and cell.replace("\\", "\\\\") for cell in cells]
    return Column(name.replace("\\", "\\\\"), kind, cells)


def write_frame(frame: Any, file: TextIO) -> None:
    kinds = ("double" if own.kind in "iuf" else "string" for own in frame.dtypes)
    names = (inert(str(name)) for name in frame.columns)
    cells = (_inert_cells(column) for _, column in frame.items())
    _write_table(list(map(Column, names, kinds, cells)), file)


def _inert_cells(column: Any) -> list[str | None]:
    cells = zip(column.tolist(), column.isna().tolist(), strict=True)
    return [None if is_missing else inert(str(value)) for value, is_missing in cells]


def _write_table(columns: list[Column], file: TextIO) -> None:
    writer = csv.writer(file)
    writer.writerow(spreadsheet_text(column.name) for column in columns)
    guarded = (
        [cell and spreadsheet_text(cell) for cell in cells] if kind == "string" else cells
        for _, kind, cells in columns
    )
    writer.writerows(zip(*guarded, strict=True))
