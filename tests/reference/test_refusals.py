"""A bad parameter is refused at once, by name."""

from math import inf, nan

import pytest

import poisson_reference as reference
from poisson_reference import Law
from poisson_reference.registry import IMPLEMENTATIONS

BAD = {
    "rate": [-1, nan, inf],
    "horizon": [-1, nan, inf],
    "bound": [-1, nan, inf, 5.9],
    "step": [0, -1, nan, inf],
    "mean": [-1e-300, nan, inf, 1e16],
    "u": [-0.1, 1, nan],
    "at": [nan],
    "count": [-1, 2.5],
    "size": [-1, 2.5],
    "steps": [-1, 2.5],
    "modulus": [0, -5, 2.0**31],
    "multiplier": [-1, 1.5],
    "increment": [-1],
    "state": [-1],
    "keep": [lambda t: 1.1, lambda t: -0.1, lambda t: nan],
    "law": [Law("weibull", 1, 1), Law("gamma", -1, 1), Law("lognormal", 1, nan), Law("exponential", 1, 2)],
}


@pytest.mark.parametrize("entry", IMPLEMENTATIONS, ids=lambda entry: entry.name)
def test_each_bad_parameter_is_named(entry, arguments_for):
    good = arguments_for(entry.function)
    entry.function(**good)
    for name in good.keys() & BAD.keys():
        for value in BAD[name]:
            with pytest.raises(ValueError, match=rf"\b{name}\b"):
                entry.function(**good | {name: value})


def test_intensity_above_its_bound_is_refused_without_any_candidate():
    def needle(t):
        return 0.0

    needle.knots = ((0, 0), (0.5, 0), (0.5, 9), (0.5 + 1e-12, 0))
    with pytest.raises(ValueError, match=r"intensity .* bound 1, but is 9 at time 0\.5"):
        reference.thinned_arrivals(needle, 1, 1, 1)


@pytest.mark.parametrize("value", [-1, 3, nan])
def test_plain_function_outside_its_bound(value):
    with pytest.raises(ValueError, match="intensity"):
        reference.thinned_arrivals(lambda t: value, 50, 2, 1)


def test_linear_rule_needs_a_probability():
    with pytest.raises(ValueError, match="rate·step"):
        reference.linear_steps(3, 0.5, 10, 1)


@pytest.mark.parametrize("seed", [0, 2**31 - 1])
def test_minstd_refuses_a_seed_that_would_stay_at_zero(seed):
    with pytest.raises(ValueError, match="seed"):
        reference.congruential_arrivals(1, 1, seed)


@pytest.mark.parametrize("value", [0, 1, nan])
def test_inversion_refuses_what_is_no_cdf(value):
    with pytest.raises(ValueError, match="cdf"):
        reference.invert_cdf(lambda x: value, 0.5)
    with pytest.raises(ValueError, match=r"\bu\b"):
        reference.invert_cdf(lambda x: x, value)
