"""Drawing one chunk of calls, and reducing it to summaries."""

import copy
import math
import zlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any

import numpy as np

from poisson_conformance.checks import words
from poisson_conformance.checks.batch import Batch
from poisson_conformance.checks.paths import Window
from poisson_conformance.checks.rules import Breach
from poisson_conformance.checks.sample import Inapplicable, Sample, Unobservable
from poisson_conformance.engine.conventions import signature_of
from poisson_conformance.engine.plan import Bound, Plan, Probe, keywords
from poisson_conformance.engine.scenes import Scene, value_of
from poisson_conformance.engine.session import Job, Session
from poisson_conformance.spec import FormulaError, Term, names_in
from poisson_conformance.spec.vocabulary import RULES
from poisson_conformance.subjects.binding import Shape
from poisson_conformance.subjects.caller import FLOOD, Caller, Drawn, listed
from poisson_conformance.subjects.failures import CallFailed, Lost, Refused
from poisson_conformance.subjects.seeds import Seeds

# A confirmation draws at most this many times the screening's calls.
MOST_GROWTH = 3
_SPARE_IN_PROBING = 50_000  # numbers beyond those expected, after which no more calls are made


class Look(IntEnum):
    """Each has draws of its own."""

    SCREENING = 0
    FIRST_GLANCE = 1
    SECOND_GLANCE = 2
    FIRST_CONFIRMATION = 3
    SECOND_CONFIRMATION = 4
    PROBING = 5
    SEARCH = 6


@dataclass(frozen=True)
class Chunk:
    scene: str
    look: Look
    index: int
    first: int  # its first call's number within the scene
    calls: int
    probes: tuple[int, ...] = ()


@dataclass(frozen=True)
class Observed:
    summary: Any
    noun: str

    def __add__(self, other: "Observed") -> "Observed":
        return Observed(self.summary + other.summary, self.noun)


@dataclass
class Summaries:
    numbers: int = 0
    cut_short: bool = False
    observed: dict[int, Observed] = field(default_factory=dict)  # by probe
    obstacles: dict[int, Exception] = field(default_factory=dict)  # Unobservable or CallFailed


def seeds_a_call(plan: Plan, scene: Scene) -> int:
    return (scene.request.length or 1) if plan.stage.interface.shape is Shape.SINGLE else 1


def seeds_of(plan: Plan, scene: Scene, chunk: Chunk) -> Seeds:
    consecutive = scene.scenario.seeds == "consecutive"
    each = seeds_a_call(plan, scene)
    start = (
        chunk.look * scene.calls * each if consecutive else chunk.look * plan.seeds_a_look + scene.first_seed
    )
    entropy = (plan.seed, zlib.crc32(scene.name.encode()), int(chunk.look), chunk.index)
    return Seeds(entropy, MOST_GROWTH * start + chunk.first * each, consecutive)


def replayed_calls(scene: Scene) -> int:
    return 3 if scene.charge < 100 else 1


class Draw:
    """One chunk's calls, and what can be observed of them."""

    def __init__(self, plan: Plan, caller: Caller, scene: Scene, chunk: Chunk) -> None:
        self._plan, self._caller, self._scene = plan, caller, scene
        self._seeds = seeds_of(plan, scene, chunk)
        spare = _SPARE_IN_PROBING if chunk.look is Look.PROBING else FLOOD
        self.drawn = caller.draw(
            scene.request, chunk.calls, self._seeds, 4 * chunk.calls * scene.charge + spare
        )
        self.batch = self._batch(self.drawn, _replay(caller, scene, self._seeds))
        self._samples: dict[Any, Sample] = {}

    def _batch(self, drawn: Drawn, again: Callable[[], Batch]) -> Batch:
        stage, values, request = self._plan.stage, self._scene.values, self._scene.request
        signature, declared = signature_of(stage.spec), stage.declarations
        grain = max(float(value_of(signature.precision, values)), drawn.spacing)
        resolution, window = float(declared.get("resolution", 0)), None
        if signature.returns == "times":
            summed = math.sqrt(request.cost + 1) if request.gaps else 1
            window = Window(
                horizon=request.horizon,
                density=float(value_of(signature.density, values)),
                tick=max(request.horizon * grain, resolution),
                tolerance=4 * summed * drawn.spacing * request.horizon + resolution,
                leading_zero=request.leading_zero,
                overshoot=bool(declared.get("overshoot")),
                open_ended=stage.interface.shape in (Shape.COUNT, Shape.ENDLESS),
            )
        return Batch(
            drawn.values, drawn.lengths, self._seeds.entropy, grain, resolution, window, drawn.inputs, again
        )

    def _located(self, breach: Breach, call: int, shown: Iterable[str] = ()) -> Breach:
        """The breach as a sentence that names its call."""
        if not breach.text:
            return breach
        arguments = dict(self._scene.request.arguments)
        arguments |= {name: self._scene.values[name] for name in shown if name not in arguments}
        if self.drawn.seeds:
            arguments["seed"] = self.drawn.seeds[call]
        text = (
            f"At {listed(arguments)} {breach.text}."
            if arguments
            else f"{breach.text[0].upper()}{breach.text[1:]}."
        )
        return replace(breach, text=text)

    def _sample(self, probe: Probe, bound: Bound) -> Sample:
        key, batch = (probe.check.observe.word, bound.observing), self.batch
        if key not in self._samples:
            sample = self._samples[key] = words.OBSERVATIONS[key[0]](batch, **dict(bound.observing))
            sample.grain, sample.dice = batch.grain, lambda purpose: batch.dice(f"{key} {purpose}")
        if not probe.check.called:
            return self._samples[key]
        renamed = copy.copy(self._samples[key])
        renamed.noun = probe.check.called
        return renamed

    def _output(self, row: Any) -> Any:
        return row[0].item() if self._scene.request.returns == "float" else tuple(row.tolist())

    def _call(self, **changes: Any) -> Any:
        request, taken = self._scene.request, self._plan.stage.interface.names
        for name, value in changes.items():
            if name not in request.arguments:
                raise ValueError(f"the kind has no parameter '{name}'")
            if name not in taken and value != request.arguments[name]:
                raise Inapplicable(
                    f"It needs a call with another '{name}', which the function does not take."
                )
        request = replace(request, arguments={**request.arguments, **changes})
        if request.length is not None:
            length = signature_of(self._plan.stage.spec).length
            request = replace(request, length=int(value_of(length, {**self._scene.values, **changes})))
        return self._output(self._caller.draw(request, 1, self._seeds).values)

    def _formula(self, probe: Probe) -> Observed:
        formula, total = probe.check.observe.arguments["value"], Breach(0)
        noun, variables = probe.check.called or "value", self._scene.scenario.variables
        shown = sorted(name for name in names_in(formula) if isinstance(variables.get(name), Term))
        no_law: Any = None
        for call, row in enumerate(self.batch.split()):
            values = {**self._scene.values, "output": self._output(row), "call": self._call}
            try:
                value, expected = value_of(formula, values), keywords(probe.term, values)
            except (FormulaError, ArithmeticError) as error:
                if not names_in([formula, probe.term.arguments]) & {"output", "call"}:
                    raise
                problem = f"the formula at {probe.check.where}: {str(error).rstrip('.')}"
                raise CallFailed(f"The output cannot be judged by {problem}.") from None
            sample = Sample(np.array(value if isinstance(value, tuple) else (value,), dtype=object), noun)
            total += self._located(
                words.STATISTICS[probe.term.word](**expected).summarise(sample, no_law), call, shown
            )
        return Observed(total, noun)

    def _observed(self, probe: Probe, bound: Bound) -> Observed:
        if probe.check.observe.word == "formula":
            return self._formula(probe)
        sample = self._sample(probe, bound)
        if sample.unlisted and probe.term.word in RULES:
            raise ValueError("slots are too many to list, so expect a law of them, not a rule")
        summary = bound.statistic.summarise(sample, bound.law)
        return Observed(self._located(summary, summary.call) if probe.exact else summary, sample.noun)

    def summaries(self, probes: Iterable[tuple[Probe, Bound]]) -> Summaries:
        found = Summaries(len(self.drawn.values))
        with np.errstate(all="ignore"):
            for probe, bound in probes:
                try:
                    found.observed[probe.index] = self._observed(probe, bound)
                except Lost:
                    raise
                except (Unobservable, CallFailed) as obstacle:
                    found.obstacles[probe.index] = obstacle.with_traceback(None)
                except (ValueError, TypeError, AttributeError, IndexError, ArithmeticError) as error:
                    raise probe.mistake(self._scene, error) from None
        return found


def _replay(caller: Caller, scene: Scene, seeds: Seeds) -> Callable[[], Batch]:
    def again() -> Batch:
        drawn = caller.draw(scene.request, replayed_calls(scene), seeds)
        return Batch(drawn.values, drawn.lengths, seeds.entropy, grain=0.0)

    return again


def summarise(session: Session, job: Job, chunk: Chunk) -> Summaries:
    plan, scene = job.plan, job.plan.scenes[chunk.scene]
    draw = Draw(plan, session.caller(job), scene, chunk)
    if scene.scenario.extreme and not (draw.drawn.values == draw.drawn.values).any():
        raise Refused(f"At {scene.setting} it gave NaN.")
    found = draw.summaries((plan.probes[index], plan.bound(index, scene.name)) for index in chunk.probes)
    found.cut_short = draw.batch.calls < chunk.calls
    return found
