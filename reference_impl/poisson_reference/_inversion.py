"""The method of inversion: if U is uniform on [0, 1), then F⁻¹(U) has the distribution function F."""

from collections.abc import Callable
from math import inf, log1p

from poisson_reference._refusals import require_positive


def exponential_inversion(rate: float, u: float) -> float:
    """The gap x = −ln(1 − u)/rate, which solves 1 − e^(−rate·x) = u."""
    require_positive(rate=rate)
    if not 0 <= u < 1:
        raise ValueError(f"u must lie in [0, 1), not {u}")
    return -log1p(-u) / rate  # log(1 - u) would lose the digits of a small u


def invert_cdf(cdf: Callable[[float], float], u: float) -> float:
    """F⁻¹(u) = min{x : F(x) ≥ u}, by bisection, for any distribution function F and 0 < u < 1."""
    if not 0 < u < 1:
        raise ValueError(f"u must lie in (0, 1), not {u}")
    low, high = -1.0, 1.0
    while not cdf(low) < u <= cdf(high):
        low, high = (low if cdf(low) < u else 2 * low), (high if u <= cdf(high) else 2 * high)
        if high - low == inf:
            raise ValueError(f"cdf must rise from 0 to 1, but never crosses {u}")
    while low < (middle := low / 2 + high / 2) < high:
        low, high = (middle, high) if cdf(middle) < u else (low, middle)
    return high
