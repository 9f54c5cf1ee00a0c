"""Look at when the events happen."""

import numpy as np

from poisson_conformance import implementation


@implementation("nonhomogeneous-process")
def rush_hour(intensity, horizon, bound, rng):
    """Event times at the rate intensity(t), chosen from candidates that come at the rate `bound`."""
    candidates = np.sort(rng.uniform(0, horizon, size=rng.poisson(bound * horizon)))
    heights = rng.uniform(0, bound, size=len(candidates))
    return candidates[heights > intensity(candidates)]
