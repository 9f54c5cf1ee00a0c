"""Counts per interval, and a path N(t), whose increments they are."""

from dataclasses import replace

import numpy as np

from poisson_conformance.errors import UsageError
from poisson_conformance.records.arrays import Floats
from poisson_conformance.records.forms.rows import (
    PROCESS,
    STEPPED,
    blank_sample,
    noting,
    refuse_flags,
    rules_for,
    violation,
    whole_numbers,
    window_of,
)
from poisson_conformance.records.forms.spreading import CROWDED, on_cells, on_steps
from poisson_conformance.records.forms.times import from_times
from poisson_conformance.records.options import Options
from poisson_conformance.records.reading.column import Values
from poisson_conformance.records.record import Record
from poisson_conformance.records.sample import Exposure, Sample, Steps, tally_of
from poisson_conformance.records.wording import figure, plural


def _row_times(record: Record, options: Options) -> tuple[Floats, float] | None:
    """The time of each row and the step between rows; None where the times are not evenly spaced."""
    rows = len(record.values.numbers)
    times = record.beside.numbers if record.beside else np.zeros(1)
    if options.width is not None or len(times) == 1:
        width = (options.width or 1.0) * record.axis.scale
        return times[0] + width * np.arange(rows), width
    width = float(times[-1] - times[0]) / (rows - 1)
    # Times such as 0.33, 0.67, 1.00 are even but for their rounding; months are not.
    slack = 0.02 if record.axis.calendar else 0.35
    if width > 0 and np.all(np.abs(np.diff(times) - width) < slack * width):
        return times, width
    return None


def _uneven(record: Record, way_out: str) -> UsageError:
    assert record.beside is not None
    rises = np.diff(record.beside.numbers)
    odd = int(np.argmax(np.abs(rises - np.median(rises))))
    return UsageError(
        f"The rows are not evenly spaced in time: row {record.beside.rows[odd + 1]} comes "
        f"{record.axis.length(rises[odd])} after the one before, "
        f"and most {record.axis.length(float(np.median(rises)))}. "
        f"{way_out} To take the intervals as equal, give --width."
    )


def _from_increments(
    record: Record, options: Options, rises: Values, starts: Floats, width: float, stepped: bool
) -> Sample:
    start, end = window_of(record, options)
    slack = 1e-6 * width
    inside = (starts >= (-np.inf if start is None else start - slack)) & (
        starts + width <= (np.inf if end is None else end + slack)
    )
    if not inside.any():
        raise UsageError("No whole interval lies in the window. Check --start and --end.")
    rises, since = rises.at(np.flatnonzero(inside)), float(starts[inside][0])
    counts, cells, axis = rises.numbers, len(rises.numbers), record.axis
    window = plural(cells, "step" if stepped else "interval")
    if axis.bare_unit == "unit of time":
        span = cells * width
        window += (
            f" of {axis.length(width)}, from {axis.time(since, span)} to {axis.time(since + span, span)}"
        )
    if outside := len(inside) - cells:
        window += f"; {outside:,} outside it left out"
    sample = blank_sample(
        record, options, STEPPED if stepped else PROCESS, float(np.maximum(counts, 0).sum())
    )
    sample = noting(replace(sample, start=since, length=cells * width), ("Window", window))

    if stepped:
        if fault := violation(rises, (counts < 0) | (counts > 1), "the step adds neither 0 nor 1"):
            return noting(sample, unit_steps=fault)
        waits = np.diff(np.flatnonzero(counts) + 1.0, prepend=0, append=cells + 1)
        return noting(
            on_steps(sample, Steps(waits=waits, length=width, rules=rules_for(options))), unit_steps=""
        )
    if fault := violation(rises, counts < 0, "N(t) falls" if record.form == "path" else "a negative count"):
        return noting(sample, order=fault)
    exposure = Exposure(events=sample.events, shortest=sample.length, longest=sample.length)
    sample = noting(replace(sample, exposure=exposure), order="")
    if sample.events > CROWDED * cells:
        return replace(sample, counts=counts, tally=tally_of(counts, width))
    return on_cells(sample, np.repeat(np.arange(float(cells)), counts.astype(np.int64)), cells, width)


def from_counts(record: Record, options: Options) -> Sample:
    refuse_flags(options, "counts", "resolution")
    counts = replace(record.values, numbers=whole_numbers(record.values, "a count"))
    if (clock := _row_times(record, options)) is None:
        raise _uneven(record, "Add a row with 0 for each empty interval.")
    return _from_increments(record, options, counts, *clock, stepped=options.rule is not None)


def _from_jumps(record: Record, options: Options, rises: Floats) -> Sample:
    """A path with a row for each jump, and perhaps one for each end or each corner of its graph."""
    assert record.beside is not None
    times = record.beside.numbers
    if fault := violation(record.values.at(slice(1, None)), rises < 0, "N(t) falls"):
        return noting(blank_sample(record, options, PROCESS, float(rises[rises > 0].sum())), order=fault)
    idle = (rises[:-1] == 0) & (np.diff(times)[1:] > 0) & (np.diff(times)[:-1] > 0)
    if idle.any() or rises.sum() > 2 * len(rises):
        raise _uneven(record, "Give N(t) at even steps, or at each event.")
    events = record.beside.at(np.repeat(np.arange(len(times)), np.append(1, rises).astype(np.int64)))
    closed = rises[-1] == 0 and times[-1] > times[-2]
    return from_times(
        replace(record, values=events, guessed=False), options, float(times[-1]) if closed else None
    )


def from_path(record: Record, options: Options) -> Sample:
    path = whole_numbers(record.values, "N(t)")
    if len(path) < 2:
        raise UsageError("A path of one row shows nothing. Record about 30 events or more.")
    rises = np.diff(path)
    clock = _row_times(record, options)
    if clock is None or (record.beside and np.all(rises == 1) and not options.rule):
        return _from_jumps(record, options, rises)
    refuse_flags(options, "a path at even steps", "resolution")
    times, width = clock
    stepped = options.rule is not None or rises.max() <= 1
    increments = replace(record.values.at(slice(1, None)), numbers=rises)
    sample = _from_increments(record, options, increments, times[:-1], width, stepped)
    timed_from_zero = record.beside is not None and times[0] == 0 and not record.axis.calendar
    if timed_from_zero or path[0] == 0:
        fault = f"Row {record.values.rows[0]}: N(0) is {figure(path[0])}." if path[0] else ""
        sample = noting(sample, zero_start=fault)
    return sample
