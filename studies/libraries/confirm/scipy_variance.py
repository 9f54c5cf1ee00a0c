"""The variance of SciPy's Poisson values, over their mean, should be 1 ± 0.002."""

from scipy import stats

for power in (12, 16):
    deviations = stats.poisson.rvs(10**power, size=500_000, random_state=power) - 10**power
    print(f"mean 1e{power}: variance / mean = {deviations.var() / 10**power:.3f}")
