"""Which keys of `uniformity` a furnace's shape has, and which of them cannot go together."""

from objectives.contract import Inputs
from objectives.errors import InputError
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.field.declarations import TABLE, TUBE_KEYS
from objectives.models.resistance_furnace.field.solver.layout import Shape

NAMES: dict[Shape, str] = {
    "box": "a box",
    "upright": "an upright round chamber",
    "lying": "a lying round chamber",
    "tube": "a tube",
}
FACES: dict[Shape, dict[str, tuple[str, ...]]] = {
    "box": {
        "walls": ("side", "back"),
        "sides": ("side",),
        **{face: (face,) for face in ("back", "door", "roof", "floor")},
    },
    "upright": {"walls": ("side",), "roof": ("roof",), "floor": ("floor",)},
    "lying": {"walls": ("side",), "back": ("back",), "door": ("door",)},
    "tube": {"walls": ("side",)},
}
"""The faces that each word of `banks.N.faces` stands for."""
_SIZES: dict[Shape, tuple[str, ...]] = {
    "box": ("length", "width", "height"),
    "upright": ("length", "diameter"),
    "lying": ("length", "diameter"),
    "tube": ("length",),
}


def shape_of(chamber: Chamber) -> Shape:
    if chamber.is_box or chamber.is_standing:
        return "box" if chamber.is_box else "upright"
    return "tube" if chamber.lining.word("geometry") == "tube" else "lying"


def has_open_ends(inputs: Inputs) -> bool:
    """Whether a work tube is open. The field follows `tube_ends`, and takes quartz as any other open tube."""
    in_the_balance, key = "plugged" if inputs.word("tube_ends") == "plugged" else "open", f"{TABLE}.ends"
    if key in inputs and inputs.given("tube_ends") and inputs.word(key) != in_the_balance:
        cause = f'it is "{inputs.word(key)}", but tube_ends is "{inputs.word("tube_ends")}"'
        raise InputError(key, cause, "Remove it, since it follows tube_ends.")
    return inputs.values.get(key, in_the_balance) == "open"


def check_furnace(inputs: Inputs) -> None:
    """Refuse a furnace for which there is no field."""
    if TABLE not in inputs:
        return
    if inputs.word("operation") == "continuous":
        fix = "Remove the table, or compute one zone as a batch furnace."
        raise InputError(TABLE, "a tunnel has no temperature field", fix)
    if inputs.word("method") == "handbook":
        raise InputError("method", f"the handbook has no method for the table {TABLE}", 'Use method = "physical".')


def check_keys(inputs: Inputs, shape: Shape) -> None:
    name, sizes = NAMES[shape], _SIZES[shape]
    for size in ("length", "width", "height", "diameter"):
        path = f"{TABLE}.work_zone.{size}"
        if path in inputs and size not in sizes:
            fix = f"Remove it. The work zone of {name} has: {', '.join(sizes)}."
            raise InputError(path, f"the work zone of {name} has no {size}", fix)
        if path not in inputs and size in sizes and (shape, size) != ("upright", "length"):
            raise InputError(path, f"it is missing, and {name} needs it", f"Add the work zone's {size}.")
    lacking = dict.fromkeys(() if shape == "tube" else TUBE_KEYS, "only a tube has it")
    lacking |= {} if shape == "upright" else {"shelves": "only an upright round chamber or polygon has shelves"}
    for zone in inputs.group(TABLE).items("zones"):
        lacking |= {} if shape == "box" else {f"{zone}.height": f"in {name}, position gives the place along the axis"}
        lacking |= {f"{zone}.inset": "in a tube the thermocouple is on the axis"} if shape == "tube" else {}
    for key, cause in lacking.items():
        if inputs.given(f"{TABLE}.{key}"):
            raise InputError(f"{TABLE}.{key}", cause, "Remove it.")
    for bank in inputs.items(f"{TABLE}.banks"):
        _check_bank(inputs, bank, shape)
    if inputs.word(f"{TABLE}.wiring") == "series" and len(inputs.items(f"{TABLE}.zones")) > 1:
        cause = "banks in series carry one current, so they cannot have two zones"
        raise InputError(f"{TABLE}.wiring", cause, 'Keep one zone, or use wiring = "parallel".')


def _check_bank(inputs: Inputs, bank: str, shape: Shape) -> None:
    name, faces = NAMES[shape], inputs.word(f"{bank}.faces")
    if faces not in FACES[shape]:
        raise InputError(f"{bank}.faces", f'{name} has no "{faces}"', f"Use one of: {', '.join(FACES[shape])}.")
    if inputs.word(f"{bank}.along") == "height" and shape != "box":
        fix = "Remove it. The length of an upright shape runs from the floor to the lid."
        raise InputError(f"{bank}.along", f"the bands of {name} run along its length", fix)
    if inputs.flag(f"{bank}.mirrored").any() and f"{bank}.end" not in inputs:
        fix = "Add the end of the first of the two bands, which is at most 0.5."
        raise InputError(f"{bank}.end", "it is missing, and mirrored needs it", fix)
    if f"{bank}.heater" not in inputs:
        return
    if "heater" not in inputs:
        fix = "Add the table heater, with the keys that the banks have in common."
        raise InputError(f"{bank}.heater", "it changes keys of the table heater, which is missing", fix)
    if inputs.word(f"{TABLE}.wiring") == "series":
        cause = "banks in series are stretches of the same wires, so they have the same heater"
        raise InputError(f"{bank}.heater", cause, 'Remove it, or use wiring = "parallel".')
