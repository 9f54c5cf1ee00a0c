"""Steps of length 1 with rates 1 and 20, repeated, should show those rates."""

import pandas as pd
from sim_tools.time_dependent import NSPPThinning

process = NSPPThinning(pd.DataFrame({"t": [0, 1], "mean_iat": [1, 1 / 20]}), random_seed1=0, random_seed2=1)
counts, time = [0, 0], 0.0
while (time := time + process.sample(time)) < 20_000:
    counts[int(time) % 2] += 1
print(f"rates {counts[0] / 10_000:.2f} and {counts[1] / 10_000:.2f}")
