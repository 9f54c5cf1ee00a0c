"""Each law's cells, against SciPy's distributions."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from poisson_conformance.laws import families
from poisson_conformance.laws.intensity import Intensity
from poisson_conformance.laws.renewal import GapLaw


def lognorm(mean, sd):
    variance = math.log(1 + (sd / mean) ** 2)
    return stats.lognorm(math.sqrt(variance), scale=mean * math.exp(-variance / 2))


LAWS = {
    "poisson, tiny": (families.poisson(1e-20), stats.poisson(1e-20)),
    "poisson": (families.poisson(12.5), stats.poisson(12.5)),
    "poisson, in wide cells": (families.poisson(20_000.5), stats.poisson(20_000.5)),
    "coin": (families.binomial(1, 0.3), stats.binom(1, 0.3)),
    "binomial": (families.binomial(100, 0.01), stats.binom(100, 0.01)),
    "binomial, in wide cells": (families.binomial(10**6, 0.14), stats.binom(10**6, 0.14)),
    "geometric": (families.geometric(0.4), stats.geom(0.4)),
    "geometric, in wide cells": (families.geometric(1e-4), stats.geom(1e-4)),
    "whole numbers": (families.uniform_integers(-3, 15), stats.randint(-3, 16)),
    "whole numbers, in wide cells": (families.uniform_integers(1, 5000), stats.randint(1, 5001)),
    "exponential renewals": (families.renewal_count(GapLaw("exponential", 2, 2), 25), stats.poisson(12.5)),
    "exponential": (families.exponential(0.25), stats.expon(scale=0.25)),
    "gamma": (families.gamma(2, 0.5), stats.gamma(16, scale=0.125)),
    "gamma, bursty": (families.gamma(0.3, 0.375), stats.gamma(0.64, scale=0.46875)),
    "lognormal": (families.lognormal(2, 0.5), lognorm(2, 0.5)),
    "lognormal, wide": (families.lognormal(0.1, 0.15), lognorm(0.1, 0.15)),
    "wait in equilibrium": (families.gap_law(GapLaw("exponential", 3, 3), True), stats.expon(scale=3)),
    "uniform": (families.uniform(2, 6), stats.uniform(2, 4)),
    "ramp": (families.proportional(Intensity([(0, 0), (2, 3)]), 2), stats.triang(1, scale=2)),
}
every_law = pytest.mark.parametrize(("law", "oracle"), LAWS.values(), ids=LAWS)


@every_law
def test_both_tails_at_every_edge(law, oracle):
    inner = law.natural(law.cells.edges[1:-1])
    assert law.cells.below == pytest.approx(oracle.cdf(inner), rel=1e-7, abs=1e-200)
    assert law.cells.above == pytest.approx(oracle.sf(inner), rel=1e-7, abs=1e-200)
    assert law.cells.probabilities.sum() == pytest.approx(1, abs=1e-12)


@every_law
def test_mean_and_sd(law, oracle):
    assert (law.mean, law.scale * law.cells.sd) == pytest.approx((oracle.mean(), oracle.std()), rel=1e-5)


@every_law
def test_a_value_is_put_in_the_cell_that_holds_it(law, oracle):
    depths = np.geomspace(1e-12, 0.49, 300)
    values = law.standardise(np.concatenate([oracle.ppf(depths), oracle.ppf(1 - depths), [0.0, 1e12]]))
    assert law.cells.locate(values).tolist() == law.cells.edges[1:-1].searchsorted(values, "right").tolist()


@every_law
def test_scores_are_centred_and_orthogonal(law, oracle):
    scores = np.array([np.ones(len(law.cells)), *(law.cells.score(name)[0] for name in ("mean", "spread"))])
    products = scores * law.cells.probabilities @ scores.T
    sizes = np.sqrt(np.diag(products)) + 1e-6
    assert np.abs(np.triu(products / np.outer(sizes, sizes), 1)).max() < 1e-8


@every_law
def test_no_group_of_cells_is_too_light(law, oracle):
    firsts = law.cells.groups(32, 0.01)
    masses = np.diff(oracle.cdf(law.natural(law.cells.edges[firsts[1:]])), prepend=0, append=1)
    assert len(firsts) <= 32
    assert masses.min() >= 0.01 * (1 - 1e-9)


def test_a_proportional_law_follows_a_narrow_peak():
    times, rates = (0, 6.1335, 6.137, 6.1405, 10), (1, 1, 900, 1, 1)
    cells = families.proportional(Intensity(zip(times, rates, strict=True)), 10).cells
    grid = np.union1d(cells.edges, times)
    areas = integrate.cumulative_trapezoid(np.interp(grid, times, rates), grid, initial=0)
    assert cells.below == pytest.approx(np.interp(cells.edges[1:-1], grid, areas) / areas[-1])
    assert cells.probabilities.max() < 1.001 / 512


@pytest.mark.parametrize("equilibrium", [False, True])
def test_the_mean_renewal_count(equilibrium):
    """It is t/mean in equilibrium; otherwise it tends to that plus ((sd/mean)² − 1)/2."""
    law = families.renewal_count(GapLaw("gamma", 2, 0.5), 100, equilibrium)
    assert law.mean == pytest.approx(50 if equilibrium else 50 + (1 / 16 - 1) / 2, rel=1e-9)


@pytest.mark.parametrize(
    ("family", "arguments"),
    [
        (families.poisson, (-1,)),
        (families.poisson, (math.nan,)),
        (families.binomial, (2.5, 0.5)),
        (families.binomial, (10, 1.1)),
        (families.geometric, (0,)),
        (families.uniform_integers, (3, 2)),
        (families.uniform, (1, 1)),
        (families.exponential, (0,)),
        (families.gamma, (1, -1)),
        (families.proportional, (Intensity([(0, 0)]), 1)),
        (families.renewal_count, (GapLaw("gamma", 1, 1), 0)),
    ],
)
def test_impossible_parameters_are_refused(family, arguments):
    with pytest.raises(ValueError, match="must be"):
        family(*arguments)
