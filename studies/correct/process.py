"""The Poisson process: other algorithms, sources of randomness, shapes and conventions."""

import random
from collections.abc import Iterator
from itertools import accumulate, count, takewhile

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from studies.correct.entry import BELOW_DEEP, Section
from studies.correct.streams import Floats, Minstd, coarse_uniforms, scattered, sums_past, sums_within

KIND = "poisson-process"
correct = Section()

# Unseeded, so that runs in separate processes are independent.
_OWN = np.random.default_rng()


# Algorithms


@correct(KIND)
def summed_gaps(rate: float, horizon: float, rng: Generator) -> Floats:
    return sums_within(horizon, 1 / rate, lambda n: rng.exponential(1 / rate, n))


@correct(KIND)
def sorted_uniforms(rate: float, horizon: float, rng: Generator) -> Floats:
    return scattered(rate * horizon, horizon, rng)


@correct(KIND)
def normalised_spacings(rate: float, horizon: float, rng: Generator) -> Floats:
    """The first n of n + 1 exponential sums, divided by the last, are n sorted uniforms."""
    sums = np.cumsum(rng.standard_exponential(rng.poisson(rate * horizon) + 1))
    return horizon * (sums[:-1] / float(sums[-1]))


@correct(KIND)
def superposed(rate: float, horizon: float, rng: Generator) -> Floats:
    return np.sort(np.concatenate([summed_gaps(share * rate, horizon, rng) for share in (0.25, 0.75)]))


@correct(KIND)
def backward_from_horizon(rate: float, horizon: float, rng: Generator) -> Floats:
    return horizon - summed_gaps(rate, horizon, rng)[::-1]


# Coarse numbers


def _sorted_coarse(rate: float, horizon: float, rng: Generator, bits: int) -> Floats:
    return horizon * np.sort(coarse_uniforms(rng, bits, rng.poisson(rate * horizon)))


def _summed_coarse(rate: float, horizon: float, rng: Generator, bits: int) -> Floats:
    return sums_within(horizon, 1 / rate, lambda n: -np.log1p(-coarse_uniforms(rng, bits, n)) / rate)


@correct(KIND)
def sorted_31_bit(rate: float, horizon: float, rng: Generator) -> Floats:
    return _sorted_coarse(rate, horizon, rng, 31)


@correct(KIND)
def sorted_32_bit(rate: float, horizon: float, rng: Generator) -> Floats:
    return _sorted_coarse(rate, horizon, rng, 32)


@correct(KIND)
def summed_31_bit(rate: float, horizon: float, rng: Generator) -> Floats:
    return _summed_coarse(rate, horizon, rng, 31)


@correct(KIND)
def summed_32_bit(rate: float, horizon: float, rng: Generator) -> Floats:
    return _summed_coarse(rate, horizon, rng, 32)


@correct(KIND, BELOW_DEEP)
def summed_minstd(rate: float, horizon: float, seed: int) -> Floats:
    generator = Minstd(seed)
    return sums_within(horizon, 1 / rate, lambda n: -np.log(generator.random(n)) / rate)


@correct(KIND)
def float32_times(rate: float, horizon: float, rng: Generator) -> NDArray[np.float32]:
    times = summed_gaps(rate, horizon, rng).astype(np.float32)
    return times[times.astype(np.float64) <= horizon]  # rounding can carry the last one over


# Sources of randomness


@correct(KIND)
def global_random(rate: float, horizon: float) -> Iterator[float]:
    return takewhile(lambda t: t <= horizon, accumulate(random.expovariate(rate) for _ in count()))


@correct(KIND)
def global_numpy(rate: float, horizon: float) -> Floats:
    return sums_within(horizon, 1 / rate, lambda n: np.random.exponential(1 / rate, n))


@correct(KIND)
def own_generator(rate: float, horizon: float) -> Floats:
    return summed_gaps(rate, horizon, _OWN)


@correct(KIND)
def seeded_philox(rate: float, horizon: float, seed: int) -> list[float]:
    return list(summed_gaps(rate, horizon, Generator(np.random.Philox(seed))).tolist())


# Shapes


@correct(KIND)
def first_events(rate: float, count: int, rng: Generator) -> Floats:
    return np.cumsum(rng.exponential(1 / rate, count))


@correct(KIND)
def endless_times(rate: float, rng: Generator) -> Iterator[float]:
    return accumulate(endless_gaps(rate, rng))


@correct(KIND)
def many_paths(rate: float, horizon: float, paths: int, rng: Generator) -> list[Floats]:
    counts = rng.poisson(rate * horizon, paths)
    points = horizon * (1 - rng.random(int(counts.sum())))
    return [np.sort(path) for path in np.split(points, np.cumsum(counts)[:-1])]


# Conventions


@correct(KIND, leading_zero=True)
def with_leading_zero(rate: float, horizon: float, rng: Generator) -> Floats:
    return np.append(0.0, sorted_uniforms(rate, horizon, rng))


@correct(KIND, overshoot=True)
def with_overshoot(rate: float, horizon: float, rng: Generator) -> Floats:
    return sums_past(horizon, 1 / rate, lambda n: rng.exponential(1 / rate, n))


@correct(KIND, leading_zero=True, overshoot=True)
def with_both_ends(rate: float, horizon: float, rng: Generator) -> Floats:
    return np.append(0.0, with_overshoot(rate, horizon, rng))


@correct(KIND, returns="gaps")
def gaps_in_window(rate: float, horizon: float, rng: Generator) -> Floats:
    return np.diff(summed_gaps(rate, horizon, rng), prepend=0)


@correct(KIND, returns="gaps")
def endless_gaps(rate: float, rng: Generator) -> Iterator[float]:
    while True:
        yield from rng.exponential(1 / rate, 128).tolist()


@correct(KIND, resolution=1e-6)
def nearest_microsecond(rate: float, horizon: float, rng: Generator) -> Floats:
    return np.round(summed_gaps(rate, horizon, rng), 6)


@correct(KIND, resolution=1e-3)
def millisecond_clock(rate: float, horizon: float, rng: Generator) -> Floats:
    """A clock shows the last tick, so times are rounded down."""
    return np.floor(1000 * summed_gaps(rate, horizon, rng)) / 1000


@correct(KIND, min_rate=0.1, max_rate=1000, max_events=5000)
def limited_range(rate: float, horizon: float, rng: Generator) -> Floats:
    if not 0.1 <= rate <= 1000 or rate * horizon > 5000:
        raise ValueError("outside the declared range")
    return sorted_uniforms(rate, horizon, rng)
