# How a frequency table of counts is judged.
# The statements are those of ../poisson-sampler.yaml; poisson-process.yaml in this folder explains the form.

least_events: 20
least_intervals: 4

figures: [counts]

properties:
  support:
    tests: [{test: support}]

  mean-and-variance:
    tests:
      - {test: rate, weight: 2}
      - test: dispersion
        weight: 2
        least_events: 8
        least_intervals: 4
        settings: {events_per_bin: 2, factor: 8, least_bins: 8}
    figures: [rate, counts]

  mass-function:
    tests:
      - {test: mass-function, least_events: 8, least_intervals: 10, settings: {classes: 10}}
    figures: [counts]

  independent-draws: {skipped: a frequency table has no order.}
  extreme-means: {skipped: "it takes calls to the code, not a record."}
  invalid-parameters: {skipped: "it takes calls to the code, not a record."}
  reproducible: {skipped: "it takes calls to the code, not a record."}
  independent-calls: {skipped: "it takes calls to the code, not a record."}
