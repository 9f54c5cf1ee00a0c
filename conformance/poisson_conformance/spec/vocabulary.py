"""The words that specs are written in, with their arguments and meanings. `checks` carries them out."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Word:
    meaning: str
    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()


OBSERVATIONS = {
    "values": Word("the numbers returned, or each call's number `at` an index", (), ("at", "modulo")),
    "rises": Word("the differences between successive numbers of a call", (), ("at",)),
    "formula": Word("a formula of the call's `output`; `call(name=value)` calls again", ("value",)),
    "times": Word(
        "the times in the window, of all paths or those with `count` events, perhaps `modulo` a period",
        (),
        ("count", "modulo"),
    ),
    "count": Word("each path's number of events in (from, to]", (), ("from", "to")),
    "windows": Word("the counts in a `number` of equal windows on each path", ("number",), ("clock",)),
    "slots": Word("the counts in very many short windows, in no order", ("width",), ("clock",)),
    "gaps": Word(
        "the gaps between events; the unfinished last one is completed from the law",
        (),
        ("joined", "clock", "skip-first"),
    ),
    "wait": Word("the wait from a moment to the next event, or back to the last", (), ("from", "backward")),
    "leading-zero": Word("the first number of each path, where a leading zero is declared"),
    "overshoot": Word("how far the declared last event lies past the horizon"),
    "last-gap": Word("the last gap of each path, where the function takes `count`"),
    "intensity-at-events": Word("the intensity at each event", ("intensity",)),
    "strays": Word("each call's number of times that are not its input's, in order"),
    "decisions": Word("1 for each input time kept and 0 for each dropped", (), ("at",)),
    "surprises": Word("each decision as a uniform: under keep(t) if kept, over it if not", ("keep",)),
    "firing-steps": Word("the numbers of the steps at which the count rises"),
    "firing-waits": Word("the numbers of steps between rises, with the paths joined"),
    "replay": Word("the number of calls that differ when their seeds are used again"),
    "fingerprints": Word("a fingerprint of each call that carries 80 bits or more"),
    "cycle": Word("the distance at which a call's last `run` numbers occur earlier, or 0", ("run",)),
    "recurrence": Word("the order of a linear recurrence modulo 1 that the numbers obey, or 0"),
    "birthday-collisions": Word(
        "the equal spacings among `points` pairs, at `bits` bits an axis", ("points", "bits")
    ),
    "low-bits": Word("the last `bits` bits in use of each number", ("bits",)),
}

LAWS = {
    "poisson": Word("Poisson, or within a total variation `distance` of it", ("mean",), ("distance",)),
    "binomial": Word("binomial", ("trials", "probability")),
    "geometric": Word("geometric on 1, 2, 3, …", ("probability",)),
    "uniform-integers": Word("uniform on the whole numbers from … to", ("from", "to")),
    "uniform": Word("uniform", ("from", "to")),
    "proportional": Word("spread over (0, to] in proportion to an intensity", ("intensity", "to")),
    "exponential": Word("exponential", ("mean",)),
    "gamma": Word("gamma", ("mean", "sd")),
    "lognormal": Word("lognormal, with the mean and sd of the value itself", ("mean", "sd")),
    "gap-law": Word("a renewal process's gap, or its wait in `equilibrium`", ("law",), ("equilibrium",)),
    "renewal-count": Word("a count of gamma gaps by a `time`", ("law", "time"), ("equilibrium",)),
}

RULES = {
    "range": Word(
        "within bounds, and finite unless `finite` is false",
        (),
        ("at-least", "above", "at-most", "below", "whole", "finite"),
    ),
    "equal": Word("exactly equal", ("to",)),
    "avoid": Word(
        "equal to `value` no more often than rounding, or a `chance`, explains", ("value",), ("chance",)
    ),
    "distinct": Word("equal no more often than a `chance` for each pair", ("chance",)),
    "refusal": Word("refused: the call raises an error or gives NaN"),
}

STATISTICS = {
    "mean": Word("a score test of the mean"),
    "spread": Word("a score test of the variance, or of the mean logarithm for exponential and gamma laws"),
    "skew": Word("a score test of the third moment"),
    "shape": Word("χ² over cells that each expect 50 or more (by default 32 at most)", (), ("cells",)),
    "cell": Word("an exact binomial test of the worst single cell"),
    "lower-tail": Word("exact binomial tests below the quantiles 10⁻¹, 10⁻², …"),
    "upper-tail": Word("exact binomial tests above the quantiles 1 − 10⁻¹, 1 − 10⁻², …"),
    "lags": Word("rank correlations at each short lag (by default up to 16)", (), ("up-to",)),
    "any-lag": Word(
        "a rank correlation at any lag that is `above` a bound, or `then-above` past the lag `up-to`",
        ("above",),
        ("up-to", "then-above"),
    ),
    "pairs": Word(
        "χ² for the independence of successive pairs (by default 16 cells an axis)", (), ("cells",)
    ),
    "triples": Word("χ² for the independence of triples (by default 16 cells an axis)", (), ("cells",)),
    "position": Word("χ² for the same law at every position in a call"),
    "batches": Word("χ² for how much the mean rank varies from call to call"),
    "each-index": Word("the mean rank at each index `from` … `to` of a call, against all", ("from", "to")),
}
DEFAULT_STATISTICS = ("mean", "spread", "shape", "cell", "lower-tail", "upper-tail")

INPUTS = {
    "between": Word("a float; with `log`, every order of magnitude is as likely", ("from", "to"), ("log",)),
    "whole": Word("a whole number", ("from", "to")),
    "one-of": Word("one of some values", ("values",)),
    "ascending": Word("an ascending list of at `most` so many floats", ("from", "to", "most")),
    "arrivals": Word("the times of a Poisson process, fresh for each call", ("rate", "horizon")),
    "evenly": Word("a `number` of evenly spaced times in (0, horizon)", ("number", "horizon")),
}
SEARCHED_INPUTS = frozenset({"between", "whole", "one-of", "ascending"})

FUNCTIONS = {
    "integral": "integral(intensity, a, b): the mean number of events in (a, b]",
    "peak": "peak(intensity): its largest value",
    "trough": "trough(intensity): its smallest value",
    "is_step": "is_step(intensity): whether it is made of steps of equal width",
    "scaled": "scaled(intensity, factor): the intensity times a factor",
    "gap_law": "gap_law(name, mean, sd): a renewal process's law",
    "poisson_distance": "poisson_distance(trials, probability, mean): total variation, binomial to Poisson",
    "count_up_to": "count_up_to(times, t): how many times are at most t",
    "just_below": "just_below(x): the next float under x",
    "lcg_states": "lcg_states(m, a, c, state, size): the next states, exactly",
    "lcg_orbit": "lcg_orbit(m, a, c, state): the lead-in and the period, from number theory",
    "seen_orbit": "seen_orbit(state, states): the lead-in and the period of a sequence",
    "plane_offsets": "plane_offsets(states, m, a, dimension): how many values h · tuple takes modulo m",
    "best_period": "best_period(m, a, c): the longest period over all states",
    "longest_period": "longest_period(m, c): the longest period over all multipliers",
    "fewest_lines": "fewest_lines(m, a, c): how many parallel lines cover all pairs",
    "knuth_mu": "knuth_mu(m, a, c, dimension): Knuth's figure of merit",
    "call": "call(name=value, …): the implementation's output for other arguments",
    "fits": "fits(trait, value): in a cause, whether a measured mean is within 5 standard errors of value",
}

# What the engine tells every formula about the implementation.
FACT_MEANINGS = {
    "cost": "what one call is charged, in numbers",
    "shape": "how the function is told when to stop, such as 'horizon' or 'count'",
    "randomness": "where its randomness comes from: 'seed', 'rng', 'global' or 'own'",
    "output": "what the call returned",
}
FACTS = frozenset(FACT_MEANINGS)
# What it measures for the formulas under `causes`.
TRAITS = frozenset(
    {
        *("count", "first_wait", "last_wait", "listed_gap", "value", "log_value"),
        *("gaps", "smallest_gap", "tenth_smallest_gap", "gap_mean", "gap_sd"),
        *("grid", "calls", "different_calls"),
    }
)

WORKS = {
    "bierlaire": "M. Bierlaire, Simulating events: the Poisson process (EPFL)",
    "morgan-2018": (
        "J. Morgan, Poisson Process: Confirmation of the Mean and Distribution via Simulation (2018)"
    ),
    "pesenti-2021": "S. Pesenti, Simulating Poisson processes (University of Toronto, 2021)",
    "mcquighan-2010": "P. McQuighan, Simulating the Poisson Process (2010)",
    "sheets-blog": "Simulating Poisson processes using Google Sheets (a blog post)",
    "suite": "An addition of this suite",
}
