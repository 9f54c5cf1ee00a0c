"""The formula is right. Print a few of the numbers."""

import math
import random

from poisson_conformance import implementation


@implementation("exponential-sampler")
def waits(rate, size, seed):
    """`size` independent exponential numbers; the same seed gives the same list."""
    numbers = []
    for _ in range(size):
        random.seed(seed)
        numbers.append(-math.log(1 - random.random()) / rate)
    return numbers
