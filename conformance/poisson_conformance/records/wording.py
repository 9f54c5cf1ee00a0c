"""Numbers and cells as they appear in a sentence."""


def plural(number: float, noun: str) -> str:
    return f"{number:,.0f} {noun}{'' if number == 1 else 's'}"


def figure(value: float, digits: int = 3) -> str:
    """A few significant digits, with no exponent where whole numbers will do."""
    return f"{value:,.0f}" if 10**digits - 0.5 <= abs(value) < 1e12 else f"{value:.{digits}g}"


def apart(observed: float, expected: float, least: int = 3) -> tuple[str, str]:
    """Both values, with enough digits to show their difference."""
    digits = next((n for n in range(least, 12) if figure(observed, n - 1) != figure(expected, n - 1)), least)
    return figure(observed, digits), figure(expected, digits)


def quoted(cell: str) -> str:
    return f"'{cell}'" if len(cell) <= 40 else f"'{cell[:40]}…'"
