"""Published values that span packages. Those of one module are in its own tests."""

import math

import pytest

from poisson_conformance.laws.congruential import longest_period, orbit, states
from poisson_conformance.laws.tails import poisson_distance


@pytest.mark.parametrize(("probability", "distance"), [(0.01, 0.002775), (1 - math.exp(-0.01), 0.001846)])
def test_a_hundred_steps_are_this_far_from_poisson(probability, distance):
    assert poisson_distance(100, probability, 1) == pytest.approx(distance, abs=5e-7)


def test_three_mod_31_has_the_longest_period_and_three_lines():
    assert orbit(31, 3, 0, 27).period == longest_period(31, 0) == 30
    cycle = states(31, 3, 0, 27, 31)
    assert {3 * cycle[n] - cycle[n + 1] for n in range(30)} == {0, 31, 62}


def test_randus_triples_lie_on_fifteen_planes_through_multiples_of_the_modulus():
    run = states(2**31, 65539, 0, 1, 30_000)
    levels = {9 * x - 6 * y + z for x, y, z in zip(run, run[1:], run[2:], strict=False)}
    assert levels == {plane * 2**31 for plane in range(-5, 10)}
