"""How a search is run: the study's `[search]` table, which the command's flags override."""

import re
from typing import Any, Literal, get_args

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from objectives import units
from objectives.errors import InputError, join, suggest
from objectives.units.quantities import parse_quantity

SamplerName = Literal["screening", "nsga2", "nsga3", "tpe", "qmc", "gp"]
_FIXES = {
    "greater_than": "Give a number above {:,}.",
    "greater_than_equal": "Give {:,} or more.",
    "less_than": "Give a number below {:,}.",
    "less_than_equal": "Give {:,} or less.",
    "bool_parsing": "Write true or false.",
    "bool_type": "Write true or false.",
}
"""By pydantic's type of error, with a place for the bound."""


class SearchSettings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    seed: int = Field(0, ge=0, lt=2**31)
    sampler: SamplerName = "screening"
    enumerate: bool = True
    """Evaluate every design where the space is small enough."""
    evaluations: int | None = Field(None, ge=1)
    trials: int | None = Field(None, ge=1)
    time: float | None = Field(None, gt=0)
    """Seconds of searching, for each start."""
    workers: int | None = Field(None, ge=1, le=1024)
    """The number of searches side by side. By default there is one, whose solvers use all cores."""
    reliability: float | None = Field(None, gt=0, lt=1)
    """Search for designs that keep all limits with this probability, under `[uncertainty]`."""

    @field_validator("sampler", mode="before")
    @classmethod
    def _any_spelling(cls, name: object) -> str:
        plain = re.sub(r"[-_ ]|sampler$", "", str(name).lower()).replace("iii", "3").replace("ii", "2")
        if plain not in get_args(SamplerName):
            raise InputError("", f'there is no sampler "{name}"', suggest(plain, get_args(SamplerName)))
        return plain

    @field_validator("time", mode="before")
    @classmethod
    def _with_unit(cls, time: object) -> object:
        return parse_quantity(time, units.SECONDS) if isinstance(time, str) and not time.isdigit() else time

    @field_validator("seed", "evaluations", "trials", "workers", mode="before")
    @classmethod
    def _as_people_write_it(cls, count: object) -> object:
        if not isinstance(count, str):
            return count
        # No count has decimals, so a comma or a point before three digits marks thousands.
        is_grouped = re.fullmatch(r"[1-9]\d{0,2}(?:[.,]\d{3})+", count.strip())
        return parse_quantity(re.sub("[.,]", "", count) if is_grouped else count, units.RATIO)

    def overridden(self, **changes: object) -> "SearchSettings":
        given = {key: value for key, value in changes.items() if value is not None}
        return read_settings({**self.model_dump(), **given}, "")


def read_settings(table: dict[str, Any], key: str) -> SearchSettings:
    try:
        return SearchSettings.model_validate(table)
    except ValidationError as failure:
        error = failure.errors()[0]
        name = str(error["loc"][0])
        if isinstance(cause := error.get("ctx", {}).get("error"), InputError):
            raise cause.under(join(key, name)) from None
        if error["type"] == "extra_forbidden":
            raise InputError(
                join(key, name), "there is no such setting", suggest(name, SearchSettings.model_fields)
            ) from None
        bound = next(iter(error.get("ctx", {}).values()), "")
        fix = _FIXES.get(error["type"], "Give a number." if name in ("time", "reliability") else "Give a whole number.")
        raise InputError(join(key, name), f"{error['input']!r} is not allowed", fix.format(bound)) from None
