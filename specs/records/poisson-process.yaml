# How one record of a Poisson process is judged: event times, gaps, counts per interval or a path N(t).
# The statements are those of ../poisson-process.yaml.
#
# The tests that apply to a record share its false-alarm level in proportion to their weights (1 unless
# given). Tests on gaps apply where events are told apart: exact times, or at most one event to two cells.
# Times on a coarser grid are judged as counts per cell.

# A smaller record can fail, but not pass.
least_events: 20
least_intervals: 4

figures: [path]

properties:
  starts-at-zero:
    tests: [{test: zero-start}]

  monotone:
    tests: [{test: order}]

  unit-jumps:
    tests: [{test: too-many-ties, least_events: 8}]
    figures: [gaps]

  mean-rate:
    tests: [{test: rate, weight: 4}]
    figures: [rate]

  exponential-gaps:
    tests:
      - {test: log-gaps, weight: 3, least_events: 8}
      - {test: gap-law, least_events: 8}
      - {test: longest-gap, least_events: 8}
    figures: [gaps, gap-tail]

  memoryless:
    tests: [{test: hazard, least_events: 8}]
    figures: [gap-tail]

  poisson-increments:
    tests:
      # Intervals that hold 2 events on average (or the record's own), then 8 times as long, and so on.
      - test: dispersion
        weight: 3
        least_events: 8
        least_intervals: 4
        settings: {events_per_bin: 2, factor: 8, least_bins: 8}
    figures: [counts]

  poisson-counts:
    tests:
      - {test: mass-function, least_events: 8, least_intervals: 10, settings: {classes: 10}}
    figures: [counts]

  stationary-increments:
    tests: [{test: trend, weight: 3, least_events: 8, least_intervals: 4}]
    figures: [rate-over-time, path]

  uniform-given-count:
    tests: [{test: uniformity, least_events: 8, least_intervals: 4}]
    figures: [path]

  independent-increments:
    tests:
      - test: neighbouring-counts
        least_events: 8
        settings: {events_per_bin: 2, factor: 8, least_bins: 30}
    figures: [count-pairs]

  independent-gaps:
    tests: [{test: neighbouring-gaps, least_events: 12}]
    figures: [gap-pairs]

  small-intervals:
    tests: [{test: too-few-ties, least_events: 8}]
    figures: [gaps]

  first-arrival: {skipped: "it takes many paths, and a record is one."}
  reproducible: {skipped: "it takes many paths, and a record is one."}
  independent-calls: {skipped: "it takes many paths, and a record is one."}
