"""Timestamps that a file spreads over several columns."""

import re
from dataclasses import replace

from poisson_conformance.records.reading.column import TextColumn
from poisson_conformance.records.reading.timestamps import WORDED_DATE, is_time_of_day

_HALF = re.compile(r"[ap]\.?m\.?", re.IGNORECASE)


def _sample(column: TextColumn) -> str:
    return next(filter(None, column.blocks[0].split("\n")), "")


def _merge(columns: list[TextColumn], start: int, end: int) -> None:
    """Into the first of them. The others stay as its other names, so that each column keeps its number."""
    blocks = [
        "\n".join(
            " ".join(cells).strip() for cells in zip(*(part.split("\n") for part in parts), strict=True)
        )
        for parts in zip(*(column.blocks for column in columns[start:end]), strict=True)
    ]
    whole = replace(columns[start], kind="timestamp", blocks=blocks)
    columns[start:end] = [
        whole,
        *(replace(whole, name=c.name, kind="alias") for c in columns[start + 1 : end]),
    ]


def _joined(days: TextColumn, clocks: TextColumn) -> TextColumn:
    """A column of dates and one of times of day, as one."""
    blocks = [
        "\n".join(
            f"{day.removesuffix('T00:00:00')} {clock}" if day and clock else day and f"{day} (no time)"
            for day, clock in zip(day_block.split("\n"), clock_block.split("\n"), strict=True)
        )
        for day_block, clock_block in zip(days.blocks, clocks.blocks, strict=True)
    ]
    label = f"{days.label} with {clocks.label}"
    return TextColumn(
        name=days.name, label=label, kind="timestamp", blocks=blocks, rows=days.rows, options=days.options
    )


def with_timestamps_joined(columns: list[TextColumn]) -> list[TextColumn]:
    samples = [*map(_sample, columns), ""]
    for place in [place for place, column in enumerate(columns) if column.kind == "timestamp"]:
        if ":" in samples[place] and _HALF.fullmatch(samples[place + 1]):
            _merge(columns, place, place + 2)
        if is_time_of_day(samples[place]):
            for start in range(max(place - 3, 0), place - 1):
                if re.fullmatch(WORDED_DATE, " ".join(samples[start:place])):
                    _merge(columns, start, place)
                    break
    stamped = [place for place, column in enumerate(columns) if column.kind == "timestamp"]
    for place in stamped:
        if ":" not in _sample(columns[place]).removesuffix("T00:00:00"):
            for other in sorted(stamped, key=lambda other: other < place):
                between = columns[min(place, other) + 1 : max(place, other)]
                if is_time_of_day(_sample(columns[other])) and all(c.kind == "alias" for c in between):
                    both = _joined(columns[place], columns[other])
                    columns[place], columns[other] = (
                        both,
                        replace(both, name=columns[other].name, kind="alias"),
                    )
                    return columns
    return columns
