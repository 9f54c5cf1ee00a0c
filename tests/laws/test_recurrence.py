import random

import numpy as np
import pytest

from poisson_conformance.laws.congruential import states
from poisson_conformance.laws.recurrence import find_recurrence

SIZE = 400
KNUTH = 2**64, 6364136223846793005, 1442695040888963407
DRAND48 = 2**48, 25214903917, 11


def fractions(modulus, multiplier, increment):
    return lambda seed: np.array([x / modulus for x in states(modulus, multiplier, increment, seed, SIZE)])


def top_bits(bits, modulus, multiplier, increment):
    def draw(seed):
        run = states(modulus, multiplier, increment, seed, SIZE)
        return np.array([(x << bits) // modulus / 2**bits for x in run])

    return draw


def java_next_double(seed):
    run = states(*DRAND48, seed ^ DRAND48[1], 2 * SIZE)
    return np.array([((x >> 22 << 27) + (y >> 21)) / 2**53 for x, y in zip(run[::2], run[1::2], strict=True)])


def wichmann_hill(seed):
    return sum(fractions(m, a, 0)(seed) for m, a in [(30269, 171), (30307, 172), (30323, 170)]) % 1


CONGRUENTIAL = {
    "minstd": fractions(2**31 - 1, 16807, 0),
    "minstd 48271": fractions(2**31 - 1, 48271, 0),
    "randu": fractions(2**31, 65539, 0),
    "69069": fractions(2**32, 69069, 1),
    "1664525": fractions(2**32, 1664525, 1013904223),
    "3 mod 31": fractions(31, 3, 0),
    "drand48": fractions(*DRAND48),
    "java": java_next_double,
    "53 of 64 bits": top_bits(53, *KNUTH),
    "32 of 64 bits": top_bits(32, *KNUTH),
    "24 of 48 bits": top_bits(24, *DRAND48),
    "15 of 31 bits": top_bits(15, 2**31, 214013, 2531011),
    "53 of 128 bits": top_bits(53, 2**128, 0x2360ED051FC65DA44385DF649FCCF645, 1),
    "wichmann-hill": wichmann_hill,
    "weyl": lambda seed: (seed + np.arange(SIZE)) * 0.6180339887498949 % 1,
    "constant": lambda seed: np.full(SIZE, 0.5),
}


@pytest.mark.parametrize("seed", [1, 12345])
@pytest.mark.parametrize("name", CONGRUENTIAL)
def test_the_relation_found_holds_from_another_seed(name, seed):
    found = find_recurrence(CONGRUENTIAL[name](seed))
    assert found
    sums = np.correlate(np.diff(CONGRUENTIAL[name](777)), found)
    assert np.abs(sums - np.rint(sums)).max() < 2**-8


@pytest.mark.parametrize("values", [2, 10, 256, 1000, 2**15, 2**24, 2**31 - 1, 2**32, 2**53])
@pytest.mark.parametrize("bit_generator", [np.random.MT19937, np.random.PCG64])
def test_good_uniforms_on_any_grid_have_none(bit_generator, values):
    rng = np.random.Generator(bit_generator(values))
    assert find_recurrence(rng.integers(values, size=SIZE) / values) is None


def test_pythons_generator_has_none():
    rng = random.Random(0)
    assert find_recurrence(np.array([rng.random() for _ in range(SIZE)])) is None


def test_a_relation_must_hold_to_the_end():
    uniforms = CONGRUENTIAL["minstd"](1)
    uniforms[-20:] = np.random.default_rng(0).random(20)
    assert find_recurrence(uniforms) is None


def test_unusable_input():
    assert find_recurrence(np.full(SIZE, np.nan)) is None
    with pytest.raises(ValueError, match="at least 226"):
        find_recurrence(np.zeros(100))
