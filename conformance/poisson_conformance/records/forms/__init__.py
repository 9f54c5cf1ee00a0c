"""From each form of record to a sample, by steps that keep the null law exact.

Given their number, the events of a Poisson process are uniform points, whatever the rate. That stays so
between the first event and the last, and when rounded times are spread at random over their cells.
"""

from poisson_conformance.records.forms.frequencies import from_frequencies
from poisson_conformance.records.forms.gaps import from_gaps
from poisson_conformance.records.forms.increments import from_counts, from_path
from poisson_conformance.records.forms.rows import refuse_flags
from poisson_conformance.records.forms.times import from_times
from poisson_conformance.records.options import Options
from poisson_conformance.records.record import Record
from poisson_conformance.records.sample import Sample


def reduce(record: Record, options: Options) -> Sample:
    if record.form in ("times", "gaps") and not options.rule:
        refuse_flags(options, f"{record.form} (their rounding is --resolution)", "width")
    reducers = {
        "times": from_times,
        "gaps": from_gaps,
        "counts": from_counts,
        "path": from_path,
        "frequencies": from_frequencies,
    }
    return reducers[record.form](record, options)
