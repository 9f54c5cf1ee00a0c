"""Piecewise linear intensities, against interpolation and quadrature."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate

from poisson_conformance.laws.intensity import Intensity, is_step, peak, scaled, trough

PAUSE = Intensity([(0, 2), (1, 2), (1, 0), (3, 0), (3, 4), (5, 0)])
examples = settings(derandomize=True, deadline=None, max_examples=100, database=None)
rates = st.just(0.0) | st.floats(1e-3, 1e3)


@st.composite
def tables(draw):
    widths = draw(st.lists(st.floats(1e-3, 10), max_size=6))
    times = np.cumsum([0.0, *widths])
    return times, np.array([draw(rates) for _ in times])


@examples
@given(tables(), st.floats(0, 70))
def test_value_and_integral(table, t):
    intensity = Intensity(zip(*table, strict=True))
    area, _ = integrate.quad(np.interp, 0, t, args=table, points=table[0][table[0] < t])
    for argument in (t, np.array([t])):
        assert intensity(argument) == pytest.approx(np.interp(t, *table), abs=1e-9)
        assert intensity.integral(argument) == pytest.approx(area, abs=1e-9)


@examples
@given(tables(), st.floats(0, 0.999999))
def test_the_inverse_reaches_the_integral(table, share):
    intensity = Intensity(zip(*table, strict=True))
    m = share * intensity.integral(70.0)
    for argument in (m, np.array([m])):
        assert intensity.integral(intensity.inverse(argument)) == pytest.approx(m, rel=1e-9, abs=1e-9)


@pytest.mark.parametrize(
    ("method", "arguments", "values"),
    [
        ("__call__", [-1, 0, math.nextafter(1, 0), 1, 3, 4, 9, math.inf], [2, 2, 2, 0, 4, 2, 0, 0]),
        ("integral", [-1, 0.5, 2, 4, 9, math.inf], [0, 1, 2, 5, 6, 6]),
        ("inverse", [0, 1, 2, 5, 6, 6.5], [0, 0.5, 1, 4, 5, math.inf]),
    ],
)
def test_jumps_pauses_and_ends(method, arguments, values):
    function = getattr(PAUSE, method)
    assert [function(argument) for argument in arguments] == values
    assert function(np.array(arguments)).tolist() == values
    assert function(np.array([])).shape == (0,)
    assert function(np.ones((2, 3))).shape == (2, 3)


def test_summaries():
    assert (peak(PAUSE), trough(PAUSE), scaled(PAUSE, 3).integral(5)) == (4, 0, 18)
    assert {scaled(PAUSE, 1), PAUSE} == {PAUSE}
    assert is_step(Intensity([(0, 1), (5, 1), (5, 20), (10, 20)]))
    assert not is_step(Intensity([(0, 1), (5, 1), (5, 20), (11, 20)]))
    assert not is_step(Intensity([(0, 1), (5, 2)]))


@pytest.mark.parametrize(
    "knots", [[], [(1, 1)], [(0, -1)], [(0, math.nan)], [(0, 1), (math.inf, 1)], [(0, 1), (2, 1), (1, 1)]]
)
def test_a_bad_table_is_refused(knots):
    with pytest.raises(ValueError, match="table"):
        Intensity(knots)
