"""The standard library's `random`. These take no seed, so the suite seeds the module."""

import random

from poisson_conformance import implementation


@implementation("poisson-process")
def expovariate_arrivals(rate):
    """With no `horizon` and no `count`, a process is an endless iterator."""
    time = 0.0
    while True:
        time += random.expovariate(rate)
        yield time


@implementation("uniform-generator")
def mersenne_twister():
    """With no `size`, a sampler gives one value a call."""
    return random.random()
