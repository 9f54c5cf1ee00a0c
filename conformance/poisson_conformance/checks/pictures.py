"""The numbers behind each picture, taken from the summaries that were judged."""

import math
from collections.abc import Sequence

import numpy as np

from poisson_conformance.checks.statistic import Part, pooled
from poisson_conformance.figures import Estimates, Figure, Histogram, Lattice, Table
from poisson_conformance.laws.arrays import Array

_BARS = 48


def where(parts: Sequence[Part]) -> str:
    return f"at {parts[0].label}" if len(parts) == 1 else "over all scenarios"


def _numbers(values: Array) -> tuple[float, ...]:
    return tuple(map(float, values))


def histogram(parts: Sequence[Part], far: bool = False) -> Figure | None:
    """The counts against the law. `far` follows a positive law into its tails, on a logarithmic axis."""
    merged = pooled(parts)
    part = merged[0]
    counted, cells = part.summary, part.law.cells
    if not counted.size:
        return None
    log_x = far and cells.logarithmic
    depth = min(0.5 / counted.size, 1e-3) if far or not cells.logarithmic else 2e-3
    low = int(cells.cumulative.searchsorted(depth)) - 1 if cells.discrete or log_x else 0
    high = min(int(cells.cumulative.searchsorted(1 - depth)) + cells.discrete, len(cells))
    if not cells.discrete and not cells.logarithmic:
        high = len(cells)
    low = max(0, min(low, high - 2))
    if cells.discrete or log_x:
        bounds = np.append(np.arange(low, high, math.ceil((high - low) / _BARS)), high)
    else:
        even = np.linspace(cells.edges[low], cells.edges[high], _BARS + 1 + 16 * (not cells.logarithmic))
        bounds = np.unique(cells.edges.searchsorted(even).clip(low, high))
    reach = np.concatenate([[0], bounds[1:-1]])  # the outer bars hold what lies beyond them
    return Histogram(
        title=f"The {part.noun}, {'over all scenarios' if part.label == 'all' else f'at {part.label}'}",
        x_label=part.noun + (", in standard units" if part.mixed else ""),
        y_label="probability" if cells.discrete else "density",
        edges=_numbers(cells.edges[bounds] if part.mixed else part.law.natural(cells.edges[bounds])),
        observed=_numbers(np.add.reduceat(counted.counts, reach)),
        expected=_numbers(counted.size * np.add.reduceat(cells.probabilities, reach)),
        exposure=counted.size,
        discrete=cells.discrete,
        log_x=log_x,
    )


def means(parts: Sequence[Part]) -> Figure | None:
    """Each scenario's mean over its expected mean, and their weighted average."""
    rows = [
        (
            part.label,
            law.natural(counted.mean) / law.mean,
            law.scale * law.cells.sd / law.mean / counted.size**0.5,
        )
        for part in parts
        if (counted := part.summary).size and (law := part.law).mean > 0 and law.cells.sd
    ]
    rows = [row for row in rows if row[2] < 0.5]
    if not rows:
        return None
    weight = sum(error**-2 for _, _, error in rows)
    rows.append(("all", sum(ratio / error**2 for _, ratio, error in rows) / weight, weight**-0.5))
    labels, ratios, errors = zip(*rows, strict=True)
    return Estimates(
        title=f"The mean {parts[0].noun}, against what it should be",
        x_label="scenario",
        y_label="observed / expected",
        labels=labels,
        observed=ratios,
        expected=(1.0,) * len(rows),
        errors=errors,
    )


def table(parts: Sequence[Part], counts: Array, expected: Array, x_label: str) -> Figure:
    return Table(
        title=f"Ranks of the {parts[0].noun}, {where(parts)}",
        x_label=x_label,
        y_label=f"rank of the {parts[0].noun}",
        observed=tuple(map(_numbers, counts)),
        expected=tuple(map(_numbers, expected)),
    )


def _normal(counts: Array) -> tuple[int, ...] | None:
    """Tuples on the planes h · u = constant make the table's Fourier transform peak at h."""
    power = np.abs(np.fft.fftn(counts)) ** 2 / max(counts.sum(), 1)
    power[0, 0, :] = power[0, :, 0] = power[:, 0, 0] = 0  # the margins
    if power.max() < math.log(counts.size) + 14:
        return None
    side = len(counts)
    return tuple(
        (int(index) + side // 2) % side - side // 2 for index in np.unravel_index(power.argmax(), power.shape)
    )


def triples(part: Part) -> Figure | None:
    points, cells = part.summary.points, part.law.cells
    if points is None or len(points) < 3:
        return None
    uniforms = np.interp(points[: len(points) // 3 * 3], cells.edges, cells.cumulative)
    return Lattice(
        title=f"Triples of the {part.noun}, as ranks, at {part.label}",
        x_label="first",
        y_label="second",
        points=tuple(map(_numbers, uniforms.reshape(-1, 3))),
        normal=_normal(part.summary.counts),
    )
