"""Customers who arrive at a shop. There is one mistake, and it cannot be seen at rate 1."""

from poisson_conformance import implementation


@implementation("poisson-process")
def arrivals(rate, horizon, rng):
    times, time = [], rng.exponential(rate)
    while time <= horizon:
        times.append(time)
        time += rng.exponential(rate)
    return times
