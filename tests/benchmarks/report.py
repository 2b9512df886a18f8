"""The ``report`` command: its time on a House, and the page of 5,000 nodes."""

import shutil
import statistics
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import nx_signed_projection as nsp

from ..public_data import shared_file
from .measure import heading, row, timed, warm_seconds
from .synthetic import ratings


def _command(*words):
    call = [sys.executable, "-m", "nx_signed_projection", *map(str, words)]
    subprocess.run(call, check=True, capture_output=True)


_CLICK = """async (node) => {
  const start = performance.now();
  const button = document.body.appendChild(document.createElement("button"));
  button.dataset.node = node;
  button.click();
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  return performance.now() - start;
}"""


def _in_a_browser(path):
    """The seconds until the page is drawn, and the median milliseconds of choosing a node."""
    from playwright.sync_api import sync_playwright

    def visit(page):
        page.goto(path.as_uri())
        page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        seconds = timed(partial(visit, page))[0]
        return seconds, statistics.median(page.evaluate(_CLICK, 20 * at) for at in range(11))


def run():
    votes, members, titles = (
        shared_file(f"data/H119_{kind}.csv") for kind in ("votes", "members", "rollcalls")
    )
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "page.html")
        heading(
            "The whole command on the 119th House, warm",
            "Seconds",
            "Page, MB",
            "Opens in, s",
            "A click, ms",
        )
        words = "report", votes, "--members", members, "--item-info", titles, "-o", page
        seconds = warm_seconds(partial(_command, *words), 3)
        row(seconds, page.stat().st_size / 1e6, *_in_a_browser(page))

        heading(
            "5,000 nodes",
            "Items",
            "Ties",
            "Links",
            "Written in, s",
            "Page, MB",
            "Opens in, s",
            "A click, ms",
        )
        for n_items, n_ties in ((10_000, 500_000), (500, 1_000_000)):
            matrix = ratings(5_000, n_items, n_ties)
            links = nsp.signed_projection_links(matrix)
            seconds = timed(partial(nsp.write_report, matrix, page, projection=links, seed=0))[0]
            size = page.stat().st_size / 1e6
            row(n_items, matrix.nnz, len(links), seconds, size, *_in_a_browser(page))
