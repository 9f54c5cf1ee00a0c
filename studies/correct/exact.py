"""The kinds that draw no random numbers."""

from collections.abc import Iterator
from math import log

import numpy as np
from numpy.typing import NDArray

from studies.correct.entry import Section
from studies.correct.streams import Floats

correct = Section()


@correct("counting-function")
def count_by_search(times: Floats, at: float) -> np.intp:
    return np.searchsorted(times, at, side="right")


@correct("counting-function")
def count_by_indicators(times: Floats, at: float) -> float:
    return float(sum(time <= at for time in times))


@correct("exponential-inversion")
def textbook_inversion(rate: float, u: float) -> float:
    """At u = 0 this gives −0.0, which is not negative."""
    return -log(1 - u) / rate


@correct("exponential-inversion")
def inversion_by_mean(rate: float, u: float) -> np.float64:
    return np.float64(-(1 / rate) * np.log1p(-u))


@correct("exponential-inversion", decreasing=True, open_range=True)
def decreasing_inversion(rate: float, u: float) -> float:
    return -log(u) / rate


@correct("lcg")
def lcg_in_closed_form(modulus: int, multiplier: int, increment: int, state: int, size: int) -> Iterator[int]:
    """xₙ = aⁿ·x + c·(1 + a + … + aⁿ⁻¹) mod m."""
    power, series = 1, 0
    for _ in range(size):
        power, series = power * multiplier % modulus, (series + power) % modulus
        yield (power * state + increment * series) % modulus


@correct("lcg", max_modulus=2**32)
def lcg_in_64_bits(
    modulus: int, multiplier: int, increment: int, state: int, size: int
) -> NDArray[np.uint64]:
    states = np.empty(size, dtype=np.uint64)
    m, a, c, x = map(np.uint64, (modulus, multiplier, increment, state))
    for n in range(size):
        states[n] = x = (a * x + c) % m
    return states


@correct("lcg-parameters")
def revised_minstd_parameters() -> tuple[int, int, int]:
    return 2**31 - 1, 48271, 0


@correct("lcg-parameters")
def mmix_parameters() -> list[int]:
    return [2**64, 6364136223846793005, 1442695040888963407]


@correct("lcg-parameters")
def multiplicative_power_of_two() -> tuple[int, int, int]:
    return 2**32, 741103597, 0
