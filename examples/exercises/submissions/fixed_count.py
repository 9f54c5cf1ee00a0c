def simulate(rate, horizon, rng):
    return sorted(rng.uniform(0, horizon, size=round(rate * horizon)))
