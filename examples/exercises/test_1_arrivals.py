"""This one looks right at rate 1."""

from poisson_conformance import implementation


@implementation("poisson-process")
def first_arrivals(rate, count, rng):
    """The first `count` event times of a process with `rate` events per unit of time."""
    gaps = rng.exponential(rate, size=count)
    return gaps.cumsum()
