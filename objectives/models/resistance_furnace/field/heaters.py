"""The heater of each bank, and the furnace's own `heater`, which sums them up."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from objectives.arrays import Floats
from objectives.contract import Inputs, Result, Value
from objectives.errors import InputError
from objectives.models.heater.breaker import add_breaker
from objectives.models.heater.circuit import ELECTRICAL_OUTPUTS, Circuit, is_word, voltage_path
from objectives.models.heater.fit import ROD_TOLERANCE
from objectives.models.heater.forms import FORMS
from objectives.models.heater.inputs import ACROSS_THE_CHAMBER
from objectives.models.heater.without_wire import has_resistance
from objectives.models.resistance_furnace import mounting
from objectives.models.resistance_furnace.chamber import Chamber
from objectives.models.resistance_furnace.field.banks import BANKS, REMOVED, Bank, is_in_series
from objectives.models.resistance_furnace.field.declarations import TABLE
from objectives.models.resistance_furnace.field.keys import shape_of
from objectives.models.resistance_furnace.field.rows import limit_spacing
from objectives.models.resistance_furnace.field.solver.layout import HEIGHT, Shape
from objectives.models.resistance_furnace.parts import Part, Parts, heater_cost, own_table

_Combine = Callable[[Floats, Floats], Floats]
_OF_ALL_BANKS: dict[str, _Combine] = {
    **dict.fromkeys(("power", "cost", "element_cost", "lead_cost", "mass", "tube_count", "piece_count"), np.add),
    **dict.fromkeys(("surface_load", "element_temperature"), np.fmax),
    **dict.fromkeys(("temperature_margin", "element_years", "service_life"), np.fmin),
}
_OF_PARALLEL_BANKS: dict[str, _Combine] = dict.fromkeys(
    (
        *("line_current", "element_count", "supply.cost", "supply.transformer_cost", "supply.controller_cost"),
        *("supply.current", "supply.transformer_rating", "supply.loss"),
    ),
    np.add,
)
_OF_THE_WHOLE_WIRE = (*ELECTRICAL_OUTPUTS, "element_count", "element_length", "cut_length", "lead_length", "control")
"""The outputs and limits of wires in series that do not depend on their pitch, besides those of the supply."""
_LEAST_POWER = 1e-9
"""W. A furnace that needs no power still has its banks."""
_MOUNTINGS = {"roof": "roof", "floor": "hearth"}
_ON_A_FACE: dict[Shape, dict[str, tuple[str, ...]]] = {
    "box": {
        "side": ("length", "height"),
        **dict.fromkeys(("back", "door"), ("width", "height")),
        **dict.fromkeys(("roof", "floor"), ("width", "length")),
    },
    "upright": {"side": ("length", "height"), **dict.fromkeys(("roof", "floor"), ("width",))},
    "lying": {"side": ("length",), **dict.fromkeys(("back", "door"), ("width", "height"))},
}
"""The words of `runs_along` that lie in each face."""


def rate_banks(parts: Parts, chamber: Chamber, banks: Sequence[Bank], temperatures: Floats, hot_time: Floats) -> Floats:
    """Rate each bank at its row of `temperatures` [K]. Returns the cost of them all."""
    inputs, result, power = parts.inputs, parts.result, parts.result["installed_power"]
    in_series, rated = is_in_series(inputs), []
    if in_series and FORMS[inputs.word("heater.form")].kind == "ceramic":
        cause = "ceramic elements come ready-made, so they have no stretches of different power"
        raise InputError(f"{TABLE}.wiring", cause, 'Use wiring = "parallel".')
    for bank, temperature in zip(banks, temperatures, strict=True):
        result.mark_unused(f"{bank.path}.heater", bank.share == 0, REMOVED)
        try:
            heater = _heater_of(parts, chamber, bank, hot_time).with_values({"load_temperature": temperature})
            heater = _as_stretch(heater, bank.share) if in_series else heater
            rated.append(parts.rate_heater(f"{bank.path}.heater", heater, np.maximum(power, _LEAST_POWER) * bank.share))
        except InputError as error:
            raise _where_it_is_written(error, inputs, bank) from None
        mounting.check_rods(heater, chamber, result, f"{bank.path}.heater", is_tunnel=False, where=bank.share > 0)
        limit_spacing(chamber, bank, heater, rated[-1], result, bank.share > 0)
        _warn_of_unequal_sides(heater, chamber, bank, result)
    if in_series:
        whole = _join_stretches(parts, chamber, banks, rated, temperatures, hot_time)
    else:
        whole = _combined(rated, banks, _OF_ALL_BANKS | _OF_PARALLEL_BANKS)
        _add_breaker(inputs, rated, banks, whole)
        parts.mark_unused_in_every_zone("heater", BANKS)
    result.include("heater", whole)
    if is_by_resistance(inputs, banks) and inputs.word("operation") != "schedule":
        result.limit("heater.power", whole["power"], min=power)
    if "element_temperature" in whole.outputs:
        mounting.limit_wall(chamber, whole, result, "", power > 0)
    return heater_cost(whole)


def _warn_of_unequal_sides(heater: Inputs, chamber: Chamber, bank: Bank, result: Result) -> None:
    """Wire can be led from one side of a box to the other, but a ceramic element cannot be divided."""
    if chamber.is_box and bank.place.faces == ("side",) and FORMS[heater.word("form")].kind == "ceramic":
        result.warn(
            (Circuit(heater).count % 2 == 1) & (bank.share > 0),
            f"{bank.path}.heater: An odd number of elements cannot be shared equally between the two sides, but the "
            "temperature field takes the sides as equal. Make branches or elements_in_series even.",
        )


def _where_it_is_written(error: InputError, inputs: Inputs, bank: Bank) -> InputError:
    """A fault in a bank's heater may lie in the common table."""
    common = error.key.removeprefix(f"{bank.path}.")
    is_common = common.startswith("heater.") and (common in inputs or f"{bank.path}.heater" not in inputs)
    return InputError(common, error.cause, error.fix) if is_common and error.key not in inputs else error


def is_by_resistance(inputs: Inputs, banks: Sequence[Bank]) -> bool:
    """Whether the elements' resistance sets their power. It does so in all banks, or in none."""
    return "heater" in inputs and has_resistance(own_table(inputs, "heater", banks[0].path))


def _heater_of(parts: Parts, chamber: Chamber, bank: Bank, hot_time: Floats) -> Inputs:
    """The bank's heater, with the sizes that it takes from its band."""
    heater = own_table(parts.inputs, "heater", bank.path)
    kind, prefix = FORMS[heater.word("form")].kind, f"{bank.path}.heater"
    if kind in ("wire", "ribbon") and not heater.given("mounting"):
        heater = heater.with_values({"mounting": _MOUNTINGS.get(bank.place.faces[0], "wall")})
    if heater.word("form") in ACROSS_THE_CHAMBER and shape_of(chamber) != "tube":
        heater = _laid_on_its_face(heater, chamber, bank, parts)
    power = parts.result["installed_power"] * bank.share
    heater = parts.placed_heater(prefix, heater, chamber, power, hot_time, bank.area)
    sizes: dict[str, Value] = {}
    if kind == "wound":
        if not bank.banded:
            cause = 'a heater of form = "tube-wound" lies on the side of its tube'
            raise InputError(f"{bank.path}.faces", cause, 'Use faces = "walls", or give this bank another form.')
        sizes["groove_length"] = bank.covered / Circuit(heater).count
    elif kind == "spiral" and "laps" in heater:
        if not bank.banded:
            cause = f"the face of {bank.path} has no band, so its elements make no laps"
            raise InputError(f"{prefix}.laps", cause, f"Give groove_length or pitch_ratio in {prefix}.")
        sizes |= {"lap_length": bank.area / bank.covered, "wall_height": bank.covered}
    if bank.banded and "span" in heater:
        crosses = is_word(heater, "runs_along", *_across_the_band(chamber, bank))
        band = (bank.end - bank.start) * bank.side
        if kind != "ceramic":
            sizes["span"] = np.where(crosses, band, heater["span"])
        elif "element" in heater:
            hot_length = heater.entries("element", "elements").number("hot_length")
            parts.result.warn(
                crosses & (bank.share > 0) & (band < bank.side) & (hot_length > band + ROD_TOLERANCE),
                f"{prefix}: The elements are longer than the bank's band, but the temperature field puts all their "
                "heat into it. Widen the band, or take shorter elements.",
            )
    return heater.with_values(sizes)


def _across_the_band(chamber: Chamber, bank: Bank) -> tuple[str, ...]:
    """The words of `runs_along` for the size along which the bank's band is measured."""
    if chamber.is_standing:
        return "height", "length"
    return ("height",) if bank.place.axis == HEIGHT else ("length",)


def _laid_on_its_face(heater: Inputs, chamber: Chamber, bank: Bank, parts: Parts) -> Inputs:
    """Rods, tubes and zigzag legs lie in the plane of their face."""
    words, face = _ON_A_FACE[shape_of(chamber)][bank.place.faces[0]], parts.inputs.word(f"{bank.path}.faces")
    if "runs_along" in heater:
        own = f"{bank.path}.heater.runs_along"
        parts.result.reject(
            ~is_word(heater, "runs_along", *words) & (bank.share > 0),
            own if own in parts.inputs else "heater.runs_along",
            f"elements in that direction cannot lie on the {face}, where {bank.path} is",
            f"Leave it out, or set {own} to " + " or ".join(f'"{word}"' for word in words) + ".",
        )
        return heater
    allowed = dict.fromkeys(words, np.ones(heater.size, dtype=bool))
    across = set(_across_the_band(chamber, bank))
    if heater.word("form") == "sic-rod" and bank.banded and not across.issuperset(words):
        # A rod goes from wall to wall, so it stays in a band only if it lies along that band.
        allowed |= dict.fromkeys(across.intersection(words), bank.end - bank.start >= 1)
    mounted = heater.with_values({"mounting": heater.values.get("mounting", "wall")})
    return heater.with_values({"runs_along": mounting.direction_among(mounted, chamber, allowed)})


def _as_stretch(heater: Inputs, share: Floats) -> Inputs:
    """A stretch of a wire has its share of the voltage and of the resistance."""
    values: dict[str, Value] = {"share_of_wire": share}
    if voltage_path(heater) in heater:
        values["voltage"] = share * heater[voltage_path(heater)]
    if "element_resistance" in heater:
        values["element_resistance"] = share * heater["element_resistance"]
    return heater.with_values(values).wanting("cold_resistance")


def _values(name: str, rated: Iterable[Result], banks: Iterable[Bank], absent: float) -> list[Floats]:
    """One output of each bank. It is `absent` where the bank is removed, and NaN where the bank lacks it."""
    return [
        np.where(bank.share > 0, each.outputs.get(name, np.nan), absent)
        for each, bank in zip(rated, banks, strict=True)
    ]


def _combined(rated: Sequence[Result], banks: Sequence[Bank], rules: dict[str, _Combine]) -> Result:
    whole = Result(rated[0].size)
    for name, combine in rules.items():
        if any(name in each.outputs for each in rated):
            values = _values(name, rated, banks, np.nan)
            is_known = ~np.isnan(values).all(axis=0)
            terms = np.nan_to_num(values) if combine is np.add else values
            whole[name] = np.where(is_known, reduce(combine, terms), np.nan)
    if "cost" in whole.outputs and "supply.cost" in whole.outputs:
        # A bank without a wire has no cost of its own, but its supply has.
        whole["cost"] = np.nan_to_num(whole["element_cost"]) + np.nan_to_num(whole["supply.cost"])
    return whole


def _add_breaker(inputs: Inputs, rated: Sequence[Result], banks: Sequence[Bank], whole: Result) -> None:
    """One breaker feeds all banks. There is none if a bank's own transformer, which is not sized, decides it."""
    if not inputs.wants("heater.breaker_current") or "line_current" not in whole.outputs:
        return
    heater, sized = own_table(inputs, "heater", banks[0].path), Result(inputs.size)
    lacks_breaker = np.isnan(_values("breaker_current", rated, banks, 0.0)).any(axis=0)
    if lacks_breaker.all():
        return
    on_the_mains = [
        np.where(bank.share > 0, each.outputs.get("supply.current", each.outputs.get("line_current", 0.0)), 0.0)
        for each, bank in zip(rated, banks, strict=True)
    ]
    sized["line_current"], sized["tap_count"] = np.sum(on_the_mains, axis=0), 1.0
    mains = np.nanmax(_values("line_voltage", rated, banks, np.nan), axis=0)
    add_breaker(replace(heater.with_values({"voltage": mains}), is_probe=False), sized)
    whole["breaker_current"] = np.where(lacks_breaker, np.nan, sized["breaker_current"])
    whole.warnings += [replace(each, where=each.where & ~lacks_breaker) for each in sized.warnings]
    if "supply.current" not in whole.outputs:
        whole.warn(
            np.nanmin(_values("line_voltage", rated, banks, np.nan), axis=0) < mains * (1 - 1e-9),
            "The banks have different voltages, but line_current and the breaker add up their currents. Add the "
            "table supply to get the current on the mains.",
        )


def _join_stretches(
    parts: Parts,
    chamber: Chamber,
    banks: Sequence[Bank],
    stretches: Sequence[Result],
    temperatures: Floats,
    hot_time: Floats,
) -> Result:
    """The whole wire gives the circuit, the supply and the leads. For that it is taken as evenly wound."""
    inputs, power = parts.inputs, parts.result["installed_power"]
    area = np.sum([np.where(bank.share > 0, bank.area, 0.0) for bank in banks], axis=0)
    wire = parts.placed_heater("heater", inputs.group("heater"), chamber, power, hot_time, area)
    values: dict[str, Value] = {
        "has_stretches": 1.0,
        "element_resistance": np.sum(_values("cold_resistance", stretches, banks, 0.0), axis=0),
        "load_temperature": np.sum(temperatures * [bank.share for bank in banks], axis=0),
    }
    if "laps" in wire:
        values["laps"] = wire["laps"] * np.sum([bank.share > 0 for bank in banks], axis=0)
    wire = replace(wire, values={key: value for key, value in wire.values.items() if key != "power"}).with_values(
        values
    )
    model = parts.heater_model(wire)
    even, summed = (
        model.evaluate_nested("heater", wire, Result(inputs.size)),
        _combined(stretches, banks, _OF_ALL_BANKS),
    )
    if "cost" in summed.outputs:
        summed["cost"] = summed["element_cost"] + even.outputs.get("supply.cost", 0.0)
    even.outputs |= summed.outputs
    parts.evaluated.append(Part("heater", model, wire, even))
    if "supply" in wire:
        parts.add_supply_energy(even, power)

    def is_kept(name: str) -> bool:
        return name in _OF_THE_WHOLE_WIRE or name.startswith("supply.")

    outputs = {name: value for name, value in even.outputs.items() if is_kept(name) or name in summed.outputs}
    return replace(even, outputs=outputs, checks={name: check for name, check in even.checks.items() if is_kept(name)})
