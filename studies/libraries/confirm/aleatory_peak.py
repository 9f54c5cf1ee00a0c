"""A rate of 1, with 1,001 for 0.005 of the time up to 10, should give 15 events on average."""

import numpy as np
from aleatory.processes import InhomogeneousPoissonProcess

process = InhomogeneousPoissonProcess(lambda t: 1 + 1000 * (abs(t - 5) < 0.0025), np.random.default_rng(0))
counts = [np.count_nonzero(process.sample(10)[1:] <= 10) for _ in range(2000)]
print(f"mean count {np.mean(counts):.1f}")
