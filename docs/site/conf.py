"""The site's settings. ``.ci/docs`` builds it."""

import inspect
import io
import re
from html import escape
from pathlib import Path

from docutils import nodes
from matplotlib import rc_context
from matplotlib.font_manager import FontProperties
from matplotlib.mathtext import math_to_image
from sphinx import addnodes

import nx_signed_projection as nsp

project, release = "nx-signed-projection", nsp.__version__
extensions = [
    "myst_parser",
    "numpydoc",
    "sphinx.ext.autosummary",
    "sphinx_gallery.gen_gallery",
]
exclude_patterns = ["docs/gallery", "docs/site"]
templates_path = [str(Path(__file__).with_name("templates"))]
default_role = "py:obj"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
autodoc_typehints = "none"
add_module_names = False
numpydoc_show_class_members = False
sphinx_gallery_conf = {
    "examples_dirs": str(Path(__file__).parents[1] / "gallery"),
    "gallery_dirs": "gallery",
    "within_subsection_order": "FileNameSortKey",
    "download_all_examples": False,
    "write_computation_times": False,
    "min_reported_time": 60,
    "show_signature": False,
    "capture_repr": (),
    "abort_on_example_error": True,
}

html_theme, html_title = "pydata_sphinx_theme", project
html_theme_options = {"navbar_align": "left", "footer_start": [], "footer_end": []}
html_sidebars = {"index": []}
html_show_sourcelink = False
html_math_renderer = "svg"
html_static_path, html_css_files = ["site.css"], ["site.css"]

TOPICS = {
    "_projection": "Projection",
    "_nulls": "Null models",
    "_communities": "Communities and balance",
    "_camps": "Camps from the votes",
    "_changes": "Change over time",
    "_reading": "Reading files",
    "_pictures": "Pictures",
    "_export": "Gephi",
    "_report": "The page and the methods paragraph",
    "_example": "Invented data",
    "_generators": "Invented data",
    "_support": "Errors and warnings",
}


def write_reference(app, _):
    """A list of the public names by topic, from which autosummary makes a page for each."""
    names = {topic: [] for topic in TOPICS.values()}
    for name in sorted(nsp.__all__, key=lambda own: inspect.isclass(getattr(nsp, own))):
        names[TOPICS[getattr(nsp, name).__module__.split(".")[1]]].append(name)
    lines = ["Reference", "=========", "", f".. currentmodule:: {nsp.__name__}", ""]
    lines += [f"Import these from ``{nsp.__name__}``. See also :doc:`docs/api`.", ""]
    for topic, own in names.items():
        lines += [topic, "-" * len(topic), "", ".. autosummary::", "   :toctree: reference"]
        lines += ["   :nosignatures:", "", *(f"   {name}" for name in own), ""]
    Path(app.srcdir, "reference.rst").write_text("\n".join(lines), "utf-8")


def link_names(app, doctree):
    """In the Markdown a public name is plain code, and on the site it leads to its page."""
    for code in list(doctree.findall(nodes.literal)):
        name = code.astext()
        if name in nsp.__all__ and isinstance(code.parent, nodes.paragraph):
            target = f"{nsp.__name__}.{name}"
            link = addnodes.pending_xref(refdomain="py", reftype="obj", reftarget=target)
            code.replace_self(link)
            link += code
    for cell in doctree.findall(nodes.entry):
        if len(cell.astext()) > 70:
            cell["classes"].append("prose")


def write_formula(writer, node):
    """As a drawing, which needs neither a script from the network nor a font for mathematics."""
    tex, drawing = node.astext().strip(), io.StringIO()
    with rc_context({"savefig.transparent": True, "mathtext.fontset": "stix"}):
        depth = math_to_image(f"${tex}$", drawing, FontProperties(size=14), format="svg")
    svg = re.sub(r"(?s)^.*?(?=<svg)|<(metadata|style).*?</\1>", "", drawing.getvalue())
    tag = "div" if isinstance(node, nodes.math_block) else "span"
    about = f'class="math" role="img" aria-label="{escape(tex)}"'
    writer.body.append(f'<{tag} {about} style="vertical-align: {-depth}pt">{svg}</{tag}>')
    raise nodes.SkipNode


def setup(app):
    app.connect("config-inited", write_reference)
    app.connect("doctree-read", link_names)
    app.add_html_math_renderer("svg", (write_formula, None), (write_formula, None))
