import itertools
import math

import mpmath
import numpy as np
import pytest

from nx_signed_projection._significance import p_values, tails

from ..helpers import exact_pmf, from_python, two_sided

RULES = {"inclusive": p_values.INCLUSIVE, "paper": p_values.PAPER}


def listed(q, r, counts):
    """Trials in the kernels' form: once for each bit of their count."""
    powers = 1 << np.arange(30, -1, -1)
    bit, trial = np.nonzero(np.asarray(counts) & powers[:, None])
    return np.asarray(q)[trial], np.asarray(r)[trial], powers[bit].astype(float)


def log_p(trials, c, rule):
    n, scratch = int(trials[2].sum()), tails.scratch_space(trials[0].size)
    return from_python(p_values.two_sided)(
        *trials, n, c, *from_python(tails.moments)(*trials), rule, scratch
    )


def assert_matches(trials, pmf, counts):
    for c, tail in itertools.product(counts, RULES):
        expected, side = two_sided(pmf, c, tail)
        found, found_side = log_p(trials, c, RULES[tail])
        # An absolute error in ln p is a relative error in p.
        assert found == pytest.approx(float(mpmath.log(expected)), abs=1e-9, rel=0), (c, tail)
        assert found_side == (side if expected < 1 - 1e-10 else 0)


def random_chances(rng, n):
    logits = rng.normal(rng.choice([-12, -3, 0, 0, 2, 9]), rng.choice([0.1, 1, 4, 25]), n)
    q, r = 1 / (1 + np.exp(-logits)), 1 / (1 + np.exp(logits))
    forced = rng.random(n) < rng.choice([0, 0, 0.3])
    q[forced] = rng.integers(0, 2, forced.sum())
    r[forced] = 1 - q[forced]
    return q, r


def reachable(pmf):
    return [c for c, chance in enumerate(pmf) if chance > 0]


@pytest.mark.parametrize("seed", range(12))
def test_against_enumeration_of_every_outcome(seed):
    rng = np.random.default_rng(seed)
    q, r = random_chances(rng, n := int(rng.integers(1, 11)))
    pmf = [mpmath.mpf(0)] * (n + 1)
    for outcome in itertools.product([False, True], repeat=n):
        pmf[sum(outcome)] += mpmath.fprod(np.where(outcome, q, r))
    assert_matches(listed(q, r, [1] * n), pmf, reachable(pmf))


@pytest.mark.parametrize("seed", range(16))
def test_against_mpmath_at_every_count(seed):
    rng = np.random.default_rng(seed)
    counts = rng.integers(1, 40, 15) if seed % 2 else np.ones(300, int)
    q, r = random_chances(rng, counts.size)
    pmf = exact_pmf(np.repeat(q, counts), np.repeat(r, counts))
    assert_matches(listed(q, r, counts), pmf, reachable(pmf))


@pytest.mark.parametrize("seed", range(30))
def test_tilting_alone_is_right_even_for_few_trials(seed):
    rng = np.random.default_rng(seed)
    q, r = random_chances(rng, n := int(rng.integers(1, 40)))
    pmf = exact_pmf(q, r)
    for c in range(math.floor(q.sum()) + 1, n + 1):
        found = from_python(tails._log_tilted_tail)(q, r, np.ones(n), n, c, tails.scratch_space(n))
        assert found == pytest.approx(float(mpmath.log(mpmath.fsum(pmf[c:]))), abs=1e-10, rel=0)


@pytest.mark.parametrize(
    ("n", "q"), [(2071, 0.9765625), (5000, 0.5), (100_000, 1 - 2**-12), (1_000_000, 0.625)]
)
def test_binomial_far_beyond_underflow(n, q):
    trials, sd = listed([q], [1 - q], [n]), math.sqrt(n * q * (1 - q))
    counts = [0, 1, n // 3, n - 1, n, *(int(n * q + z * sd) for z in (-40, -3, 1, 3, 40))]
    with mpmath.workdps(40):
        for c in (c for c in counts if 0 <= c <= n):
            k, chance = (c, mpmath.mpf(q)) if c > n * q else (n - c, mpmath.mpf(1 - q))
            term = total = mpmath.binomial(n, k) * chance**k * (1 - chance) ** (n - k)
            while term > total * 1e-20:
                term *= chance / (1 - chance) * (n - k) / (k + 1)
                total, k = total + term, k + 1
            expected = float(mpmath.log(2 * total))
            assert log_p(trials, c, p_values.INCLUSIVE)[0] == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("c", [0, 1000, 4000, 4900, 5001, 6767, 6769, 10_000])
def test_gaussian_against_mpmath(c):
    expected = mpmath.log(mpmath.erfc(abs(c - 5000) / (50 * mpmath.sqrt(2))))
    found, side = log_p(listed([0.5], [0.5], [10_000]), c, p_values.NORMAL)
    assert found == pytest.approx(float(expected), abs=1e-10)
    assert side == np.sign(c - 5000)


def test_the_screen_skips_pairs_but_never_one_at_the_cutoff():
    rng, skipped = np.random.default_rng(0), 0
    for _ in range(150):
        q, r = random_chances(rng, n := int(rng.integers(5, 200)))
        trials = q, r, np.ones(n)
        mean, variance = from_python(tails.moments)(*trials)
        for c, rule in itertools.product(range((r == 0).sum(), (q > 0).sum()), RULES.values()):
            p = math.exp(log_p(trials, c, rule)[0])
            assert not from_python(p_values.surely_above)(p, c, mean, 0.0, variance, rule)
            skipped += from_python(p_values.surely_above)(0.05, c, mean, 0.0, variance, rule)
    assert skipped > 100
