"""The code behind each word of the specs' vocabulary."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from poisson_conformance.checks import (
    dependence,
    indices,
    marginal,
    observe_calls,
    observe_numbers,
    observe_paths,
    rules,
)
from poisson_conformance.checks.sample import Sample
from poisson_conformance.checks.statistic import Statistic
from poisson_conformance.laws import families
from poisson_conformance.laws.cells import Law

OBSERVATIONS: Mapping[str, Callable[..., Sample]] = {
    "values": observe_numbers.values,
    "rises": observe_numbers.rises,
    "firing-steps": observe_numbers.firing_steps,
    "firing-waits": observe_numbers.firing_waits,
    "cycle": observe_numbers.cycle,
    "recurrence": observe_numbers.recurrence,
    "birthday-collisions": observe_numbers.birthday_collisions,
    "low-bits": observe_numbers.low_bits,
    "times": observe_paths.times,
    "count": observe_paths.count,
    "windows": observe_paths.windows,
    "slots": observe_paths.slots,
    "gaps": observe_paths.gaps,
    "wait": observe_paths.wait,
    "leading-zero": observe_paths.leading_zero,
    "overshoot": observe_paths.overshoot,
    "last-gap": observe_paths.last_gap,
    "intensity-at-events": observe_paths.intensity_at_events,
    "strays": observe_paths.strays,
    "decisions": observe_paths.decisions,
    "surprises": observe_paths.surprises,
    "replay": observe_calls.replay,
    "fingerprints": observe_calls.fingerprints,
}

LAWS: Mapping[str, Callable[..., Law]] = {
    "poisson": families.poisson,
    "binomial": families.binomial,
    "geometric": families.geometric,
    "uniform-integers": families.uniform_integers,
    "uniform": families.uniform,
    "proportional": families.proportional,
    "exponential": families.exponential,
    "gamma": families.gamma,
    "lognormal": families.lognormal,
    "gap-law": families.gap_law,
    "renewal-count": families.renewal_count,
}

STATISTICS: Mapping[str, Callable[..., Statistic]] = {
    "range": rules.Range,
    "equal": rules.Equal,
    "avoid": rules.Avoid,
    "distinct": rules.Distinct,
    "refusal": rules.Refusal,
    "mean": partial(marginal.Score, "mean"),
    "spread": partial(marginal.Score, "spread"),
    "skew": partial(marginal.Score, "skew"),
    "shape": marginal.Shape,
    "cell": marginal.WorstCell,
    "lower-tail": partial(marginal.Tail, upper=False),
    "upper-tail": partial(marginal.Tail, upper=True),
    "lags": dependence.Lags,
    "any-lag": dependence.AnyLag,
    "pairs": partial(dependence.Tuples, 2),
    "triples": partial(dependence.Tuples, 3),
    "position": dependence.Position,
    "batches": indices.Batches,
    "each-index": indices.EachIndex,
}

EXACT = frozenset({"range", "equal", "refusal"})


def keywords(word: str, arguments: Mapping[str, Any]) -> dict[str, Any]:
    """A word's arguments as Python keywords, which `from` cannot be."""
    renamed = {"from": "start", "to": "to" if word == "equal" else "end"}
    return {renamed.get(name, name.replace("-", "_")): value for name, value in arguments.items()}
