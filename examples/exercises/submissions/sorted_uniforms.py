def simulate(rate, horizon, rng):
    return sorted(rng.uniform(0, horizon, size=rng.poisson(rate * horizon)))
