"""Sources of uniforms, and the summing of gaps, in whole arrays."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Draw = Callable[[int], Floats]

_MODULUS = 2**31 - 1
_POWERS = np.array([pow(16807, n, _MODULUS) for n in range(1, 4097)], dtype=np.int64)


def coarse_uniforms(rng: Generator, bits: int, size: int) -> Floats:
    """Multiples of 2^(−bits) in [0, 1), 0 among them."""
    return np.ldexp(rng.integers(2**bits, size=size).astype(np.float64), -bits)


class Minstd:
    """x' = 16807·x mod (2³¹ − 1), a block at a time: the state n steps on is 16807ⁿ·x."""

    def __init__(self, seed: int) -> None:
        self.state = seed

    def random(self, size: int) -> Floats:
        uniforms = np.empty(size)
        for start in range(0, size, len(_POWERS)):
            states = _POWERS[: size - start] * self.state % _MODULUS
            uniforms[start : start + len(states)] = states / _MODULUS
            self.state = int(states[-1])
        return uniforms


def sums_past(horizon: float, mean_gap: float, draw: Draw, start: float = 0) -> Floats:
    """`start` plus the partial sums of the gaps, up to and with the first that passes the horizon."""
    expected = horizon / mean_gap
    batch = int(expected + 2 * expected**0.5) + 4
    times = start + np.cumsum(draw(batch))
    while times[-1] <= horizon:
        times = np.append(times, times[-1] + np.cumsum(draw(batch // 8 + 4)))
    return times[: np.searchsorted(times, horizon, side="right") + 1]


def sums_within(horizon: float, mean_gap: float, draw: Draw, start: float = 0) -> Floats:
    """`start` plus the partial sums of the gaps, as far as the horizon."""
    return sums_past(horizon, mean_gap, draw, start)[:-1]


def scattered(mean: float, length: float, rng: Generator) -> Floats:
    """A Poisson number of uniform points in (0, length], ascending."""
    return np.sort(length * (1 - rng.random(rng.poisson(mean))))
