"""The `[uncertainty]` table, and the default spreads of catalog properties."""

import math
from collections.abc import Iterator
from fnmatch import fnmatchcase
from typing import Literal

import numpy as np

from objectives import units
from objectives.arrays import Floats
from objectives.contract import Catalog, Flag, Model, Number, get_table, table_names
from objectives.errors import InputError, join, suggest
from objectives.physics.curves import Curve
from studies.problem.ruled_model import RuledModel
from studies.problem.study import Spread, Study
from studies.study_file import values
from studies.study_file.document import Document, as_table
from studies.study_file.rules.probing import least_probed, with_every_choice
from studies.study_file.sections import by_path
from studies.study_file.values import is_share, read_size

SWITCH = "defaults"
DEFAULT_SPREADS: dict[str, tuple[Literal["share", "factor"], float]] = {
    "conductivity": ("share", 0.15),
    "specific_heat": ("share", 0.10),
    "density": ("share", 0.05),
    "emissivity": ("share", 0.10),
    "resistivity": ("share", 0.05),
    "speed": ("share", 0.10),
    "conductance": ("share", 0.20),
    "ultimate_pressure": ("factor", 2.0),
    "outgassing_rate": ("factor", 3.0),
    "gas_content": ("factor", 3.0),
    "permeation_constant": ("factor", 3.0),
    "price": ("share", 0.30),
    "price_per_kg": ("share", 0.30),
    "price_per_piece": ("share", 0.30),
}
"""By property, in any table. All are estimates."""


def is_catalog_path(model: Model, path: str) -> bool:
    return path.partition(".")[0] in table_names() and not model.field(path)


def uncertain_field(model: Model, catalog: Catalog, path: str, key: str) -> Number:
    """The declaration of a numeric input, or of a catalog property written as `table.id.property`."""
    if is_catalog_path(model, path):
        table, _, rest = path.partition(".")
        id, _, name = rest.rpartition(".")
        with values.at_key(key):
            # In a copy, since an entry that is only asked about is no part of the study.
            entry = Catalog(catalog.own).get(table, id or name)
        numeric = {
            field.name: field
            for field in get_table(table).fields
            if isinstance(field, Number) and field.name in entry.values
        }
        if name not in numeric:
            raise InputError(key, f'"{entry.id}" has no numeric property "{name}"', suggest(name, numeric))
        return numeric[name]
    field = model.field(path)
    if path.startswith("alternatives.") and isinstance(field, Number):
        raise InputError(key, "it is a variable of one alternative", f"Name the input: {path.split('.', 3)[3]}.")
    if field is None and model.output(path):
        raise InputError(key, "it is a result, and not an input", "Name an input that it depends on.")
    if not isinstance(field, Number) or ".N." in path:
        valid = [name.replace(".N.", ".1.") for name, other in model.fields.items() if isinstance(other, Number)]
        raise InputError(key, "it is no numeric input or catalog property", suggest(path, valid))
    return field


def catalog_paths(study: Study) -> Iterator[str]:
    """Every numeric property of the entries that the study can use."""
    for table, entries in sorted(study.catalog.used.items()):
        numeric = [field.name for field in get_table(table).fields if isinstance(field, Number)]
        for id, entry in sorted(entries.items()):
            yield from (join(table, id, name) for name in numeric if name in entry.values)


def default_spreads(study: Study) -> tuple[Spread, ...]:
    order = list(DEFAULT_SPREADS)
    named = [(name, path) for path in catalog_paths(study) if (name := path.rpartition(".")[2]) in order]
    # Prices go last: the first dimensions of a Sobol sequence are its most even, and limits seldom rest on prices.
    named.sort(key=lambda pair: order.index(pair[0]))
    return tuple(Spread(path, *DEFAULT_SPREADS[name], estimate=True) for name, path in named)


def read_uncertainty(document: Document, study: Study) -> tuple[Spread, ...]:
    """A spread for one path wins over a pattern, and that over a default."""
    table = dict(as_table(document.get("uncertainty", {}), "uncertainty"))
    switch = table.pop(SWITCH, bool(study.search.reliability) and not table)
    with_defaults = values.read_plain(switch, Flag(SWITCH, ""), join("uncertainty", SWITCH))
    spreads: dict[str, Spread] = {}
    stated = by_path({"uncertainty": table}, "uncertainty", ("plus_minus", "factor"), "plus_minus")
    for name, written, key in sorted(stated, key=lambda item: "*" in item[0]):
        for path in _matches(study, study.path_of(name), key):
            spreads.setdefault(path, _read_spread(study, path, written, key))
    for spread in default_spreads(study) if with_defaults else ():
        spreads.setdefault(spread.path, spread)
    if study.search.reliability and not spreads:
        fix = 'Give a spread under [uncertainty], as in INPUT = { plus_minus = "10 %" }.'
        raise InputError("search.reliability", "nothing in this study is uncertain", fix)
    return tuple(spreads.values())


def _matches(study: Study, pattern: str, key: str) -> list[str]:
    if "*" not in pattern:
        return [pattern]
    choices = study.model.choices if isinstance(study.model, RuledModel) else []
    inputs = [*study.fixed, *(path for choice in choices for path in choice.fixed)]
    inputs += [variable.input_path for variable in study.variables]
    known = [*(path for path in inputs if isinstance(study.model.field(path), Number)), *catalog_paths(study)]
    if not (found := [path for path in known if fnmatchcase(path, pattern)]):
        raise InputError(key, "it matches nothing that this study uses", suggest(pattern, known))
    return found


def _read_spread(study: Study, path: str, written: Document, key: str) -> Spread:
    field = uncertain_field(study.model, study.catalog, path, key)
    if not is_catalog_path(study.model, path):
        require_value(study, path, key)
    if len(written) > 1:
        raise InputError(key, "it has both plus_minus and factor", "Keep one of the two.")
    if "factor" in written:
        factor = values.read_quantity(written["factor"], units.RATIO, join(key, "factor"))
        if not 1 <= factor < math.inf:
            raise InputError(join(key, "factor"), "it is below 1", "A factor of 2 spans from half to double.")
        if field.unit.is_temperature:
            raise InputError(join(key, "factor"), "a temperature takes no factor", 'Write { plus_minus = "10 K" }.')
        return Spread(path, "factor", factor)
    key = join(key, "plus_minus")
    size = read_size(written["plus_minus"], field.unit, key)
    if is_share(written["plus_minus"]):
        if size > 1:
            raise InputError(key, "it is over 100 %, so the value could change its sign", "Write { factor = 3 }.")
        return Spread(path, "share", size)
    if isinstance(curve := stated_value(study, path), Curve) and curve.kind != "constant":
        raise InputError(key, "this property is a line or a table, which takes no amount", "Give a percentage.")
    return Spread(path, "amount", size)


def stated_value(study: Study, path: str) -> object:
    """Of a catalog property or a fixed input; None if the study states none."""
    if not is_catalog_path(study.model, path):
        return study.fixed.get(path)
    table, _, rest = path.partition(".")
    id, _, name = rest.rpartition(".")
    return Catalog(study.catalog.own, study.catalog.exchange_rate).get(table, id).values[name]


def _one_of_each_choice(study: Study) -> Floats:
    return with_every_choice(study.space, np.zeros((max(least_probed(study.space), 1), len(study.variables))))


def require_value(study: Study, path: str, key: str) -> None:
    """An input can be varied around its value only if it is stated or has a default."""
    if path in study.fixed or any(variable.input_path == path for variable in study.variables):
        return
    if path not in study.model.complete(study.inputs(_one_of_each_choice(study))):
        raise InputError(key, f"{path} has no value in this study", "State it under [inputs].")
