"""The variance of JAX's Poisson values, over their mean, should be 1 ± 0.002."""

import jax
import numpy as np

for power in (4, 5, 6, 7, 8):
    values = np.asarray(jax.random.poisson(jax.random.key(power), 10.0**power, (500_000,)), dtype=float)
    print(f"mean 1e{power}: variance / mean = {values.var() / 10**power:.3f}")
