"""What a test returns."""

from collections.abc import Iterable
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Evidence:
    p_value: float | None  # None for what is checked row by row
    text: str  # observed against expected; empty where a row-by-row check finds nothing
    cause: str = ""
    telling: bool = False  # it names the fault better than a smaller p-value elsewhere would


Outcome = Evidence | str  # or the reason why this record cannot show it

NO_ORDER = "a frequency table has no order."
NO_GAPS = "the record has counts in intervals, not the gaps between single events."


def strongest(tried: Iterable[Evidence]) -> Evidence:
    """The least p-value of several, times their number: Bonferroni's bound."""
    found = list(tried)
    best = min(found, key=lambda evidence: evidence.p_value or 0.0)
    return replace(best, p_value=min(1.0, (best.p_value or 0.0) * len(found)))
