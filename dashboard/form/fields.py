"""The form's rows, from a model's declarations and a study as it is written, mistakes and all."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from objectives.contract import Field, Flag, Group, Items, Model, Number, Option, Reference, generic
from objectives.errors import join
from objectives.units import Unit
from studies.drafts.own_values import as_an_input, own_table
from studies.drafts.written import applies, choices_of, mode_of, shown_number
from studies.problem.rules import VALUES, is_own_value
from studies.study_file.document import Document
from studies.study_file.values import difference_of
from studies.wording import label


@dataclass(frozen=True)
class Box:
    """What a text box shows, and the unit beside it."""

    text: str
    unit: str = ""


@dataclass(frozen=True)
class Row:
    """One input, or with `rows` a table or a list of them."""

    path: str
    field: Field
    title: str
    written: Any
    rows: list["Row"]

    @property
    def kind(self) -> str:
        kinds = (Group, Items, Number, Reference, Option, Flag)
        return next((kind.__name__.lower() for kind in kinds if isinstance(self.field, kind)), "text")

    @property
    def key(self) -> str:
        return self.path if is_own_value(self.path) else join("inputs", self.path)

    @property
    def modes(self) -> list[str]:
        """Those that its selector offers."""
        numeric = ["range", "choice", "formula"] if self.kind == "number" else ["choice"]
        return list(dict.fromkeys(["fixed", *numeric, "same_as", self.mode]))

    @property
    def mode(self) -> str:
        return mode_of(self.written)

    @property
    def choices(self) -> list[Any]:
        return choices_of(self.written)

    @property
    def words(self) -> list[str]:
        return list(self.field.words) if isinstance(self.field, Option) else ["false", "true"]

    @property
    def default(self) -> str:
        """As its empty box shows it."""
        default = getattr(self.field, "default", None)
        if default is None:
            return "required" if self.field.required else ""
        return (
            f"{self.field.unit.to_display(float(default)):.6g}"
            if isinstance(self.field, Number)
            else str(default).lower()
        )

    def box(self, part: str = "") -> Box:
        assert isinstance(self.field, Number)
        unit = difference_of(self.field.unit) if part == "step" else self.field.unit
        if part != "choose":
            return box(self.written.get(part) if part else self.written, unit)
        boxes = [box(choice, unit) for choice in self.choices]
        return Box("; ".join(each.text for each in boxes), unit.label())

    def walk(self) -> Iterator["Row"]:
        yield self
        for row in self.rows:
            yield from row.walk()

    def is_upfront(self, upfront: Collection[str]) -> bool:
        return self.field.primary or self.field.required or generic(self.path) in upfront


def box(written: Any, unit: Unit) -> Box:
    return Box(shown_number(written, unit), unit.label())


def form_rows(model: Model, inputs: Mapping[str, Any]) -> list[Row]:
    return _row("", Group("inputs", "", model.inputs), "", inputs).rows


def own_rows(model: Model, document: Document) -> list[Row]:
    """`model` must declare the own values. Each is titled by the name that formulas use."""
    own = ((name, join(VALUES, name), as_an_input(written)) for name, written in own_table(document).items())
    return [Row(path, field, name, written, []) for name, path, written in own if (field := model.field(path))]


def _row(path: str, declared: Field, title: str, written: Any) -> Row:
    rows: list[Row] = []
    if isinstance(written, dict) and "same_as" in written:
        return Row(path, declared, title, written, rows)
    if isinstance(declared, Items):
        noun = label(declared.item.name)
        rows = [
            _row(join(path, number), declared.item, f"{noun} {number}", item)
            for number, item in enumerate(written or (), 1)
        ]
    elif isinstance(declared, Group) and (written is not None or not declared.optional):
        table = written or {}
        rows = [
            _row(join(path, inner.name), inner, label(inner.name), table.get(inner.name))
            for inner in declared.fields
            if inner.name in table or applies(inner, declared, table)
        ]
    return Row(path, declared, title, written, rows)


def quantities(model: Model, rows: list[Row], computed: Collection[str]) -> dict[str, list[str]]:
    """What can be a goal or have a limit, by heading. `computed` are the outputs known to apply, if any are."""
    paths = [each for row in rows for each in row.walk()]
    outputs = model.in_order(computed) or [output.name for output in model.outputs if ".N." not in output.name]
    main = [name for name in outputs if (output := model.output(name)) and output.primary]
    return {
        "Own values": [output.name for output in model.outputs if is_own_value(output.name)],
        "Main outputs": main,
        "Other outputs": [name for name in outputs if name not in main and not is_own_value(name)],
        "Inputs": [
            row.path for row in paths if row.kind == "number" and row.written is not None and row.path not in outputs
        ],
    }
