"""`methods_text` is the page's paragraph, and describes only what it is given."""

import html

import pytest

import nx_signed_projection as nsp


def analysed(seed):
    G = nsp.example_assembly(seed)
    camps = nsp.find_camps(G, seed=0)
    changes = nsp.find_changes(G, camps=camps, seed=0)
    return G, {"projection": nsp.signed_bipartite_projection(G), "camps": camps, "changes": changes}


@pytest.fixture(scope="module")
def assembly():
    return analysed(0)


def test_it_is_the_pages_paragraph(assembly, tmp_path):
    G, results = assembly
    nsp.write_report(G, tmp_path / "page.html", **results, given=False)
    assert nsp.methods_text(**results) in html.unescape((tmp_path / "page.html").read_text("utf-8"))


def test_each_result_alone(assembly):
    words = {"projection": "We tested", "camps": "analysis of camps", "changes": "change over time"}
    for name, result in assembly[1].items():
        text = nsp.methods_text(**{name: result})
        assert [told for told in words if words[told] in text] == [name]


def test_refusals(assembly):
    (G, own), (_, other) = assembly, analysed(1)
    for first, second in ("projection", "camps"), ("projection", "changes"), ("camps", "changes"):
        with pytest.raises(nsp.InputError, match=r"(other|different) votes"):
            nsp.methods_text(**{first: own[first], second: other[second]})
    with pytest.raises(nsp.InputError, match="at least one"):
        nsp.methods_text()
    for wrong in G, own["camps"], nsp.signed_bipartite_projection(G, null="naive"):
        with pytest.raises(nsp.InputError, match="projection must be"):
            nsp.methods_text(wrong)
    with pytest.raises(nsp.InputError, match="changes must be"):
        nsp.methods_text(changes=own["camps"])
