"""Checking several targets in one run, each apart from the others."""

from collections.abc import Sequence
from functools import partial

from poisson_conformance.engine.case import make_case, project_known_failures, require_named, require_used
from poisson_conformance.engine.drawing import Progress
from poisson_conformance.engine.executors import open_executor
from poisson_conformance.engine.run import check_case, unchecked
from poisson_conformance.engine.selection import discover, requested
from poisson_conformance.engine.settings import Settings
from poisson_conformance.results import Report, Result
from poisson_conformance.spec import find_kind, load_specs
from poisson_conformance.subjects.failures import Unfit


def report_of(settings: Settings, results: Sequence[Result]) -> Report:
    return Report(
        seed=settings.seed,
        profile=settings.profile,
        false_alarm=settings.false_alarm,
        implementations=tuple(results),
    )


def _labelled(progress: Progress, label: str, doing: str, done: float) -> None:
    progress(f"{label}: {doing}", done)


def check_targets(targets: Sequence[str], settings: Settings, progress: Progress | None = None) -> Report:
    """The user's code never runs in this process."""
    specs, known = load_specs(settings.specs, settings.edition), project_known_failures(settings)
    if settings.kind:
        find_kind(specs, settings.kind)
    entries, results = requested(targets, settings), []
    with open_executor(settings, isolate=True) as executor:
        cases = [
            make_case(subject, specs, settings, known) for subject in discover(executor, entries, settings)
        ]
        require_used(settings, [case.spec for case in cases if case.spec])
        if not targets and (not settings.command or "command" in settings.configured):
            require_named(settings, known, cases)
        cases = [case for case in cases if case.properties or not settings.property or not case.spec]
        for position, case in enumerate(cases, 1):
            label = case.subject.name + (f" ({position} of {len(cases)})" if cases[1:] else "")
            try:
                results.append(
                    check_case(executor, case, settings, progress and partial(_labelled, progress, label))
                )
            except Unfit as unfit:
                if len(cases) == 1:
                    raise
                results.append(unchecked(case, settings, str(unfit)))
    return report_of(settings, results)
