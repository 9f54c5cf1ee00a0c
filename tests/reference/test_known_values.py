"""The deterministic functions, against values that were published or worked out elsewhere."""

from math import atan, nextafter, pi

import mpmath
import numpy as np
import pytest
from scipy import stats

from poisson_reference import congruential_arrivals, counting_function, exponential_inversion, invert_cdf, lcg
from poisson_reference._samplers import poisson_cdf, poisson_log_mass, rejection_constants

# Pesenti, Simulating Poisson processes: the first sample path.
# fmt: off
JUMP_TIMES = [
    0.5283330, 0.6892461, 0.8721776, 1.6622546, 2.2599094, 3.1880280, 3.3157412,
    3.7241735, 4.0765470, 4.2761498, 4.8747909, 5.0808755, 5.1114063, 5.1802213,
    5.7022319, 6.0902246, 6.2145804, 6.2878369, 6.4854844, 7.0689802, 7.3378867,
    7.6447598, 7.8465258, 8.7324164, 9.1746606, 10.4995833, 12.5449682, 12.9256397,
    13.0845084, 13.2027416, 13.4091018, 13.4797689, 13.6025627, 14.2873237, 14.3352420,
    15.5002634, 15.5541356, 15.5912774, 15.9381172, 16.3992362, 17.5884432, 17.6611177,
    17.6652973, 17.9113664, 19.5077417, 19.6198261, 19.8558578, 19.9524658, 20.2095705,
]
# fmt: on


@pytest.mark.parametrize(
    ("at", "count"), [(0, 0), (3, 5), (10, 25), (15, 35), (0.527333, 0), (0.529333, 1), (1e9, 49)]
)
def test_worked_example(at, count):
    assert counting_function(JUMP_TIMES, at) == count


def test_count_rises_exactly_at_each_time():
    for n, time in enumerate(JUMP_TIMES):
        assert counting_function(JUMP_TIMES, nextafter(time, 0)) == n
        assert counting_function(np.array(JUMP_TIMES), time) == n + 1


@pytest.mark.parametrize(
    ("modulus", "multiplier", "increment", "last"),
    [
        (2**31 - 1, 16807, 0, 1043618065),
        (2**31 - 1, 48271, 0, 399268537),
        (2**31, 65539, 0, 1623524161),
        (2**32, 69069, 1, 3051034865),
    ],
)
def test_ten_thousandth_state(modulus, multiplier, increment, last):
    assert lcg(modulus, multiplier, increment, 1, 10_000)[-1] == last


def test_small_generators():
    assert lcg(10, 2, 0, 1, 6) == [2, 4, 8, 6, 2, 4]
    assert sorted(lcg(31, 3, 0, 27, 30)) == list(range(1, 31))
    assert lcg(31, 3, 0, 0, 3) == [0, 0, 0]


def test_numpy_integers_do_not_wrap():
    modulus, multiplier = 2**61 - 1, 2**60 + 7
    arguments = np.array([modulus, multiplier, 0, 1, 50])
    assert lcg(*arguments)[-1] == pow(multiplier, 50, modulus)


def test_chain_sums_the_inverted_states():
    uniforms = np.array([16807, 282475249, 1622650073, 984943658]) / (2**31 - 1)
    expected = np.cumsum(stats.expon.ppf(uniforms, scale=2))
    assert congruential_arrivals(0.5, 25, seed=1)[:4] == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize("u", [0, 1e-300, 2**-53, 0.3, 0.5, 1 - 2**-53])
def test_exponential_inversion(u):
    with mpmath.workdps(400):
        expected = float(-mpmath.log(1 - mpmath.mpf(u)) / 4)
    assert exponential_inversion(4, u) == pytest.approx(expected, rel=1e-15, abs=0)


@pytest.mark.parametrize("u", [1e-6, 0.2, 0.7, 0.999])
def test_inversion_of_any_cdf(u):
    assert invert_cdf(lambda x: 0.5 + atan(x) / pi, u) == pytest.approx(stats.cauchy.ppf(u))
    assert invert_cdf(stats.gamma(3, scale=100).cdf, u) == pytest.approx(stats.gamma.ppf(u, 3, scale=100))


def test_inversion_takes_the_start_of_a_flat_stretch():
    assert invert_cdf(lambda x: 0.5 * (x >= 3) + 0.5 * (x >= 7), 0.5) == 3


@pytest.mark.parametrize("mean", [1e-20, 1e-9, 0.3, 6, 29.99])
def test_poisson_cdf(mean):
    cdf = poisson_cdf(mean)
    assert cdf == pytest.approx(stats.poisson.cdf(range(len(cdf)), mean), abs=2e-15)


@pytest.mark.parametrize("mean", [30, 99.5, 1e4, 1e9 + 0.25, 1e15])
@pytest.mark.parametrize("deviations", [-5, -1, 0, 2, 7])
def test_poisson_mass_keeps_its_digits(mean, deviations):
    k = round(mean + deviations * mean**0.5)
    with mpmath.workdps(50):
        expected = float(k * mpmath.log(mean) - mean - mpmath.loggamma(k + 1))
    assert poisson_log_mass(k, mean) == pytest.approx(expected, abs=1e-12 + 3e-15 * mean**0.5)


def test_rejection_is_exact():
    """It is, if the acceptance probability never passes 1 and the box lies under it."""
    u = np.linspace(-0.4999, 0.4999, 4001)
    edge = 0.5 - abs(u)
    for mean in np.geomspace(10, 1e9, 150):
        a, b, alpha, box_height = rejection_constants(mean)
        k = np.floor((2 * a / edge + b) * u + mean + 0.43)
        acceptance = alpha * stats.poisson.pmf(k, mean) * (a / edge**2 + b)
        assert acceptance.max() < 1
        assert acceptance[edge >= 0.07].min() > box_height
