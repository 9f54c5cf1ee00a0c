"""Specs in words, for `explain` and `list`."""

import math
import re
import shutil
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from poisson_conformance.report.text import printable
from poisson_conformance.spec import Check, Property, Spec, Term, names_in, vocabulary
from poisson_conformance.spec.model import Declaration

_RELATIONS = {"at-least": "at least", "above": "above", "at-most": "at most", "below": "below"}
_LAW_NAMES = {"poisson": "Poisson", "gap-law": "gap", "uniform-integers": "discrete uniform"}


def paragraph(text: str, lead: str = "") -> str:
    """Text fitted to the terminal, hanging under the end of `lead`."""
    width = max(min(shutil.get_terminal_size((100, 24)).columns, 100), len(lead) + 30)
    lines = textwrap.wrap(printable(text), width - len(lead), break_long_words=False, break_on_hyphens=False)
    return (printable(lead) + f"\n{'':{len(lead)}}".join(lines)).rstrip()


def columns(rows: Iterable[tuple[str, str]], indent: str = "  ") -> str:
    """Names, each with its text beside it."""
    table = [(printable(name), text) for name, text in rows]
    width = max((len(name) for name, _ in table), default=0) + 2
    return "\n".join(paragraph(text, f"{indent}{name:{width}}") for name, text in table)


def _spelt(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ",".join(map(_spelt, value))
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def _arguments(term: Term) -> str:
    return ", ".join(f"{name} = {_spelt(value)}" for name, value in term.arguments.items())


def _meaning(term: Term, words: dict[str, vocabulary.Word]) -> str:
    meaning = words[term.word].meaning.replace("`", "")
    return f"{meaning}, with {_arguments(term)}" if term.arguments else meaning


def _observed(check: Check) -> str:
    if check.observe.word != "formula":
        return _meaning(check.observe, vocabulary.OBSERVATIONS)
    formula = _spelt(check.observe.arguments["value"])
    return f"the {check.called}: {formula}" if check.called else formula


def _expected(term: Term) -> str:
    if term.word == "equal":
        return f"exactly {_spelt(term.arguments['to'])}"
    if term.word == "avoid":
        return f"equal to {_spelt(term.arguments['value'])} no more often than rounding explains"
    if term.word == "range":
        given = term.arguments
        bounds = [f"{_RELATIONS[name]} {_spelt(x)}" for name, x in given.items() if name in _RELATIONS]
        sort = ["whole"] if given.get("whole") else ["finite"] if given.get("finite", True) else []
        return ", ".join([*sort, *bounds])
    if term.word in vocabulary.RULES:
        return _meaning(term, vocabulary.RULES)
    return f"the {_LAW_NAMES.get(term.word, term.word)} law with {_arguments(term)}"


def _check_lines(number: int, check: Check) -> Iterator[str]:
    yield paragraph(_observed(check), f"  {number:2}. Observe  ")
    yield paragraph(_expected(check.expect), "      Expect   ")
    if check.expect.word in vocabulary.LAWS:
        for place, statistic in enumerate(check.statistics):
            yield paragraph(_meaning(statistic, vocabulary.STATISTICS), f"      {'' if place else 'By':9}")
    if check.in_:
        yield paragraph(", ".join(check.in_), "      In       ")
    if check.when is not True:
        yield paragraph(_spelt(check.when), "      When     ")


def _names_used(spec: Spec, item: Property) -> list[str]:
    """What the reader needs to follow the formulas."""
    used = names_in([check.formulas for check in item.checks])
    used |= names_in([spec.let[name] for name in used if name in spec.let])
    return [
        *(f"{name} = {_spelt(formula)}" for name, formula in spec.let.items() if name in used),
        *(f"{name} is declared" for name in spec.declarations if name in used),
        *(f"{name} is {meaning}" for name, meaning in vocabulary.FACT_MEANINGS.items() if name in used),
        *(re.sub(": ", " is ", text, count=1) for name, text in vocabulary.FUNCTIONS.items() if name in used),
    ]


def _standing(item: Property) -> list[str]:
    remarks = []
    if any(check.expect.word in vocabulary.LAWS for check in item.checks):
        remarks.append("A test of a law fails only if it rejects three times, on independent draws.")
    if item.level == "advisory":
        remarks.append("It is advisory: it fails a run only under --strict.")
    if item.extreme:
        remarks.append("It is judged only under --extreme.")
    return remarks


def property_text(spec: Spec, item: Property, example: tuple[str, str] | None) -> str:
    """All about one property. `example` is a broken implementation in words, and the command that runs it."""
    tests = [line for number, check in enumerate(item.checks, 1) for line in _check_lines(number, check)]
    if names := _names_used(spec, item):
        tests.append(paragraph(f"Here {'; '.join(names)}.", "  "))
    tests += (paragraph(remark, "  ") for remark in _standing(item))
    sections = {
        f"{spec.kind}/{item.id}": paragraph(item.statement, "  "),
        "Why it holds": paragraph(item.why, "  "),
        "How it is tested": "\n".join(tests),
        "Source": paragraph(item.source.citation, "  "),
        # The command is left unbroken, so that it can be pasted.
        "See it fail": f"{paragraph(example[0], '  ')}\n  {printable(example[1])}" if example else "",
    }
    return "\n\n".join(f"{heading}\n{text}" for heading, text in sections.items() if text)


def _declaration(name: str, declared: Declaration) -> tuple[str, str]:
    if declared.choices:
        form = ("," if isinstance(declared.default, tuple) else "|").join(declared.choices)
    else:
        form = "true|false" if isinstance(declared.default, bool) else "NUMBER"
    default = "no limit" if declared.default == math.inf else _spelt(declared.default)
    rule = "It must be declared." if declared.default is None else f"Default: {default}."
    return name, f"{declared.meaning} Takes {form}. {rule}"


def _marks(item: Property) -> str:
    return " (advisory)" * (item.level == "advisory") + " (under --extreme)" * item.extreme


def parameters(spec: Spec) -> str:
    assert spec.signature
    return ", ".join([*spec.signature.takes, *(f"[{name}]" for name in spec.signature.may_take)])


def kind_summary(spec: Spec) -> str:
    lines = [printable(f"{spec.kind}({parameters(spec)})")]
    lines.append(paragraph(", ".join(item.id for item in spec.properties), "  properties    "))
    if spec.declarations:
        lines.append(paragraph(", ".join(spec.declarations), "  declarations  "))
    return "\n".join(lines)


def kind_text(spec: Spec, implementations: Sequence[tuple[str, str]]) -> str:
    assert spec.signature
    randomness = " It may also take seed or rng." if spec.signature.random else ""
    sections = {
        printable(f"{spec.kind}({parameters(spec)})"): paragraph(spec.summary + randomness, "  "),
        "Properties": columns((item.id, item.statement + _marks(item)) for item in spec.properties),
        "Declarations": columns(_declaration(*pair) for pair in spec.declarations.items()),
        "Scenarios": paragraph(", ".join(spec.scenarios), "  "),
        "Registered": columns(implementations),
    }
    return "\n\n".join(f"{heading}\n{text}".rstrip() for heading, text in sections.items() if text)
