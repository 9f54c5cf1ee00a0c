"""This one is right at almost every time."""

from poisson_conformance import implementation


@implementation("counting-function")
def count(times, at):
    """N(at), for a path that jumps at the given times."""
    return sum(1 for time in times if time < at)
