"""Faults of the exponential sampler, and of exponential inversion."""

from array import array
from math import inf, log, log1p
from secrets import randbits

from poisson_reference import exponential_inversion, exponential_sample, uniform_sample
from poisson_reference.faults._entry import STANDARD, Section

sampler_fault = Section("exponential-sampler")
inversion_fault = Section("exponential-inversion")


@sampler_fault("exponential-rate-as-scale", ["distribution"], cause="rate-as-scale")
def rate_as_scale(rate: float, size: int, seed: int) -> list[float]:
    """The rate is taken for the mean."""
    return exponential_sample(1 / rate, size, seed)


@sampler_fault("exponential-sign-lost", ["support"])
def sign_lost(rate: float, size: int, seed: int) -> list[float]:
    """The minus sign before the logarithm is missing."""
    return [log(1 - u) / rate for u in uniform_sample(size, seed)]


@sampler_fault("value-repeated-at-refill", ["independent-draws"], STANDARD)
def value_repeated_at_refill(rate: float, size: int, seed: int) -> list[float]:
    """Each refill of a buffer of 4,096 begins with the last value of the one before."""
    values = exponential_sample(rate, size, seed)
    values[4096::4096] = values[4095:-1:4096]
    return values


@sampler_fault("exponential-tail-clipped", ["distribution"], STANDARD)
def tail_clipped(rate: float, size: int, seed: int) -> list[float]:
    """The logarithm is kept away from 0 by a floor of 10⁻⁴, which cuts off the tail."""
    return [-log(max(1 - u, 1e-4)) / rate for u in uniform_sample(size, seed)]


@sampler_fault("exponential-antithetic", ["independent-draws"])
def antithetic(rate: float, size: int, seed: int) -> list[float]:
    """Each uniform is used twice, as u and as 1 − u."""
    return [-log(r) / rate for u in uniform_sample(size // 2 + 1, seed) for r in (1 - u, u + 2**-53)][:size]


@sampler_fault("exponential-same-seed", ["independent-calls"], cause="same-seed")
def same_seed(rate: float, size: int, seed: int) -> list[float]:
    """Every call starts from the same seed."""
    return exponential_sample(rate, size, 42)


@sampler_fault("exponential-seed-ignored", ["reproducible"])
def seed_ignored(rate: float, size: int, seed: int) -> list[float]:
    """The seed is accepted, but the generator is seeded by the system."""
    return exponential_sample(rate, size, randbits(64))


def ieee_log(x: float) -> float:
    """The logarithm as C and NumPy have it: −∞ at 0, where Python's raises."""
    return log(x) if x else -inf


@inversion_fault("logarithm-of-zero", ["endpoints"], cause="open_range", decreasing=True)
def logarithm_of_zero(rate: float, u: float) -> float:
    """The gap is −ln(u)/rate, which is infinite at u = 0."""
    return -ieee_log(u) / rate


@inversion_fault("decreasing-undeclared", ["monotone", "inverts-cdf"], cause="decreasing", open_range=True)
def decreasing_undeclared(rate: float, u: float) -> float:
    """The gap is −ln(u)/rate, which falls as u rises, and that is not declared."""
    return -ieee_log(u) / rate


@inversion_fault("inversion-in-float32", ["endpoints", "inverts-cdf"])
def inversion_in_float32(rate: float, u: float) -> float:
    """The uniform is rounded to single precision, where the largest ones become 1 and give infinity."""
    return -ieee_log(1 - array("f", [u])[0]) / rate


@inversion_fault("inversion-with-epsilon", ["inverts-cdf", "endpoints"])
def inversion_with_epsilon(rate: float, u: float) -> float:
    """The logarithm is guarded by adding 10⁻¹⁰, which shifts every gap and makes the least negative."""
    return -log1p(1e-10 - u) / rate


@inversion_fault("inversion-rate-as-scale", ["inverts-cdf"], cause="rate-as-scale")
def inversion_rate_as_scale(rate: float, u: float) -> float:
    """The logarithm is multiplied by the rate, not divided by it."""
    return exponential_inversion(1 / rate, u)
