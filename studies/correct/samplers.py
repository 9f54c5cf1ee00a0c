"""Poisson, exponential and uniform samplers."""

import random
from math import exp, sqrt

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import special

from studies.correct.entry import BELOW_DEEP, Section
from studies.correct.streams import Floats, Minstd, coarse_uniforms

correct = Section()

Counts = NDArray[np.int64]


@correct("poisson-sampler")
def numpy_poisson(mean: float, size: int, rng: Generator) -> Counts:
    return rng.poisson(mean, size)


@correct("poisson-sampler")
def legacy_poisson(mean: float, size: int) -> Counts:
    return np.asarray(np.random.poisson(mean, size), dtype=np.int64)


@correct("poisson-sampler")
def scipy_poisson(mean: float, size: int, rng: Generator) -> Counts:
    from scipy import stats  # slow to import, and few entries need it

    return np.asarray(stats.poisson.rvs(mean, size=size, random_state=rng), dtype=np.int64)


@correct("poisson-sampler", max_mean=1000)
def poisson_by_32_bit_table(mean: float, size: int, rng: Generator) -> Floats:
    cdf = special.pdtr(np.arange(int(mean + 8 * sqrt(mean)) + 15), mean)
    return np.searchsorted(cdf, coarse_uniforms(rng, 32, size), side="right").astype(np.float64)


@correct("poisson-sampler", min_mean=16)
def poisson_by_gamma_split(mean: float, size: int, rng: Generator) -> Counts:
    """The nth event of a unit process comes at a gamma time; what is left is Poisson or binomial."""
    n = int(7 / 8 * mean)
    time = rng.standard_gamma(n, size)
    early = time < mean
    counts = np.empty(size, dtype=np.int64)
    counts[early] = n + rng.poisson(mean - time[early])
    counts[~early] = rng.binomial(n - 1, mean / time[~early])
    return counts


@correct("poisson-sampler", max_mean=15)
def poisson_by_products(mean: float) -> int:
    k, product, limit = 0, random.random(), exp(-mean)
    while product > limit:
        k, product = k + 1, product * random.random()
    return k


@correct("exponential-sampler")
def numpy_exponential(rate: float, size: int, rng: Generator) -> Floats:
    return rng.exponential(1 / rate, size)


@correct("exponential-sampler")
def scipy_exponential(rate: float, size: int, rng: Generator) -> Floats:
    from scipy import stats  # slow to import, and few entries need it

    return np.asarray(stats.expon.rvs(scale=1 / rate, size=size, random_state=rng), dtype=np.float64)


@correct("exponential-sampler")
def expovariate(rate: float) -> float:
    return random.expovariate(rate)


@correct("exponential-sampler")
def exponential_31_bit(rate: float, size: int, rng: Generator) -> Floats:
    return -np.log1p(-coarse_uniforms(rng, 31, size)) / rate


@correct("exponential-sampler", BELOW_DEEP)
def exponential_minstd(rate: float, size: int, seed: int) -> Floats:
    return -np.log(Minstd(seed).random(size)) / rate


@correct("exponential-sampler", min_rate=0.01, max_rate=1000)
def exponential_float32(rate: float, size: int, rng: Generator) -> NDArray[np.float32]:
    """Half the sum of two squared normals is exponential."""
    squares = rng.standard_normal(size) ** 2 + rng.standard_normal(size) ** 2
    return (squares / (2 * rate)).astype(np.float32)


@correct("uniform-generator")
def random_random() -> float:
    return random.random()


@correct("uniform-generator")
def pcg64(size: int, seed: int) -> Floats:
    return Generator(np.random.PCG64(seed)).random(size)


@correct("uniform-generator")
def legacy_uniform(size: int) -> Floats:
    return np.random.random_sample(size)


@correct("uniform-generator")
def uniform_32_bit(size: int, rng: Generator) -> Floats:
    return coarse_uniforms(rng, 32, size)


@correct("uniform-generator", resolution=2**-24)
def uniform_float32(size: int, rng: Generator) -> NDArray[np.float32]:
    return rng.random(size, dtype=np.float32)


@correct("uniform-generator", resolution=2**-15)
def uniform_15_bit(size: int, rng: Generator) -> Floats:
    return coarse_uniforms(rng, 15, size)


@correct("uniform-generator", BELOW_DEEP)
def uniform_minstd(size: int, seed: int) -> Floats:
    """It fails advisory properties, as any bare congruential generator must, and no required one."""
    return Minstd(seed).random(size)
