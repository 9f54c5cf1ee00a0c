"""Two of the three laws are right. Read what NumPy says about the arguments of the third."""

from poisson_conformance import implementation


def gap(law, rng):
    """One gap, whose mean is law.mean and whose standard deviation is law.sd."""
    if law.name == "exponential":
        return rng.exponential(law.mean)
    if law.name == "gamma":
        return rng.gamma((law.mean / law.sd) ** 2, law.sd**2 / law.mean)
    return rng.lognormal(law.mean, law.sd)


@implementation("renewal-process")
def renewals(law, horizon, rng):
    """The event times in (0, horizon], for independent gaps from the law."""
    times = []
    time = gap(law, rng)
    while time <= horizon:
        times.append(time)
        time += gap(law, rng)
    return times
