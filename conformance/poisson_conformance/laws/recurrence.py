"""Recognise a congruential generator from its output alone.

The differences d of an LCG's outputs obey d' = a·d mod 1 whatever the increment, so every dual vector h
of the spectral test gives h·(d, d', …) = 0 mod 1, up to the bits that the output drops. Lattice reduction
proposes such an h from the first few windows, without knowing m or a; later windows decide.
"""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from poisson_conformance.laws.lattice import Vector, reduced_basis, signed, squared_length

_TERMS = 10
_LARGEST_COEFFICIENT = 2**14
_TOLERANCE = 2.0**-8

# The bits of an output to trust, and the windows to fit. Short outputs hide the relation from a search
# that trusts more bits, and a wide modulus hides it from one that trusts fewer.
_SEARCHES = ((14, 6), (23, 6), (48, 5))
_FITTED = _TERMS + max(windows for _, windows in _SEARCHES)
FEWEST_UNIFORMS = _FITTED + _TERMS + 200


def find_recurrence(uniforms: NDArray[np.float64]) -> Vector | None:
    """Small integers h with Σ hⱼ·(u[i+j+1] − u[i+j]) = 0 mod 1 for every i, or None if none are found.

    A candidate must hold to within 2⁻⁸ on every held-out window, of which there are at least 200. Each
    brings in a new value, so independent uniforms of 24 bits or more pass it with probability under 2⁻⁶.
    With at most 50 candidates, a false find has probability under 2⁻¹¹⁰⁰.
    """
    if len(uniforms) < FEWEST_UNIFORMS:
        raise ValueError(f"A recurrence needs at least {FEWEST_UNIFORMS} values, not {len(uniforms)}.")
    if not np.isfinite(uniforms).all():
        return None
    uniforms = np.asarray(uniforms, dtype=np.float64) % 1.0
    held_out = uniforms[_FITTED:]
    if (held_out == held_out[0]).all():
        return (1,)
    # Values on a coarse grid, such as thousandths, obey 1000·d = 0 in any order: that is no recurrence.
    shuffled = np.random.default_rng(0).permutation(held_out)
    for bits, windows in _SEARCHES:
        found = [
            candidate
            for candidate in _candidates(np.diff(uniforms[:_FITTED]), bits, windows)
            if _holds(candidate, held_out).all() and _holds(candidate, shuffled).mean() < 0.75
        ]
        if found:
            return min(found, key=lambda candidate: (squared_length(candidate), len(candidate)))
    return None


def _candidates(differences: NDArray[np.float64], bits: int, windows: int) -> Iterator[Vector]:
    """The h of short vectors (2^bits·(h·window mod 1) for each window, h)."""
    scaled = [round(difference * 2**bits) for difference in differences.tolist()]
    size = windows + _TERMS
    rows = [[int(i == j) for j in range(size)] for i in range(size)]
    for i in range(windows):
        rows[i][i] = 2**bits
    for j in range(_TERMS):
        rows[windows + j][:windows] = scaled[j : j + windows]
    for row in reduced_basis(rows, Fraction(3, 4)):
        coefficients = row[windows:]
        used = [j for j, coefficient in enumerate(coefficients) if coefficient]
        if used and max(map(abs, coefficients)) < _LARGEST_COEFFICIENT:
            yield signed(coefficients[used[0] : used[-1] + 1])


def _holds(coefficients: Vector, uniforms: NDArray[np.float64]) -> NDArray[np.bool_]:
    sums = np.correlate(np.diff(uniforms), np.array(coefficients, dtype=np.float64))
    return np.asarray(np.abs(sums - np.rint(sums)) < _TOLERANCE)
