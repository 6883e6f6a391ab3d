"""`verify`: one design again, by a fine method."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from explorer.commands.evaluate import DesignOption, SourceArgument
from explorer.commands.options import JsonOption, SetOption, Units, UnitsOption, changes_of, use_units
from explorer.commands.printing import print_expected
from explorer.commands.terminal import print_json, print_table, say, tell, warn

if TYPE_CHECKING:
    from studies.designs.verification import Verification


def verify(
    context: typer.Context,
    source: SourceArgument,
    settings: SetOption = None,
    design: DesignOption = None,
    to: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A .vtu file for the field of temperatures, for ParaView.")
    ] = None,
    json: JsonOption = False,
    units: UnitsOption = Units.SI,
) -> None:
    """Solve one design again by a fine method, and judge its limits on those figures.

    A lining, alone or in a furnace, a heat store or an arc furnace, is solved by finite elements. A chamber's
    temperature field and an induction heater's billet are solved on fine grids.
    """
    from studies.designs.verification import Verification
    from studies.output.field_writer import FIELD_SUFFIXES, write_fields
    from studies.output.table_writer import check_suffix
    from studies.runs.pick_design import one_design

    system = use_units(context, units)
    if to:
        check_suffix(to, FIELD_SUFFIXES)
    check = Verification(one_design(Path(source), design, changes_of(settings)))
    if to:
        tell(f"Wrote {', '.join(map(str, write_fields(check.meshes, to)))}.")
    if json:
        from studies.output.to_json import verification_json

        print_json(verification_json(check, system))
    else:
        _print(check)
    warn(check.warnings)


def _print(check: "Verification") -> None:
    from studies.wording import cell, reading, summary_lines

    with reading(check.fine.study):
        say(check.fine.study.title, "bold")
        say(check.verdict, "green" if check.fine.feasible else "red")
        for waiver in check.fine.waivers:
            say(waiver, "yellow")
        say("".join(f"\n  {line}" for line in summary_lines(check.quick.summary)))
        figures, limits = check.figures(), check.limits()
        print_table(figures.columns, ([*map(cell, row)] for row in figures.rows), figures.title, right=[1, 2, 3, 4])
        if limits.rows:
            print_table(limits.columns, ([*map(cell, row)] for row in limits.rows), limits.title, right=[2, 3])
    print_expected(check.fine)
    say("\n" + " ".join([*check.methods, figures.note]))


COMMANDS = (verify,)
