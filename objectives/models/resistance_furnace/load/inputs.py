"""The inputs that describe the load and its fixtures."""

from dataclasses import replace

from objectives import units
from objectives.contract import Group, Items, Number, Option, Reference, Text
from objectives.models.resistance_furnace.load.charge import DEFAULT_EMISSIVITY
from objectives.models.resistance_furnace.ranges import EMISSIVITIES, SHARES, TEMPERATURES, specific_heat, temperature
from objectives.units import celsius

_LOST_SHARES = (0.0, 0.99)

_TRANSITION = Group(
    "transition",
    "Melting, or a reaction whose heat you know",
    (
        temperature("temperature", "Temperature at which the transition takes its heat"),
        Number(
            "heat",
            "Heat of the transition per mass of dry load. Heat that is given off is not credited.",
            units.LATENT_HEAT,
            (0, 1e9),
            required=True,
        ),
    ),
)
_REACTION = Group(
    "reaction",
    "One reaction, which runs to its end",
    (
        Text("equation", 'Balanced equation in formulas of the species table: "CaCO3 -> CaO + CO2"', required=True),
        temperature("temperature", "Temperature at which the reaction takes place"),
        Number("mass_fraction", "Share of the dry load that the solid reactants make up", units.RATIO, SHARES, 1.0),
        Option(
            "enthalpy_at",
            "Whether the enthalpy is the standard one at 25 °C, or that at the reaction's temperature",
            ("standard", "temperature"),
            "standard",
        ),
    ),
)
LOAD = Group(
    "load",
    "The ware of one batch, or of one tray",
    (
        Reference(
            "material",
            "Material of the load. With it, only mass is required; any other key that you give wins.",
            "loads",
            primary=True,
            default_note="none",
        ),
        Number(
            "mass",
            "Mass of the load as charged, with its water",
            units.MASS,
            (1e-4, 1e7),
            required=True,
            primary=True,
            usual=(0.005, 2e5),
        ),
        Number(
            "bulk_density",
            "Mass of the load per volume that it takes up, spaces included. With a material it is 0.2 of the density.",
            units.DENSITY,
            (0.1, 25_000),
            required=True,
            usual=(10, 23_000),
        ),
        Number(
            "area",
            "Area of the load's envelope, which sees the furnace. Give it only with a fixed mass.",
            units.AREA,
            (1e-6, 1e5),
            default_note="that of a cube, 6 (mass/bulk_density)^⅔",
            usual=(1e-4, 1000),
        ),
        Option("shape", "Shape of the pieces", ("plate", "cylinder"), "plate", grouped=False),
        Number(
            "half_thickness",
            "Depth that heat must travel into a piece: its radius, or its whole thickness if heated from one side. "
            "With a material it is 5 mm.",
            units.LENGTH,
            (1e-6, 10),
            required=True,
            usual=(1e-5, 1),
        ),
        Number(
            "conductivity",
            "Thermal conductivity of the load",
            units.CONDUCTIVITY,
            (1e-3, 1e4),
            required=True,
            usual=(0.02, 500),
        ),
        specific_heat("Specific heat of the dry load"),
        Number("emissivity", "Emissivity of the load's surface", units.RATIO, EMISSIVITIES, DEFAULT_EMISSIVITY),
        Number(
            "initial_temperature",
            "Mean temperature of the load as charged",
            units.TEMPERATURE,
            (celsius(-200), TEMPERATURES[1]),
            default_note="ambient_temperature",
            usual=(celsius(-40), celsius(1500)),
        ),
        replace(
            temperature("final_temperature", "Mean temperature that the load must reach"),
            primary=True,
            required=False,
            default_note="with a material, 5 K below the furnace; else required, except under a schedule",
        ),
        Number("moisture", "Water in the load, as a share of the charged mass", units.RATIO, _LOST_SHARES, 0.0),
        Number(
            "ignition_loss",
            "Share of the dry mass that firing drives off, besides what the reactions drive off",
            units.RATIO,
            _LOST_SHARES,
            0.0,
        ),
        Number("reject_fraction", "Share of the fired mass that is rejected", units.RATIO, _LOST_SHARES, 0.0),
        Items("transitions", "Steps in the load's heat content, such as melting", _TRANSITION),
        Items("reactions", "Reactions whose heat and loss of mass follow from an equation", _REACTION),
    ),
    optional=True,
    primary=True,
    default_note="an empty furnace; a tunnel needs a load",
)
_FIXTURE = Group(
    "fixture",
    "One kind of fixture",
    (
        Reference("material", "Material of these fixtures", "loads", default_note="none"),
        Number(
            "mass", "Mass of these fixtures in one batch or tray", units.MASS, (0, 1e7), required=True, usual=(0, 2e5)
        ),
        specific_heat("Specific heat of the fixtures' material"),
    ),
)
FIXTURES = Items("fixtures", "Shelves, trays, saggars and belts that are heated with the load", _FIXTURE)
