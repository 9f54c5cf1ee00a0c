"""Which column holds what: the plain reading of a table, or the one that the flags give."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from poisson_conformance.errors import UsageError, suggestion
from poisson_conformance.records.options import Options
from poisson_conformance.records.reading.column import Column, Values
from poisson_conformance.records.reading.table import Table
from poisson_conformance.records.record import Axis, Record
from poisson_conformance.records.wording import plural

LEAST_ASCENDING = 10

_HEADINGS = {
    "time": r"t\b.*|.*(time|date|epoch).*|(second|sec|minute|hour|day|week|month|year|interval)s?\b.*",
    "gaps": r"(.*\b)?(gaps?|waits?|waiting|inter ?arrivals?|inter ?event|iat)\b.*",
    "counts": r"counts?|(number of |n )?(events|arrivals|calls)|(event|arrival) counts?",
    "path": r"n|n ?\(.*\)|n t|nt|cumulative.*|path",
    "value": r"k|x|values?|counts?|(number of )?(events|arrivals)",
    "frequency": r"freq.*|number|n|f|counts?|observed|occurrences|how often|(number of )?intervals",
    "only frequency": r"freq.*|how often",
    "index": r"|#|i|k|id|no\.?|nr\.?|row|index|step|.* id",
}
_DESCRIPTIONS = {
    "times": "event times",
    "gaps": "gaps between events",
    "counts": "counts per interval",
    "path": "a path N(t)",
    "frequencies": "a frequency table",
}


def _called(column: Column, role: str) -> bool:
    name = re.sub(r"[\s_-]+", " ", column.name.casefold())
    if role == "time" and re.fullmatch(_HEADINGS["gaps"], name):
        return False
    return re.fullmatch(_HEADINGS[role], name) is not None


def _named(table: Table, wanted: str, option: str) -> Column:
    columns = table.columns
    found = [column for column in columns if column.name == wanted]
    found = found or [column for column in columns if column.name.casefold() == wanted.strip().casefold()]
    if len(found) > 1:
        raise UsageError(
            f"{len(found)} columns are called '{wanted}'. Give {option} a number, counting from 1."
        )
    if not found and wanted.isdecimal() and 1 <= int(wanted[:9]) <= len(columns):
        found = [columns[int(wanted) - 1]]
    if not found:
        names = [column.name for column in columns if column.name]
        way_out = suggestion(wanted, names) if names else f"Give a number from 1 to {len(columns)}."
        raise UsageError(f"There is no column '{wanted}'. {way_out}")
    return found[0]


def _numbers(column: Column) -> np.ndarray:
    """Nothing for a column with a bad cell: that is an error only in a column that is chosen."""
    try:
        return column.values.numbers
    except UsageError:
        return np.empty(0)


def _is_whole(column: Column) -> bool:
    numbers = _numbers(column)
    return column.kind == "number" and len(numbers) > 0 and bool(np.all(numbers == np.rint(numbers)))


def _is_ordered(column: Column, least: int = 2) -> bool:
    """Ascending, or newest first."""
    rises = np.diff(_numbers(column))
    return len(rises) + 1 >= least and bool(rises.any() and (rises.min() >= 0 or rises.max() <= 0))


def _is_even(column: Column) -> bool:
    rises = np.diff(_numbers(column))
    return len(rises) > 0 and bool(np.all(np.abs(rises - rises.mean()) < 0.35 * abs(rises.mean())))


def _is_counter(column: Column) -> bool:
    rises = np.diff(_numbers(column))
    return _is_whole(column) and len(rises) > 0 and bool(np.all(rises == 1) or np.all(rises == -1))


def _is_path(column: Column) -> bool:
    """Whole numbers in order that stand still at times, or bear the name."""
    if not (_is_whole(column) and _is_ordered(column)):
        return False
    return _called(column, "path") or not np.diff(_numbers(column)).all()


def _one(columns: Sequence[Column], role: str, what: str, option: str = "--column") -> Column:
    """The only one of the columns, or the only one with a fitting heading."""
    fitting = columns if len(columns) == 1 else [column for column in columns if _called(column, role)]
    if len(fitting) == 1:
        return fitting[0]
    if not columns:
        raise UsageError(f"No column looks like {what}. Name it with {option}.")
    labels = ", ".join(column.label for column in columns[:12])
    raise UsageError(f"Several columns could hold {what}: {labels}. Choose one with {option}.")


def _time_candidates(columns: Sequence[Column]) -> list[Column]:
    stamped = [column for column in columns if column.kind == "timestamp"]
    ordered = [column for column in columns if _called(column, "time") or _is_ordered(column)]
    return stamped or [c for c in ordered if _called(c, "time") or not _is_counter(c)]


def _values_first(columns: Sequence[Column]) -> Sequence[Column]:
    swapped = len(columns) == 2 and _called(columns[0], "only frequency")
    return columns[::-1] if swapped else columns


def _is_frequency_table(columns: Sequence[Column]) -> bool:
    if len(columns) != 2 or any(len(_numbers(column)) and not _is_whole(column) for column in columns):
        return False
    values, often = _values_first(columns)
    if _called(often, "only frequency") and not _called(values, "time"):
        return True
    if not (_called(values, "value") and _called(often, "frequency")):
        return False
    # Frequencies may fall all the way, but a path rises with its steps.
    return not (_is_path(often) and np.diff(_numbers(often)).sum() * np.diff(_numbers(values)).sum() > 0)


def _no_reading(columns: Sequence[Column]) -> UsageError:
    for column in columns if len(columns) == 1 else [c for c in columns if not _called(c, "index")][:3]:
        _ = column.values  # a bad cell is the likelier cause, and has the better message
    if len(columns) > 1:
        labels = ", ".join(column.label for column in columns[:12])
        return UsageError(
            f"The table has no plain reading ({labels}). Say what it holds with "
            "--as times, gaps, counts, path or frequencies, and where with --column."
        )
    values = columns[0].values
    falls = np.flatnonzero(np.diff(values.numbers) < 0)
    why = (
        f"they do not ascend (see row {values.rows[falls[0] + 1]})" if len(falls) else "they are all the same"
    )
    if len(values.numbers) < LEAST_ASCENDING:
        why = f"there are only {len(values.numbers)}"
    return UsageError(
        f"The values have no plain reading: {why}. Say what they are with --as gaps, --as counts, "
        "--as path, or --as times (with --sort if they are out of order)."
    )


def _plain_form(columns: Sequence[Column], chosen: Column | None, options: Options) -> str:
    pool = [chosen] if chosen else list(columns)
    if chosen is None and _is_frequency_table(columns):
        return "frequencies"
    clocks = [column for column in columns if _is_even(column)]
    for column in pool:
        beside_clock = any(clock is not column for clock in clocks)
        if _is_path(column) and not _called(column, "time"):
            by_clock = beside_clock and not all(map(_is_counter, clocks)) and not _called(column, "counts")
            timed = any(_called(clock, "time") for clock in clocks if clock is not column)
            by_name = _called(column, "path") and not (_is_counter(column) and len(pool) > 1)
            if by_clock or timed or by_name or options.rule:
                return "path"
        counted = _called(column, "counts") and _is_whole(column) and not _is_ordered(column, LEAST_ASCENDING)
        if counted and (chosen or beside_clock or not _time_candidates(columns)):
            return "counts"
    times = [
        c
        for c in (pool if len(pool) == 1 else _time_candidates(pool))
        if c.kind != "number" or options.sort or _is_ordered(c, LEAST_ASCENDING)
    ]
    # Evenly spaced times beside other numbers are the clock of a table, not its events.
    if times and (len(pool) == 1 or not all(map(_is_even, times))):
        return "times"
    if any(_called(column, "gaps") for column in pool):
        return "gaps"
    raise _no_reading(pool)


def _clock_for(main: Column, columns: Sequence[Column], form: str) -> Column | None:
    """The column that gives each row's time."""
    others = [column for column in columns if column is not main]
    candidates = [c for c in others if c.kind == "timestamp" or (_called(c, "time") and c.name)]
    if form == "path" and not candidates:
        ordered = [column for column in others if _is_ordered(column) and not _is_path(column)]
        candidates = [column for column in ordered if not _is_counter(column)]
    if len(candidates) > 1:
        candidates = [column for column in candidates if _is_ordered(column)] or candidates
    if len(candidates) > 1 and form == "counts" and not any(map(_is_even, candidates)):
        return None
    return _one(candidates, "time", "the time of each row", "--time-column") if candidates else None


def _main_column(columns: Sequence[Column], form: str) -> Column:
    if len(columns) == 1:
        return columns[0]
    if form == "times":
        candidates = _time_candidates(columns) or [column for column in columns if not _is_counter(column)]
        return _one(candidates, "time", "the times")
    numeric = [column for column in columns if column.kind == "number"]
    if named := [column for column in numeric if _called(column, form)]:
        return _one(named, form, _DESCRIPTIONS[form])
    numeric = [column for column in numeric if not _called(column, "time")] or numeric
    if form == "path":
        fitting = [column for column in numeric if _is_path(column)] or list(filter(_is_whole, numeric))
    else:
        fitting = [
            c
            for c in numeric
            if not _is_ordered(c, 5) and (form == "gaps" or _is_whole(c) or not len(_numbers(c)))
        ]
    return _one(fitting or numeric, form, _DESCRIPTIONS[form])


def _frequency_columns(columns: Sequence[Column], chosen: Column | None) -> tuple[Column, Column]:
    """How often, and the values."""
    numeric = [column for column in columns if column.kind == "number"]
    if len(numeric) > 2 and not numeric[0].name and _is_counter(numeric[0]) and numeric[0] is not chosen:
        numeric = numeric[1:]  # row names
    if len(numeric) < 2:
        raise UsageError(
            "A frequency table needs two columns of numbers: the value, then how often it came. "
            "For a plain list of counts, give --as counts."
        )
    numeric = list(_values_first(numeric))
    if chosen is None or chosen is numeric[0]:
        return _one(numeric[1:], "frequency", "how often each value came"), numeric[0]
    return chosen, numeric[0]


def _aligned(values: Values, beside: Values) -> tuple[Values, Values]:
    """Both columns on the rows of the first, which may be the shorter."""
    if not np.array_equal(values.rows, beside.rows):
        lone = np.setdiff1d(values.rows, beside.rows)
        if len(lone):
            raise UsageError(
                f"Row {lone[0]} has a value in only one of its two columns. Mend or remove the row."
            )
        beside = beside.at(np.flatnonzero(np.isin(beside.rows, values.rows)))
    return values, beside


def _in_order(record: Record, options: Options) -> Record:
    """Oldest first. Nothing is reordered without a remark, and only a reversal without being asked."""
    clock = record.values if record.form == "times" else record.beside
    if clock is None or record.form == "frequencies":
        return record
    rises = np.diff(clock.numbers)
    if not np.any(rises < 0):
        return record
    if not np.any(rises > 0):
        order, remark = np.arange(len(rises), -1, -1), "the newest row is first, so the order is reversed"
    elif options.sort:
        order, remark = np.argsort(clock.numbers, kind="stable"), "the rows are sorted by time (--sort)"
    else:
        wrong = np.flatnonzero(rises < 0 if np.sum(rises < 0) <= np.sum(rises > 0) else rises > 0)
        jump = abs(rises[wrong[0]])
        way_out = "If the order of the rows means nothing, give --sort."
        if clock.calendar and not clock.calendar.dated and jump > 12 * 3600:
            way_out = "If they pass midnight, add the date to each."
        elif clock.calendar and clock.calendar.offset is None and jump <= 3600:
            way_out += " If the clocks went back, give --timezone."
        raise UsageError(
            f"The times are out of order at row {clock.rows[wrong[0] + 1]} "
            f"({plural(len(wrong), 'such row')} in all). A simulator's times must ascend. {way_out}"
        )
    beside = record.beside.at(order) if record.beside else None
    return replace(
        record,
        values=record.values.at(order),
        beside=beside,
        remarks=(*record.remarks, remark),
        reordered=True,
    )


def interpret(table: Table, options: Options) -> Record:
    columns = [column for column in table.columns if column.kind in ("number", "timestamp")]
    chosen = _named(table, options.column, "--column") if options.column is not None else None
    clock = _named(table, options.time_column, "--time-column") if options.time_column is not None else None
    if (
        len(columns) == 1
        and len(columns[0].values.numbers) == 1
        and options.form != "counts"
        and None in (options.start, options.end)
    ):
        raise UsageError("There is a single value, and one event shows nothing. Record about 30 or more.")
    form = options.form or _plain_form(columns, chosen, options)
    if clock and form not in ("counts", "path"):
        raise UsageError(f"--time-column is for counts or a path, not {_DESCRIPTIONS[form]}. Use --column.")

    if form == "frequencies":
        main, clock = _frequency_columns(columns, chosen)
        where = f"values in {clock.label}, how often in {main.label}"
    else:
        main = chosen or _main_column([column for column in columns if column is not clock], form)
        if form in ("counts", "path"):
            clock = clock or _clock_for(main, columns, form)
        where = f"in {main.label}" if main.name or len(table.columns) > 1 else ""
        where += f", timed by {clock.label}" if clock else ""
    values, beside = _aligned(main.values, clock.values) if clock else (main.values, None)
    if values.calendar and form == "gaps" and not values.calendar.dated:
        values = replace(
            values, numbers=values.numbers + values.calendar.midnight / 1e6
        )  # durations, as 0:01:30
    elif values.calendar and form != "times":
        raise UsageError(
            f"There are dates or times in {main.label}, not {form}. Give --as times, or another --column."
        )

    bare_unit = "unit of time"
    if (
        form in ("counts", "path", "frequencies")
        and options.width is None
        and (clock is None or form == "frequencies")
    ):
        bare_unit = "step" if form == "path" or options.rule else "interval"
    how = "" if options.form else " (the plain reading; --as gives another)"
    record = Record(
        form=form,
        values=values,
        beside=beside,
        axis=Axis((beside or values).calendar, options.unit, bare_unit),
        reading=f"{_DESCRIPTIONS[form]}{', ' if form == 'frequencies' else ' '}{where}".strip() + how,
        remarks=tuple(dict.fromkeys((*table.remarks, *values.remarks, *(beside.remarks if beside else ())))),
        guessed=options.form is None,
    )
    return _in_order(record, options)
