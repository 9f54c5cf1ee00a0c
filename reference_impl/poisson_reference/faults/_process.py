"""Faults of the Poisson process."""

from collections.abc import Iterator
from itertools import accumulate, count, cycle, islice, pairwise, takewhile
from math import ceil, erfc, log, nan, sqrt
from random import Random
from secrets import randbits

from poisson_reference import arrivals, jump_times
from poisson_reference._congruential import states
from poisson_reference._process import exponential_gaps, times_until
from poisson_reference._samplers import poisson_variates
from poisson_reference.faults._entry import STANDARD, Section

fault = Section("poisson-process")


# The rate


@fault("rate-as-scale", ["mean-rate", "exponential-gaps"], cause="rate-as-scale")
def rate_as_scale(rate: float, horizon: float, seed: int) -> Iterator[float]:
    """The gaps are multiplied by the rate, not divided by it."""
    # Lazy, because at a rate of 10⁻³ there are a million times too many events to hold.
    return takewhile(lambda t: t <= horizon, accumulate(exponential_gaps(1 / rate, Random(seed))))


@fault("rate-per-minute", ["mean-rate", "exponential-gaps"], cause="unit-of-time")
def rate_per_minute(rate: float, horizon: float, seed: int) -> list[float]:
    """The rate is read as events a minute, while the clock runs in seconds."""
    return arrivals(rate / 60, horizon, seed)


@fault("rate-one-percent-off", ["mean-rate"], STANDARD)
def rate_one_percent_off(rate: float, horizon: float, seed: int) -> list[float]:
    """The rate is 1% too high."""
    return arrivals(1.01 * rate, horizon, seed)


@fault("rate-half-percent-off", ["mean-rate"], STANDARD)
def rate_half_percent_off(rate: float, horizon: float, seed: int) -> list[float]:
    """The rate is 0.5% too high."""
    return arrivals(1.005 * rate, horizon, seed)


@fault("rate-faintly-off", ["mean-rate"], STANDARD)
def rate_faintly_off(rate: float, horizon: float, seed: int) -> list[float]:
    """The rate is 0.3% too low."""
    return arrivals(0.997 * rate, horizon, seed)


@fault("rate-varies-by-path", ["independent-increments", "poisson-counts", "poisson-increments"])
def rate_varies_by_path(rate: float, horizon: float, seed: int) -> list[float]:
    """Each path draws a rate of its own, which is right only on average."""
    generator = Random(seed)
    return times_until(horizon, exponential_gaps(rate * generator.uniform(0.3, 1.7), generator))


@fault("rate-drifts", ["stationary-increments", "uniform-given-count"])
def rate_drifts(rate: float, horizon: float, seed: int) -> list[float]:
    """The number of events is right, but they crowd towards the end of the window."""
    return [horizon * (t / horizon) ** 0.8 for t in arrivals(rate, horizon, seed)]


# The ends and the form of a path


@fault("first-event-lost", ["first-arrival", "mean-rate", "poisson-counts"], cause="first-event-lost")
def first_event_lost(rate: float, horizon: float, seed: int) -> list[float]:
    """The first event is dropped, as if it were a leading zero."""
    return arrivals(rate, horizon, seed)[1:]


@fault("last-event-lost", ["poisson-counts", "mean-rate"], cause="last-event-lost")
def last_event_lost(rate: float, horizon: float, seed: int) -> list[float]:
    """The last event is dropped, as if it lay past the horizon."""
    return arrivals(rate, horizon, seed)[:-1]


@fault("time-zero-counted", ["starts-at-zero"], cause="leading_zero")
def time_zero_counted(rate: float, horizon: float, seed: int) -> list[float]:
    """The starting time 0 is returned as an event."""
    return [0.0, *arrivals(rate, horizon, seed)]


@fault("event-past-horizon", ["monotone"], cause="overshoot")
def event_past_horizon(rate: float, horizon: float, seed: int) -> Iterator[float]:
    """The loop stores each time before it tests it, so the event past the horizon is kept."""
    generator, time = Random(seed), 0.0
    while time <= horizon:
        time += generator.expovariate(rate)
        yield time


@fault("gaps-returned", ["monotone"], cause="returns")
def gaps_returned(rate: float, horizon: float, seed: int) -> list[float]:
    """The gaps are returned in place of the times."""
    return [later - earlier for earlier, later in pairwise([0.0, *arrivals(rate, horizon, seed)])]


@fault("unsorted-times", ["monotone"])
def unsorted_times(rate: float, horizon: float, seed: int) -> list[float]:
    """The times are right, but come in no order."""
    times = arrivals(rate, horizon, seed)
    return Random(seed + 2**31).sample(times, len(times))


@fault("nan-time", ["monotone"])
def nan_time(rate: float, horizon: float, seed: int) -> list[float]:
    """The thousandth time of a path is NaN."""
    return [nan if n == 1000 else t for n, t in enumerate(arrivals(rate, horizon, seed), 1)]


@fault("rounded-to-milliseconds", ["unit-jumps"], cause="resolution")
def rounded_to_milliseconds(rate: float, horizon: float, seed: int) -> list[float]:
    """Times are rounded up to whole milliseconds, so close events coincide."""
    ticks = (ceil(1000 * t) / 1000 for t in arrivals(rate, horizon, seed))
    return [t for t in ticks if t <= horizon]


# The number of events


@fault("fixed-count", ["poisson-counts", "poisson-increments", "independent-increments"])
def fixed_count(rate: float, horizon: float, seed: int) -> list[float]:
    """The expected number of events is scattered over the window, never more or fewer."""
    uniform = Random(seed).random
    return sorted(horizon * (1 - uniform()) for _ in range(round(rate * horizon)))


@fault("too-few-gaps-drawn", ["poisson-counts"], STANDARD)
def too_few_gaps_drawn(rate: float, horizon: float, seed: int) -> list[float]:
    """Gaps are drawn in one batch, two standard deviations above the mean count, which can run out."""
    mean = rate * horizon
    return [t for t in jump_times(rate, ceil(mean + 2 * sqrt(mean)), seed) if t <= horizon]


@fault("event-lost-at-refill", ["exponential-gaps"], STANDARD)
def event_lost_at_refill(rate: float, horizon: float, seed: int) -> list[float]:
    """One event is lost each time that a buffer of 4,096 is refilled."""
    return [t for number, t in enumerate(arrivals(rate, horizon, seed), 1) if number % 4096]


@fault("uneven-within-each-unit", ["stationary-increments"], STANDARD)
def uneven_within_each_unit(rate: float, horizon: float, seed: int) -> list[float]:
    """Each unit of time gets the right number of events, but they come a little early in it."""
    times = (t // 1 + (t % 1) ** 1.03 for t in arrivals(rate, ceil(horizon), seed))
    return [t for t in times if t <= horizon] if rate < 10 else arrivals(rate, horizon, seed)


@fault("rare-doubled-event", ["unit-jumps"], STANDARD)
def rare_doubled_event(rate: float, horizon: float, seed: int) -> Iterator[float]:
    """One event in 10,000 is reported twice."""
    generator = Random(seed)
    for time in times_until(horizon, exponential_gaps(rate, generator)):
        yield time
        if generator.random() < 1e-4:
            yield time


@fault("echoes", ["small-intervals", "exponential-gaps"])
def echoes(rate: float, horizon: float, seed: int) -> list[float]:
    """The rate is right, but one event in ten has another very close behind it."""
    generator = Random(seed)
    times = times_until(horizon, exponential_gaps(rate / 1.1, generator))
    times += [t + generator.expovariate(1000 * rate) for t in times if generator.random() < 0.1]
    return sorted(t for t in times if t <= horizon)


# The law of the gaps


@fault("poisson-gaps", ["exponential-gaps", "poisson-counts"])
def poisson_gaps(rate: float, horizon: float, seed: int) -> list[float]:
    """The gaps, in microseconds, are drawn from a Poisson law."""
    gaps = poisson_variates(1e6 / rate, Random(seed))
    return times_until(horizon, (gap / 1e6 for gap in gaps))


@fault("uniform-gaps", ["exponential-gaps", "memoryless", "first-arrival", "small-intervals"])
def uniform_gaps(rate: float, horizon: float, seed: int) -> list[float]:
    """The gaps have the right mean, but are uniform."""
    uniform = Random(seed).random
    return times_until(horizon, (2 * (1 - uniform()) / rate for _ in count()))


@fault("nearly-exponential-gaps", ["exponential-gaps"], STANDARD)
def nearly_exponential_gaps(rate: float, horizon: float, seed: int) -> list[float]:
    """The gaps have the right mean, but are gamma of shape 1.01."""
    gamma = Random(seed).gammavariate
    return times_until(horizon, (gamma(1.01, 1 / (1.01 * rate)) for _ in count()))


@fault("long-gaps-redrawn", ["exponential-gaps"], STANDARD)
def long_gaps_redrawn(rate: float, horizon: float, seed: int) -> list[float]:
    """A gap of more than nine times the mean is taken for an outlier and drawn again."""
    return times_until(horizon, (gap for gap in exponential_gaps(rate, Random(seed)) if rate * gap < 9))


@fault("fixed-cost-per-gap", ["exponential-gaps", "mean-rate"], STANDARD, cause="dead-time")
def fixed_cost_per_gap(rate: float, horizon: float, seed: int) -> list[float]:
    """Each gap is 0.45 ms too long, as when a loop sleeps for the gap and then does its work."""
    return times_until(horizon, (gap + 0.45e-3 for gap in exponential_gaps(rate, Random(seed))))


@fault("dead-time", ["exponential-gaps", "small-intervals"], cause="dead-time")
def dead_time(rate: float, horizon: float, seed: int) -> list[float]:
    """No event comes within a tenth of a mean gap of the one before."""
    return times_until(horizon, (gap + 0.1 / rate for gap in exponential_gaps(rate, Random(seed))))


@fault("faint-dead-time", ["exponential-gaps"], STANDARD, cause="dead-time")
def faint_dead_time(rate: float, horizon: float, seed: int) -> list[float]:
    """No event comes within 10⁻⁴ mean gaps of the one before."""
    return times_until(horizon, (gap + 1e-4 / rate for gap in exponential_gaps(rate, Random(seed))))


# Dependence between gaps


def linked_gaps(rate: float, link: float, generator: Random) -> Iterator[float]:
    """Exponential gaps −ln(1 − Φ(z))/rate, where successive normals z have the correlation `link`."""
    z, spread = generator.gauss(), sqrt(1 - link**2)
    while True:
        yield -log(erfc(z / sqrt(2)) / 2) / rate
        z = generator.gauss(link * z, spread)


@fault("correlated-gaps", ["independent-gaps"])
def correlated_gaps(rate: float, horizon: float, seed: int) -> list[float]:
    """The gaps are exponential, but successive ones have a correlation of 0.17."""
    return times_until(horizon, linked_gaps(rate, 0.2, Random(seed)))


@fault("faintly-correlated-gaps", ["independent-gaps"], STANDARD)
def faintly_correlated_gaps(rate: float, horizon: float, seed: int) -> list[float]:
    """The gaps are exponential, but successive ones have a correlation of 0.005."""
    # The transformation to exponentials shrinks a small correlation to 0.816 of itself.
    return times_until(horizon, linked_gaps(rate, 0.005 / 0.816, Random(seed)))


@fault("gaps-correlated-at-lag-three", ["independent-gaps"])
def gaps_correlated_at_lag_three(rate: float, horizon: float, seed: int) -> list[float]:
    """Neighbouring gaps are independent, but gaps three apart are not."""
    generator = Random(seed)
    streams = [linked_gaps(rate, 0.2, generator) for _ in range(3)]
    return times_until(horizon, map(next, cycle(streams)))


@fault("gaps-recycled", ["independent-gaps"], STANDARD)
def gaps_recycled(rate: float, horizon: float, seed: int) -> list[float]:
    """A buffer of 1,024 gaps is never refilled, so a long path repeats itself."""
    return times_until(horizon, cycle(islice(exponential_gaps(rate, Random(seed)), 1024)))


@fault("randu-process", ["independent-gaps"], STANDARD)
def randu_process(rate: float, horizon: float, seed: int) -> list[float]:
    """The chain from generator to inversion to process is right, but the generator is RANDU."""
    return times_until(horizon, (-log(1 - x / 2**31) / rate for x in states(2**31, 65539, 0, seed | 1)))


# Seeds


@fault("seeded-inside-loop", ["exponential-gaps"], cause="same-seed")
def seeded_inside_loop(rate: float, horizon: float, seed: int) -> list[float]:
    """The generator is seeded again before each gap, so all the gaps are equal."""
    return times_until(horizon, (Random(42).expovariate(rate) for _ in count()))


@fault("same-seed", ["independent-calls"], cause="same-seed")
def same_seed(rate: float, horizon: float, seed: int) -> list[float]:
    """Every call starts from the same seed."""
    return arrivals(rate, horizon, 42)


@fault("seed-ignored", ["reproducible"])
def seed_ignored(rate: float, horizon: float, seed: int) -> list[float]:
    """The seed is accepted, but the generator is seeded by the system."""
    return arrivals(rate, horizon, randbits(64))
