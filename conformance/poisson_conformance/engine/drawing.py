"""Ordering chunks from an executor, and adding up what comes back."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass

from poisson_conformance.checks.sample import Inapplicable
from poisson_conformance.engine.budget import chunks_in
from poisson_conformance.engine.chunks import Chunk, Look, Observed, Summaries, summarise
from poisson_conformance.engine.conventions import signature_of
from poisson_conformance.engine.executors import Executor
from poisson_conformance.engine.preparation import Prepared
from poisson_conformance.engine.search import Findings, Search, search
from poisson_conformance.subjects.failures import CallFailed, Hung, Lost, Refused

Progress = Callable[[str, float], None]  # what is going on, and the share of it that is done
_GLANCE = 8  # a glance draws this many times fewer calls


@dataclass(frozen=True)
class Want:
    """A probe's summary in one scene, over so many times the look's usual draws."""

    probe: int
    scene: str
    growth: float = 1


class Drawing:
    """Chunks are added in their own order, so the number of workers changes nothing."""

    def __init__(self, executor: Executor, prepared: Prepared, progress: Progress | None = None) -> None:
        self._executor, self._progress = executor, progress
        self.job, self.plan = prepared.job, prepared.job.plan
        self.numbers = 0
        self.failures: dict[str, CallFailed] = dict(prepared.failures)  # by scenario
        self.obstacles: dict[int, Exception] = {}  # by probe
        self.lost: Lost | None = None
        self.flooded = set(prepared.flooded)
        self.refused: set[str] = set()  # extreme scenes, where that is allowed
        self.hangs: dict[str, Hung] = {}  # extreme scenes, where that is a failure
        self.searched: dict[str, Findings] = {}
        self._hung_properties: set[str] = set()

    def _layout(self, look: Look, name: str) -> tuple[int, int]:
        """The calls and the chunks of one look."""
        scene = self.plan.scenes[name]
        calls = (
            math.ceil(scene.calls / _GLANCE)
            if look in (Look.FIRST_GLANCE, Look.SECOND_GLANCE)
            else scene.calls
        )
        return calls, chunks_in(calls, scene.charge)

    def _open(self, chunk: Chunk, cut: Collection[str]) -> bool:
        name = chunk.scene
        if name in self.failures or name in self.refused or name in cut:
            return False
        # One hang fails an extreme property, and each further one would only cost its timeout.
        return any(self.plan.probes[probe].owner.id not in self._hung_properties for probe in chunk.probes)

    def _chunks(self, look: Look, needs: dict[str, dict[Want, int]]) -> Iterator[Chunk]:
        scenes = self.plan.scenes
        for name in sorted(needs, key=lambda name: (scenes[name].scenario.extreme, scenes[name].charge)):
            calls, chunks = self._layout(look, name)
            for index in range(max(needs[name].values())):
                first, end = index * calls // chunks, (index + 1) * calls // chunks
                probes = tuple(
                    dict.fromkeys(want.probe for want, count in needs[name].items() if index < count)
                )
                yield Chunk(name, look, index, first, end - first, probes)

    def _fail(self, scenario: str, failure: CallFailed) -> None:
        extreme = self.plan.stage.spec.scenarios[scenario].extreme
        if extreme and isinstance(failure, Refused):
            self.refused.add(scenario)
        elif extreme and isinstance(failure, Hung) and str(failure).startswith("The call"):
            self.hangs[scenario] = failure
            probes = (test.probe for test in self.plan.tests if test.scenes == (scenario,))
            self._hung_properties.update(self.plan.probes[probe].owner.id for probe in probes)
        elif isinstance(failure, Lost):
            self.lost = self.lost or failure
        else:
            self.failures.setdefault(scenario, failure)

    def _note(self, found: Summaries) -> None:
        for probe, obstacle in found.obstacles.items():
            if isinstance(self.obstacles.get(probe, Inapplicable()), Inapplicable):
                self.obstacles[probe] = obstacle

    def _sound(self, found: Summaries | CallFailed) -> bool:
        return isinstance(found, Summaries) and not (
            any(not isinstance(obstacle, Inapplicable) for obstacle in found.obstacles.values())
            or any(
                self.plan.probes[probe].exact and seen.summary.text for probe, seen in found.observed.items()
            )
        )

    def gather(self, look: Look, wants: Iterable[Want], until_breach: bool = False) -> dict[Want, Observed]:
        needs: dict[str, dict[Want, int]] = {}
        for want in wants:
            chunks = math.ceil(want.growth * self._layout(look, want.scene)[1])
            needs.setdefault(want.scene, {})[want] = 1 if self.plan.probes[want.probe].check.once else chunks
        gathered: dict[Want, Observed] = {}
        cut: set[str] = set()
        done, total = 0, sum(max(need.values()) for need in needs.values())
        ordered = (chunk for chunk in self._chunks(look, needs) if self._open(chunk, cut))
        spread = self.plan.stage.interface.randomness != "own"
        with closing(self._executor.run(self.job, summarise, ordered, spread)) as outcomes:
            for chunk, found in outcomes:
                if not self._open(chunk, cut):  # it was ordered before an earlier chunk failed
                    continue
                if isinstance(found, CallFailed):
                    self._fail(chunk.scene, found)
                else:
                    self._note(found)
                    self.numbers += found.numbers * (look is Look.SCREENING)
                    for want, count in needs[chunk.scene].items():
                        if chunk.index < count and (seen := found.observed.get(want.probe)):
                            gathered[want] = gathered[want] + seen if want in gathered else seen
                    if found.cut_short:
                        cut.add(chunk.scene)
                if (isinstance(found, Lost) and chunk.scene not in self.hangs) or (
                    until_breach and not self._sound(found)
                ):
                    break
                done += 1
                if self._progress:
                    self._progress("screening" if look is Look.SCREENING else "confirming", done / total)
        self.flooded |= cut
        return gathered

    def searches(self, probes: Collection[int]) -> dict[str, tuple[int, ...]]:
        """For each searched scenario, those of these probes that it serves."""
        exact = [probe for i in probes if (probe := self.plan.probes[i]).exact and not probe.check.once]
        served = {
            name: tuple(probe.index for probe in exact if probe.wants(frozenset([name]), scenario))
            for name, scenario in self.plan.stage.spec.scenarios.items()
            if scenario.searched
        }
        return {name: indices for name, indices in served.items() if indices}

    def search(self, probes: Collection[int], examples: int, shrink: bool) -> None:
        random = signature_of(self.plan.stage.spec).random
        for name, served in self.searches(probes).items():
            if self.lost:
                return
            if self._progress:
                self._progress("searching", 1)
            try:
                wanted = Search(name, served, examples * (1 if random else 4), shrink)
                found = self.searched[name] = self._executor.one(self.job, search, wanted)
            except CallFailed as failure:
                self._fail(name, failure)
                continue
            self._note(found)
            self.numbers += 0 if random else found.numbers
            if found.failure:
                self._fail(name, found.failure)
