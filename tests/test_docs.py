"""Runs the code in the README and the docs."""

import doctest
import inspect
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import nx_signed_projection as nsp

from .public_data import shared_file

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def code_blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def python(*arguments):
    result = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.mark.parametrize(
    "page", [page for page in PAGES if code_blocks(page, "py(?:thon|con)")], ids=lambda p: p.name
)
def test_the_code_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if page.name == "README.md":  # Its command reads the file that the tutorial makes.
        python("-c", code_blocks(ROOT / "docs/tutorial.md", "python")[0])
    for script in code_blocks(page, "python"):
        Path("script.py").write_text(script, "utf-8")
        python("script.py")
    for line in "".join(code_blocks(page, "sh")).splitlines():
        if line.startswith("nx-signed-projection "):
            assert "Wrote" in python("-m", "nx_signed_projection", *shlex.split(line)[1:])
    session = "\n".join(code_blocks(page, "pycon"))
    examples = doctest.DocTestParser().get_doctest(session, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


@pytest.mark.parametrize("name", nsp.__all__)
def test_the_reference_is_current(name):
    reference = " ".join((ROOT / "docs/api.md").read_text("utf-8").split())
    if inspect.isfunction(public := getattr(nsp, name)):
        parameters = inspect.signature(public).parameters.values()
        bare = inspect.Signature([p.replace(annotation=p.empty) for p in parameters])
        assert f"{name}{bare}" in reference
    else:
        assert f"`{name}`" in reference


def test_ci_runs_the_readmes_test_command():
    command = code_blocks(ROOT / "README.md", "sh")[0].splitlines()[1]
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


def test_the_readmes_summary_is_what_the_command_prints(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    command, *shown = code_blocks(ROOT / "README.md", "console")[0].splitlines()
    words = [str(shared_file(f"data/{w}")) if ".csv" in w else w for w in command.split()[2:]]
    printed = iter(python("-m", "nx_signed_projection", *words).splitlines())
    assert all(line in printed for line in shown)
