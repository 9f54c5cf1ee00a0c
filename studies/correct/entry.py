"""An entry of the set, and the decorator that makes one."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

Function = TypeVar("Function", bound=Callable[..., object])

EVERY_PROFILE = ("quick", "standard", "deep")
# A deep run uses a tenth of MINSTD's period, and rightly finds its structure.
BELOW_DEEP = ("quick", "standard")


class Correct(NamedTuple):
    """A correct implementation, and the profiles that it must pass."""

    name: str
    kind: str
    function: Callable[..., object]
    declarations: dict[str, object]
    profiles: tuple[str, ...]


class Section:
    """The implementations of one module. As a decorator it adds a function, under the function's name."""

    def __init__(self) -> None:
        self.entries: list[Correct] = []

    def __call__(
        self, kind: str, profiles: tuple[str, ...] = EVERY_PROFILE, **declarations: object
    ) -> Callable[[Function], Function]:
        def add(function: Function) -> Function:
            name = function.__name__.replace("_", "-")
            self.entries.append(Correct(name, kind, function, declarations, profiles))
            return function

        return add
