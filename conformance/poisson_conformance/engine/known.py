"""Known failures: properties that are expected to fail, each with its reason."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace

from poisson_conformance.engine.settings import PROFILES, read_setting
from poisson_conformance.errors import UsageError, suggestion
from poisson_conformance.results import PropertyResult, Status

_KEYS = ("properties", "reason", "profile", "implementation")
_FORM = '{"properties": ["poisson-process/mean-rate"], "reason": "why", "profile": "quick"}'


@dataclass(frozen=True)
class KnownFailure:
    properties: tuple[str, ...]
    reason: str
    profile: str  # the lightest that shows the fault
    implementation: str = ""  # by default, every one of the kind


def matching(identifier: str, ids: Collection[str], where: str = "") -> list[str]:
    """The full ids that this one stands for; its kind may be left out."""
    found = [known for known in ids if identifier in (known, known.partition("/")[2])]
    if not found:
        choices = ids if "/" in identifier else [known.partition("/")[2] for known in ids]
        raise UsageError(f"There is no property '{identifier}'{where}. {suggestion(identifier, choices)}")
    return found


def read_known_failure(entry: object, ids: Collection[str], where: str) -> KnownFailure:
    if not isinstance(entry, Mapping):
        raise UsageError(f"A known failure in {where} cannot be {entry!r:.200}. Write it like {_FORM}.")
    for key in entry.keys() - set(_KEYS):
        raise UsageError(f"A known failure in {where} has no key '{key}'. {suggestion(str(key), _KEYS)}")
    for key in _KEYS[:2]:
        if not entry.get(key) or not str(entry[key]).strip():
            raise UsageError(f"A known failure in {where} needs '{key}'. Write it like {_FORM}.")
    place = f" (in a known failure in {where})"
    written = read_setting("property", entry["properties"], f"'properties'{place}")
    return KnownFailure(
        tuple(found for identifier in written for found in matching(identifier, ids, place)),
        str(entry["reason"]),
        read_setting("profile", entry.get("profile", "standard"), f"'{{}}'{place}"),
        str(entry.get("implementation", "")),
    )


def excused(results: Iterable[PropertyResult], entries: Iterable[KnownFailure]) -> tuple[PropertyResult, ...]:
    reasons = {identifier: entry.reason for entry in entries for identifier in entry.properties}
    return tuple(
        replace(result, status=Status.KNOWN_FAILURE, note=f"Reason: {reasons[result.property]}")
        if result.property in reasons and result.status in (Status.FAIL, Status.ADVISORY)
        else result
        for result in results
    )


def misnamed(results: Iterable[PropertyResult], others: Iterable[KnownFailure], name: str) -> tuple[str, ...]:
    """Why a failure that seems to be recorded still counts. It is no error: a run may check only a part."""
    failed = {result.property for result in results if result.status is Status.FAIL}
    names = sorted({entry.implementation for entry in others if failed.intersection(entry.properties)})
    if not names:
        return ()
    return (
        f"Such a failure is known for {', '.join(map(repr, names))}, not for this name. "
        f"If this is meant, set that entry's 'implementation' to {name!r}.",
    )


def stale(results: Iterable[PropertyResult], entries: Iterable[KnownFailure], depth: int) -> tuple[str, ...]:
    """A sentence for each entry whose properties all passed. `depth` is the run's place in PROFILES."""
    passed = {result.property for result in results if result.status is Status.PASS}
    return tuple(
        f"The known failure of {', '.join(entry.properties)} no longer fails. "
        f"Remove its entry ({entry.reason}), or name the deeper profile that shows it."
        for entry in entries
        if depth >= PROFILES.index(entry.profile) and passed.issuperset(entry.properties)
    )
