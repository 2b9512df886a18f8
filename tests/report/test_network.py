"""The network on the page, its addresses, its cards and its table, in a real browser."""

import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe
from scipy import sparse

import nx_signed_projection as nsp
from nx_signed_projection._cli.main import main
from nx_signed_projection._report import beyond
from nx_signed_projection._report.item_data import packed_votes

from ..public_data import shared_file
from .test_page import HOSTILE, browser, item_rows, visit  # noqa: F401

pytestmark = pytest.mark.parametrize("width", [375, 1200])
ANN, BO, NEWCOMER = "Ann & Co+1", HOSTILE[1], "Newcomer"


@pytest.fixture(scope="module")
def chamber(tmp_path_factory):
    """Oak and little Ash oppose Elm. Ann and Bo often leave Oak together."""
    rng, n_items = np.random.default_rng(0), 300
    parties = np.repeat(["Oak", "Ash", "Elm"], [22, 4, 24])
    line = rng.choice([1, -1], n_items)
    votes = np.where(parties[:, None] == "Elm", -line, line)
    votes *= rng.choice([1, -1], votes.shape, p=[0.93, 0.07])
    votes[[0, 10], 200:] = rng.choice([1, -1], 100)
    votes[:, 0], votes[:, 1], votes[:, 2] = np.where(parties == "Ash", -1, 1), -1, 1
    votes[26:36, 2], votes[49, 4:] = -1, 0
    names = [f"Seat {row}." for row in range(50)]
    names[0], names[10], names[49] = ANN, BO, NEWCOMER
    G = nx.Graph()
    for name, party in zip(names, parties.tolist(), strict=True):
        G.add_node(name, bipartite=0, party=party)
    for item in range(n_items):
        G.add_node(item, text=f"HR{4000 + item}", date=np.datetime64("2020-01-01") + item // 30)
    G.add_edges_from((names[r], c, {"sign": votes[r, c]}) for r, c in np.argwhere(votes).tolist())
    nsp.write_report(G, path := tmp_path_factory.mktemp("page") / "chamber.html", seed=0)
    return G, path


@pytest.fixture
def page(visit, chamber, width):  # noqa: F811
    return visit(chamber[1], width)


def click_at_middle(page, thing):
    page.locator("#plot").scroll_into_view_if_needed()
    box = thing.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def test_links_are_drawn_by_sign_and_filtered(page, chamber):
    P = nsp.signed_bipartite_projection(chamber[0])
    assert f"of {P.number_of_edges():,} (the strongest" in page.inner_text("#link-status")
    dashes = "line => getComputedStyle(line).strokeDasharray"
    kinds = [page.locator(f"#plot .{own}").first for own in ("positive", "negative")]
    assert [own.evaluate(dashes) == "none" for own in kinds] == [True, False]
    page.select_option("#link-sign", "negative")
    page.locator("#link-size").press("End")
    least = int(page.input_value("#link-size")) / 100
    large = [own for *_, own in P.edges(data="excess_agreement") if own <= -least]
    assert page.locator("#plot .link").count() == page.locator("#plot .negative").count()
    assert page.locator("#plot .link").count() == len(large)


def test_a_link_beyond_party_by_mouse(page, chamber):
    G = chamber[0]
    given = nsp.signed_bipartite_projection(G, given="party")
    link = given.edges[ANN, BO]
    assert f"agree on {link['agreement']:.0%} of 300 items" in page.inner_text(".pairs li")
    page.get_by_label("Beyond party").click()
    assert page.locator("#plot .link").count() == given.number_of_edges()
    click_at_middle(page, page.locator("#plot .link").first)
    agreed = [item for item in G[ANN] if G[ANN][item] == G[BO][item]]
    card = page.inner_text("#card")
    assert f"agree on {len(agreed)} of the 300 items" in card
    assert f"would give {link['agreement'] - link['excess_agreement']:.0%}" in card
    behind = page.locator("#behind li > bdi").all_text_contents()
    assert sorted(behind) == [f"HR{4000 + item}" for item in agreed]
    assert page.evaluate("window.hit") is None


def test_a_member_by_mouse_lights_up_their_links_by_name(page, chamber):
    page.get_by_label("Beyond party").click()
    click_at_middle(page, page.locator("#plot .dot").first)
    assert page.inner_text("#card h3") == ANN
    partners = nsp.signed_bipartite_projection(chamber[0], given="party")[ANN]
    assert page.locator("#plot .dot:not(.faded)").count() == 1 + len(partners)
    assert any(BO.startswith(own[:-1]) for own in page.locator("#plot text").all_text_contents())


def test_a_name_on_the_map_opens_its_card(page):
    label = page.locator("#plot text", has_text="Seat").first
    name = label.text_content()
    click_at_middle(page, label)
    assert page.inner_text("#card h3") == name


def test_the_keyboard_zooms_and_opens_a_link(page):
    def spread():
        page.evaluate("new Promise(requestAnimationFrame)")
        return page.locator("#plot .dot").count()

    for key in "+++":
        page.locator("#plot").press(key)
    assert spread() < 50
    page.get_by_role("button", name="Reset").press("Enter")
    assert spread() == 50
    page.locator("#search").press_sequentially("Seat 5.")
    page.locator(".allies .pair").first.press("Enter")
    assert "A positive link" in page.inner_text("#card:focus")
    page.keyboard.press("Escape")
    assert page.locator("#card").is_hidden()


def test_the_address_follows_and_back_returns(page, visit, chamber, width):  # noqa: F811
    page.locator("#search").press_sequentially("ann &")
    for _ in range(5):
        page.keyboard.press("Backspace")
    page.keyboard.type("Seat 7.")
    page.fill("#search", "Seat 9.")
    for name in "Seat 7.", ANN:
        page.go_back()
        page.wait_for_function("name => card.querySelector('h3').textContent === name", arg=name)
    page.select_option("#link-sign", "positive")
    page.locator(".allies .pair").first.click()
    page.get_by_role("link", name="Methods").click()
    copy = visit(chamber[1], width, f"#{page.url.partition('#')[2]}")
    assert copy.inner_text("#card") == page.inner_text("#card")
    assert copy.input_value("#link-sign") == "positive"
    stranger = visit(chamber[1], width, "#node=<b>Nobody")
    assert "has the id “<b>Nobody”" in stranger.inner_text("#card")


def test_votes_by_party(page):
    page.select_option("#item-kind", "common ground")
    assert [row[0] for row in item_rows(page)] == ["HR4001 rejected by every camp"]
    assert "every camp rejects it" in page.inner_text("#camps")
    page.select_option("#item-kind", "dividing")
    assert "HR4002" not in page.inner_text("#item-table")  # Both majorities are for it.
    page.select_option("#item-kind", "splitting a party")
    assert item_rows(page)[0][:3] == ["HR4002", "2020-01-01", "42%"]
    page.select_option("#item-kind", "")
    page.locator("#item-table").get_by_role("button", name="Ash").press("Enter")
    page.fill("#item-filter", "H.R. 4000")
    [row] = item_rows(page)
    assert row[-1] == "0% for0 for, 4 against"


def test_too_few_votes(page, chamber):
    page.fill("#search", NEWCOMER)
    assert "only 4 items: too few to tell" in page.inner_text("#card")
    assert "confidence" not in page.inner_text("#card")
    camps = nsp.find_camps(chamber[0], seed=0, min_ties=5)
    assert camps.communities()[-1] == {NEWCOMER}
    assert pd.isna(camps.to_pandas().camp[NEWCOMER])
    assert "answered fewer than 5 times: 1 member" in str(camps)


@pytest.mark.parametrize(
    "fragment", ["", "#node=Seat+5.", "#node=Seat+5.&with=Seat+6.&columns=parties"]
)
def test_axe_finds_no_violation(visit, chamber, width, fragment):  # noqa: F811
    page = visit(chamber[1], width, f"{fragment or '#'}&filter=HR400")
    assert Axe().run(page).generate_snapshot() == ""
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_packed_votes_come_back(page, width):
    rng = np.random.default_rng(width)
    votes = rng.choice([0, 1, -1], (4, 3000), p=[0.996, 0.002, 0.002]) * [[1], [0], [1], [1]]
    script = "rows => (report.votes = rows).map((_, node) => [...votesOf(node)])"
    found = page.evaluate(script, packed_votes(sparse.csr_array(votes)))
    assert found == [[[at, row[at]] for at in np.flatnonzero(row)] for row in votes]


def test_links_beyond_party_wait_to_be_asked_for_on_large_data(
    chamber, tmp_path, monkeypatch, width
):
    monkeypatch.setattr(beyond, "_MOST_TIES_UNASKED", width)
    for given, words in (None, "Ask for them with given="), ("party", "Beyond party, "):
        nsp.write_report(chamber[0], tmp_path / "page.html", given=given, seed=0)
        assert words in (tmp_path / "page.html").read_text("utf-8")


@pytest.fixture(scope="module")
def real_pages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("real")
    senate = [str(shared_file(f"data/S107_{own}.csv")) for own in ("votes", "members", "rollcalls")]
    sources = {"senate": [senate[0], "--members", senate[1], "--item-info", senate[2]]}
    for name in "canada38.csv.gz", "court.csv.gz", "polis-taxes":
        sources[name[:5]] = [str(shared_file(f"data/{name}"))]
    for name, words in sources.items():
        assert main(["report", *words, "-o", str(folder / f"{name}.html")]) == 0
    return folder


def test_the_cards_of_switchers(visit, real_pages, width):  # noqa: F811
    page = visit(real_pages / "senate.html", width)
    page.fill("#search", "jeffords")
    assert page.inner_text("#search-status") == "One name matches."
    first, second = page.locator("#card .stint").all_inner_texts()[:2]
    assert (first[:22], second[:23]) == ("Republican, 2001-01-23", "Independent, 2001-06-06")
    assert "before and after the switch" not in page.inner_text("#card")
    assert page.locator("#course polyline").count() == 4  # Two blocs, each broken at the switch.
    page = visit(real_pages / "canad.html", width)
    page.fill("#search", "stronach")
    assert "in Camp 3 (New Democratic Party). That says little" in page.inner_text("#card")
    texts = page.locator("#course text").all_text_contents()
    assert "2005-05-19" in texts
    assert re.search(r"Conservative Party of Canada: 9\d%, then \d\d?%", page.inner_text("#course"))
    assert len([own for own in texts if re.fullmatch(r"\d{4}-\d\d", own)]) > 1


def test_the_court_is_drawn_by_time_and_a_survey_in_its_own_words(visit, real_pages, width):  # noqa: F811
    page = visit(real_pages / "court.html", width)
    assert "never sat together" in page.inner_text("#map")
    places = page.evaluate(
        "Object.fromEntries(report.ids.map((id, n) => [id, [report.x[n], report.y[n]]]))"
    )
    assert places["HLBlack"][0] < places["WHRehnquist"][0] < places["EKagan"][0]
    sides = {name: height > 0.5 for name, (_, height) in places.items()}
    assert sides["HLBlack"] == sides["EKagan"] != sides["WHRehnquist"] == sides["SAAlito"]
    text = visit(real_pages / "polis.html", width).inner_text("main")
    assert "% agree" in text
    assert "2,222 passes" in text
    assert "absten" not in text.lower()
