"""The settings of a run, read the same way from flags, keywords and pyproject.toml."""

import math
import numbers
import os
import secrets
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from poisson_conformance.errors import UsageError, suggestion

PROFILES = ("quick", "standard", "deep")


@dataclass(frozen=True, kw_only=True)
class Settings:
    kind: str = ""
    profile: str = "standard"
    seed: int = 0
    declare: Mapping[str, object] = field(default_factory=dict)
    bind: Mapping[str, str] = field(default_factory=dict)
    at: Mapping[str, object] = field(default_factory=dict)
    draws: int | None = None
    false_alarm: float = 1e-6
    strict: bool = False
    extreme: bool = False
    property: tuple[str, ...] = ()
    specs: tuple[Path, ...] = ()
    edition: int | None = None
    command: str = ""
    timeout: float = 60.0
    workers: int | None = None
    scheduler: str = ""
    json: Path | None = None
    html: Path | None = None
    require: bool = False
    targets: tuple[Any, ...] = ()  # those of the project, as strings or tables
    known_failures: tuple[Any, ...] = ()
    project: Path | None = None  # the pyproject.toml that was read
    configured: frozenset[str] = frozenset()  # the fields that it set


class _Wrong(Exception):
    """Says what the value should be."""


def _real(value: Any) -> Any:
    if isinstance(value, str):
        for convert in (int, float):
            try:
                return convert(value)
            except ValueError:
                continue
    return value if isinstance(value, numbers.Real) and not isinstance(value, bool) else math.nan


def _between(low: float, high: float, whole: bool = False) -> Callable[[Any], Any]:
    def convert(value: Any) -> Any:
        number = _real(value)
        if not low <= number <= high or (whole and number % 1):
            raise _Wrong(f"a {'whole ' * whole}number from {low:g} to {high:g}.")
        return int(number) if whole else float(number)

    return convert


def _seed(value: Any) -> int:
    if isinstance(value, str) and value.strip().lower() == "random":
        return secrets.randbelow(10**9)
    if not 0 <= (number := _real(value)) < 2**128 or number % 1:
        raise _Wrong("a whole number from 0 on, or 'random'.")
    return int(number)


def _text(value: Any) -> str:
    if not isinstance(value, str | os.PathLike) or not str(value).strip() or "\0" in str(value):
        raise _Wrong("some text.")
    return str(value).strip()


def _profile(value: Any) -> str:
    if (name := str(value).strip().lower()) not in PROFILES:
        raise _Wrong(f"a profile. {suggestion(name, PROFILES)}")
    return name


def _flag(value: Any) -> bool:
    if str(value).strip().lower() not in ("true", "false"):
        raise _Wrong("true or false.")
    return str(value).strip().lower() == "true"


def _several(value: Any) -> tuple[Any, ...]:
    one = isinstance(value, str | Mapping) or not isinstance(value, Iterable)
    return (value,) if one else tuple(value)


def _pairs(value: Any) -> dict[str, Any]:
    if isinstance(value, Mapping):
        return {str(name): item for name, item in value.items()}
    pairs = [str(item).partition("=") for item in _several(value)]
    if not all(name.strip() and item.strip() for name, _, item in pairs):
        raise _Wrong("NAME=VALUE, once for each name.")
    return {name.strip(): item.strip() for name, _, item in pairs}


_READERS: dict[str, Callable[[Any], Any]] = {
    **dict.fromkeys(("kind", "command", "scheduler"), _text),
    **dict.fromkeys(("strict", "extreme", "require"), _flag),
    **dict.fromkeys(("declare", "at"), _pairs),
    **dict.fromkeys(("targets", "known-failures"), _several),
    **dict.fromkeys(("json", "html"), lambda value: Path(_text(value))),
    "bind": lambda value: {ours: _text(theirs) for ours, theirs in _pairs(value).items()},
    "profile": _profile,
    "seed": _seed,
    "draws": _between(1, 1e12, whole=True),
    "false-alarm": _between(1e-15, 0.5),
    "property": lambda value: tuple(map(_text, _several(value))),
    "specs": lambda value: tuple(Path(_text(item)) for item in _several(value)),
    "edition": _between(1, 1e6, whole=True),
    "timeout": _between(0.001, 1e9),
    "workers": _between(1, 256, whole=True),
}


def read_setting(key: str, value: Any, spelling: str = "'{}'") -> Any:
    """`spelling` is how the user wrote the key, with {} in its place."""
    try:
        return _READERS[key](value)
    except _Wrong as wrong:
        shown = value[0] if isinstance(value, list) and len(value) == 1 else value
        raise UsageError(f"{spelling.replace('{}', key)} cannot be {shown!r:.200}. Give {wrong}") from None


def updated(settings: Settings, given: Mapping[str, Any], spelling: str, folder: Path = Path()) -> Settings:
    """These settings with the given ones laid over them. None stands for a setting that was not given."""
    changes: dict[str, Any] = {}
    for written, value in given.items():
        if (key := written.replace("_", "-")) not in _READERS:
            raise UsageError(
                f"{spelling.replace('{}', written)} is not a setting. {suggestion(key, _READERS)}"
            )
        if value is None:
            continue
        name, value = key.replace("-", "_"), read_setting(key, value, spelling)
        if name in changes:
            raise UsageError(f"{spelling.replace('{}', key)} is given twice. Keep one.")
        if name == "specs":
            value = tuple(dict.fromkeys((*settings.specs, *((folder / path).absolute() for path in value))))
        elif isinstance(value, Path):
            value = folder / value
        elif isinstance(value, dict):
            value = {**getattr(settings, name), **value}
        changes[name] = value
    return replace(settings, **changes)
