"""The plan of a run: its scenes, and which test is made in which."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from poisson_conformance.checks import words
from poisson_conformance.checks.statistic import Statistic
from poisson_conformance.engine.scenes import Scene, Stage, defined, value_of
from poisson_conformance.errors import UsageError
from poisson_conformance.laws.cells import Law
from poisson_conformance.spec import Check, Property, Scenario, Spec, Term

# A p-value may be this many times too liberal at the screening level, and the bound still holds.
MARGIN = 1.5
_OF_THE_CALL = {"output": None, "call": None}


@dataclass(frozen=True)
class Probe:
    """One statistic of one check."""

    index: int
    owner: Property
    check: Check
    term: Term

    @property
    def exact(self) -> bool:
        return self.term.word in words.EXACT

    def wants(self, names: frozenset[str], scenario: Scenario) -> bool:
        if self.check.in_:
            return bool(names.intersection(self.check.in_)) and (self.owner.extreme or not scenario.extreme)
        return not scenario.special and scenario.extreme == self.owner.extreme

    def applies(self, scene: Scene) -> bool:
        """A check that uses a variable does not apply where that is not set."""
        if not self.wants(scene.names, scene.scenario):
            return False
        try:
            return defined(self.check.formulas, {**scene.values, **_OF_THE_CALL}) and bool(
                value_of(self.check.when, scene.values)
            )
        except ValueError as error:
            raise self.mistake(scene, error) from None

    def mistake(self, scene: Scene, error: Exception) -> UsageError:
        return UsageError(
            f"{self.check.where}: '{self.owner.id}' cannot be checked at {scene.label}: {error}."
        )


def keywords(term: Term, values: Mapping[str, Any]) -> dict[str, Any]:
    return words.keywords(
        term.word, {name: value_of(formula, values) for name, formula in term.arguments.items()}
    )


@dataclass(frozen=True)
class Bound:
    """A probe with the values of one scene."""

    observing: tuple[tuple[str, Any], ...]  # the observation's keywords
    law: Law
    statistic: Statistic


def bind(probe: Probe, scene: Scene) -> Bound:
    check, values = probe.check, scene.values
    no_law: Any = None
    try:
        if check.observe.word == "formula":  # its values are known only with the output
            return Bound((), no_law, words.STATISTICS["range"]())
        family = words.LAWS.get(check.expect.word)
        return Bound(
            tuple(keywords(check.observe, values).items()),
            family(**keywords(check.expect, values)) if family else no_law,
            words.STATISTICS[probe.term.word](**keywords(probe.term, values)),
        )
    except (ValueError, TypeError, AttributeError, ArithmeticError) as error:
        raise probe.mistake(scene, error) from None


@dataclass(frozen=True)
class Test:
    probe: int
    scenes: tuple[str, ...]  # several, where it is pooled

    __test__ = False


def probes_of(spec: Spec) -> tuple[Probe, ...]:
    found = [
        (item, check, term) for item in spec.properties for check in item.checks for term in check.statistics
    ]
    return tuple(Probe(index, *parts) for index, parts in enumerate(found))


@dataclass(frozen=True)
class Plan:
    stage: Stage
    seed: int
    scenes: Mapping[str, Scene]
    probes: Sequence[Probe]
    seeds_a_look: int = 0

    @cached_property
    def _bound(self) -> dict[tuple[int, str], Bound]:
        return {}

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.__dataclass_fields__}

    def bound(self, probe: int, scene: str) -> Bound:
        if (probe, scene) not in self._bound:
            self._bound[probe, scene] = bind(self.probes[probe], self.scenes[scene])
        return self._bound[probe, scene]

    def _tests(self) -> Iterator[Test]:
        for probe in self.probes:
            scenes = tuple(name for name, scene in self.scenes.items() if probe.applies(scene))
            yield from (Test(probe.index, (name,)) for name in scenes)
            if scenes[1:] and probe.check.pooled and self.bound(probe.index, scenes[0]).statistic.poolable:
                yield Test(probe.index, scenes)

    @cached_property
    def tests(self) -> tuple[Test, ...]:
        """All that the spec plans, whichever are selected."""
        return tuple(self._tests())

    def level(self, false_alarm: float) -> float:
        """At which each of K tests must reject three times, for K·(1.5·level)³ = α."""
        count = sum(not self.probes[test.probe].exact for test in self.tests)
        return float((false_alarm / max(count, 1)) ** (1 / 3) / MARGIN)
