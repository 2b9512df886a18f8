"""The warning where the local null finds foes in noise, and what the commands then do."""

import itertools

import numpy as np
import pandas as pd
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._cli.main import main
from nx_signed_projection._support.errors import collected_warnings

from ..known_groups import votes_and_groups
from ..public_data import bipartite
from ..simulation import habits_alone

both_schemes = pytest.mark.parametrize("scheme", ["zero-deflated", "zero-inflated"])


def links_and_warnings(B, **options):
    with collected_warnings(silently=True) as said:
        links = nsp.signed_projection_links(B, **options)
    return links, [message for message in said if "foes in noise" in message]


@both_schemes
@pytest.mark.parametrize("shape", [(5, 500), (30, 500), (20, 2000)])
def test_false_links_come_with_a_warning(scheme, shape):
    rng = np.random.default_rng(0)
    results = (links_and_warnings(habits_alone(*shape, rng), scheme=scheme) for _ in range(200))
    warned = list(itertools.islice((bool(said) for links, said in results if len(links)), 10))
    assert len(warned) == 10
    assert np.mean(warned) >= 0.9


@both_schemes
def test_the_shift_is_about_the_gap_to_the_conditional_null(scheme):
    B = habits_alone(12, 1000, np.random.default_rng(0))
    local, exact = (nsp.fit_null_model(B, scheme=scheme, null=n) for n in ("local", "conditional"))
    gap = local.pair_items(0, 1).p_agree.sum() - exact.pair_items(0, 1).p_agree.sum()
    shift = local._kind.agreement_bias(local._fit, np.array([0]), np.array([1]))
    assert shift == pytest.approx(gap, rel=0.25)


@both_schemes
@pytest.mark.parametrize(
    "name", ["S108", "H119", "sejm", "filmtrust", "polis-brexit", "polis-seattle", "polis-taxes"]
)
def test_large_bodies_get_none(scheme, name):
    B = bipartite(name) if name == "filmtrust" else votes_and_groups(name)[0]
    if name == "H119":
        B = np.column_stack([B, [1, -1] + [0] * (len(B) - 2)])
    assert not links_and_warnings(B, scheme=scheme)[1]


def test_every_way_to_the_tests_warns():
    B = habits_alone(9, 3000, np.random.default_rng(0))
    with pytest.warns(nsp.SignedProjectionWarning, match="null='conditional'"):
        tests = nsp.pair_tests(B)
    with pytest.warns(nsp.SignedProjectionWarning, match=r"of the 3\d links.* Use null="):
        tests.validate()
    assert links_and_warnings(B, correction="fdr_calibrated", seed=0)[1]
    assert not links_and_warnings(B, null="conditional")[1]


@pytest.mark.parametrize("n_items", [600, 20_000])
def test_two_voters_an_item_warn_at_any_depth(n_items):
    assert links_and_warnings(habits_alone(4, n_items, np.random.default_rng(0), (2, 2)))[1]


def test_hidden_allies_warn_where_there_is_no_link():
    rng = np.random.default_rng(0)
    results = []
    for _ in range(40):
        B = habits_alone(20, 500, rng, shared=1.3)
        links, said = links_and_warnings(B)
        if not len(links) and len(links_and_warnings(B, null="conditional")[0]):
            results.append(bool(said))
    assert len(results) >= 2
    assert np.mean(results) > 0.5


def test_a_report_keeps_the_null_that_the_camps_were_asked_for(tmp_path):
    B = np.array([[1, -1] * 10] * 15 + [[-1, 1] * 10] * 14)
    nsp.write_report(B, tmp_path / "page.html", camps=nsp.find_camps(B, null="conditional", seed=0))
    assert "CondBiSCM-FT" in (tmp_path / "page.html").read_text("utf-8")


def test_no_advice_names_a_null_that_would_refuse():
    B = np.zeros((301, 1500), dtype=int)
    B[:9] = habits_alone(9, 1500, np.random.default_rng(0))
    [message] = links_and_warnings(B, scheme="zero-inflated")[1]
    assert "conditional" not in message


def test_the_commands(tmp_path, capsys):
    votes, page = tmp_path / "votes.csv", tmp_path / "votes.html"
    B = habits_alone(9, 1500, np.random.default_rng(0), shared=2)
    pd.DataFrame(B).add_prefix("case").add_prefix("judge", axis=0).to_csv(votes)

    def run(*words):
        assert main([words[0], str(votes), *map(str, words[1:])]) == 0
        return capsys.readouterr()

    assert "Use --null conditional" in run("project").err
    assert "foes in noise" not in run("project", "--null", "conditional").err
    printed = run("report", "-o", page)
    assert "conditional null" in printed.out
    assert "foes in noise" not in printed.err
    assert "chose the conditional null" in page.read_text("utf-8")
    assert "foes in noise" in run("report", "--null", "local", "-o", page).err
    assert "foes in noise" in page.read_text("utf-8")
    nsp.write_report(B, page, seed=0)
    assert "chose the conditional null" in page.read_text("utf-8")
