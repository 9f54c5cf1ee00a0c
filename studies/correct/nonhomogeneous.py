"""The nonhomogeneous process, and thinning."""

import random
from collections.abc import Iterator
from typing import Protocol, TypeVar

import numpy as np
from numpy.random import Generator

from studies.correct.entry import Section
from studies.correct.streams import Floats, coarse_uniforms, scattered, sums_within

KIND = "nonhomogeneous-process"
correct = Section()

Times = TypeVar("Times", float, Floats)


class Intensity(Protocol):
    @property
    def knots(self) -> tuple[tuple[float, float], ...]: ...

    def __call__(self, t: Times, /) -> Times: ...

    def integral(self, t: Times, /) -> Times: ...

    def inverse(self, m: Times, /) -> Times: ...


def _edges(intensity: Intensity, horizon: float) -> Floats:
    """The ends of the pieces of (0, horizon] on which the intensity is linear."""
    return np.array(sorted({0.0, horizon, *(t for t, _ in intensity.knots if 0 < t < horizon)}))


@correct(KIND)
def thinned_uniforms(intensity: Intensity, horizon: float, bound: float, rng: Generator) -> Floats:
    times = scattered(bound * horizon, horizon, rng)
    return times[bound * rng.random(len(times)) < intensity(times)]


@correct(KIND)
def thinned_32_bit(intensity: Intensity, horizon: float, bound: float, rng: Generator) -> Floats:
    """With ≤, a uniform of 0 keeps a candidate even where the intensity is 0."""
    times = sums_within(horizon, 1 / bound, lambda n: -np.log1p(-coarse_uniforms(rng, 32, n)) / bound)
    return times[bound * coarse_uniforms(rng, 32, len(times)) <= intensity(times)]


@correct(KIND)
def thinned_one_by_one(intensity: Intensity, horizon: float, bound: float) -> Iterator[float]:
    time = 0.0
    while (time := time + random.expovariate(bound)) <= horizon:
        if random.uniform(0, bound) < intensity(time):
            yield time


@correct(KIND)
def inverted_uniforms(intensity: Intensity, horizon: float, rng: Generator) -> Floats:
    mean = intensity.integral(horizon)
    return intensity.inverse(scattered(mean, mean, rng))


@correct(KIND, leading_zero=True)
def inverted_sums(intensity: Intensity, horizon: float) -> Floats:
    sums = sums_within(intensity.integral(horizon), 1, lambda n: np.random.standard_exponential(n))
    return np.append(0.0, intensity.inverse(sums))


@correct(KIND, returns="gaps")
def nonhomogeneous_gaps(intensity: Intensity, horizon: float, rng: Generator) -> Floats:
    return np.diff(inverted_uniforms(intensity, horizon, rng), prepend=0)


@correct(KIND, intensities="steps")
def step_by_step(intensity: Intensity, horizon: float, rng: Generator) -> Floats:
    edges = _edges(intensity, horizon)
    starts, widths = edges[:-1], np.diff(edges)
    piece = np.repeat(np.arange(len(starts)), rng.poisson(intensity(starts + widths / 2) * widths))
    return np.sort(starts[piece] + widths[piece] * rng.random(len(piece)))


@correct(KIND, intensities="steps", positive_intensity=True)
def interpolated_clock(intensity: Intensity, horizon: float, rng: Generator) -> Floats:
    """Under positive steps m(t) is a rising broken line, and so is its inverse."""
    edges = _edges(intensity, horizon)
    means = intensity.integral(edges)
    return np.interp(scattered(means[-1], means[-1], rng), means, edges)


@correct("thinning")
def kept_by_mask(times: Floats, keep: Intensity, rng: Generator) -> Floats:
    times = np.asarray(times)
    return times[rng.random(len(times)) < keep(times)]


@correct("thinning")
def dropped_by_binomial(times: Floats, keep: Intensity) -> Floats:
    times = np.asarray(times)
    return np.delete(times, np.flatnonzero(np.random.binomial(1, np.clip(1 - keep(times), 0, 1))))


@correct("thinning")
def kept_one_by_one(times: Floats, keep: Intensity) -> Iterator[float]:
    return (time for time in map(float, times) if random.random() >= 1 - keep(time))
