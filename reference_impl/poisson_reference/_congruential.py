"""Linear congruential generators."""

from collections.abc import Iterator
from itertools import islice

from poisson_reference._refusals import require_positive, require_whole

# Park and Miller's "minimal standard": modulus, multiplier, increment.
MINSTD = (2**31 - 1, 7**5, 0)


def states(modulus: int, multiplier: int, increment: int, state: int) -> Iterator[int]:
    """The states after `state`, without end: x' = (a·x + c) mod m."""
    while True:
        state = (multiplier * state + increment) % modulus
        yield state


def lcg(modulus: int, multiplier: int, increment: int, state: int, size: int) -> list[int]:
    """The next `size` states of x' = (a·x + c) mod m, exact at any width."""
    require_whole(modulus=modulus, multiplier=multiplier, increment=increment, state=state, size=size)
    require_positive(modulus=modulus)
    # NumPy's integers would wrap at 64 bits; Python's do not.
    return list(islice(states(int(modulus), int(multiplier), int(increment), int(state)), size))


def minstd_parameters() -> tuple[int, int, int]:
    """m = 2³¹ − 1 and a = 7⁵ = 16807, a primitive root of m: the period is m − 1."""
    return MINSTD


def minstd_uniforms(seed: int) -> Iterator[float]:
    """u = x/m for the states of MINSTD after `seed`: never 0 and never 1."""
    modulus = MINSTD[0]
    require_whole(seed=seed)
    if not 0 < seed < modulus:
        raise ValueError(f"seed must lie between 1 and {modulus - 1}, not {seed}")
    return (state / modulus for state in states(*MINSTD, int(seed)))
