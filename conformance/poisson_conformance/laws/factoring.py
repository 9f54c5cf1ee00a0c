"""Prime factors within a time limit."""

import time
from collections import Counter
from contextlib import suppress
from functools import lru_cache
from itertools import count

SECONDS = 5.0  # allowed for each number that trial division does not finish
_TRIAL_LIMIT = 2**16


class FactoringTimeout(ArithmeticError):
    """A number that the period depends on was not factored in the time allowed."""


def factorise(number: int, seconds: float | None = None) -> dict[int, int]:
    """The primes of a positive number, with their exponents. `seconds` defaults to `SECONDS`."""
    primes: Counter[int] = Counter()
    rest, divisor = number, 2
    while divisor < _TRIAL_LIMIT and divisor * divisor <= rest:
        while rest % divisor == 0:
            primes[divisor] += 1
            rest //= divisor
        divisor += 1 if divisor == 2 else 2
    if rest >= _TRIAL_LIMIT**2:
        seconds = SECONDS if seconds is None else seconds
        large = _large_primes(rest, seconds)
        if large is None:
            raise FactoringTimeout(
                f"The period depends on the prime factors of {number}, which were not found in "
                f"{seconds:g} seconds. A power of two as the modulus needs no factoring."
            )
        primes.update(large)
    elif rest > 1:
        primes[rest] += 1
    return dict(sorted(primes.items()))


@lru_cache(maxsize=256)  # None is remembered too, so that a timeout is waited for once
def _large_primes(number: int, seconds: float) -> tuple[int, ...] | None:
    """The primes of a number with no small one, each as often as it divides; None when time runs out."""
    from sympy import isprime

    deadline = time.monotonic() + seconds
    primes, pending = [], [number]
    while pending:
        part = pending.pop()
        if isprime(part):
            primes.append(part)
        elif divisor := _proper_divisor(part, deadline):
            pending += [divisor, part // divisor]
        else:
            return None
    return tuple(primes)


def _proper_divisor(composite: int, deadline: float) -> int | None:
    """SymPy's `factorint` cannot be stopped, so its methods are run here in short rounds."""
    from sympy.ntheory import ecm, perfect_power, pollard_rho

    if power := perfect_power(composite):
        return int(power[0])
    if divisor := pollard_rho(composite, retries=0, max_steps=30_000):
        return int(divisor)
    for attempt in count(1):
        if time.monotonic() >= deadline:
            break
        bound = min(500 * attempt, 6000)  # cheap curves find the smaller factors sooner
        with suppress(ValueError):  # these curves found nothing
            return int(min(ecm(composite, B1=bound, B2=50 * bound, max_curve=6, seed=attempt)))
    return None
