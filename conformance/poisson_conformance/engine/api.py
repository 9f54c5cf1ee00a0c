"""`check`: the engine as a plain function, for scripts and notebooks."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from poisson_conformance.engine.case import make_case, require_used
from poisson_conformance.engine.executors import open_executor
from poisson_conformance.engine.run import check_case
from poisson_conformance.engine.settings import Settings, updated
from poisson_conformance.errors import UsageError
from poisson_conformance.results import Result
from poisson_conformance.spec import find_kind, load_specs
from poisson_conformance.subjects.implementation import Implementation, as_entries, marks_of, name_of
from poisson_conformance.subjects.targets import source_of

Folder = str | os.PathLike[str]


def check(
    function: Callable[..., object],
    kind: str | None = None,
    *,
    profile: str = "standard",
    seed: int | str = 0,
    draws: float | None = None,
    bind: Mapping[str, str] | None = None,
    at: Mapping[str, object] | None = None,
    properties: Iterable[str] = (),
    known_failures: Iterable[Mapping[str, object]] = (),
    strict: bool = False,
    extreme: bool = False,
    false_alarm: float = 1e-6,
    specs: Folder | Iterable[Folder] = (),
    edition: int | None = None,
    timeout: float = 60,
    workers: int | None = None,
    scheduler: str | None = None,
    **declarations: object,
) -> Result:
    """Check a function against the spec of its kind, as `poisson-conformance check` does.

    The keywords are that command's flags, and any others are declarations. A function marked with
    `@implementation` needs no kind. The result is true only if it passed. A mistake in this call raises
    UsageError; whatever the function does is in the result. No pyproject.toml is read.
    """
    if not callable(function):
        raise UsageError(
            f"check takes a function, not {function!r:.100}. For recorded values, use check_data."
        )
    given = {
        "kind": kind,
        "profile": profile,
        "seed": seed,
        "draws": draws,
        "bind": bind,
        "at": at,
        "property": properties,
        "strict": strict,
        "extreme": extreme,
        "false-alarm": false_alarm,
        "specs": specs,
        "edition": edition,
        "timeout": timeout,
        "workers": workers,
        "scheduler": scheduler,
    }
    settings = updated(Settings(), given, "'{}'")
    marked = (mark for mark in marks_of(function) if kind in (None, mark.kind))
    subject = next(marked, Implementation(name=name_of(function), kind=settings.kind, function=function))
    if not subject.kind:
        raise UsageError(f'Say what kind {subject.name} is, as in check({subject.name}, "poisson-process").')
    subject = replace(
        subject,
        name=subject.name or subject.command,
        source=source_of(function),
        declarations={**subject.declarations, **declarations},
        known_failures=(*subject.known_failures, *as_entries(known_failures)),
    )
    loaded = load_specs(settings.specs, settings.edition)
    require_used(settings, [find_kind(loaded, subject.kind)])
    # Values that are given with the function are part of it, so its known failures can go stale there.
    case = make_case(subject, loaded, settings)
    with open_executor(settings) as executor:
        return check_case(executor, case, replace(settings, at={}))
