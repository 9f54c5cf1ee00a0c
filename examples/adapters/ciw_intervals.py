"""Ciw's `PoissonIntervals`. It takes the rate and the end of each step, and its dates begin with 0."""

import ciw

from poisson_conformance import implementation


@implementation("nonhomogeneous-process", intensities="steps", leading_zero=True)
def poisson_intervals(intensity, horizon, seed):
    edges = sorted({time for time, _ in intensity.knots})
    ciw.seed(seed)
    return ciw.dists.PoissonIntervals([intensity(start) for start in edges[:-1]], edges[1:], horizon).dates
