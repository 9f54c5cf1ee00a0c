"""Simulate the visitors to a shop."""

import numpy as np


def arrivals(per_hour, hours, seed=None):
    """The times at which visitors come in, in hours since the shop opened."""
    rng = np.random.default_rng(seed)
    visitors = rng.poisson(per_hour * hours)
    return np.sort(rng.uniform(0, hours, visitors))


def visit_lengths(per_hour, size, seed=None):
    """How many hours each of `size` visitors stays, when each leaves at the rate `per_hour`."""
    return np.random.default_rng(seed).exponential(1 / per_hour, size)
