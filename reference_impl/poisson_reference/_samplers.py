"""Batches of independent uniform, exponential and Poisson variates."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from itertools import islice
from math import exp, floor, lgamma, log, log1p, sqrt, tau
from random import Random

from poisson_reference._process import exponential_gaps
from poisson_reference._refusals import require_not_negative, require_positive, require_whole

# Floats stop telling neighbouring counts apart at 2⁵³, about 9·10¹⁵.
MAX_MEAN = 1e15


def uniform_sample(size: int, seed: int) -> list[float]:
    """`size` multiples of 2⁻⁵³ in [0, 1), from the standard library's Mersenne Twister."""
    require_whole(size=size)
    uniform = Random(seed).random
    return [uniform() for _ in range(size)]


def exponential_sample(rate: float, size: int, seed: int) -> list[float]:
    """`size` variates with F(x) = 1 − e^(−rate·x), by inversion."""
    require_positive(rate=rate)
    require_whole(size=size)
    return list(islice(exponential_gaps(rate, Random(seed)), size))


def poisson_sample(mean: float, size: int, seed: int) -> list[int]:
    """`size` variates with P(k) = e^(−mean)·meanᵏ/k!, for a mean from 0 to 10¹⁵."""
    require_not_negative(mean=mean)
    require_whole(size=size)
    if mean > MAX_MEAN:
        raise ValueError(f"mean must be at most {MAX_MEAN:g}, not {mean}")
    return list(islice(poisson_variates(mean, Random(seed)), size))


def poisson_variates(mean: float, generator: Random) -> Iterator[int]:
    """Poisson variates without end, by the method that suits the mean."""
    return poisson_by_inversion(mean, generator) if mean < 30 else poisson_by_rejection(mean, generator)


def poisson_cdf(mean: float) -> list[float]:
    """F(0), F(1), … until the sum stops growing, from P(0) = e^(−mean) and P(k) = P(k − 1)·mean/k."""
    mass = exp(-mean)
    cdf = [mass]
    while cdf[-1] + (mass := mass * mean / len(cdf)) > cdf[-1]:
        cdf.append(cdf[-1] + mass)
    cdf[-1] = 1.0  # or rounding would leave the largest uniforms without a value
    return cdf


def poisson_by_inversion(mean: float, generator: Random) -> Iterator[int]:
    """Poisson variates min{k : F(k) > u}, for a mean small enough that e^(−mean) does not underflow."""
    cdf = poisson_cdf(mean)
    while True:
        yield bisect_right(cdf, generator.random())


def poisson_log_mass(k: int, mean: float) -> float:
    """ln P(k) = k·ln(mean) − mean − ln k!

    At a large mean these three terms are huge and nearly cancel. Stirling's series for ln k! lets them
    cancel on paper: with d = k − mean, ln P(k) = d − k·ln(1 + d/mean) − ln(2πk)/2 − 1/(12k) + …
    """
    if k < 100:
        return k * log(mean) - mean - lgamma(k + 1)
    d = k - mean
    series = 1 / (12 * k) - 1 / (360 * k**3) + 1 / (1260 * k**5)
    return d - k * log1p(d / mean) - log(tau * k) / 2 - series


def rejection_constants(mean: float) -> tuple[float, float, float, float]:
    """a, b, α and the height of the box, for `poisson_by_rejection`.

    With the usual constants the acceptance probability passes 1 by up to 0.6% in places, and the box
    pokes out of the region. The factors 0.99 and 0.98 mend both.
    """
    b = 0.931 + 2.53 * sqrt(mean)
    return 0.02483 * b - 0.059, b, 0.99 / (1.1239 + 1.1328 / (b - 3.4)), 0.98 * (0.9277 - 3.6224 / (b - 2))


def poisson_by_rejection(
    mean: float, generator: Random, log_mass: Callable[[int, float], float] = poisson_log_mass
) -> Iterator[int]:
    """Poisson variates for a mean of 10 or more, by Hörmann's transformed rejection (PTRS, 1993).

    A uniform u on (−½, ½) proposes k = ⌊G(u)⌋, where G(u) = (2a/(½ − |u|) + b)·u + mean + 0.43. A second
    uniform v accepts it if v ≤ α·P(k)·G'(u). Most pairs fall in a box where that is known to hold.
    """
    a, b, alpha, box_height = rejection_constants(mean)
    whole, fraction = floor(mean), mean % 1  # kept apart, so that a large mean does not round G
    while True:
        u, v = generator.random() - 0.5, generator.random()
        edge = 0.5 - abs(u)
        if edge == 0:
            continue
        k = whole + floor((2 * a / edge + b) * u + fraction + 0.43)
        in_box = edge >= 0.07 and v <= box_height
        if in_box or (k >= 0 and v < alpha * exp(log_mass(k, mean)) * (a / edge**2 + b)):
            yield k
