"""Refusal of bad parameters. Each comparison is written so that NaN fails it."""

from math import inf
from numbers import Integral


def require_positive(**parameters: float) -> None:
    for name, value in parameters.items():
        if not 0 < value < inf:
            raise ValueError(f"{name} must be positive and finite, not {value}")


def require_not_negative(**parameters: float) -> None:
    for name, value in parameters.items():
        if not 0 <= value < inf:
            raise ValueError(f"{name} must be finite and not negative, not {value}")


def require_whole(**parameters: object) -> None:
    for name, value in parameters.items():
        if not isinstance(value, Integral) or int(value) < 0:
            raise ValueError(f"{name} must be an integer and not negative, not {value}")
