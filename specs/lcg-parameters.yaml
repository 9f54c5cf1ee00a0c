# yaml-language-server: $schema=schemas/spec.json
format: 1
kind: lcg-parameters
summary: A choice of (modulus, multiplier, increment), judged by number theory.

signature:
  returns: integers
  random: false
  length: 3

scenarios:
  given: {}

properties:
  - id: maximal-period
    statement: The period is the longest that the modulus allows.
    why: >
      With an increment, all m states can lie on one cycle (Hull and Dobell). Without one the limit is
      m − 1 for a prime and m/4 for a power of two.
    source: {work: mcquighan-2010, at: section 3}
    observe: {formula: "best_period(output[0], output[1], output[2])"}
    expect: {equal: "longest_period(output[0], output[2])"}
    called: period

  - id: lattice
    statement: Pairs need over 1,000 lines, and Knuth's μ is at least 0.1 in 2 to 6 dimensions.
    why: All tuples lie on parallel planes. Where these are few, most of the cube is never visited.
    source: {work: mcquighan-2010, at: figure 1}
    checks:
      - observe: {formula: "fewest_lines(output[0], output[1], output[2])"}
        expect: {range: {above: 1000}}
        called: number of lines that hold all pairs
      - observe: {formula: "knuth_mu(output[0], output[1], output[2], 2)"}
        expect: {range: {at-least: 0.1}}
        called: figure of merit μ in 2 dimensions
      - observe: {formula: "knuth_mu(output[0], output[1], output[2], 3)"}
        expect: {range: {at-least: 0.1}}
        called: figure of merit μ in 3 dimensions
      - observe: {formula: "knuth_mu(output[0], output[1], output[2], 4)"}
        expect: {range: {at-least: 0.1}}
        called: figure of merit μ in 4 dimensions
      - observe: {formula: "knuth_mu(output[0], output[1], output[2], 5)"}
        expect: {range: {at-least: 0.1}}
        called: figure of merit μ in 5 dimensions
      - observe: {formula: "knuth_mu(output[0], output[1], output[2], 6)"}
        expect: {range: {at-least: 0.1}}
        called: figure of merit μ in 6 dimensions
