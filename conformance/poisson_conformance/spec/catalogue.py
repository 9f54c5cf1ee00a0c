"""The shipped specs, joined with a user's own."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from poisson_conformance.errors import UsageError, suggestion
from poisson_conformance.spec import vocabulary
from poisson_conformance.spec.document import locate, read_yaml
from poisson_conformance.spec.formula import ARITHMETIC, CONSTANTS, names_in
from poisson_conformance.spec.model import FORMAT, Check, Spec, Term, UnknownKey

_PACKAGE = Path(__file__).resolve().parents[1]
# In the wheel the specs are inside the package; in a checkout they are at its root.
SPECS = _PACKAGE / "specs" if (_PACKAGE / "specs").is_dir() else _PACKAGE.parents[1] / "specs"


def _explain(error: ValidationError, data: Any, path: Path) -> UsageError:
    problem = error.errors()[0]
    steps, cause = list(problem["loc"]), problem.get("ctx", {}).get("error")
    key = next((step for step in reversed(steps) if isinstance(step, str)), "")
    if isinstance(cause, UnknownKey):
        steps.append(cause.key)
        message = str(cause)
    elif cause:
        message = f"in '{key}': {cause}"
    elif problem["type"] == "missing":
        message = f"'{key}' is missing. Add it."
    elif problem["type"] == "literal_error":
        choices = problem["ctx"]["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        message = f"'{key}' cannot be '{problem['input']}'. {suggestion(str(problem['input']), choices)}"
    elif problem["type"] == "string_pattern_mismatch":
        message = f"'{problem['input']}' is not a valid name. Use letters, digits and hyphens."
    else:
        wanted = {"tuple_type": "a list", "model_type": "a mapping", "dict_type": "a mapping"}
        form = wanted.get(problem["type"])
        message = f"'{key}' should be {form}." if form else f"in '{key}': {problem['msg']}."
    return UsageError(f"{locate(data, steps, str(path))}: {message}")


def _read(path: Path) -> tuple[Spec, Any]:
    data = read_yaml(path)
    if not isinstance(data, dict):
        raise UsageError(f"{path}:1: a spec is a mapping with 'kind' and 'properties'. Write those.")
    if isinstance(data.get("format"), str) and data["format"].strip() == str(FORMAT):
        data["format"] = FORMAT
    if data.get("format", FORMAT) != FORMAT:
        raise UsageError(
            f"{locate(data, ['format'], str(path))}: this version reads format {FORMAT}, "
            f"not {data['format']}. Upgrade poisson-conformance, or correct the number."
        )
    try:
        spec = Spec.model_validate(data)
    except ValidationError as error:
        raise _explain(error, data, path) from None
    seen: set[str] = set()
    for item in spec.properties:
        if item.id in seen:
            raise UsageError(f"{item.where}: the id '{item.id}' is used twice. Rename one.")
        seen.add(item.id)
    return spec, data


def _joined(base: Spec, added: Spec) -> Spec:
    changes = {name: getattr(added, name) for name in added.model_fields_set}
    for name in ("declarations", "let", "scenarios"):
        changes[name] = getattr(base, name) | getattr(added, name)
    for name in ("properties", "causes"):
        by_id = {item.id: item for item in (*getattr(base, name), *getattr(added, name))}
        changes[name] = tuple(by_id.values())
    changes["words"] = (*base.words, *added.words)
    return base.model_copy(update=changes)


def _require_names(formulas: Any, known: set[str], where: str) -> None:
    for name in sorted(names_in(formulas) - known):
        raise UsageError(f"{where}: '{name}' is not defined. {suggestion(name, known)}")


def _verify_check(check: Check, spec: Spec) -> None:
    for name in check.in_:
        if name not in spec.scenarios:
            raise UsageError(f"{check.where}: no scenario is named '{name}'. {suggestion(name, spec.scenarios)}")
    if check.by and check.expect.word in vocabulary.RULES:
        raise UsageError(f"{check.where}: 'by' chooses the tests of a law, not of a rule. Remove it.")
    if check.expect.word == "range" and not check.expect.arguments:
        raise UsageError(f"{check.where}: 'range' needs a bound, such as 'at-least'.")
    if check.observe.word == "formula" and check.expect.word not in ("range", "equal"):
        raise UsageError(f"{check.where}: a formula is one exact value. Expect 'range' or 'equal' of it.")
    used = [term.word for term in check.statistics]
    for name in sorted(check.detects.keys() - set(used)):
        raise UsageError(f"{check.where}: 'detects' names '{name}', which is not used. {suggestion(name, used)}")


def _verify(spec: Spec, data: Any, path: Path) -> None:
    """What no single part can tell: that every name is defined somewhere."""
    assert spec.signature
    known = {*ARITHMETIC, *CONSTANTS, *vocabulary.FUNCTIONS, *vocabulary.FACTS}
    known |= {*spec.all_words, *spec.declarations, *spec.let}
    known |= {name for scenario in spec.scenarios.values() for name in scenario.variables}
    formulas = spec.signature.model_dump(exclude={"where", "returns"})
    _require_names(formulas, known, spec.signature.where)
    for key in ("let", "supported"):
        _require_names(getattr(spec, key), known, locate(data, [key], str(path)))
    needed = names_in(spec.signature.takes) - {*ARITHMETIC, *vocabulary.FUNCTIONS, *spec.let}
    for scenario in spec.scenarios.values():
        values = [value.arguments if isinstance(value, Term) else value for value in scenario.variables.values()]
        _require_names(values, known, scenario.where)
        for name in sorted(needed - scenario.variables.keys()):
            unused = scenario.variables.keys() - needed
            raise UsageError(
                f"{scenario.where}: this scenario does not set '{name}'"
                + (f"; it sets {', '.join(sorted(unused))}." if unused else ". Add it.")
            )
    for item in spec.properties:
        _require_names(item.reports, known, item.where)
        for check in item.checks:
            _require_names(check.formulas, known, check.where)
            _verify_check(check, spec)
    for cause in spec.causes:
        _require_names([cause.every, cause.some], known | vocabulary.TRAITS | cause.try_.keys(), cause.where)


def _add(specs: dict[str, Spec], paths: Iterable[Path]) -> None:
    owners: dict[str, str] = {}
    read = sorted(((path, *_read(path)) for path in paths), key=lambda entry: entry[1].signature is None)
    for path, spec, data in read:
        for identifier, item in zip(spec.ids, spec.properties, strict=True):
            if owners.setdefault(identifier, item.where) != item.where:
                raise UsageError(f"{item.where}: {identifier} is also at {owners[identifier]}. Keep one.")
        if spec.kind not in specs and spec.signature is None:
            raise UsageError(
                f"{locate(data, ['kind'], str(path))}: there is no kind '{spec.kind}'. "
                f"{suggestion(spec.kind, specs)} A new kind needs a 'signature'."
            )
        specs[spec.kind] = _joined(specs[spec.kind], spec) if spec.kind in specs else spec
    for path, spec, data in read:
        _verify(specs[spec.kind], data, path)


def _files(place: Path) -> list[Path]:
    if place.is_file():
        return [place]
    if not place.is_dir():
        raise UsageError(f"There is no folder of specs at {place}. Check the path.")
    files = [
        path
        for path in sorted(place.iterdir())
        if path.suffix.lower() in (".yaml", ".yml") and not path.name.startswith(".")
    ]
    if not files:
        raise UsageError(f"The folder {place} has no .yaml or .yml file. Put the specs directly in it.")
    return files


@cache
def _shipped() -> Mapping[str, Spec]:
    specs: dict[str, Spec] = {}
    _add(specs, _files(SPECS))
    return specs


def _up_to(spec: Spec, edition: int) -> Spec:
    properties = tuple(
        item.model_copy(update={"checks": tuple(check for check in item.checks if check.since <= edition)})
        for item in spec.properties
        if item.since <= edition
    )
    scenarios = {name: scenario for name, scenario in spec.scenarios.items() if scenario.since <= edition}
    return spec.model_copy(update={"properties": properties, "scenarios": scenarios})


def load_specs(folders: Sequence[Path] = (), edition: int | None = None) -> Mapping[str, Spec]:
    """Every kind's spec, with those in `folders` added, and without what came after `edition`."""
    specs = dict(_shipped())
    if folders:
        _add(specs, dict.fromkeys(path for folder in folders for path in _files(folder)))
    if edition is None:
        return specs
    latest = max(
        part.since
        for spec in specs.values()
        for part in (*spec.scenarios.values(), *spec.properties, *(c for p in spec.properties for c in p.checks))
    )
    if edition > latest:
        raise UsageError(f"The latest edition of the specs is {latest}, not {edition}. Pin that, or upgrade.")
    return {kind: _up_to(spec, edition) for kind, spec in specs.items()}


def find_kind(specs: Mapping[str, Spec], kind: str) -> Spec:
    if kind not in specs:
        raise UsageError(f"There is no kind '{kind}'. {suggestion(kind, specs)}")
    return specs[kind]
