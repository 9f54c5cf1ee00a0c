"""The error that a user can mend, and the wording that such errors share."""

from collections.abc import Iterable


class UsageError(ValueError):
    """A mistake in the call, a spec or a file. The message names the cause and the way out."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """One sentence that offers the nearest valid word, or else lists them."""
    import difflib
    import unicodedata

    choices = sorted(set(known))
    if near := difflib.get_close_matches(word[:200], choices, n=1) or difflib.get_close_matches(
        unicodedata.normalize("NFKC", word[:200]).casefold(), choices, n=1
    ):
        return f"Did you mean '{near[0]}'?"
    if not choices:
        return "There are none."
    return "Choose from: " + ", ".join(choices[:30]) + (", …" if len(choices) > 30 else ".")


def missing_extra(need: str, extra: str) -> UsageError:
    """The error for an optional dependency that is not installed."""
    return UsageError(
        f"{need} needs the '{extra}' extra. In a checkout of poisson-conformance, "
        f'run: python -m pip install ".[{extra}]"'
    )
