# How one record of a stepped process is judged: a path that rises by 0 or 1 a step, or any record with a --rule.
# The statements are those of ../stepped-process.yaml; poisson-process.yaml in this folder explains the form.

least_events: 20
least_intervals: 4

figures: [path]

properties:
  starts-at-zero:
    tests: [{test: zero-start}]

  unit-jumps:
    tests: [{test: unit-steps}]

  independent-steps:
    tests:
      - {test: log-gaps, weight: 2, least_events: 8}
      - {test: runs, least_events: 8}
      - {test: hazard, least_events: 8}
      - {test: gap-law, least_events: 8}
      - {test: longest-gap, least_events: 8}
      - {test: neighbouring-gaps, least_events: 12}
    figures: [gaps, gap-pairs]

  step-probability:
    tests:
      - {test: rate, weight: 4}
      - {test: trend, weight: 3, least_events: 8}
      - {test: uniformity, least_events: 8}
    figures: [rate, rate-over-time]

  binomial-counts:
    tests:
      - test: dispersion
        weight: 2
        least_events: 8
        settings: {events_per_bin: 2, factor: 8, least_bins: 8}
    figures: [rate-over-time]

  poisson-limit: {skipped: "it takes many paths, and a record is one."}
  reproducible: {skipped: "it takes many paths, and a record is one."}
  independent-calls: {skipped: "it takes many paths, and a record is one."}
