from random import exponential


def simulate(rate, horizon):
    time = exponential(1 / rate)
    while time <= horizon:
        yield time
        time += exponential(1 / rate)
