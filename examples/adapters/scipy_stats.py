"""The distributions of `scipy.stats`. A rate is given as `scale=1/rate`."""

from scipy import stats

from poisson_conformance import implementation


@implementation("poisson-process", returns="gaps")
def expon_gaps(rate, count, rng):
    return stats.expon.rvs(scale=1 / rate, size=count, random_state=rng)


@implementation("poisson-sampler")
def poisson_rvs(mean, size, rng):
    return stats.poisson.rvs(mean, size=size, random_state=rng)


@implementation("exponential-sampler")
def expon_rvs(rate, size, rng):
    return stats.expon.rvs(scale=1 / rate, size=size, random_state=rng)
