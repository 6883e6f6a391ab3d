"""What a study writes for an input, mistakes and all."""

from collections.abc import Iterator, Mapping
from typing import Any

from objectives.contract import Field, Group, generic
from objectives.errors import InputError, join
from objectives.units import Unit
from objectives.units.quantities import parse_quantity
from studies.study_file.inputs import RULE_KEYS
from studies.study_file.values import LINE_KEYS


def mode_of(written: Any) -> str:
    if isinstance(written, list) or (isinstance(written, dict) and written.keys() & LINE_KEYS):
        return "curve"
    if isinstance(written, dict) and (rule := next((key for key in RULE_KEYS if key in written), "")):
        return rule
    return "fixed" if not isinstance(written, dict) else "choice" if "choose" in written else "range"


def choices_of(written: Any) -> list[Any]:
    listed = written.get("choose", []) if isinstance(written, dict) else [] if written is None else written
    return list(listed) if isinstance(listed, list) else [listed]


def applies(declared: Field, group: Group, table: Mapping[str, Any]) -> bool:
    """Whether some word that the study allows makes the input count."""
    for name, words in declared.when.items():
        default = next((getattr(other, "default", None) for other in group.fields if other.name == name), None)
        allowed = choices_of(table.get(name, None if group.partial else default))
        if allowed and not any(str(word).strip().lower() in words for word in allowed):
            return False
    return True


def shown_number(written: Any, unit: Unit) -> str:
    """In display units; what cannot be read is shown as it was written."""
    if written is None:
        return ""
    try:
        return f"{round(unit.to_display(parse_quantity(written, unit)), 20 - 10 * unit.is_temperature):.6g}"
    except InputError:
        return str(written)


def given_paths(written: Any, path: str = "") -> Iterator[str]:
    """The declared path, such as `layers.N.thickness`, of all that is written in these nested inputs."""
    items = enumerate(written, 1) if isinstance(written, list) else written.items() if isinstance(written, dict) else ()
    for key, inner in items:
        yield generic(join(path, key))
        yield from given_paths(inner, join(path, key))
