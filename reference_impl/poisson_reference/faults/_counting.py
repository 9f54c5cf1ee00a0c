"""Faults of the counting function N(t)."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from poisson_reference.faults._entry import Section

fault = Section("counting-function")


@fault("count-strictly-before", ["unit-jumps", "definition"])
def count_strictly_before(times: Sequence[float], at: float) -> int:
    """The comparison is < where it should be ≤, so an event does not count at its own time."""
    return bisect_left(times, at)


@fault("count-from-one", ["starts-at-zero", "definition", "worked-example"])
def count_from_one(times: Sequence[float], at: float) -> int:
    """The starting time 0 is counted as an event."""
    return bisect_right([0.0, *times], at)


@fault("count-falls-after-last-event", ["monotone", "definition"])
def count_falls_after_last_event(times: Sequence[float], at: float) -> int:
    """The search for the first later event gives 0 when there is none."""
    return next((n for n, time in enumerate(times) if time > at), 0)


@fault("count-with-tolerance", ["unit-jumps"])
def count_with_tolerance(times: Sequence[float], at: float) -> int:
    """A tolerance in the comparison counts an event just before it happens."""
    return bisect_right(times, at * (1 + 1e-9))
