"""What every test shares: it summarises a sample, its summaries add, and it judges them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from scipy.special import chdtrc

from poisson_conformance.checks.sample import Sample
from poisson_conformance.checks.wording import number
from poisson_conformance.figures import Figure
from poisson_conformance.laws.cells import Law
from poisson_conformance.laws.tails import SMALLEST_P

LEAST_SAMPLE = 30
# A stated sensitivity is caught by the screening 995 times in 1,000, which leaves room for confirming it.
POWER_IN_SDS = 2.576


@dataclass(frozen=True)
class Part:
    """One scenario's summary, or several of one law added up."""

    summary: Any
    law: Law
    noun: str
    label: str
    mixed: bool = False  # of several scales, so only relative figures mean anything

    def show(self, standard: float) -> str:
        if self.mixed:
            return f"{number(standard / self.law.cells.mean, 3)} × the mean"
        return number(self.law.natural(standard))


@dataclass(frozen=True)
class Evidence:
    p_value: float
    text: str  # observed against expected, as a clause
    enough: bool = True  # whether not rejecting says anything
    smallest: Callable[[], float] | None = None  # works out the least fault that it catches
    strength: float = 0.0  # about how many standard deviations, where the p-value may be too small to say


def chi_squared(statistic: float, freedom: int, text: str) -> Evidence:
    p_value = float(chdtrc(freedom, statistic))
    return Evidence(p_value, text, strength=math.sqrt(statistic - freedom) if p_value < SMALLEST_P else 0.0)


def pooled(parts: Sequence[Part]) -> list[Part]:
    """Parts whose laws differ only in scale become one."""
    groups: dict[int, Part] = {}
    for part in parts:
        key = id(part.law.cells) if part.law else 0
        if earlier := groups.get(key):
            mixed = earlier.mixed or earlier.law != part.law
            part = replace(earlier, summary=earlier.summary + part.summary, label="all", mixed=mixed)
        groups[key] = part
    return list(groups.values())


class Statistic(ABC):
    exact: ClassVar[bool] = False  # one violation is a failure, with no confirmation
    poolable: ClassVar[bool] = True
    in_percent: ClassVar[bool] = False  # how `Evidence.smallest` is spelt

    @abstractmethod
    def summarise(self, sample: Sample, law: Law) -> Any:
        """A small value that can be added to another chunk's."""

    @abstractmethod
    def judge(self, parts: Sequence[Part], level: float) -> Evidence | None:
        """None where there is too little data for a p-value."""

    def figure(self, parts: Sequence[Part]) -> Figure | None:
        """A picture of the parts as they were drawn, not yet pooled."""
        return None
