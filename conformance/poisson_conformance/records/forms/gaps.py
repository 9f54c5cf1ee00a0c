"""The gaps between events, exact or rounded."""

from dataclasses import replace

import numpy as np

from poisson_conformance.errors import UsageError
from poisson_conformance.records.forms.rounding import grid_fact, grid_for, stepped_events
from poisson_conformance.records.forms.rows import PROCESS, blank_sample, noting, refuse_flags, violation
from poisson_conformance.records.forms.spreading import on_steps, shares_of, within_last_digit
from poisson_conformance.records.grid import cells_of, significant_digits
from poisson_conformance.records.options import Options
from poisson_conformance.records.record import Record
from poisson_conformance.records.sample import Exposure, Sample, Steps, Ties


def from_gaps(record: Record, options: Options) -> Sample:
    """Gaps of at least one cell are geometric, however they were rounded, as a stepped process's are."""
    refuse_flags(options, "gaps", "start", "end")
    values = record.values
    remark = ""
    if values.numbers[0] == 0 and np.all(values.numbers[1:] > 0):
        values, remark = values.at(slice(1, None)), "; the leading 0 is its start"
    gaps = values.numbers
    sample = blank_sample(record, options, PROCESS, len(gaps))
    if fault := violation(values, gaps < 0, "a negative gap"):
        return noting(sample, order=fault)
    if not gaps.any():
        raise UsageError("All the gaps are 0, which shows nothing. Check --column, or record more digits.")
    grid = grid_for(gaps, gaps, record, options)
    digits = None
    if grid and grid.basis == "found" and not options.rule and (digits := significant_digits(gaps, grid)):
        gaps, grid = within_last_digit(gaps, digits), None
    if grid and grid.of_times:
        waits = np.diff(cells_of(np.append(0, gaps.cumsum()), grid)[0])
    else:
        waits = np.rint(gaps / grid.step) if grid else gaps
    if grid is None and not options.rule:
        total = float(gaps.sum())
        exposure = Exposure(events=len(gaps) - 1, shortest=total, longest=total)
        sample = replace(sample, length=total, exposure=exposure, spacings=shares_of(gaps))
    elif options.rule or grid is None:
        sample = stepped_events(sample, waits, grid, values, options)
    elif waits.any():
        ties = Ties(
            ties=int(np.sum(waits == 0)),
            events=len(gaps),
            cells=float(waits.sum()),
            step=grid.step,
            of_gaps=True,
        )
        steps = Steps(waits=waits[waits > 0], length=grid.step, rules=("exponential",))
        sample = on_steps(replace(sample, ties=ties), steps)
    window = f"the gaps end to end, {record.axis.length(float(gaps.sum()))} in all{remark}"
    rounding = grid_fact(grid, record.axis, int(np.sum(waits == 0)))
    if digits:
        rounding = ("Grid", f"rounded to {digits} significant digits (found in the values)")
    return noting(sample, ("Window", window), rounding, order="")
