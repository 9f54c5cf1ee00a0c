"""The Poisson process of constant rate."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, islice
from math import isnan, log
from random import Random

from poisson_reference._congruential import minstd_uniforms
from poisson_reference._inversion import exponential_inversion
from poisson_reference._refusals import require_not_negative, require_positive, require_whole


def exponential_gaps(rate: float, generator: Random) -> Iterator[float]:
    """Independent gaps −ln(r)/rate, without end, for r uniform on (0, 1]."""
    while True:
        yield -log(1 - generator.random()) / rate


def times_until(horizon: float, gaps: Iterable[float]) -> list[float]:
    """The partial sums Sₙ = X₁ + … + Xₙ of the gaps, for as long as Sₙ ≤ horizon."""
    times = []
    for time in accumulate(gaps):
        if time > horizon:
            break
        times.append(time)
    return times


def arrivals(rate: float, horizon: float, seed: int) -> list[float]:
    """The event times in (0, horizon]: step by t ← t − ln(r)/rate until t passes the horizon.

    Bierlaire, *Simulating events: the Poisson process*.
    """
    require_positive(rate=rate)
    require_not_negative(horizon=horizon)
    return times_until(horizon, exponential_gaps(rate, Random(seed)))


def jump_times(rate: float, count: int, seed: int) -> list[float]:
    """The first `count` event times: τₖ = τₖ₋₁ + Xₖ from τ₀ = 0, which is not an event and is left out.

    Pesenti, *Simulating Poisson processes*.
    """
    require_positive(rate=rate)
    require_whole(count=count)
    return list(accumulate(islice(exponential_gaps(rate, Random(seed)), count)))


def congruential_arrivals(rate: float, horizon: float, seed: int) -> list[float]:
    """The event times in (0, horizon], from arithmetic alone.

    x' = 16807·x mod (2³¹ − 1) gives u = x/m, inversion gives the gap −ln(1 − u)/rate, and the gaps are
    summed. McQuighan, *Simulating the Poisson Process*.
    """
    require_positive(rate=rate)
    require_not_negative(horizon=horizon)
    return times_until(horizon, (exponential_inversion(rate, u) for u in minstd_uniforms(seed)))


def counting_function(times: Sequence[float], at: float) -> int:
    """N(at) = max{n : Sₙ ≤ at}, for ascending event times S₁, S₂, …

    Beyond the stretch that was simulated the answer means nothing: it stays at len(times), while the
    process goes on rising.
    """
    if isnan(at):
        raise ValueError("at must be a time, not nan")
    return bisect_right(times, at)
