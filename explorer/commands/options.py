"""Arguments that several commands share."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from explorer.commands.terminal import announce_compiling
from objectives.errors import InputError

if TYPE_CHECKING:
    from objectives.units import System


class Units(StrEnum):
    SI = "si"
    US = "us"


UnitsOption = Annotated[Units, typer.Option("--units", case_sensitive=False, help="Units of the figures.")]
LogOption = Annotated[
    Path | None,
    typer.Option("--log", metavar="FILE", help="The log of a firing, as its controller saved it."),
]
ColumnOption = Annotated[
    list[str] | None,
    typer.Option(
        "--column", metavar="ROLE=NAME", help="The log's column for time, temperature, power or duty. May be repeated."
    ),
]
RowsOption = Annotated[str | None, typer.Option("--rows", metavar="FIRST..LAST", help="The rows of the log to use.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON alone on standard output.")]
SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="PATH=VALUE", help='Change a value, as in "layers.2.thickness=75 mm". May be repeated.'
    ),
]
StudyArgument = Annotated[
    str, typer.Argument(metavar="FILE-OR-EXAMPLE", help="A study file, a bundled study's name, or a run folder.")
]


def use_units(context: typer.Context, units: Units) -> "System":
    """Make these the units of everything that the command says. In a terminal, it also says when it compiles."""
    from objectives.units import display_system

    if sys.stderr.isatty():
        announce_compiling()
    system: System = "us" if units is Units.US else "si"
    context.with_resource(display_system(system))
    return system


def changes_of(settings: list[str] | None) -> dict[str, Any]:
    changes = {}
    for setting in settings or ():
        from studies.study_file.editing import typed

        path, equals, value = setting.partition("=")
        if not equals or not path.strip():
            raise InputError("--set", f'"{setting}" is not PATH=VALUE', 'Write it as --set "layers.2.thickness=75 mm".')
        # A study file may quote a part of a path, as in limits."layers.2.thickness".
        changes[path.strip().replace('"', "")] = typed(value)
    return changes


def answers_of(answers: list[str] | None) -> dict[str, str]:
    """The values stay text, since cone 04 is not cone 4."""
    for answer in answers or ():
        if "=" not in answer:
            raise InputError("--answer", f'"{answer}" is not NAME=VALUE', 'Write it as --answer "volume=4 ft^3".')
    return {name.strip(): value for name, _, value in (answer.partition("=") for answer in answers or ())}
