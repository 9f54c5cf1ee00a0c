"""Faults of congruential generators: in their arithmetic, and in the choice of parameters."""

from collections.abc import Iterator

from poisson_reference import lcg
from poisson_reference.faults._entry import Section

lcg_fault = Section("lcg")
parameters_fault = Section("lcg-parameters")


@lcg_fault("product-in-float64", ["recurrence"])
def product_in_float64(modulus: int, multiplier: int, increment: int, state: int, size: int) -> Iterator[int]:
    """The product is taken in floating point, which loses its low bits past 2⁵³."""
    for _ in range(size):
        state = int(float(multiplier) * state + increment) % modulus
        yield state


@lcg_fault("product-wraps-at-64-bits", ["recurrence"])
def wraps_at_64_bits(modulus: int, multiplier: int, increment: int, state: int, size: int) -> Iterator[int]:
    """The product overflows 64 bits before it is reduced."""
    for _ in range(size):
        state = (multiplier * state + increment) % 2**64 % modulus
        yield state


@lcg_fault("product-wraps-at-32-bits", ["recurrence", "known-values"])
def wraps_at_32_bits(modulus: int, multiplier: int, increment: int, state: int, size: int) -> Iterator[int]:
    """The product overflows 32 bits before it is reduced."""
    for _ in range(size):
        state = (multiplier * state + increment) % 2**32 % modulus
        yield state


@lcg_fault("starting-state-returned", ["recurrence", "known-values"])
def starting_state_returned(
    modulus: int, multiplier: int, increment: int, state: int, size: int
) -> list[int]:
    """The starting state is returned first, so every value comes one place late."""
    return [state, *lcg(modulus, multiplier, increment, state, size)][:size]


@lcg_fault("zero-state-replaced", ["zero-absorbing"])
def zero_state_replaced(modulus: int, multiplier: int, increment: int, state: int, size: int) -> list[int]:
    """A starting state of 0 is replaced by 1 in silence."""
    return lcg(modulus, multiplier, increment, state or 1, size)


@lcg_fault("modulus-as-mask", ["recurrence", "known-values", "period", "lattice"])
def modulus_as_mask(modulus: int, multiplier: int, increment: int, state: int, size: int) -> list[int]:
    """The remainder is taken with a bit mask, which is right only where the modulus is a power of two."""
    return lcg(1 << (modulus - 1).bit_length(), multiplier, increment, state, size)


@parameters_fault("randu-parameters", ["lattice"])
def randu_parameters() -> tuple[int, int, int]:
    """65539 modulo 2³¹ has the longest period that it can, but its triples lie on 15 planes."""
    return 2**31, 65539, 0


@parameters_fault("three-mod-31", ["lattice"])
def three_mod_31() -> tuple[int, int, int]:
    """3 modulo 31 visits every state but 0, yet its pairs lie on 3 lines."""
    return 31, 3, 0


@parameters_fault("two-mod-ten", ["lattice"])
def two_mod_ten() -> tuple[int, int, int]:
    """2 modulo 10 only cycles through 2, 4, 8 and 6."""
    return 10, 2, 0


@parameters_fault("not-a-primitive-root", ["maximal-period"])
def not_a_primitive_root() -> tuple[int, int, int]:
    """16807² is a square modulo 2³¹ − 1, so it reaches only half of the states."""
    return 2**31 - 1, 16807**2, 0


@parameters_fault("even-increment", ["maximal-period"])
def even_increment() -> tuple[int, int, int]:
    """An even increment modulo 2³² never changes the parity of the state."""
    return 2**32, 1664525, 1013904222
