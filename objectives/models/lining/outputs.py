"""The lining's outputs and built-in limits."""

from objectives import units
from objectives.contract import Limit, Output
from objectives.contract.common import CONVERGED
from objectives.models.lining.anchors.declarations import ANCHOR_LIMITS, ANCHOR_OUTPUTS
from objectives.models.lining.inputs import STACKS
from objectives.models.lining.money import declarations as money
from objectives.models.lining.ordering import declarations as ordering

_THERMAL = ("conductivity", "emissivity")
_STORED = (*_THERMAL, "density", "specific_heat")


def _layer_outputs(stack: str) -> tuple[Output, ...]:
    return (
        Output(
            f"{stack}.N.hot_face_temperature",
            "Temperature of the layer's hot side, at the centre of the hottest face",
            units.TEMPERATURE,
            rests_on=_THERMAL,
        ),
        Output(
            f"{stack}.N.cold_face_temperature",
            "Temperature of the layer's cold side, at the centre of the hottest face",
            units.TEMPERATURE,
            rests_on=_THERMAL,
        ),
        Output(
            f"{stack}.N.highest_temperature",
            "Highest temperature anywhere in the layer. Only `furnace verify` gives it, and takes the margin from it",
            units.TEMPERATURE,
            optional=True,
            rests_on=_THERMAL,
        ),
        Output(
            f"{stack}.N.temperature_margin",
            "Temperature limit of the layer's material minus the temperature of its hot side",
            units.TEMPERATURE_DIFFERENCE,
            optional=True,
            rests_on=(*_THERMAL, "max_temperature"),
        ),
        Output(
            f"{stack}.N.piece_count",
            "Number of bricks, boards, rolls, modules or bags for the layer, counted by volume and with waste_fraction",
            units.COUNT,
            optional=True,
        ),
        ordering.order_count(stack),
    )


OUTPUTS: tuple[Output, ...] = (
    Output(
        "heat_loss",
        "Steady heat loss through the whole lining, anchors and bridges included",
        units.POWER,
        primary=True,
        rests_on=_THERMAL,
    ),
    Output("heat_flux", "Steady heat loss per area of the hot face", units.HEAT_FLUX, rests_on=_THERMAL),
    Output(
        "wall_loss",
        "Heat loss through the walls, without the door. A plane or an open cylinder counts as a wall",
        units.POWER,
        rests_on=_THERMAL,
    ),
    Output("roof_loss", "Heat loss through the roof of a closed shape", units.POWER, rests_on=_THERMAL),
    Output("floor_loss", "Heat loss through the floor of a closed shape", units.POWER, rests_on=_THERMAL),
    Output("door_loss", "Heat loss through the door, where door_layers is given", units.POWER, rests_on=_THERMAL),
    Output(
        "bridge_loss",
        "Heat loss through the thermal bridges, if they take in heat only at their hot ends",
        units.POWER,
        rests_on=_THERMAL,
    ),
    *ANCHOR_OUTPUTS,
    Output(
        "convection_loss", "Heat that the shell loses to the room's air by convection", units.POWER, rests_on=_THERMAL
    ),
    Output("radiation_loss", "Heat that the shell loses by radiation", units.POWER, rests_on=_THERMAL),
    Output(
        "shell_temperature",
        "Temperature of the shell, at the centre of the hottest face, and at an anchor if that has some",
        units.TEMPERATURE,
        primary=True,
        rests_on=_THERMAL,
    ),
    Output(
        "mean_shell_temperature",
        "Mean temperature of the shell over its whole area",
        units.TEMPERATURE,
        rests_on=_THERMAL,
    ),
    Output(
        "temperature_margin",
        "Smallest margin of any layer to its temperature limit",
        units.TEMPERATURE_DIFFERENCE,
        primary=True,
        optional=True,
        rests_on=(*_THERMAL, "max_temperature"),
    ),
    *(output for stack in STACKS for output in _layer_outputs(stack)),
    Output("total_thickness", "Thickness of the lining on its thickest face", units.LENGTH, primary=True),
    Output("outer_length", "Outside length of a box, or along the axis of a round shape, with both ends", units.LENGTH),
    Output("outer_width", "Outside width of a box", units.LENGTH),
    Output("outer_height", "Outside height of a box, with its roof and its floor", units.LENGTH),
    Output(
        "outer_diameter", "Outside diameter of a cylinder or a tube, or of a polygon across its flats", units.LENGTH
    ),
    Output("inner_area", "Total area of the hot face", units.AREA),
    Output("outer_area", "Total area of the outside of the shell", units.AREA),
    Output("mass", "Total mass of the layers and the anchors", units.MASS, primary=True, rests_on=("density",)),
    Output(
        "stored_heat",
        "Heat stored in the layers in the steady state, counted from the ambient temperature, or from a colder shell's",
        units.ENERGY,
        rests_on=_STORED,
    ),
    Output(
        "capital_cost",
        "Cost of the layers' materials, as mass times price, and of the anchors",
        units.MONEY,
        primary=True,
        rests_on=("price_per_kg", "density"),
    ),
    ordering.PURCHASE_COST,
    Output(
        "installed_cost",
        "capital_cost plus fixed_cost and the labour of installation",
        units.MONEY,
        rests_on=("price_per_kg", "density"),
    ),
    Output(
        "cycle_energy",
        "Energy for one firing: the heat stored in the lining and lost through it during the ramp and hold",
        units.ENERGY,
        primary=True,
        rests_on=_STORED,
    ),
    Output("cycle_stored_heat", "Heat that the lining stores during the ramp and hold", units.ENERGY, rests_on=_STORED),
    Output("peak_power", "Power that enters the lining at the end of the ramp", units.ELECTRIC_POWER, rests_on=_STORED),
    Output(
        "cooled_temperature",
        "Temperature of the warmest inner face of the empty furnace after cool_time",
        units.TEMPERATURE,
        rests_on=_STORED,
    ),
    Output(
        "yearly_energy",
        "Electricity or fuel in a year, for the firing cycle if there is one, and otherwise for the steady loss",
        units.ENERGY,
        rests_on=(*_THERMAL, *money.OF_THE_FUEL),
    ),
    *money.FUEL_OUTPUTS,
    money.YEARLY_CO2,
    Output(
        "yearly_energy_cost", "Cost of the energy used in a year", units.MONEY, rests_on=(*_THERMAL, *money.OF_THE_FUEL)
    ),
    Output(
        "lifetime_cost",
        "installed_cost plus the discounted cost of energy over the service life",
        units.MONEY,
        rests_on=(*_THERMAL, "price_per_kg"),
    ),
)

LIMITS: tuple[Limit, ...] = (
    Limit(
        "temperature_margin",
        "No layer may run above its temperature limit in the steady state",
        units.TEMPERATURE_DIFFERENCE,
    ),
    Limit(
        "shell_temperature",
        "The shell may reach 400 °C at most. This only excludes bare walls, so set a limit of your own",
        units.TEMPERATURE,
    ),
    Limit(
        "hot_face",
        "The first layer must be fit to face the chamber. Back-up board is fit if it runs 300 K under its limit",
        units.RATIO,
        yes_no=True,
    ),
    Limit("atmospheres", "Every material must be suitable for the gas in the chamber", units.RATIO, yes_no=True),
    Limit("sheet_material", "Shields cannot be made of brick, fibre or board", units.RATIO, yes_no=True),
    Limit("spacing", "Shields must be at least 2 mm apart, because sheets warp and touch", units.LENGTH, estimate=True),
    Limit("sheet_thickness", "Each sheet of a shield must be at least 0.05 mm thick", units.LENGTH, estimate=True),
    Limit("count", "A pack of shields may have at most 12 sheets", units.COUNT, estimate=True),
    Limit(
        "total_thickness",
        "The lining may be twice as thick as a closed shape's least inside size, or five diameters around a tube. "
        "A cooled shell must have a lining",
        units.LENGTH,
    ),
    *ANCHOR_LIMITS,
    money.AVAILABLE_HEAT,
    CONVERGED,
)
