"""The variance of NumPy's Poisson values, over their mean, should be 1 ± 0.002."""

import numpy as np

rng = np.random.default_rng(0)
for power in (12, 13, 14, 15, 16):
    deviations = rng.poisson(10**power, 500_000) - 10**power
    print(f"mean 1e{power}: variance / mean = {deviations.var() / 10**power:.3f}")
