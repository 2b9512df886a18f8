"""The page in a real browser."""

import re
import shutil

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from playwright import sync_api

import nx_signed_projection as nsp
from nx_signed_projection._report import link_sizes

from ..simulation import nested_camps

HOSTILE = [
    "</script><script>window.hit = 1</script>",
    '<img src="pixel.png" onerror="window.hit = 1">',
    '"><svg onload="window.hit = 1">',
    "<!--<script>",
    "{{ 7 * 7 }} ${window.hit = 1}",
    "__proto__",
    "red \x1b[31m \x9b \u202eturned \u2028 \ud800",
]


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("google-chrome")
    if program is None:
        pytest.skip("No chromium or google-chrome is on the PATH")
    with sync_api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser):
    """Open a page, and fail afterwards if it made a request or an error."""
    trouble, context = [], browser.new_context(offline=True)

    def opened(path, width=1200, fragment=""):
        page = context.new_page()
        page.set_viewport_size({"width": width, "height": 800})
        page.set_default_timeout(10_000)
        page.on("request", lambda own: own.url.startswith(path.as_uri()) or trouble.append(own.url))
        for event in ("pageerror", "console", "dialog"):
            page.on(event, lambda own: trouble.append(str(own)))
        page.goto(path.as_uri() + fragment)
        return page

    yield opened
    context.close()
    assert not trouble


@pytest.fixture(scope="module")
def council(tmp_path_factory):
    rng = np.random.default_rng(0)
    B, faction = nested_camps(rng.random((90, 80)) < 0.9, rng)
    table = pd.DataFrame(B).add_prefix("Motion ").replace({1: "yes", -1: "no", 0: ""})
    table["Unloved"], table["Peace"] = ["yes"] * 40 + ["abstain"] * 50, "yes"
    table.insert(0, "party", np.where(faction < 2, "Hill", "Shore"))
    table.insert(0, "name", ["Zoë Wałęsa", *(f"Seat {number}" for number in range(1, 90))])
    G = nsp.read_signed_matrix(table)
    nx.set_node_attributes(G, {name: 20 + at for at, name in enumerate(table.name)}, "age")
    camps, P = nsp.find_camps(G, seed=0), nsp.signed_bipartite_projection(G)
    path = tmp_path_factory.mktemp("page") / "council.html"
    nsp.write_report(G, path, camps=camps, projection=P)
    return G, camps, P, path


def item_rows(page):
    script = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
    return page.locator("#item-table tbody tr").evaluate_all(script)


def test_the_first_screen_answers(visit, council):
    _, camps, P, path = council
    page = visit(path)
    sizes = [len(camp) for camp in camps.communities()]
    assert page.inner_text("h1") == f"2 camps, of {sizes[0]} and {sizes[1]} members."
    assert f"strength {camps.divisions.strength.iloc[0]:.1f}" in page.inner_text("#answer")
    n_positive = sum(sign > 0 for *_, sign in P.edges(data="sign"))
    assert f"{n_positive:,} positive" in page.inner_text("aside")
    for part in ("#answer", "#search"):
        box = page.locator(part).bounding_box()
        assert box["y"] + box["height"] < 800


def test_the_item_table_is_the_librarys_and_sorts_and_filters(visit, council):
    G, camps, _, path = council
    page, expected = visit(path), nsp.item_summary(G, camps.communities()).set_index("label")
    rows = {re.sub(" (mostly|rejected) .*", "", row[0]): row[1:] for row in item_rows(page)}
    assert rows.keys() == set(expected.index)
    for label, own in expected.iterrows():
        assert float(rows[label][0]) == pytest.approx(own.division, abs=0.0051)
        for camp in (0, 1):
            tally = f"{own[f'positive_{camp}']} for, {own[f'negative_{camp}']} against"
            assert rows[label][1 + camp].endswith(f"% for{tally}")
    assert (next(iter(rows)), list(rows)[-1]) == (expected.index[0], "Peace")

    page.get_by_role("button", name="Item", exact=True).press("Enter")
    assert [row[0].split()[1] for row in item_rows(page)[:11]] == list(map(str, range(11)))
    page.get_by_role("button", name="Division").click()
    page.get_by_role("button", name="Division").click()
    assert item_rows(page)[0][0] == "Peace"
    assert page.locator("[aria-sort=ascending]").inner_text() == "Division"
    page.fill("#item-filter", "tion 7")
    assert len(item_rows(page)) == 17


def test_an_item_that_most_passed_on_is_no_common_ground(visit, council):
    page = visit(council[-1])
    assert "Unloved" not in page.inner_text("#camps")
    page.select_option("#item-kind", "common ground")
    assert "Peace" in page.inner_text("#item-table")
    assert "Unloved" not in page.inner_text("#item-table")
    page.select_option("#item-kind", "mostly abstained on")
    assert [(row[0], row[-1]) for row in item_rows(page)] == [("Unloved mostly abstained on", "50")]


@pytest.mark.parametrize(("query", "node"), [("ales zoe", "Zoë Wałęsa"), ("SEAT 7", "Seat 7")])
def test_a_nodes_card_is_the_librarys(visit, council, query, node):
    G, camps, P, path = council
    page = visit(path)
    page.fill("input[type=search]", query)
    assert page.inner_text("#card h3") == node
    for level, line in enumerate(page.locator("#card .place").all_inner_texts(), 1):
        own = camps.to_pandas(level).loc[node]
        name, percent, rival = re.findall(r"\d+(?:\.\d+)*", line)
        assert (name, rival) == (own.camp, own.runner_up)
        assert int(percent) == pytest.approx(100 * own.confidence, abs=1)

    for kind, sign in (("allies", 1), ("foes", -1)):
        expected = {v: own for v, own in P[node].items() if own["sign"] == sign}
        lines = page.locator(f".{kind} li").all_text_contents()
        shown = {line.partition(" (")[0]: re.findall(r"\d+", line)[-3:] for line in lines}
        assert shown.keys() == expected.keys() != set()
        for other, own in expected.items():
            null = own["agreement"] - own["excess_agreement"]
            figures = [100 * own["agreement"], own["trials"], 100 * null]
            assert list(map(int, shown[other])) == pytest.approx(figures, abs=0.51)
        sizes = [abs(expected[other]["excess_agreement"]) for other in shown]
        assert sizes == sorted(sizes, reverse=True)

    others = next(camp for camp in camps.communities() if node in camp) - {node}
    left = {
        G.nodes[item].get("label", item)
        for item, tie in G[node].items()
        if tie["sign"] * sum(G[item][other]["sign"] for other in others & set(G[item])) < 0
    }
    assert set(page.locator(".dissents li bdi").all_text_contents()) == left != set()


def test_the_keyboard_reaches_a_node_and_its_address_opens_it(visit, council):
    page = visit(council[-1])
    for _ in range(20):
        if not page.locator("#search:focus").count():
            page.keyboard.press("Tab")
    page.keyboard.type("eat 4")
    assert page.inner_text("#search-status") == "18 names match."
    for _ in range(6):
        if page.evaluate("document.activeElement.textContent") != "Seat 40":
            page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert page.inner_text("#card:focus h3") == "Seat 40"
    address = page.get_by_role("link", name="Link to this card").get_attribute("href")
    assert visit(council[-1], fragment=address).inner_text("#card h3") == "Seat 40"
    page.fill("#search", "nobody")
    assert page.locator("#card").is_hidden()


def test_the_map_shows_camps_factions_attributes_and_doubt(visit, council):
    _, camps, _, path = council
    page = visit(path)
    script = "(dots, name) => dots.map(dot => dot.getAttribute(name))"

    def of_dots(attribute):
        return pd.Series(page.locator("#plot .dot").evaluate_all(script, attribute))

    for choice, level in (("camp", 1), ("faction", 2)):
        page.select_option("#colour-by", label=choice)
        table = camps.to_pandas(level).reset_index()
        for cue in ("fill", "d"):
            assert of_dots(cue).factorize()[0].tolist() == table.camp.factorize()[0].tolist()
    assert of_dots("fill-opacity").astype(float).corr(table.confidence) > 0.95
    x = of_dots("transform").str.extract(r"\(([\d.]+)")[0].astype(float)
    assert x[table.camp < "1"].max() < x[table.camp >= "1"].min()
    page.select_option("#colour-by", label="party")
    assert "Hill" in page.inner_text("#legend")
    page.select_option("#colour-by", label="age")
    assert "from 20 (18)" in page.inner_text("#legend")


def test_a_phone_needs_no_sideways_scrolling_and_print_opens_the_factions(visit, council):
    page = visit(council[-1], width=360)
    page.fill("#search", "Seat 1")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert not page.locator(".camp details[open]").count()
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator(".camp details[open]").count() == 4


def test_hostile_text_is_inert_everywhere(visit, tmp_path):
    G = nx.Graph()
    for number in range(2 * len(HOSTILE)):
        text = HOSTILE[number // 2]
        G.add_node(
            f"{text} {number}", bipartite=0, **{HOSTILE[0]: HOSTILE[1 + number % 2], text: text}
        )
        for at, item in enumerate(HOSTILE * 4):
            G.add_edge(f"{text} {number}", (item, at), sign=(-1) ** (at + number + (at == number)))
            G.nodes[item, at]["text"] = item
    nsp.write_report(G, tmp_path / "page.html", by=HOSTILE[0], title=HOSTILE[0], seed=0)
    page = visit(tmp_path / "page.html")
    for at, text in enumerate(HOSTILE[:-1]):
        page.fill("#search", text)
        assert page.inner_text("#card h3").startswith(text)
        assert text in page.inner_text("#item-table")
        page.select_option("#colour-by", index=at + 1)
    assert page.inner_text("h1").startswith("2 camps")
    assert page.evaluate("window.hit") is None
    assert not page.locator("img, svg[onload]").count()
    shown = page.evaluate("document.body.innerText")
    assert r"red \x1b[31m \x9b \u202eturned" in shown
    assert not set(shown) & set("\x1b\x9b\u202e\u2028")


@pytest.mark.filterwarnings("ignore::nx_signed_projection.SignedProjectionWarning")
@pytest.mark.parametrize(
    "B",
    [
        np.random.default_rng(0).choice([-1, 0, 1], (40, 12)),
        np.array([[1, -1]]),
        np.array([[1], [-1], [1], [0]]),
        np.ones((5, 3)),
        np.zeros((2, 2)),
        np.eye(30) * ([1, -1] * 15),
    ],
    ids=["noise", "one node", "one item", "one sign", "no tie", "nothing shared"],
)
def test_with_no_division_the_page_says_so_and_shows_the_items(visit, tmp_path, B):
    nsp.write_report(B, tmp_path / "page.html", seed=0)
    page = visit(tmp_path / "page.html")
    assert page.inner_text("h1").startswith("No ")
    assert len(item_rows(page)) == B.shape[1]
    page.fill("#search", "0")
    assert page.inner_text("#card h3") == "0"
    assert not re.search("NaN|undefined|\\bnan\\b", page.inner_text("main"))


def test_a_large_page_keeps_the_strongest_links_and_says_so(visit, council, tmp_path, monkeypatch):
    G, camps, P, _ = council
    monkeypatch.setattr(link_sizes, "_MOST_LINKS", 1300)
    nsp.write_report(G, tmp_path / "page.html", camps=camps, projection=P)
    page = visit(tmp_path / "page.html", fragment="#node=Seat%207")
    assert "strongest links: 7 allies and 7 foes" in page.inner_text("#link-note")
    foes = sorted((own["excess_agreement"], v) for v, own in P["Seat 7"].items() if own["sign"] < 0)
    assert page.inner_text(".foes h4") == f"Validated foes ({len(foes)})"
    assert page.locator(".foes button:not(.pair)").all_text_contents() == [v for _, v in foes[:7]]
