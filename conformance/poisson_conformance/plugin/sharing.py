"""Results shared between xdist workers, so that no implementation is drawn twice."""

import hashlib
import pickle
from collections.abc import Callable, Sequence
from pathlib import Path

from filelock import FileLock, Timeout

from poisson_conformance.results import Result


def _settle(folder: Path, key: str, place: int, check: Callable[[str], Result], wait: bool) -> Path | None:
    """The file with the result. None where another worker is making it, and this one will not wait."""
    path = folder / f"{place:06}-{hashlib.sha256(key.encode('utf-8', 'replace')).hexdigest()[:16]}.result"
    try:
        with FileLock(path.with_suffix(".lock"), timeout=-1 if wait else 0):
            if not path.exists():
                draft = path.with_suffix(".part")
                draft.write_bytes(pickle.dumps(check(key)))
                draft.replace(path)
    except Timeout:
        return None
    return path


def _read(path: Path) -> Result:
    result: Result = pickle.loads(path.read_bytes())
    return result


def shared_result(
    folder: Path, key: str, order: Sequence[str], spare: Sequence[str], check: Callable[[str], Result]
) -> Result:
    """While another worker checks `key`, this one checks those of `spare` that nobody has taken."""
    others = iter(reversed(spare))
    while True:
        other = next(others, None)
        if path := _settle(folder, key, order.index(key), check, wait=other is None):
            return _read(path)
        if other is not None:
            _settle(folder, other, order.index(other), check, wait=False)


def all_results(folder: Path) -> list[Result]:
    return [_read(path) for path in sorted(folder.glob("*.result"))]
