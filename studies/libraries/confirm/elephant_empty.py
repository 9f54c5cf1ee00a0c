"""At 10 Hz, a spike train of 2,000 s should hold about 20,000 spikes."""

import numpy as np
from elephant.spike_train_generation import StationaryLogNormalProcess
from quantities import Hz, s

np.random.seed(0)
for equilibrium in (True, False):
    process = StationaryLogNormalProcess(10 * Hz, sigma=0.5, t_stop=2000 * s, equilibrium=equilibrium)
    print(f"{equilibrium=}: spikes", [len(train) for train in process.generate_n_spiketrains(5)])
