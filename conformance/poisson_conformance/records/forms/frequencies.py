"""A frequency table: each count, and how often it came."""

import math
from dataclasses import replace

import numpy as np

from poisson_conformance.errors import UsageError
from poisson_conformance.records.forms.rows import (
    MOST_EVENTS,
    SAMPLER,
    blank_sample,
    noting,
    refuse_flags,
    violation,
    whole_numbers,
)
from poisson_conformance.records.options import Options
from poisson_conformance.records.record import Record
from poisson_conformance.records.sample import Exposure, Sample, Tally
from poisson_conformance.records.wording import figure, plural


def from_frequencies(record: Record, options: Options) -> Sample:
    refuse_flags(options, "a frequency table", "start", "end", "resolution", "rule")
    assert record.beside is not None
    values, frequencies = whole_numbers(record.beside, "a count"), whole_numbers(record.values, "a frequency")
    if fault := violation(record.values, frequencies < 0, "a negative frequency"):
        raise UsageError(f"{fault} Mend it, or check --column.")
    order = np.argsort(values, kind="stable")
    if len(again := order[1:][np.diff(values[order]) == 0]):
        raise UsageError(
            f"Row {record.beside.rows[again.min()]} repeats the value {figure(values[again.min()])}, "
            "and a frequency "
            "table lists each once. For counts in intervals, give --as counts."
        )
    if not 0 < frequencies.sum() <= MOST_EVENTS:
        raise UsageError(
            f"The frequencies add up to {frequencies.sum():g}, not 1 to {MOST_EVENTS:g}. Check --column."
        )
    sample = blank_sample(record, options, SAMPLER, float(np.maximum(values, 0) @ frequencies))
    if fault := violation(record.beside, (values < 0) & (frequencies > 0), "a negative count"):
        return noting(sample, support=fault)
    order = order[frequencies[order] > 0]
    tally = Tally(values=values[order], frequencies=frequencies[order], width=options.width or 1.0)
    length = tally.intervals * tally.width
    exposure = Exposure(events=tally.events, shortest=length, longest=length)
    fact = (
        f"{plural(tally.intervals, 'interval')}, "
        f"with mean {figure(tally.mean, 6)} and variance {figure(tally.variance, 4)}"
    )
    sample = replace(sample, length=length, exposure=exposure, tally=tally)
    if values.min() == 1 and tally.intervals * math.exp(-tally.mean) > 5:
        sample = replace(sample, caution="the table has no row for 0. If some intervals were empty, add it.")
    return noting(sample, ("Counts", fact), support="")
