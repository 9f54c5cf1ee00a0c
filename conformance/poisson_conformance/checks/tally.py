"""A sample's place in a law's cells: the one pass over the values that all tests of the law share."""

import math
from dataclasses import dataclass

import numpy as np

from poisson_conformance.checks.sample import Sample, Unobservable
from poisson_conformance.laws.arrays import Array, Floats, Indices
from poisson_conformance.laws.cells import Cells, Law


@dataclass(frozen=True)
class Tally:
    """Counts in cells, and moments for the messages, in standard units."""

    counts: Indices
    size: int
    total: float
    squares: float
    blur_total: float
    grain: float

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            self.counts + other.counts,
            self.size + other.size,
            self.total + other.total,
            self.squares + other.squares,
            self.blur_total + other.blur_total,
            max(self.grain, other.grain),
        )

    @property
    def mean(self) -> float:
        return self.total / self.size

    @property
    def sd(self) -> float:
        return math.sqrt(max(self.squares / self.size - self.mean * self.mean, 0.0))

    def slack(self, cells: Cells) -> Floats:
        return cells.slack(self.blur_total / self.size, self.grain)


@dataclass(frozen=True)
class Placed:
    standard: Array
    cells: Indices
    total: float


def _completed(sample: Sample, standard: Array, cells: Cells) -> Array:
    """Each censored value is replaced by a draw from the law, given that it is at least what was seen."""
    assert sample.censored is not None
    seen = standard[sample.censored]
    survival = np.concatenate([[1.0], cells.above, [0.0]])
    reached = np.interp(seen - 0.5 * cells.discrete, cells.edges, survival)
    drawn = np.interp(-reached * sample.dice("censored").random(len(seen)), -survival, cells.edges)
    completed = standard.copy() if standard is sample.values else standard
    completed[sample.censored] = np.maximum(drawn.round() if cells.discrete else drawn, seen)
    return completed


def place(sample: Sample, law: Law) -> Placed:
    def compute() -> Placed:
        standard = law.standardise(sample.values)
        if sample.censored is not None and len(sample.censored):
            standard = _completed(sample, standard, law.cells)
        total = float(standard.sum(dtype=np.float64))
        if not math.isfinite(total):
            raise Unobservable("Some values are not finite, so their law has no meaning.")
        return Placed(standard, law.cells.locate(standard), total)

    return sample.once(("place", law), compute)


def tally(sample: Sample, law: Law) -> Tally:
    def compute() -> Tally:
        placed = place(sample, law)
        counts = np.bincount(placed.cells, minlength=len(law.cells))
        values = placed.standard.astype(np.float64, copy=False)
        total, squares = placed.total, float(np.einsum("i,i", values, values))
        if sample.zeros:
            zero = law.standardise(np.zeros(1))
            counts[law.cells.locate(zero)] += sample.zeros
            total, squares = total + sample.zeros * zero[0], squares + sample.zeros * zero[0] ** 2
        size = len(values) + sample.zeros
        return Tally(counts, size, total, squares, size * sample.blur / law.scale, sample.grain)

    return sample.once(("tally", law), compute)


def ranks(sample: Sample, law: Law, classes: int) -> Array:
    """Each value's class, of `classes` nearly equally likely ones.

    A cell that is too likely to be in one class is shared out at random.
    """

    def compute() -> Array:
        if sample.zeros:
            raise ValueError("these values come in no order, so their dependence cannot be tested")
        cells, located = law.cells, place(sample, law).cells
        if cells.probabilities.max() * classes <= 0.5:
            middles = (cells.cumulative[:-1] + cells.cumulative[1:]) / 2
            table: Array = np.minimum(middles * classes, classes - 1).astype(np.uint8)
            return table.take(located)
        within = sample.dice("ranks").random(len(located))
        within *= (cells.probabilities * classes).take(located)
        within += (cells.cumulative * classes).take(located)
        shared: Array = np.minimum(within, classes - 1).astype(np.uint8)
        return shared

    return sample.once(("ranks", law, classes), compute)
