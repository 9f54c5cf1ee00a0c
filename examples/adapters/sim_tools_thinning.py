"""sim-tools' `NSPPThinning`. It takes the mean gap in steps of equal width, and gives one gap a call."""

import numpy as np
import pandas as pd
from sim_tools.time_dependent import NSPPThinning

from poisson_conformance import implementation


@implementation("nonhomogeneous-process", intensities="steps", positive_intensity=True)
def nspp_thinning(intensity, horizon, seed):
    starts = np.unique([time for time, _ in intensity.knots])[:-1]
    table = pd.DataFrame({"t": starts, "mean_iat": 1 / intensity(starts)})
    gap_seed, thinning_seed = np.random.SeedSequence(seed).spawn(2)
    process = NSPPThinning(table, random_seed1=gap_seed, random_seed2=thinning_seed)
    time = process.sample(0.0)
    while time <= horizon:
        yield time
        time += process.sample(time)
