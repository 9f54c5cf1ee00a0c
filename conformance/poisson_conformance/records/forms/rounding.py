"""The grid of times or gaps: given or found, and how it is reported."""

from dataclasses import replace

import numpy as np

from poisson_conformance.errors import UsageError
from poisson_conformance.records.arrays import Floats
from poisson_conformance.records.forms.rows import STEPPED, noting, rules_for, violation
from poisson_conformance.records.forms.spreading import on_steps
from poisson_conformance.records.grid import Grid, find_grid
from poisson_conformance.records.options import Options
from poisson_conformance.records.reading.column import Values
from poisson_conformance.records.record import Axis, Record
from poisson_conformance.records.sample import Sample, Steps
from poisson_conformance.records.wording import plural


def grid_for(values: Floats, gaps: Floats, record: Record, options: Options) -> Grid | None:
    given = options.resolution if options.resolution is not None else options.width
    if given is not None:
        return Grid(
            max(given * record.axis.scale, float(np.spacing(max(np.abs(values).max(), 1e-200)))), "given"
        )
    return find_grid(values, gaps, times=record.form != "gaps") if len(gaps) else None


def grid_fact(grid: Grid | None, axis: Axis, ties: int) -> tuple[str, str]:
    if grid is None:
        return "Grid", "none found; the values are taken as exact"
    how = {
        "found": "found in the values",
        "division": "found in the values",
        "given": "as given",
        "digits": "the last digit that the largest times keep",
        "ties": "the shortest gap, since no even grid fits; --resolution gives another",
    }[grid.basis]
    return "Grid", f"rounded to {axis.length(grid.step)} ({how}), with {plural(ties, 'tie')}"


def stepped_events(
    sample: Sample, waits: Floats, grid: Grid | None, rows: Values, options: Options
) -> Sample:
    if grid is None:
        raise UsageError(
            "--rule is for events on steps, and these lie on no grid. Give the step with --width."
        )
    sample = noting(
        replace(sample, kind=STEPPED), unit_steps=violation(rows, waits == 0, "a second event in one step")
    )
    if not waits.any():
        return sample
    return on_steps(sample, Steps(waits=waits[waits > 0], length=grid.step, rules=rules_for(options)))
