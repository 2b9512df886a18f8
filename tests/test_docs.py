"""Runs the code in the README and the docs."""

import doctest
import re
import shlex
import subprocess
import sys
from operator import attrgetter
from pathlib import Path

import pytest

import nx_signed_projection as nsp
from nx_signed_projection._cli.main import main

from .public_data import shared_file

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
README = (ROOT / "README.md").read_text("utf-8")
BEFORE_EACH_RECIPE, *RECIPES = (ROOT / "docs/recipes.md").read_text("utf-8").split("\n## ")

page_name = attrgetter("name")


def code_blocks(text, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.M | re.S)


def python(*arguments):
    result = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return result.stdout


def run_session(text, name):
    session = "\n".join(code_blocks(text, "pycon"))
    examples = doctest.DocTestParser().get_doctest(session, {}, name, name, 0)
    assert examples.examples
    assert doctest.DocTestRunner().run(examples).failed == 0


def printed_by(command, capsys):
    assert main(shlex.split(command)[1:]) == 0
    return capsys.readouterr().out


def pages_with(pattern):
    return [page for page in PAGES if re.search(pattern, page.read_text("utf-8"), re.M)]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def votes_file(in_an_empty_folder):
    """The README saves the file that the commands of every page read."""
    exec(code_blocks(README, "python")[1], {})


def test_the_readmes_first_example_prints_what_its_comments_say(capsys):
    script = code_blocks(README, "python")[0]
    exec(script, {})
    promised = re.findall(r"^print\(.*\)  # (.*)", script, re.M)
    assert capsys.readouterr().out.splitlines() == promised != []
    assert {path.name for path in Path().iterdir()} == {"projection.gexf", "projection.png"}


def test_the_readmes_summary_is_what_the_command_prints(votes_file, capsys):
    command, *shown = code_blocks(README, "console")[0].splitlines()
    printed = iter(printed_by(command.removeprefix("$ "), capsys).splitlines())
    assert all(line in printed for line in shown)


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: recipe.splitlines()[0])
def test_each_recipe_runs_by_itself(recipe):
    run_session(BEFORE_EACH_RECIPE + recipe, "recipes.md")


@pytest.mark.parametrize(
    "page", [page for page in pages_with("^```pycon") if page.name != "recipes.md"], ids=page_name
)
def test_the_sessions_run(page):
    run_session(page.read_text("utf-8"), page.name)


@pytest.mark.parametrize(
    "page", [page for page in pages_with("^```python") if page.name != "README.md"], ids=page_name
)
def test_the_scripts_run(page):
    for script in code_blocks(page.read_text("utf-8"), "python"):
        Path("script.py").write_text(script, "utf-8")
        python("script.py")


@pytest.mark.parametrize(
    "command",
    [
        line
        for page in PAGES
        for line in "".join(code_blocks(page.read_text("utf-8"), "sh")).splitlines()
        if line.startswith("nx-signed-projection ")
    ],
)
def test_the_commands_run(command, votes_file, capsys):
    assert "Wrote" in printed_by(command, capsys)


def test_the_recipe_for_one_party_has_the_houses_counts():
    G = nsp.read_voteview(shared_file("data/H119_votes.csv"), shared_file("data/H119_members.csv"))
    P = nsp.signed_bipartite_projection(G)
    party = [member for member in P if G.nodes[member]["party"] == "Republican"]
    own_votes = G.subgraph([*party, *(G.nodes - P.nodes)])
    ways = {"A subgraph": P.subgraph(party), "A new": nsp.signed_bipartite_projection(own_votes)}
    for way, links in ways.items():
        n_negative = sum(sign < 0 for *_, sign in links.edges(data="sign"))
        assert re.search(rf"^\| {way} .* \| {n_negative:,} \|$", "".join(RECIPES), re.M)


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_ci_runs_the_readmes_test_command():
    command = code_blocks(README, "sh")[0].splitlines()[1]
    assert command in (ROOT / ".ci/run").read_text()


def test_the_reproduction_script_prints_the_documented_link_counts(tmp_path):
    data = shared_file("data/senate.txt").parent
    script = ROOT / "docs/examples/reproduce_paper.py"
    lines = python(
        script, data, "-o", tmp_path, "--only", "senate", "--effort", "0.05"
    ).splitlines()
    counts = [line for line in lines if line.endswith(("| yes |", "| no |"))]
    assert len(counts) == 6
    assert set(counts) <= set((ROOT / "docs/reproduction.md").read_text("utf-8").splitlines())
    assert len(list(tmp_path.glob("*.png"))) == 3
