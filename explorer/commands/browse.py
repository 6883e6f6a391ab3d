"""`models`, `catalog` and `new`: what the product knows."""

from pathlib import Path
from typing import Annotated

import typer

from explorer.commands.options import Units, UnitsOption, use_units
from explorer.commands.terminal import print_table, quoted, say, warn


def models(
    context: typer.Context, model: Annotated[str | None, typer.Argument()] = None, units: UnitsOption = Units.SI
) -> None:
    """List the models; for one, its inputs, outputs and limits."""
    from objectives.registry import get_model, model_names
    from studies.output import reference

    use_units(context, units)
    if model is None:
        print_table(("model", "what it computes"), ((name, get_model(name).meaning) for name in model_names()))
        say("\n`furnace models MODEL` lists one model's inputs, outputs and limits.")
        return
    found = get_model(model)
    say(f"{found.name}: {found.meaning}", "bold")
    print_table(reference.INPUT_HEADERS, reference.input_rows(found))
    print_table(reference.OUTPUT_HEADERS, reference.output_rows(found))
    print_table(reference.LIMIT_HEADERS, reference.limit_rows(found))


def catalog(
    context: typer.Context,
    table: Annotated[str | None, typer.Argument()] = None,
    id: Annotated[str | None, typer.Argument(help='An id, or a pattern such as "ifb-*".')] = None,
    template: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write a .csv or .xlsx file for entries of your own, with these as samples."),
    ] = None,
    units: UnitsOption = Units.SI,
) -> None:
    """List catalog entries; for one, its figures and where each comes from."""
    from fnmatch import fnmatchcase

    from objectives.contract import Catalog, get_table, table_names
    from studies.output import reference

    system = use_units(context, units)
    if template:
        from studies.output.catalog_template import write_template

        write_template(table or "materials", id, template, system)
        say(f"Wrote {template}. Put your entries in place of the sample, and name the file in a study:")
        say(f'\n[catalogs]\n{table or "materials"} = "{template.as_posix()}"')
        return
    if table is None:
        rows = ((name, str(len(get_table(name).built_in)), get_table(name).meaning) for name in table_names())
        print_table(("table", "entries", "holds"), rows, right=[1])
        say("\n`furnace catalog TABLE` lists a table's entries.")
        return
    found = get_table(table.lower())
    matches = [entry for entry in found.built_in.values() if fnmatchcase(entry.id, (id or "*").lower())]
    if id is None or (matches and id.lower() not in found.built_in):
        print_table(("id", *found.listed, "name"), (reference.listing_row(found, entry) for entry in matches))
        say(f"\n~ marks an estimate. `furnace catalog {found.name} ID` shows every figure with its origin.")
        return
    notes: list[str] = []
    entry = Catalog().find(found.name, id, notes)
    warn(notes)
    say(f"{entry.id}: {entry.name}".rstrip(": "), "bold")
    print_table(("property", "value", "origin"), reference.entry_rows(found, entry))
    say(f"\n{entry.note}".rstrip())


def new(
    example: Annotated[str | None, typer.Argument()] = None, file: Annotated[Path | None, typer.Argument()] = None
) -> None:
    """Write a bundled, commented study to edit; with no name, list them."""
    from studies.files.examples import example_names, example_rows, write_example

    if example is None:
        print_table(("example", "model", "title"), example_rows())
        print_table(("table of designs", "model", "title"), example_rows(tables=True))
        say("\n`furnace new EXAMPLE` writes one to edit; `furnace run EXAMPLE` searches it as it is.")
    else:
        path = write_example(example, file)
        if example in example_names(tables=True):
            rows = path.with_suffix(".csv")
            say(
                f"Wrote {path} and {rows}. Next:\n"
                f"  furnace evaluate {quoted(path)} --table {quoted(rows)} --to results.xlsx"
            )
        else:
            say(f"Wrote {path}. Edit it, then: furnace run {quoted(path)}")


COMMANDS = (models, catalog, new)
