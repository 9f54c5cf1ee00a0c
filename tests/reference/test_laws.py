"""The random functions, against SciPy's distributions. The seeds are fixed, and so are the verdicts."""

from math import exp, log, sqrt
from random import Random

import numpy as np
import pytest
from scipy import integrate, stats

import poisson_reference as reference
from poisson_reference import Law

LEVEL = 1e-4
SEEDS = Random(0).sample(range(1, 2**31 - 1), 3000)

LAWS = [
    (Law("exponential", 2, 2), stats.expon(scale=2)),
    (Law("gamma", 2, 0.5), stats.gamma(16, scale=1 / 8)),
    (Law("gamma", 1, 2), stats.gamma(1 / 4, scale=4)),
    (Law("lognormal", 2, 0.5), stats.lognorm(sqrt(log(17 / 16)), scale=8 / sqrt(17))),
]


def assert_continuous(sample, cdf):
    assert stats.kstest(sample, cdf).pvalue > LEVEL


def assert_discrete(sample, law):
    tops = np.unique(law.ppf(np.linspace(0.02, 0.98, 25)))
    observed = np.bincount(np.searchsorted(tops, sample), minlength=len(tops) + 1)
    assert stats.chisquare(observed, len(sample) * np.diff([0, *law.cdf(tops), 1])).pvalue > LEVEL


@pytest.mark.parametrize("simulate", [reference.arrivals, reference.congruential_arrivals])
def test_arrivals(simulate):
    paths = [simulate(0.5, 25, seed) for seed in SEEDS]
    assert all(path == sorted(set(path)) and all(0 < t <= 25 for t in path) for path in paths)
    assert_discrete([len(path) for path in paths], stats.poisson(12.5))
    assert_continuous(np.concatenate(paths), stats.uniform(0, 25).cdf)
    assert_continuous(np.diff(simulate(4, 5000, SEEDS[0])), stats.expon(scale=0.25).cdf)


def test_jump_times():
    paths = np.array([reference.jump_times(2, 5, seed) for seed in SEEDS])
    assert paths.shape == (len(SEEDS), 5)
    assert_continuous(paths[:, 0], stats.expon(scale=0.5).cdf)
    assert_continuous(paths[:, 4], stats.gamma(5, scale=0.5).cdf)


@pytest.mark.parametrize(
    ("simulate", "extra"), [(reference.thinned_arrivals, {"bound": 7}), (reference.rescaled_arrivals, {})]
)
def test_nonhomogeneous_arrivals(simulate, extra, staircase):
    paths = [simulate(staircase, 4, seed=seed, **extra) for seed in SEEDS]
    times = np.concatenate(paths)
    assert staircase(times).min() > 0
    assert_discrete([len(path) for path in paths], stats.poisson(8))
    assert_continuous(times, lambda t: staircase.integral(t) / 8)


def test_thinning():
    times = np.linspace(0.01, 1, 100)
    assert reference.thin(times, lambda t: 1, 1) == list(times)
    assert reference.thin(times, lambda t: 0, 1) == []
    assert_discrete([len(reference.thin(times, lambda t: 0.3, s)) for s in SEEDS], stats.binom(100, 0.3))
    kept = reference.thin(np.linspace(0, 1, 20_000), lambda t: t, 1)
    assert_continuous(kept, stats.beta(2, 1).cdf)


@pytest.mark.parametrize(("law", "oracle"), LAWS)
def test_renewal_gaps(law, oracle):
    assert (oracle.mean(), oracle.std()) == pytest.approx((law.mean, law.sd))
    assert_continuous(np.diff(reference.renewal_arrivals(law, 20_000, 1)), oracle.cdf)
    assert_continuous([reference.renewal_arrivals(law, 60, seed)[0] for seed in SEEDS], oracle.cdf)


@pytest.mark.parametrize(("law", "oracle"), LAWS)
def test_equilibrium_first_wait(law, oracle):
    grid = np.linspace(0, 60, 60_001)
    cdf = integrate.cumulative_trapezoid(oracle.sf(grid), grid, initial=0) / law.mean
    waits = [reference.equilibrium_arrivals(law, 60, seed)[0] for seed in SEEDS]
    assert_continuous(waits, lambda x: np.interp(x, grid, cdf))


@pytest.mark.parametrize(
    ("simulate", "probability"), [(reference.linear_steps, 0.5), (reference.exponential_steps, 1 - exp(-0.5))]
)
def test_steps(simulate, probability):
    paths = np.array([simulate(2, 0.25, 40, seed) for seed in SEEDS])
    assert paths.shape == (len(SEEDS), 41)
    assert set(paths[:, 0]) == {0}
    assert set(np.diff(paths).flat) == {0, 1}
    assert_discrete(paths[:, -1], stats.binom(40, probability))


@pytest.mark.parametrize("mean", [0.05, 1, 12.5, 29.99, 30, 37.17, 1000, 1e6])
def test_poisson_sample(mean):
    assert_discrete(reference.poisson_sample(mean, 50_000, 1), stats.poisson(mean))


@pytest.mark.parametrize("mean", [1e9, 1e15])
def test_poisson_sample_at_a_huge_mean(mean):
    sample = np.array(reference.poisson_sample(mean, 50_000, 1))
    assert_continuous((sample - mean) / sqrt(mean), stats.norm.cdf)
    assert stats.chisquare(np.bincount(sample % 16)).pvalue > LEVEL


@pytest.mark.parametrize("mean", [0, 5e-324, 1e-20])
def test_poisson_sample_at_a_tiny_mean(mean):
    assert reference.poisson_sample(mean, 1000, 1) == [0] * 1000


def test_exponential_and_uniform_samples():
    assert_continuous(reference.exponential_sample(4, 50_000, 1), stats.expon(scale=0.25).cdf)
    assert_continuous(reference.uniform_sample(50_000, 1), stats.uniform.cdf)


def test_nothing_asked_nothing_given():
    assert reference.arrivals(1, 0, 1) == reference.jump_times(1, 0, 1) == []
    assert reference.poisson_sample(1, 0, 1) == reference.thinned_arrivals(lambda t: 0, 5, 0, 1) == []
    assert reference.linear_steps(1, 0.1, 0, 1) == [0]
