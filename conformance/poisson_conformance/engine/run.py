"""Checking one implementation, from its plan to its result."""

from dataclasses import replace
from time import perf_counter

from poisson_conformance.engine import known
from poisson_conformance.engine.budget import budget_of, depth_of
from poisson_conformance.engine.case import Case
from poisson_conformance.engine.conventions import typed, with_defaults
from poisson_conformance.engine.diagnosis import Doctor
from poisson_conformance.engine.drawing import Drawing, Progress
from poisson_conformance.engine.executors import Executor
from poisson_conformance.engine.illustration import sample_paths
from poisson_conformance.engine.judging import confirm, screen
from poisson_conformance.engine.outcome import Verdicts, unjudged
from poisson_conformance.engine.preparation import Prepared, interface_of, prepare
from poisson_conformance.engine.repeat import repeat_command
from poisson_conformance.engine.scenes import Stage
from poisson_conformance.engine.session import Job
from poisson_conformance.engine.settings import Settings
from poisson_conformance.results import Result, Seconds, Status, Verdict, verdict_of
from poisson_conformance.subjects.failures import CallFailed, Rounded


def unchecked(case: Case, settings: Settings, error: str) -> Result:
    subject = case.subject
    return Result(
        name=subject.name,
        kind=subject.kind,
        verdict=Verdict.ERROR,
        results=tuple(unjudged(subject.kind, item, Status.ERROR, error) for item in case.properties),
        declarations=tuple((name, typed(value)) for name, value in case.declared.items()),
        error=error,
        repeat=repeat_command(subject, settings, case.declared, case.at) if case.spec else "",
    )


def prepare_case(executor: Executor, case: Case, settings: Settings) -> Prepared:
    assert case.spec
    subject, declarations = executor.admit(case.subject), with_defaults(case.declared, case.spec)
    job = Job(subject, settings.timeout)
    interface = interface_of(executor, job, case.spec, declarations, case.at, settings.seed)
    stage = Stage(
        spec=case.spec, interface=interface, declarations=declarations, at=case.at, timeout=job.timeout
    )
    return prepare(executor, subject, stage, settings.seed, budget_of(settings))


def examine(drawing: Drawing, case: Case, settings: Settings) -> Verdicts:
    chosen = {item.id for item in case.properties if settings.extreme or not item.extreme}
    probes = {probe.index for probe in drawing.plan.probes if probe.owner.id in chosen}
    screening = screen(drawing, probes, settings.false_alarm)
    # A generator of its own would start again in a new process, and repeat the screening's draws.
    restarted = (drawing.lost or drawing.hangs) and drawing.plan.stage.interface.randomness == "own"
    if not (restarted or isinstance(drawing.lost, Rounded)):
        confirm(drawing, screening)
    elif not drawing.lost:
        drawing.lost = next(iter(drawing.hangs.values()))
    drawing.search(probes, budget_of(settings).examples, shrink=True)
    return Verdicts(drawing, screening, settings)


def _judged(executor: Executor, case: Case, settings: Settings, progress: Progress | None) -> Result:
    prepared = prepare_case(executor, case, settings)
    drawing = Drawing(executor, prepared, progress)
    verdicts = examine(drawing, case, settings)
    results = known.excused(verdicts.results(case.properties), case.known_failures)
    by_status = {
        status: [
            item for item, result in zip(case.properties, results, strict=True) if result.status is status
        ]
        for status in Status
    }
    failed = by_status[Status.FAIL]
    # Other values of the parameters need not show the fault.
    stale = (
        ()
        if settings.at and "at" not in settings.configured
        else known.stale(results, case.known_failures, depth_of(settings))
    )
    verdict = Verdict.FAIL if stale else verdict_of(results)
    troubles = [
        drawing.lost,
        *drawing.failures.values(),
        *(r.note for r in results if r.status is Status.ERROR),
    ]
    error = str(next(filter(None, troubles), ""))
    if verdict is not Verdict.FAIL and not error:
        if verdict is Verdict.ERROR:
            error = "Nothing was checked: every selected property was skipped."
        elif verdicts.too_little_data() and not by_status[Status.KNOWN_FAILURE]:
            error = (
                "There was too little data to test any law. Raise --draws, or choose other values with --at."
            )
    if error and verdict is Verdict.PASS:
        verdict = Verdict.ERROR
    leading, diagnosis = verdicts.leading(failed).id if failed else "", None
    if (any(not item.extreme for item in failed) or by_status[Status.ERROR]) and not drawing.lost:
        if progress:
            progress("diagnosing", 1)
        diagnosis = Doctor(executor, drawing, settings).diagnose([item.id for item in failed])
    if diagnosis and diagnosis.blames in [item.id for item in failed]:
        leading = diagnosis.blames or ""
    claims = verdicts.sensitivities(by_status[Status.PASS]) if verdict is Verdict.PASS else []
    ruled_out = [name for name in prepared.ruled_out if not drawing.plan.stage.spec.scenarios[name].extreme]
    unsupported = (
        [f"Skipped the scenarios that it does not support: {', '.join(ruled_out)}."] if ruled_out else []
    )
    return replace(
        unchecked(case, settings, error),
        verdict=verdict,
        results=results,
        draws=drawing.numbers,
        notes=(*unsupported, *known.misnamed(results, case.known_of_others, case.subject.name)),
        leading=f"{case.subject.kind}/{leading}" if leading else "",
        likely_cause=diagnosis.text if diagnosis else "",
        sensitivity=tuple(claim.phrase for claim in claims),
        stale_known_failures=stale,
        figures=sample_paths(executor, drawing) if settings.html else (),
    )


def check_case(
    executor: Executor, case: Case, settings: Settings, progress: Progress | None = None
) -> Result:
    """A UsageError is raised. Whatever the implementation does is in the result."""
    if case.subject.error:
        return unchecked(case, settings, case.subject.error)
    start, before = perf_counter(), replace(executor.clock)
    try:
        result = _judged(executor, case, settings, progress)
    except CallFailed as failure:
        result = unchecked(case, settings, str(failure))
    finally:
        executor.release()
    clock = executor.clock
    inside = clock.implementation - before.implementation
    here = perf_counter() - start - (clock.waiting - before.waiting)
    return replace(
        result, seconds=Seconds(implementation=inside, suite=here + clock.working - before.working - inside)
    )
