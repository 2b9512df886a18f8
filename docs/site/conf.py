"""The site's settings. ``.ci/docs`` builds it."""

import inspect
from pathlib import Path

from docutils import nodes
from latex2mathml.converter import convert

import nx_signed_projection as nsp

project, release = "nx-signed-projection", nsp.__version__
extensions = [
    "myst_parser",
    "numpydoc",
    "sphinx.ext.autosummary",
    "sphinx_gallery.gen_gallery",
]
exclude_patterns = ["docs/gallery"]
default_role = "py:obj"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
autodoc_typehints = "none"
autodoc_default_options = {"members": True}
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
html_math_renderer = "mathml"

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


def formula_writer(display):
    """Browsers draw MathML themselves, so the site needs no script from the network."""

    def visit(writer, node):
        writer.body.append(convert(node.astext(), display=display))
        raise nodes.SkipNode

    return visit, None


def setup(app):
    app.connect("config-inited", write_reference)
    app.add_html_math_renderer("mathml", formula_writer("inline"), formula_writer("block"))
