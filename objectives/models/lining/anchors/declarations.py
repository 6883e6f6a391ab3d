"""The inputs, outputs and limits of a lining's anchors."""

from dataclasses import replace

from objectives import units
from objectives.contract import Field, Group, Limit, Number, Output, Reference

GROUPS = ("anchors", "roof_anchors")
_KEYS: tuple[Field, ...] = (
    Reference(
        "material",
        "Alloy of the anchors",
        "materials",
        required=True,
        needs=("conductivity", "density", "max_temperature"),
        needs_for={"price_per_kg": ("capital_cost", "lifetime_cost", "cost_per_kg")},
        matches=lambda entry: entry.values.get("family", "anchor-alloy") == "anchor-alloy",
        order_by="max_temperature",
    ),
    Number(
        "diameter",
        "Diameter of a round rod with the section of one anchor",
        units.LENGTH,
        (0.0005, 0.1),
        required=True,
        usual=(0.002, 0.03),
    ),
    Number(
        "spacing",
        "Distance between the anchors on the casing, on a square grid",
        units.LENGTH,
        (0.01, 10),
        required=True,
        usual=(0.05, 1.5),
    ),
    Number(
        "length",
        "Length of an anchor from the casing to its tip",
        units.LENGTH,
        (0.001, 200),
        default_note="0.75 of the face's thickness",
        usual=(0.01, 2),
    ),
    Number("fixing_price", "Price of forming one anchor and welding it on", units.MONEY, (0, 1e6), 2.0, estimate=True),
)
REQUIRED_KEYS = tuple(key for key in _KEYS if key.required)


def anchor_inputs(with_a_roof: tuple[str, ...]) -> tuple[Field, ...]:
    """`with_a_roof` are the geometries that can have one."""
    return (
        Group("anchors", "Steel anchors, welded to the casing of the walls and the roof", _KEYS, optional=True),
        Group(
            "roof_anchors",
            "The roof's anchors, where they differ from anchors or where only the roof has some",
            tuple(replace(key, required=False) for key in _KEYS),
            optional=True,
            partial=True,
            when={"geometry": with_a_roof},
        ),
        Number(
            "casing_thickness",
            "Thickness of the casing of carbon steel, which spreads the heat of each anchor",
            units.LENGTH,
            (0.0002, 0.1),
            0.003,
            usual=(0.0005, 0.04),
        ),
    )


_THERMAL = ("conductivity", "emissivity")
ANCHOR_OUTPUTS = (
    Output("anchor_loss", "Heat loss that the anchors add to that of the bare faces", units.POWER, rests_on=_THERMAL),
    Output("anchor_temperature", "Temperature of the hottest anchor's tip", units.TEMPERATURE, rests_on=_THERMAL),
    Output("anchor_count", "Number of anchors, from the casing's area and the spacing", units.COUNT),
    Output(
        "anchor_cost",
        "Cost of the anchors' metal and of fixing them. It is a part of capital_cost",
        units.MONEY,
        optional=True,
        rests_on=("price_per_kg", "density"),
    ),
)
ANCHOR_LIMITS = (
    Limit("anchor_temperature", "No anchor's tip may run above its alloy's temperature limit", units.TEMPERATURE),
    Limit(
        "anchor_spacing",
        "Anchors must be 75 to 400 mm apart, in a roof at most 300 mm, and at most three times the lining's thickness",
        units.LENGTH,
        estimate=True,
    ),
    Limit(
        "anchor_length",
        "An anchor must reach halfway through the first layer, or a fifth of the way if that is of fibre modules or of "
        "no known family. Castable must cover its tip by 25 mm",
        units.LENGTH,
        estimate=True,
    ),
    Limit(
        "anchor_diameter",
        "An anchor must be 3 mm thick, or 6 mm in castable, and carry its share of the lining's weight at 10 MPa",
        units.LENGTH,
        estimate=True,
    ),
)
