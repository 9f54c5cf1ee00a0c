"""nhpp's `get_arrivals`. It draws from `numpy.random`, and stops at the last knot of {time: rate}."""

import math

import nhpp

from poisson_conformance import implementation


@implementation("nonhomogeneous-process")
def get_arrivals(intensity, horizon):
    # A dict has one rate for each time, so a jump becomes a ramp from the float before it.
    times = [time for time, _ in intensity.knots if time < horizon] + [horizon]
    times += [math.nextafter(time, 0) for time in times]
    return nhpp.get_arrivals({time: intensity(time) for time in times})
