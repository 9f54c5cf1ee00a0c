"""The gaps are right. What about the ends?"""

from poisson_conformance import implementation


@implementation("poisson-process")
def arrivals(rate, horizon, rng):
    """The event times in (0, horizon]."""
    times = []
    time = 0.0
    while time <= horizon:
        time += rng.exponential(1 / rate)
        times.append(time)
    return times
