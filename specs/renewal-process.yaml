# yaml-language-server: $schema=schemas/spec.json
format: 1
kind: renewal-process
summary: The event times of a process whose gaps are independent draws from one law, in (0, horizon].

signature:
  takes: {law: gap, horizon: horizon}
  returns: times
  cost: events
  density: 1 / min(mean, sd)
  enough: ceil(events + 6.5 * sd / mean * sqrt(events) + 4 + 6 * (sd / mean)**2)
  precision: 2**-31

declarations:
  leading_zero:
    meaning: Each path begins with the time 0, which is not an event.
    default: false
    hint: each path begins with the time 0. If that is a convention, declare leading_zero=true.
  overshoot:
    meaning: Each path ends with one event past the horizon.
    default: false
    hint: each path keeps one event past the horizon. If that is a convention, declare overshoot=true.
  returns:
    meaning: Whether the numbers are event times or the gaps between them.
    choices: [times, gaps]
    default: times
    hint: the numbers are gaps, not times. If that is a convention, declare returns=gaps.
  resolution:
    meaning: Times are rounded to multiples of this.
    default: 0
  max_events:
    meaning: The largest mean number of events that one call can give.
    default: .inf
  equilibrium:
    meaning: The process has run for ever before time 0, so the first wait is not a whole gap.
    default: false
    hint: the process starts otherwise than declared. The declaration for that is equilibrium={value}.
  laws:
    meaning: The laws supported.
    choices: [exponential, lognormal, gamma]
    default: [exponential, lognormal, gamma]

let:
  sd: mean
  gap: gap_law(law, mean, sd)
  events: horizon / mean

supported:
  - law in laws
  - events <= max_events
  - resolution <= 0.1 * min(mean, sd)

scenarios:
  lognormal: {law: lognormal, mean: 2, sd: mean / 4, horizon: 12.5 * mean, share: 2}
  gamma: {law: gamma, mean: 2, sd: mean / 4, horizon: 12.5 * mean, share: 2}
  exponential: {law: exponential, mean: 2, horizon: 12.5 * mean, share: 2}
  gamma-brief: {law: gamma, mean: 40, sd: 0.7 * mean, horizon: 0.9 * mean, share: 1}
  lognormal-brief: {law: lognormal, mean: 1000, sd: 0.8 * mean, horizon: 2 * mean, share: 1}
  lognormal-long: {law: lognormal, mean: 2, sd: mean / 4, horizon: 5000 * mean, share: 16}
  lognormal-wide: {law: lognormal, mean: 0.1, sd: 1.5 * mean, horizon: 2000 * mean, share: 16}
  gamma-long: {law: gamma, mean: 2, sd: mean / 4, horizon: 3000 * mean, share: 15}
  gamma-bursty: {law: gamma, mean: 0.3, sd: 1.25 * mean, horizon: 1000 * mean, share: 16}
  exponential-long: {law: exponential, mean: 2e-4, horizon: 2000 * mean, share: 21}
  longest: {law: lognormal, mean: 0.1, sd: 0.533 * mean, horizon: 2e5 * mean, share: 8}
  any:
    law: {one-of: [exponential, lognormal, gamma]}
    mean: {between: {from: 0.05, to: 100, log: true}}
    ratio: {between: {from: 0.2, to: 1}}
    sd: mean if law == exponential else ratio * mean
    size: {between: {from: 0.01, to: 100, log: true}}
    horizon: size * mean

properties:
  - id: starts-at-zero
    statement: No event has happened at time 0, so N(0) = 0.
    why: >
      The count starts when the clock does. Code that lists the starting time as an event counts one
      too many in every path.
    source: {work: pesenti-2021, at: renewal theory}
    checks:
      - {observe: times, expect: {range: {at-least: 0, finite: false}}}
      - {observe: times, expect: {avoid: 0}, when: cost <= 1e4 and (law != gamma or sd <= mean)}
      - {observe: leading-zero, expect: {equal: 0}, when: leading_zero}

  - id: monotone
    statement: The times are finite, ascend, and lie in the window.
    why: N(t) counts the events up to t, so it can only rise, and the horizon is where the watching stops.
    source: {work: pesenti-2021, at: renewal theory}
    checks:
      - {observe: times, expect: {range: {at-least: 0, at-most: horizon}}}
      - {observe: rises, expect: {range: {at-least: 0}}, called: step from one time to the next}
      - {observe: overshoot, expect: {range: {at-least: 0}}, when: overshoot}

  - id: gap-law
    statement: The gaps follow the law, with its mean and standard deviation.
    why: >
      The gaps are the draws from the law. A long gap is the likeliest to be cut by the horizon, so the
      unfinished last one counts too.
    source: {work: pesenti-2021, at: renewal theory}
    checks:
      - observe: {gaps: {skip-first: equilibrium}}
        expect: {gap-law: gap}
        when: events <= 1e4
        detects: {mean: "a mean gap {} off"}
      - observe: {gaps: {skip-first: equilibrium}}
        expect: {gap-law: gap}
        by: [mean, spread, shape, upper-tail]
        when: events > 1e4
      - observe: {gaps: {skip-first: equilibrium}}
        expect: {gap-law: gap}
        by: [{each-index: {from: 0, to: floor(events / 2)}}]
        when: 500 * (sd / mean)**2 <= events and 500 <= events <= 1e5
      - {observe: last-gap, expect: {gap-law: gap}, by: [mean, spread], when: shape == 'count'}

  - id: first-arrival
    statement: The first event comes after one gap or, in equilibrium, after what is left of one.
    why: >
      An ordinary process starts at a renewal. In equilibrium the start falls inside a gap, and the wait
      has the density P(gap > t)/mean.
    source: {work: pesenti-2021, at: renewal theory}
    observe: wait
    expect: {gap-law: {law: gap, equilibrium: equilibrium}}
    by: [mean, spread, shape, upper-tail]

  - id: independent-gaps
    statement: The gaps are independent.
    why: The process is renewed at each event, and forgets what came before.
    source: {work: pesenti-2021, at: renewal theory}
    checks:
      - observe: {gaps: {skip-first: equilibrium}}
        expect: {gap-law: gap}
        by: [lags, pairs, triples]
        detects: {lags: "a rank correlation of {} between gaps"}
      - observe: {gaps: {skip-first: equilibrium}}
        expect: {gap-law: gap}
        by: [{any-lag: {above: 0.03, up-to: 1e4, then-above: 0.4}}]
        in: [lognormal-long, gamma-long, exponential-long, longest]
        once: true

  - id: count-law
    statement: N(t) is at least n exactly as often as the first n gaps add up to at most t.
    why: These are the same event. A sum of gamma gaps is gamma, so there the law of N(t) is known exactly.
    source: {work: pesenti-2021, at: renewal theory}
    observe: count
    expect: {renewal-count: {law: gap, time: horizon, equilibrium: equilibrium}}
    by: [mean, spread, shape, lower-tail, upper-tail]
    when: law == gamma and events <= 1e5

  - id: exponential-is-poisson
    statement: With exponential gaps, the counts are Poisson.
    why: Independent exponential gaps are one definition of the Poisson process.
    source: {work: pesenti-2021, at: renewal theory}
    checks:
      - {observe: count, expect: {poisson: {mean: horizon / mean}}, when: law == exponential}
      - observe: {windows: 16}
        expect: {poisson: {mean: horizon / mean / 16}}
        by: [spread, lags, position]
        when: law == exponential

  - id: reproducible
    statement: The same seed gives the same output.
    why: A simulation that cannot be repeated cannot be debugged, and its results cannot be confirmed.
    observe: replay
    expect: {equal: 0}
    when: randomness != 'own' and cost <= 2e4
    once: true
    otherwise: It seems to have a generator of its own. Take `seed` or `rng` to have this checked.

  - id: independent-calls
    statement: Calls with other seeds give unrelated output.
    why: >
      Replications are averaged as if they were independent. A generator that is seeded again inside
      the function, or that carries state from call to call, makes them copies or relatives.
    checks:
      # An adapter may draw a seed of 29 bits or more, and two such seeds are sometimes equal.
      - {observe: fingerprints, expect: {distinct: {chance: 2**-29}}, when: 80 <= cost}
      - {observe: wait, expect: {gap-law: {law: gap, equilibrium: equilibrium}}, by: [lags]}

causes:
  - id: same-seed
    say: every call gives the same numbers, so the generator is seeded again with a fixed seed, or none is used.
    blames: independent-calls
    every: different_calls == 1
    some: calls >= 5 and cost >= 80 and count > 0
  - id: log-parameters
    say: the lognormal sampler is given the mean and sd of the gap. It takes those of the logarithm.
    blames: gap-law
    some: law == lognormal and gaps >= 1000 and events > 1000 and mean > 1 and fits(log_value, mean)
  - id: resolution
    say: the times are rounded to multiples of {grid}. If that is a convention, declare resolution={grid}.
    mended-by: {resolution: grid}
    blames: gap-law
    every: grid > resolution or gaps < 200
    some: gaps >= 200 and events > 1000 and abs(count / events - 1) < 0.02
