"""JAX's Poisson sampler, with its default 32-bit types."""

import jax
import numpy as np

from poisson_conformance import implementation


@implementation("poisson-sampler")
def jax_poisson(mean, size, seed):
    # JAX compiles once for each shape, so small sizes are cut from one shape.
    values = jax.random.poisson(jax.random.key(seed), mean, (max(size, 100),))
    return np.asarray(values)[:size]
