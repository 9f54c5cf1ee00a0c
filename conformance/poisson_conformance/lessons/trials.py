"""Repeated trials: their seeds, and the limits that keep a lesson to seconds."""

from random import Random

from poisson_conformance.errors import UsageError


def seeds(seed: int, count: int) -> list[int]:
    """Distinct seeds that suit any generator of the reference, the congruential one too."""
    return Random(seed).sample(range(1, 2**31 - 1), count)


def require_between(formula: str, value: float, low: float, high: float) -> None:
    """Refuse settings that are each in range, but not together."""
    if not low <= value <= high:
        limit = f"at least {low:,.10g}" if value < low else f"at most {high:,.10g}"
        raise UsageError(f"{formula} is {value:,.10g}, and this lesson needs {limit}. Change one of them.")
