# yaml-language-server: $schema=schemas/spec.json
format: 1
kind: exponential-inversion
summary: The one exponential gap that a uniform number u maps to.

signature:
  takes: {rate: rate, u: u}
  returns: float
  random: false

declarations:
  decreasing:
    meaning: The gap is −ln(u)/rate, not −ln(1 − u)/rate.
    default: false
    hint: the gap runs the other way with u. The declaration for −ln(u) is decreasing=true.
  open_range:
    meaning: u is never 0, so the function need not handle it.
    default: false
    hint: it fails only at u = 0. If its uniform numbers are never 0, declare open_range=true.

let:
  probability: 1 - u if decreasing else u

scenarios:
  any:
    rate: &rate {between: {from: 1e-6, to: 1e6, log: true}}
    u: {between: {from: 2**-53, to: 1 - 2**-53}}
  evenly:
    rate: *rate
    part: {whole: {from: 1, to: 999}}
    u: part / 1000
  near-zero:
    rate: *rate
    u: {between: {from: 2**-53, to: 0.1, log: true}}
  near-one:
    rate: *rate
    rest: {between: {from: 2**-53, to: 0.1, log: true}}
    u: 1 - rest

properties:
  - id: inverts-cdf
    statement: The distribution function at the gap, 1 − e^(−rate·gap), gives back u.
    why: If F(X) is uniform then X has the law F. With −ln(u) it gives back 1 − u, which is uniform too.
    source: {work: mcquighan-2010, at: theorem 3.2}
    observe: {formula: "-expm1(min(-rate * output, 700)) - probability"}
    expect: {range: {at-least: -8 * 2**-53, at-most: 8 * 2**-53}}
    called: error of F(gap)

  - id: monotone
    statement: The gap rises with u, or falls where −ln(u) is declared.
    why: The inverse of an increasing function increases. Antithetic and common random numbers rely on it.
    source: {work: mcquighan-2010, at: theorem 3.2}
    checks:
      - observe: {formula: (call(u=u + (1 - u) / 3) - output) * (-1 if decreasing else 1)}
        expect: {range: {at-least: 0}}
        called: change of the gap, in the declared direction, from u to a third of the way to 1
      - observe: {formula: (call(u=u + 0.0005) - output) * (-1 if decreasing else 1)}
        expect: {range: {above: 0}}
        when: u < 0.9993
        called: change of the gap, in the declared direction, from u to u + 0.0005

  - id: endpoints
    statement: The gap is finite and not negative at both ends of the range of u.
    why: A generator on [0, 1) does return 0 now and then, and the logarithm of 0 is not finite.
    checks:
      - observe: {formula: call(u=0.0)}
        expect: {range: {at-least: 0}}
        when: not open_range
        in: [any]
        called: gap for u = 0
      - {observe: {formula: call(u=2**-53)}, expect: {range: {at-least: 0}}, in: [any], called: gap for u = 2⁻⁵³}
      - observe: {formula: call(u=1 - 2**-53)}
        expect: {range: {at-least: 0}}
        in: [any]
        called: gap for u = 1 − 2⁻⁵³

causes:
  - id: rate-as-scale
    say: the rate is used as a scale. The logarithm must be divided by it.
    blames: inverts-cdf
    every: abs(value + rate * log1p(-probability)) <= 1e-9 * rate * (1 + abs(log1p(-probability)))
    some: abs(log(rate)) > 0.1 and probability > 0.01
