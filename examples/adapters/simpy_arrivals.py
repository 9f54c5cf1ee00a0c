"""The arrival process of a SimPy model, read from the simulation's own clock."""

import random

import simpy

from poisson_conformance import implementation


@implementation("poisson-process")
def customers(rate, horizon):
    times = []

    def source(env):
        while True:
            yield env.timeout(random.expovariate(rate))
            times.append(env.now)

    env = simpy.Environment()
    env.process(source(env))
    env.run(until=horizon)
    return times
