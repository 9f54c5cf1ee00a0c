import math

import pytest

from poisson_conformance.spec import FormulaError, evaluate, names_in

NAMES = {"rate": 4, "horizon": 2.5, "times": (1.0, 3.0), "rule": "linear", "twice": lambda x: 2 * x}


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("0.5 * rate * horizon", 5.0),
        ("2^31 − 1", 2**31 - 1),
        ("2**128 + 1", 2**128 + 1),
        ("-2**2", -4),
        ("2 * 3^2", 18),
        ("7 // 2 + 7 % 2", 4),
        ("ceil(sqrt(rate * horizon))", 4),
        ("-expm1(-1e-20)", 1e-20),
        ("1 < rate <= 4 and not horizon > 3", True),
        ("rate if rule == 'linear' else 1 / 0", 4),
        ("times[-1] + len(times)", 5.0),
        ("twice(x=rate)", 8),
        ("min(inf,\n  pi)", math.pi),
        ([1, ["rate", 2]], (1, (4, 2))),
        (3, 3),
    ],
)
def test_values(formula, value):
    assert evaluate(formula, NAMES) == value


def test_names():
    assert names_in({"a": ["sqrt(rate)", 2], "b": "rule == 'horizon'"}) == {"sqrt", "rate", "rule"}


@pytest.mark.parametrize(
    "formula",
    [
        *("", "2 rate", "rate *", "0,5", "rate = 1", "1j", "None", "1 << 2", "f'{rate}'", "lambda: 1"),
        *("rate.real", "[t for t in times]", "times[0:1]", "twice(*times)", "twice(1)(2)", "(x := 1)"),
    ],
)
def test_only_arithmetic_is_a_formula(formula):
    with pytest.raises(FormulaError, match="is not a formula"):
        names_in(formula)


@pytest.mark.parametrize(
    "formula",
    [
        *("1 / 0", "log(-1)", "(-1)**0.5", "exp(1e9)", "times[2]", "rate(1)", "print(1)", "speed"),
        *("9**9**9", "2**4000 * 2**4000", "'a' * 10**10", "times * 10**10", "'%999999999d' % 1"),
    ],
)
def test_what_has_no_value_is_named(formula):
    with pytest.raises(FormulaError) as refusal:
        evaluate(formula, NAMES)
    assert f"cannot evaluate '{formula}'" in str(refusal.value)


def test_length_is_limited():
    assert evaluate("1" + "+1" * 100, {}) == 101
    with pytest.raises(FormulaError, match="at most 500 characters"):
        evaluate("1" + "+1" * 250, {})
