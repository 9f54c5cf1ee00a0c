"""Which tests judge which property of a record, as `specs/records` lays down."""

import inspect
from functools import cache
from typing import Self

from pydantic import BaseModel, ConfigDict, NonNegativeInt, PositiveFloat, ValidationError, model_validator

from poisson_conformance.errors import UsageError, suggestion
from poisson_conformance.records.evidence import TESTS
from poisson_conformance.records.pictures import PICTURES
from poisson_conformance.spec import SPECS, load_specs, read_yaml


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class PlannedTest(_Strict):
    test: str
    weight: PositiveFloat = 1  # its share of the file's level
    least_events: NonNegativeInt = 0
    least_intervals: NonNegativeInt = 0  # where the record is counts
    settings: dict[str, int | float] = {}

    @model_validator(mode="after")
    def _known(self) -> Self:
        if self.test not in TESTS:
            raise ValueError(f"there is no test '{self.test}'. {suggestion(self.test, TESTS)}")
        takes = list(inspect.signature(TESTS[self.test]).parameters)[1:]
        if set(self.settings) != set(takes):
            raise ValueError(f"the settings of '{self.test}' are: {', '.join(takes) or 'none'}.")
        return self


class PlannedProperty(_Strict):
    tests: tuple[PlannedTest, ...] = ()
    figures: tuple[str, ...] = ()
    skipped: str = "a record cannot show it."

    @model_validator(mode="after")
    def _known(self) -> Self:
        for name in set(self.figures) - set(PICTURES):
            raise ValueError(f"there is no figure '{name}'. {suggestion(name, PICTURES)}")
        return self


class Plan(_Strict):
    least_events: NonNegativeInt  # to pass; fewer can still fail
    least_intervals: NonNegativeInt
    figures: tuple[str, ...]
    properties: dict[str, PlannedProperty]


@cache
def load_plan(kind: str) -> Plan:
    path = SPECS / "records" / f"{kind}.yaml"
    try:
        plan = Plan.model_validate(read_yaml(path))
    except ValidationError as error:
        first = error.errors()[0]
        raise UsageError(f"{path}: at {'.'.join(map(str, first['loc']))}: {first['msg']}") from None
    known = [item.id for item in load_specs()[kind].properties]
    for name in set(plan.properties) - set(known):
        raise UsageError(f"{path}: {kind} has no property '{name}'. {suggestion(name, known)}")
    return plan
