"""Exact properties on inputs that Hypothesis makes and shrinks."""

import math
import random
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any

import hypothesis
from hypothesis import strategies as st
from hypothesis.errors import HypothesisException
from hypothesis.internal.conjecture import providers

from poisson_conformance.checks.traits import measure
from poisson_conformance.engine.chunks import Chunk, Draw, Look, Summaries
from poisson_conformance.engine.conventions import signature_of
from poisson_conformance.engine.plan import bind
from poisson_conformance.engine.scenes import Scene
from poisson_conformance.engine.session import Job, Session
from poisson_conformance.errors import UsageError
from poisson_conformance.subjects.failures import CallFailed, Lost

_COSTLIEST = 20_000
_SHRINK_CALLS = 300
_MEASURED = 20


@dataclass(frozen=True)
class Search:
    scenario: str
    probes: tuple[int, ...]
    examples: int
    shrink: bool


@dataclass
class Findings(Summaries):
    failure: CallFailed | None = None
    measured: list[dict[str, Any]] = field(default_factory=list)  # variables and traits, for the diagnosis


def _strategy(word: str, given: dict[str, Any]) -> st.SearchStrategy[Any]:
    if word == "one-of":
        return st.sampled_from(given["values"])
    low, high = given["from"], given["to"]
    if not -math.inf < low <= high < math.inf or (given.get("log") and low <= 0):
        raise ValueError("'from' and 'to' must be finite and in order, and positive with 'log'")
    if word == "whole":
        return st.integers(int(low), int(high))
    if given.get("log"):
        powers = st.floats(math.log10(low), math.log10(high))
        return powers.map(lambda power: min(max(float(f"{10**power:.4g}"), low), high))
    floats = st.floats(float(low), float(high), allow_subnormal=False)
    if word == "between":
        return floats
    return st.lists(floats, max_size=int(given["most"]), unique=True).map(lambda times: tuple(sorted(times)))


@contextmanager
def _no_local_constants() -> Iterator[None]:
    """Hypothesis mixes in the literals of whatever modules are loaded, and caches them in the current folder.

    The inputs would then differ between pytest, the command line and a worker.
    """
    original, empty = (
        getattr(providers, name, None) for name in ("_get_local_constants", "_local_constants")
    )
    if original is None or empty is None:
        yield
        return
    nothing = type(empty)()
    cache = getattr(getattr(providers, "CONSTANTS_CACHE", None), "cache", {})
    cache.clear()
    vars(providers)["_get_local_constants"] = lambda: nothing
    try:
        yield
    finally:
        vars(providers)["_get_local_constants"] = original
        cache.clear()


class _Searcher:
    def __init__(self, session: Session, job: Job, search: Search) -> None:
        self._plan, self._caller, self._search = job.plan, session.caller(job), search
        self._random = signature_of(job.plan.stage.spec).random
        self._seen: dict[str, Summaries | None] = {}
        self._strategies: dict[str, st.SearchStrategy[Any]] = {}  # making one costs more than a draw
        self._stop: Exception | None = None
        self.findings = Findings()

    def _example(self, draw: st.DrawFn) -> tuple[str, Scene | None, int]:
        stage, name, chosen = self._plan.stage, self._search.scenario, []

        def choose(variable: str, word: str, arguments: dict[str, Any]) -> Any:
            if (key := repr((word, arguments))) not in self._strategies:
                self._strategies[key] = _strategy(word, arguments)
            chosen.append(draw(self._strategies[key]))
            return chosen[-1]

        try:
            scene = stage.scene(name, choose)
        except ValueError as error:
            scene = None
            if not stage.at:
                self._stop = UsageError(
                    f"{stage.spec.scenarios[name].where}: in the scenario '{name}': {error}."
                )
        index = draw(st.integers(0, 999)) if self._random else 0
        return repr((chosen, index)), scene, index

    def _try(self, scene: Scene | None, index: int, recording: bool) -> Summaries | None:
        if scene is None or (self._random and scene.charge > _COSTLIEST):
            return None
        probes = [probe for i in self._search.probes if (probe := self._plan.probes[i]).applies(scene)]
        try:
            draw = Draw(self._plan, self._caller, scene, Chunk(scene.name, Look.SEARCH, index, index, 1))
            found = draw.summaries((probe, bind(probe, scene)) for probe in probes)
        except Lost:
            raise
        except CallFailed as failure:
            if recording:
                self.findings.failure = self.findings.failure or failure.with_traceback(None)
            return None
        if recording:
            self._record(found)
            if scene.request.returns == "float" and len(self.findings.measured) < _MEASURED:
                self.findings.measured.append({**scene.values, **measure(draw.batch)})
        return found

    def _record(self, found: Summaries) -> None:
        total = self.findings
        total.numbers += found.numbers
        total.obstacles = found.obstacles | total.obstacles
        for probe, observed in found.observed.items():
            total.observed[probe] = total.observed[probe] + observed if probe in total.observed else observed

    def _find(self, breaks: Callable[[Summaries], bool], recording: bool) -> Summaries | None:
        """The simplest example that `breaks`. Each is tried once, so unrepeatable code cannot confuse it."""
        allowed = len(self._seen) + self._search.examples + _SHRINK_CALLS

        def condition(example: tuple[str, Scene | None, int]) -> bool:
            key, scene, index = example
            if key not in self._seen and len(self._seen) < allowed and not self._stop:
                try:
                    self._seen[key] = self._try(scene, index, recording)
                except (Lost, UsageError) as stop:
                    self._stop = stop
            found = self._seen.get(key)
            return found is not None and breaks(found)

        settings = hypothesis.settings(
            max_examples=self._search.examples,
            database=None,
            deadline=None,
            derandomize=False,
            phases=(hypothesis.Phase.generate, hypothesis.Phase.shrink),
            verbosity=hypothesis.Verbosity.quiet,
            suppress_health_check=list(hypothesis.HealthCheck),
            backend="hypothesis",
        )
        seed = random.Random(self._plan.seed << 32 | zlib.crc32(self._search.scenario.encode()))
        examples = st.composite(lambda draw: self._example(draw))()
        with suppress(HypothesisException):
            return self._seen[hypothesis.find(examples, condition, settings=settings, random=seed)[0]]
        return None

    def run(self) -> Findings:
        self._find(lambda found: False, recording=True)
        if self._stop:
            raise self._stop
        observed, shrunk = self.findings.observed, set()
        for index in sorted(observed) if self._search.shrink else ():
            owner = self._plan.probes[index].owner.id
            if observed[index].summary.text and owner not in shrunk and not self._stop:
                shrunk.add(owner)
                if simplest := self._find(_breaks(index), recording=False):
                    observed[index] = simplest.observed[index] + observed[index]
        if isinstance(self._stop, Lost):
            self.findings.failure = self._stop
        return self.findings


def _breaks(probe: int) -> Callable[[Summaries], bool]:
    return lambda found: probe in found.observed and bool(found.observed[probe].summary.text)


def search(session: Session, job: Job, wanted: Search) -> Findings:
    with _no_local_constants():
        return _Searcher(session, job, wanted).run()
