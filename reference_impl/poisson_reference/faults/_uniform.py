"""Faults of the uniform generator."""

from array import array
from itertools import chain, cycle, islice, repeat, starmap
from random import Random
from secrets import randbits

from poisson_reference import lcg, uniform_sample
from poisson_reference._congruential import minstd_uniforms
from poisson_reference.faults._entry import DEEP, STANDARD, Section

fault = Section("uniform-generator")


@fault("float32-reaches-one", ["range"], DEEP)
def float32_reaches_one(size: int, seed: int) -> list[float]:
    """Rounding to single precision gives 1.0, once in 2²⁵ values."""
    # No Python loop: it takes 10⁸ values to show this.
    return array("f", starmap(Random(seed).random, repeat((), size))).tolist()


@fault("divided-by-largest-value", ["range"])
def divided_by_largest_value(size: int, seed: int) -> list[float]:
    """A 12-bit integer is divided by its largest value, which can give 1.0."""
    bits = Random(seed).getrandbits
    return [bits(12) / 4095 for _ in range(size)]


@fault("modulo-bias", ["chi-square"])
def modulo_bias(size: int, seed: int) -> list[float]:
    """A 32-bit integer is reduced modulo 10⁹, so the lowest values are a quarter more likely."""
    bits = Random(seed).getrandbits
    return [bits(32) % 10**9 / 10**9 for _ in range(size)]


@fault("equal-strides", ["independent-draws"])
def equal_strides(size: int, seed: int) -> list[float]:
    """Like 1, 2, 3, …, the values advance by a constant: the bins fill evenly, but nothing is random."""
    return [x / 2**32 for x in lcg(2**32, 1, 2654435769, seed, size)]


@fault("period-three", ["no-short-cycle", "chi-square"])
def period_three(size: int, seed: int) -> list[float]:
    """The values are 0.1, 0.5 and 0, over and over."""
    return [(0.1, 0.5, 0.0)[(seed + n) % 3] for n in range(size)]


@fault("cycle-after-lead-in", ["no-short-cycle"], STANDARD)
def cycle_after_lead_in(size: int, seed: int) -> list[float]:
    """After 1,000 good values the stream falls into a cycle of 5,003."""
    values = uniform_sample(min(size, 6003), seed)
    return list(islice(chain(values[:1000], cycle(values[1000:])), size))


@fault("randu", ["lattice"])
def randu(size: int, seed: int) -> list[float]:
    """RANDU, x' = 65539·x mod 2³¹, puts all its triples on 15 planes."""
    return [x / 2**31 for x in lcg(2**31, 65539, 0, seed | 1, size)]


@fault("bare-minstd", ["unpredictable", "birthday-spacings"], STANDARD)
def bare_minstd(size: int, seed: int) -> list[float]:
    """MINSTD meets every required property, but each value gives away its state and lies on a lattice."""
    return list(islice(minstd_uniforms(seed), size))


@fault("lowest-bit-alternates", ["low-bits"], STANDARD)
def lowest_bit_alternates(size: int, seed: int) -> list[float]:
    """The whole state of a generator modulo 2³² is returned, and its lowest bit alternates."""
    return [x / 2**32 for x in lcg(2**32, 1664525, 1013904223, seed, size)]


@fault("first-draw-follows-seed", ["neighbouring-seeds"], STANDARD)
def first_draw_follows_seed(size: int, seed: int) -> list[float]:
    """As in Java's Random, the seed is barely mixed, so small seeds all start near 0.73."""
    x = lcg(2**48, 25214903917, 11, seed ^ 25214903917, 2 * size)
    return [((high >> 22 << 27) + (low >> 21)) / 2**53 for high, low in zip(x[::2], x[1::2], strict=True)]


@fault("uniform-same-seed", ["independent-calls"], cause="same-seed")
def same_seed(size: int, seed: int) -> list[float]:
    """Every call starts from the same seed."""
    return uniform_sample(size, 42)


@fault("uniform-seed-ignored", ["reproducible"])
def seed_ignored(size: int, seed: int) -> list[float]:
    """The seed is accepted, but the generator is seeded by the system."""
    return uniform_sample(size, randbits(64))
