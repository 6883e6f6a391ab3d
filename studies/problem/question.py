"""A question that a study asks its user."""

from collections.abc import Mapping
from dataclasses import dataclass

from objectives.contract import Field
from objectives.units import Unit

CONE = "cone"
"""The unit of a question that takes a pyrometric cone for a temperature."""


@dataclass(frozen=True)
class Target:
    """An input, or one end of a limit, that an answer changes."""

    path: str
    """As `changed` takes it: `heater.voltage` or `limits.heater.line_current.max`."""
    field: Field


@dataclass(frozen=True)
class Question:
    """Its answer is not stored. It is read back from the study, so that the two always agree."""

    name: str
    label: str
    note: str
    kind: Unit | None
    """The kind of quantity of the answer; None if the answer is a word."""
    units: tuple[str, str]
    """The unit of a bare number, for readers of SI and of US units. Empty for the usual unit of the `kind`."""
    sets: tuple[Target, ...]
    """Each of them becomes `factor` × answer + `offset`."""
    factor: float
    offset: float
    reads: str
    """In place of `sets`: the output that the answer states."""
    scales: Mapping[str, tuple[Target, float]]
    """Each of them grows with the answer, raised to this power."""
    shifts: tuple[Target, ...]
    """Each of them changes by as much as the answer does."""
    choices: tuple[str, ...]
    """The usual answers, which are offered."""


@dataclass(frozen=True)
class Questions:
    asked: tuple[Question, ...] = ()
    title: str = ""
    """The study's title, with `{NAME}` in the place of each answer."""
    shows: tuple[str, ...] = ()
    """The outputs that stand beside the goals wherever a design is summed up."""
