"""Formats that are not read, recognised so that the refusal can name the way in."""

import re

from ..._support.errors import InputError

_VIA_PANDAS = "Load it with {}, and pass the DataFrame or save it with to_csv."
_VIA_NETWORKX = (
    "Load it with networkx.{}, and pass the graph to signed_bipartite_projection or "
    "camp_communities."
)
_VIA_PAJEK = (
    "Load it with G = igraph.Graph.Read_Pajek(path).as_undirected(combine_edges='first'), and pass "
    "G with sign='weight' to signed_bipartite_projection if it has two modes, or else to "
    "camp_communities."
)
_UNPACK = "Unpack it, and pass the one file with the votes."
_XML = rb"(\xef\xbb\xbf)?\s*(<\?xml|<!--).*?"

_FORMATS = (
    (rb"\xd0\xcf\x11\xe0", "an old or encrypted Excel file", "Save it as .xlsx or CSV."),
    (
        rb"RD[XAB][23]\n|[XB]\n\0\0\0[\2\3]",
        "R data (.rda, .RData or .rds)",
        "In R, load it and save the table with write.csv; for a rollcall object, its $votes.",
    ),
    (rb"\$FL[23]", "an SPSS file", _VIA_PANDAS.format("pandas.read_spss")),
    (
        rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}LIB",
        "a SAS file",
        _VIA_PANDAS.format("pandas.read_sas"),
    ),
    (rb"ARROW1\0|FEA1\0", "a Feather file", _VIA_PANDAS.format("pandas.read_feather")),
    (rb"\x89HDF", "an HDF5 file", _VIA_PANDAS.format("pandas.read_hdf")),
    (rb"SQLite format 3", "an SQLite database", _VIA_PANDAS.format("pandas.read_sql")),
    (rb"\x80[\4\5]\x95|\x80[\2\3][c}\]]", "a Python pickle", "Save its table as CSV."),
    (rb"\x93NUMPY", "a NumPy array", "Pass what numpy.load gives to the projection."),
    (rb"MATLAB \d", "a MATLAB file", "Pass a matrix from scipy.io.loadmat to the projection."),
    (rb"%PDF-", "a PDF", "Find the table as CSV or .xlsx."),
    (rb"(%b)?<gexf" % _XML, "a GEXF graph", _VIA_NETWORKX.format("read_gexf")),
    (rb"(%b)?<graphml" % _XML, "a GraphML graph", _VIA_NETWORKX.format("read_graphml")),
    (rb"(?i:\*(vertices|network) )", "a Pajek network", _VIA_PAJEK),
    (rb"(Creator [^\n]*)?\s*graph\s+\[", "a GML graph", _VIA_NETWORKX.format("read_gml")),
    (
        rb"\s*(?i:<!doctype html|<html)",
        "a web page",
        "Download the file itself, or load the page's table with pandas.read_html.",
    ),
    (_XML, "XML", _VIA_PANDAS.format("pandas.read_xml")),
    (rb".{257}ustar(\0|  )", "a tar archive", _UNPACK),
    (rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd", "a 7z, RAR or Zstandard archive", _UNPACK),
    (rb"version https://git-lfs", "a Git LFS pointer", "Fetch the data with git lfs pull."),
    (
        rb"([ \d]{12}[A-Z .]{7}[ \d]{6}[^\n\d]{11}\d{5,}\s*\n){2}",
        "in Poole's fixed-width roll-call format (.ord)",
        'Voteview offers the same votes as CSV ("Members\' Votes"), which is read as it is.',
    ),
)


def refuse_foreign(content: bytes, name: str, inner_name: str) -> None:
    for pattern, kind, way_in in _FORMATS:
        is_named = inner_name.lower().endswith(".ord") and ".ord" in kind
        if is_named or re.match(pattern, content[:20_000], re.DOTALL):
            raise InputError(f"{name} is {kind}, which is not read. {way_in}")
