"""The randomness that one chunk of calls is given."""

import random
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from poisson_conformance.laws.arrays import Array

_MASK = 2**31 - 1
_MULTIPLIERS = (0x2C1B3C6D, 0x297A2D39, 0x45D9F3B1, 0x5BD1E995)


def _scrambled(values: Array, keys: list[int]) -> Array:
    """A permutation of the 31-bit numbers: each step can be undone."""
    for key, multiplier in zip(keys, _MULTIPLIERS, strict=True):
        values = (values ^ key) * multiplier & _MASK
        values ^= values >> 15
    return values


@dataclass(frozen=True)
class Seeds:
    entropy: tuple[int, ...]  # the run's seed, then what names the chunk
    first: int  # the number, within the run, of its first integer seed
    consecutive: bool = False

    def integers(self, count: int) -> list[int]:
        """Seeds in 1 … 2³¹ − 2, distinct over the whole run."""
        seeds = (self.first + np.arange(count, dtype=np.int64)) % (_MASK - 1) + 1
        if not self.consecutive:
            keys = (np.random.SeedSequence(self.entropy[0]).generate_state(4) >> 1).tolist()
            seeds = _scrambled(seeds, keys)
            while len(outside := np.flatnonzero((seeds == 0) | (seeds == _MASK))):
                seeds[outside] = _scrambled(seeds[outside], keys)
        return seeds.tolist()

    def generator(self, purpose: int = 0) -> np.random.Generator:
        return np.random.default_rng(np.random.SeedSequence(self.entropy, spawn_key=(purpose,)))

    @contextmanager
    def global_state(self, seeded: bool) -> Iterator[None]:
        """Seed `random` and `numpy.random` if asked, and restore them afterwards either way."""
        python, numpy = random.getstate(), np.random.get_state(legacy=False)
        if seeded:
            # Different words, or the two twisters would give the same numbers.
            words = np.random.SeedSequence(self.entropy, spawn_key=(2,)).generate_state(8)
            random.seed(words[:4].tobytes())
            np.random.seed(words[4:])
        try:
            yield
        finally:
            random.setstate(python)
            np.random.set_state(numpy)
