"""Faults of thinning."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from random import Random
from secrets import randbits

from poisson_reference import thin
from poisson_reference.faults._entry import Section

Keep = Callable[[float], float]

fault = Section("thinning")


@fault("thinning-reversed", ["keep-probability", "subsequence", "rate"])
def comparison_reversed(times: Sequence[float], keep: Keep, seed: int) -> list[float]:
    """The comparison is reversed, so an event is dropped with probability p(t)."""
    return thin(times, lambda t: 1 - keep(t), seed)


@fault("thinning-applied-twice", ["keep-probability", "rate"])
def applied_twice(times: Sequence[float], keep: Keep, seed: int) -> list[float]:
    """Each event faces the test twice, and is kept with probability p(t)²."""
    return thin(thin(times, keep, seed), keep, seed + 2**31)


@fault("thinning-skips-after-removal", ["keep-probability", "independent-decisions"])
def skips_after_removal(times: Sequence[float], keep: Keep, seed: int) -> Iterator[float]:
    """As when a list shrinks under its loop, the event after each one removed escapes the test."""
    uniform, removed = Random(seed).random, False
    for time in map(float, times):
        removed = not removed and uniform() >= keep(time)
        if not removed:
            yield time


@fault("thinning-at-previous-event", ["keep-probability"])
def at_previous_event(times: Sequence[float], keep: Keep, seed: int) -> list[float]:
    """The probability is read at the event before."""
    uniform = Random(seed).random
    return [time for before, time in pairwise([0.0, *map(float, times)]) if uniform() < keep(before)]


@fault("thinning-one-draw-for-all", ["independent-decisions"])
def one_draw_for_all(times: Sequence[float], keep: Keep, seed: int) -> list[float]:
    """One uniform, drawn outside the loop, decides on all the events."""
    u = Random(seed).random()
    return [time for time in map(float, times) if u < keep(time)]


@fault("thinning-by-quota", ["independent-decisions"])
def by_quota(times: Sequence[float], keep: Keep, seed: int) -> Iterator[float]:
    """An event is kept each time that the summed probabilities pass a whole number."""
    credit = Random(seed).random()
    for time in map(float, times):
        credit += keep(time)
        if credit >= 1:
            credit -= 1
            yield time


@fault("thinning-loses-order", ["subsequence"])
def loses_order(times: Sequence[float], keep: Keep, seed: int) -> list[float]:
    """The events kept pass through a set, which forgets their order."""
    return list(set(thin(times, keep, seed)))


@fault("thinning-same-seed", ["independent-calls"], cause="same-seed")
def same_seed(times: Sequence[float], keep: Keep, seed: int) -> list[float]:
    """Every call starts from the same seed."""
    return thin(times, keep, 42)


@fault("thinning-seed-ignored", ["reproducible"])
def seed_ignored(times: Sequence[float], keep: Keep, seed: int) -> list[float]:
    """The seed is accepted, but the generator is seeded by the system."""
    return thin(times, keep, randbits(64))
