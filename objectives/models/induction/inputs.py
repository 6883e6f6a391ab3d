"""The induction heater's inputs."""

from dataclasses import replace

from objectives import units
from objectives.contract import Entry, Field, Number, Reference
from objectives.contract.common import AMBIENT_TEMPERATURE, METHOD
from objectives.units import celsius

WATER_PRESSURE = units.PRESSURE.shown_as("kPa", "psi")
BILLET_CURVES = ("resistivity", "conductivity", "specific_heat")

_PHYSICAL = {"method": ("physical",)}
MAGNETIC_PROPERTIES = ("curie_temperature", "saturation_polarization")


def _half_magnetic(entry: Entry) -> str | None:
    missing = [key for key in MAGNETIC_PROPERTIES if key not in entry.values]
    return f"a magnetic billet needs {missing[0]} as well" if len(missing) == 1 else None


def _price(name: str, meaning: str, default: float) -> Number:
    meaning = f"{meaning}. The default is a placeholder without a source."
    return Number(name, meaning, units.MONEY, (0, 1e9), default, when=_PHYSICAL, estimate=True)


INPUTS: tuple[Field, ...] = (
    Reference(
        "billet_material",
        "Material of the billet",
        "materials",
        "carbon-steel",
        primary=True,
        needs=(*BILLET_CURVES, "density"),
        refuses=_half_magnetic,
        matches=lambda entry: entry.values.get("family", "metal") == "metal",
    ),
    Number(
        "billet_diameter",
        "Diameter of the solid, round billet",
        units.LENGTH,
        (1e-3, 2),
        required=True,
        primary=True,
        usual=(0.01, 0.8),
    ),
    Number(
        "billet_length",
        "Length of the billet, which lies centred in the coil",
        units.LENGTH,
        (1e-3, 20),
        required=True,
        primary=True,
        usual=(0.02, 6),
    ),
    Number(
        "initial_temperature",
        "Temperature of the whole billet before heating",
        units.TEMPERATURE,
        (celsius(-100), celsius(2500)),
        celsius(20),
    ),
    Number(
        "final_temperature",
        "Surface temperature at which heating ends",
        units.TEMPERATURE,
        (celsius(0), celsius(3000)),
        required=True,
        primary=True,
        usual=(celsius(100), celsius(1600)),
    ),
    Number(
        "max_temperature_difference",
        "Greatest temperature difference allowed across the section at the end of heating",
        units.TEMPERATURE_DIFFERENCE,
        (1, 3000),
        150.0,
    ),
    Number(
        "max_temperature_spread",
        "Greatest temperature difference allowed in the whole billet, ends included, at the end of heating",
        units.TEMPERATURE_DIFFERENCE,
        (1, 3000),
        when=_PHYSICAL,
        default_note="none",
    ),
    Number(
        "end_loss_factor",
        "Radiation of the billet's end faces over that of open ends. An estimate for refractory plugs is 0.2.",
        units.RATIO,
        (0, 1),
        1.0,
        when=_PHYSICAL,
    ),
    replace(
        AMBIENT_TEMPERATURE, meaning="Temperature of the room, to which the billet's end faces radiate", when=_PHYSICAL
    ),
    Number(
        "frequency", "Frequency of the supply", units.FREQUENCY, (1, 1e6), primary=True, default_note="min_frequency"
    ),
    Number(
        "voltage",
        "Voltage that the supply holds at the coil, rms",
        units.VOLTAGE,
        (0.1, 1e5),
        750.0,
        primary=True,
        usual=(5, 5000),
    ),
    Number(
        "coil_current",
        "Current that the supply holds in the coil, rms. Give it in place of voltage.",
        units.CURRENT,
        (0.1, 1e6),
        when=_PHYSICAL,
        default_note="none: the supply holds the voltage",
        usual=(20, 5e4),
    ),
    Number(
        "supply_power",
        "Greatest active power of the supply. The supply lowers its voltage or current to keep to it.",
        units.ELECTRIC_POWER,
        (1, 1e9),
        when=_PHYSICAL,
        default_note="none",
        usual=(1e3, 2e7),
    ),
    Number(
        "turns",
        "Number of turns of the coil, in one layer. The handbook method computes it.",
        units.COUNT,
        (1, 2000),
        integer=True,
        required=True,
        primary=True,
        when=_PHYSICAL,
        usual=(2, 400),
    ),
    Number(
        "coil_diameter",
        "Diameter of the coil, inside the copper",
        units.LENGTH,
        (1e-3, 5),
        primary=True,
        default_note="2 × billet_diameter",
        usual=(0.015, 2),
    ),
    Number(
        "coil_length",
        "Length of the coil: the number of turns times their pitch",
        units.LENGTH,
        (1e-3, 30),
        default_note="billet_length + 1.25 × coil_diameter",
        usual=(0.03, 10),
    ),
    Number(
        "min_overhang_ratio",
        "Least overhang of the coil, as (coil_length − billet_length)/coil_diameter",
        units.RATIO,
        (0, 10),
        when=_PHYSICAL,
        default_note="1 if the billet is magnetic or ends at 900 °C or more, else 0.25",
    ),
    Number("fill_factor", "Axial width of the copper tube over the pitch of the turns", units.RATIO, (0.05, 1), 0.8),
    Number(
        "tube_depth",
        "Outside size of the rectangular copper tube in the radial direction",
        units.LENGTH,
        (5e-4, 0.5),
        0.02,
        when=_PHYSICAL,
        usual=(0.003, 0.1),
    ),
    Number(
        "wall_thickness", "Wall thickness of the copper tube", units.LENGTH, (1e-4, 0.1), 0.003, usual=(5e-4, 0.025)
    ),
    Number(
        "coil_resistivity",
        "Electrical resistivity of the coil's warm copper",
        units.RESISTIVITY,
        (1e-9, 1e-5),
        2e-8,
        usual=(1.5e-8, 1e-7),
    ),
    Number(
        "lining_thickness",
        "Thickness of the refractory lining inside the coil",
        units.LENGTH,
        (0, 1),
        0.015,
        when=_PHYSICAL,
        usual=(0, 0.15),
    ),
    Number(
        "lining_conductivity",
        "Thermal conductivity of the lining, taken as constant",
        units.CONDUCTIVITY,
        (1e-9, 1e3),
        1.0,
        when=_PHYSICAL,
    ),
    Number(
        "cooling_sections",
        "Number of equal water paths in parallel through the coil",
        units.COUNT,
        (1, 200),
        1.0,
        integer=True,
    ),
    Number(
        "water_inlet_temperature",
        "Temperature of the cooling water at the inlet",
        units.TEMPERATURE,
        (celsius(0), celsius(90)),
        celsius(20),
    ),
    Number(
        "water_temperature_rise",
        "Temperature rise of the cooling water at the greatest load. It sets the flow.",
        units.TEMPERATURE_DIFFERENCE,
        (0.1, 100),
        30.0,
    ),
    Number(
        "max_water_velocity",
        "Greatest water velocity allowed in the tube. The handbook method sizes the bore for it.",
        units.SPEED,
        (0.01, 50),
        1.5,
    ),
    Number(
        "max_pressure_drop",
        "Greatest pressure drop allowed along one water path",
        WATER_PRESSURE,
        (100, 1e8),
        202.6e3,
        usual=(1e4, 2e6),
    ),
    Number(
        "roughness_factor",
        "Friction of the water in the tube over that in a smooth tube, usually 1.8 to 2.5",
        units.RATIO,
        (1, 10),
        2.1,
    ),
    _price("price_per_kw", "Price of the supply for each kW of peak_power", 100.0),
    _price("price_per_kvar", "Price of the capacitor bank for each kVA of reactive_power", 20.0),
    _price("copper_price_per_kg", "Price of the coil for each kg of copper_mass", 30.0),
    METHOD,
)
