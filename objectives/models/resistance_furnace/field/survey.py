"""A batch of furnaces as the field's solver takes it: their sizes, losses, banks and thermocouples."""

from dataclasses import dataclass, replace

import numpy as np

from objectives.arrays import Bools, Floats, Records
from objectives.contract import Inputs, Result
from objectives.models.lining.enclosure import polygon_factor
from objectives.models.lining.shell import Shell
from objectives.models.resistance_furnace.chamber import Chamber, black_flux, gas_power
from objectives.models.resistance_furnace.field.banks import ZONES, Bank, read_banks
from objectives.models.resistance_furnace.field.declarations import TABLE
from objectives.models.resistance_furnace.field.keys import check_keys, has_open_ends, shape_of
from objectives.models.resistance_furnace.field.solver.layout import (
    HEIGHT,
    NORMALS,
    Plan,
    in_its_space,
    pack,
    point_grid,
)
from objectives.models.resistance_furnace.losses.construction import leak_conductance
from objectives.models.resistance_furnace.losses.openings import BORE_SHARE, radiating_area

_WIDEST_BORE = 0.999
_MATCHED_SHARE = 0.7
"""The exponent n matches the walls' loss at this share of the rise above the sink."""
_EXPONENTS = (0.5, 10.0)


@dataclass(frozen=True)
class Survey:
    chamber: Chamber
    banks: list[Bank]
    plan: Plan
    designs: Records
    """See `solver/layout.py`."""


def read_survey(inputs: Inputs, chamber: Chamber, result: Result) -> Survey:
    """`result` holds the lining's outputs at the set point."""
    shape, table = shape_of(chamber), inputs.group(TABLE)
    check_keys(inputs, shape)
    banks = read_banks(inputs, chamber, result)
    plan = Plan(
        shape,
        tuple(bank.place for bank in banks),
        has_own_door=chamber.has_door,
        has_height_bands=any(bank.place.axis == HEIGHT and has_band(inputs, bank, banks) for bank in banks),
        is_open=shape == "tube" and has_open_ends(inputs),
        is_fine=inputs.is_fine,
    )
    columns = _sizes(table, chamber, result) | _lining(plan, chamber, result)
    columns |= _other_losses(inputs, plan, chamber, columns["hot"], result) | _zones(table, plan, columns["hot"])
    for name in ("start", "end", "mirrored", "share", "zone"):
        columns[name] = np.column_stack([getattr(bank, name) for bank in banks])
    columns["emissivity"] = inputs["wall_emissivity"]
    if shape == "tube":
        bore = table.get("tube_bore", BORE_SHARE * chamber.width)
        cause = "it is not smaller than lining.diameter, which is the outside of the work tube"
        result.reject(bore >= chamber.width, f"{TABLE}.tube_bore", cause, "Give a smaller bore.")
        columns["bore"] = np.minimum(bore, _WIDEST_BORE * chamber.width)
        columns |= {name: table[name] for name in ("tube_conductivity", "tolerance")}
    return Survey(chamber, banks, plan, pack(inputs.size, columns))


def has_band(inputs: Inputs, bank: Bank, banks: list[Bank]) -> bool:
    """Whether the study gives a bank less than the whole of its faces, by its own keys or by an earlier bank's."""
    follows = next(other for other in banks if other.place == bank.place) is not bank
    return bool(bank.banded) and (follows or any(f"{bank.path}.{key}" in inputs for key in ("start", "end")))


def _sizes(table: Inputs, chamber: Chamber, result: Result) -> dict[str, Floats]:
    shelves, widened = np.rint(table["shelves"]), np.sqrt(polygon_factor(chamber.lining))
    size = np.column_stack([chamber.length, chamber.width * widened, chamber.height * widened])
    result.reject(
        (shelves == 0) & ("work_zone.length" not in table),
        f"{TABLE}.work_zone.length",
        "it is missing, and a chamber without shelves needs it",
        "Add the work zone's length, which in an upright shape is its height.",
    )
    length = np.where(shelves > 0, chamber.length, table.get("work_zone.length", chamber.length))
    diameter = table.get("work_zone.diameter", 0.0)
    work = np.column_stack([length, table.get("work_zone.width", diameter), table.get("work_zone.height", diameter)])
    position = np.where(shelves > 0, 0.5, table["work_zone.position"])
    return {"size": size, "work": work / size, "position": position, "shelves": shelves}


def _lining(plan: Plan, chamber: Chamber, result: Result) -> dict[str, Floats]:
    shell, each = Shell(chamber.lining), np.ones(result.size)
    columns = {"hot": each * shell.hot, "sink": each * shell.sink}
    side, *others = shell.faces
    for face in NORMALS[plan.shape]:
        part = plan.part_of(face)
        own = side if face == "side" else next(other for other in others if other.part == part)
        columns[f"{face}_flux"], columns[f"{part}_loss"] = shell.endless_flux(own), result[f"lining.{part}_loss"]
        columns[f"{face}_thickness"] = chamber.thickness(own.stack.name)
    cooler = shell.sink + _MATCHED_SHARE * (columns["hot"] - shell.sink)
    flux = Shell(
        replace(chamber.lining, wanted=frozenset()).with_values({"hot_face_temperature": cooler})
    ).endless_flux(side)
    exponent = np.log(flux / columns["side_flux"]) / np.log(_MATCHED_SHARE)
    return columns | {"exponent": np.clip(np.nan_to_num(exponent, nan=1.0), *_EXPONENTS)}


def stays_open(inputs: Inputs, opening: str) -> Bools:
    """A survey is made with the furnace shut, so only an opening that is never closed counts."""
    return np.asarray(inputs[f"{opening}.open_fraction"] == 1)


def _other_losses(inputs: Inputs, plan: Plan, chamber: Chamber, hot: Floats, result: Result) -> dict[str, Floats]:
    area, radiating, room = np.zeros(inputs.size), np.zeros(inputs.size), inputs["ambient_temperature"]
    # In a tube, `ends` stands for the openings.
    for path in inputs.items("openings") if plan.shape != "tube" else ():
        is_open, diameter = stays_open(inputs, path), inputs.get(f"{path}.diameter", 0.0)
        radiating += is_open * radiating_area(inputs, path, result["lining.total_thickness"])
        area += is_open * (
            np.pi / 4 * diameter**2 + inputs.get(f"{path}.width", 0.0) * inputs.get(f"{path}.height", 0.0)
        )
    opening = radiating * black_flux(hot, room)
    leak = inputs["unaccounted_fraction"] * (result["lining.heat_loss"] + opening)
    leak = leak + leak_conductance(inputs, chamber.area) * np.maximum(hot - room, 0.0)
    gas = gas_power(inputs, chamber.volume, np.minimum(inputs.get("exhaust_temperature", hot), hot))
    at_the_seal = inputs[f"{TABLE}.seal_fraction"]
    if plan.shape == "tube":
        result.mark_unused(f"{TABLE}.seal_fraction", True, "in a tube the leaks spread over the wound length")
    result.mark_unused(f"{TABLE}.seal_fraction", leak == 0, "the furnace has no leaks")
    return {
        "seal_loss": at_the_seal * leak,
        "low_loss": (1 - at_the_seal) * leak + gas,
        "even_loss": result["lining.bridge_loss"] + result.outputs.get("lining.anchor_loss", 0.0),
        "opening_loss": opening,
        "opening_area": area,
    }


def _zones(table: Inputs, plan: Plan, hot: Floats) -> dict[str, Floats]:
    points, set_points = [], []
    for zone in table.items("zones") or [ZONES]:
        length = in_its_space(table.get(f"{zone}.position", 0.5), np.rint(table["shelves"]))
        inset = table.get(f"{zone}.inset", 0.1) if plan.shape != "tube" else np.full(table.size, 0.5)
        points.append(point_grid(length[:, None], inset[:, None], table.get(f"{zone}.height", 0.5)[:, None]))
        set_points.append(hot + table.get(f"{zone}.offset", 0.0))
    return {"thermocouples": np.concatenate(points, axis=1), "set_points": np.column_stack(set_points)}
