"""NumPy's `Generator`. Its exponential takes the mean, not the rate."""

import numpy as np

from poisson_conformance import implementation


@implementation("poisson-process")
def summed_gaps(rate, count, rng):
    return rng.exponential(1 / rate, count).cumsum()


@implementation("poisson-process")
def sorted_uniforms(rate, horizon, rng):
    return np.sort(rng.uniform(0, horizon, rng.poisson(rate * horizon)))


@implementation("poisson-sampler")
def poisson(mean, size, rng):
    return rng.poisson(mean, size)


@implementation("exponential-sampler")
def exponential(rate, size, rng):
    return rng.exponential(1 / rate, size)


@implementation("uniform-generator")
def pcg64(size, seed):
    return np.random.Generator(np.random.PCG64(seed)).random(size)
