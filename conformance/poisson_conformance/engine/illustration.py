"""A few sample paths, for the page."""

import math

import numpy as np

from poisson_conformance.checks.sample import Unobservable
from poisson_conformance.engine.chunks import Chunk, Draw, Look
from poisson_conformance.engine.drawing import Drawing
from poisson_conformance.engine.executors import Executor
from poisson_conformance.engine.session import Job, Session
from poisson_conformance.figures import Figure, Plot, Series
from poisson_conformance.subjects.failures import CallFailed

_PATHS, _MOST_POINTS, _BEST_COST = 4, 400, 20


def _steps(session: Session, job: Job, name: str) -> Plot | None:
    scene = job.plan.scenes[name]
    batch = Draw(job.plan, session.caller(job), scene, Chunk(name, Look.PROBING, 2, 0, _PATHS)).batch
    if batch.window:
        try:
            events = batch.paths.on().events
        except Unobservable:
            return None
        paths = [
            ((0.0, *times.tolist(), batch.window.horizon), (*range(len(times) + 1), len(times)))
            for times in np.split(events.values, events.ends[:-1])
        ]
    else:
        paths = [(tuple(range(len(row))), tuple(row.tolist())) for row in batch.split()]
    series = tuple(
        Series(f"path {index}", x[:_MOST_POINTS], y[:_MOST_POINTS], "steps")
        for index, (x, y) in enumerate(paths, 1)
    )
    x_label = "time" if batch.window else "step"
    return Plot(
        title=f"Sample paths, at {scene.label}", x_label=x_label, y_label="events so far", series=series
    )


def sample_paths(executor: Executor, drawing: Drawing) -> tuple[Figure, ...]:
    """Only where the output is a path: times, or numbers whose rises the spec observes."""
    plan = drawing.plan
    scenes = [
        scene
        for name, scene in plan.scenes.items()
        if name not in drawing.failures and name not in drawing.flooded
    ]
    rising = any(probe.check.observe.word == "rises" for probe in plan.probes)
    if drawing.lost or not scenes or not (rising or scenes[0].request.returns == "times"):
        return ()
    best = _BEST_COST if scenes[0].request.returns == "times" else 5 * _BEST_COST
    scene = min(scenes, key=lambda scene: abs(math.log(scene.charge / best)))
    try:
        figure = executor.one(drawing.job, _steps, scene.name)
    except CallFailed:
        return ()
    return (figure,) if figure else ()
