"""At rate 5, sampling up to the date 4 should give 20 arrivals on average, and none later."""

import ciw

ciw.seed(0)
paths = [ciw.dists.PoissonIntervals([5, 1], [10, 20], 4).dates[1:] for _ in range(2000)]
print(f"mean count {sum(map(len, paths)) / 2000:.1f}, latest date {max(map(max, paths)):.1f}")
