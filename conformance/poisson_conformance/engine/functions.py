"""The functions that formulas may call. `spec.vocabulary` describes them."""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from typing import Any

from poisson_conformance.checks.traits import fits
from poisson_conformance.laws import congruential, intensity, spectral
from poisson_conformance.laws.renewal import GapLaw
from poisson_conformance.laws.tails import poisson_distance

_WIDEST_MODULUS = 128  # bits


def _of_generator(function: Callable[..., Any]) -> Callable[..., Any]:
    def guarded(modulus: Any, *rest: Any) -> Any:
        if not all(isinstance(value, int) for value in (modulus, *rest)) or modulus > 2**_WIDEST_MODULUS:
            raise ValueError(f"a generator has whole numbers, and a modulus of at most 2**{_WIDEST_MODULUS}")
        return function(modulus, *rest)

    return guarded


def _orbit(modulus: int, multiplier: int, increment: int, state: int) -> tuple[int, int]:
    orbit = congruential.orbit(modulus, multiplier, increment, state)
    return orbit.lead_in, orbit.period


def _seen_orbit(state: int, states: Sequence[int]) -> tuple[float, float]:
    first_seen: dict[int, int] = {}
    for index, value in enumerate((state, *states)):
        if (earlier := first_seen.setdefault(value, index)) != index:
            return earlier, index - earlier
    return math.inf, math.inf


def _plane_offsets(states: Sequence[int], modulus: int, multiplier: int, dimension: int) -> int:
    normal = spectral.dual_vector(modulus, multiplier, dimension)
    tuples = (states[start : start + dimension] for start in range(len(states) - dimension + 1))
    return len({sum(h * x for h, x in zip(normal, point, strict=True)) % modulus for point in tuples})


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "integral": lambda table, start, end: max(table.integral(end) - table.integral(start), 0.0),
    "peak": intensity.peak,
    "trough": intensity.trough,
    "is_step": intensity.is_step,
    "scaled": intensity.scaled,
    "gap_law": lambda name, mean, sd: GapLaw(name, float(mean), float(sd)),
    "poisson_distance": poisson_distance,
    "count_up_to": bisect_right,
    "just_below": lambda value: math.nextafter(value, -math.inf),
    "lcg_states": _of_generator(lambda *parameters: tuple(congruential.states(*parameters))),
    "lcg_orbit": _of_generator(_orbit),
    "seen_orbit": _seen_orbit,
    "plane_offsets": _plane_offsets,
    "best_period": _of_generator(congruential.best_period),
    "longest_period": _of_generator(congruential.longest_period),
    "fewest_lines": _of_generator(spectral.fewest_lines),
    "knuth_mu": _of_generator(lambda *parameters: spectral.spectral(*parameters).mu),
    "fits": fits,
}
