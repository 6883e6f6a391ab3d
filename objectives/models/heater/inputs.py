"""The heater's inputs.

A furnace adds values that users cannot give. `laps` needs `lap_length`, the length of one lap around the chamber, and
`wall_height`, the height over which the rows of grooves are spread. `in_chamber` says that there is a furnace.
Wires with stretches of different pitch are computed once for each stretch, with its `share_of_wire`, and once as a
whole, with `has_stretches`. The stretches give the winding and its heat; the whole gives the leads and the circuit.
"""

from collections.abc import Callable

from objectives import units
from objectives.catalog.alloys import ATMOSPHERE_SYNONYMS, ATMOSPHERES, METALS
from objectives.catalog.sizes import THICKNESSES, WIDTHS
from objectives.contract import Entry, Field, Number, Option, Reference
from objectives.contract.common import METHOD
from objectives.models.heater.forms import FORMS, names
from objectives.models.heater.supply_declarations import SUPPLY
from objectives.units import HOUR, celsius

_METAL = {"form": names("spiral", "wound", "wire", "ribbon")}
_WIRE = {"form": names("spiral", "wound", "wire")}
_COIL = {"form": names("spiral", "wound")}
_SPIRAL = {"form": names("spiral")}
_ON_A_WALL = {"form": names("spiral", "wire", "ribbon", "ceramic")}
_RIBBON = {"form": names("ribbon")}
_ZIGZAG = {"form": names("wire", "ribbon")}
_ON_TUBES = {"form": ("spiral-tube",)}
ACROSS_THE_CHAMBER = ("spiral-tube", *names("wire", "ribbon", "ceramic"))
"""The forms whose size depends on the chamber's."""
_AREAS = (1e-5, 1e4)
_USUAL_AREAS = (1e-3, 500.0)


def _unless_shaped(shape: str) -> Callable[[Entry], str | None]:
    return lambda entry: None if entry.values["shape"] == shape else f'"{entry.id}" is not a size of {shape}'


INPUTS: tuple[Field, ...] = (
    Option("form", "Shape of the elements, and how they are supported", tuple(FORMS), "spiral-groove", primary=True),
    Number(
        "power",
        "Total power of all elements when they are hot",
        units.ELECTRIC_POWER,
        (0.01, 1e9),
        primary=True,
        usual=(20, 2e7),
        default_note="found from element_resistance, element_length, or the voltage of ceramic elements",
    ),
    Number(
        "element_length",
        "Heated length of one existing element. Give it instead of power.",
        units.LONG_LENGTH,
        (1e-3, 1e5),
        when=_METAL,
        usual=(0.05, 2000),
        default_note="found from power or element_resistance",
    ),
    Number(
        "element_resistance",
        "Resistance of one metal element at 20 °C, without its leads. Give it instead of power.",
        units.RESISTANCE,
        (1e-4, 1e5),
        when=_METAL,
        usual=(0.01, 2000),
        default_note="found from power or element_length",
    ),
    Number(
        "voltage",
        "Voltage across the elements, line to line. Ceramic elements use it only when power is left out.",
        units.VOLTAGE,
        (0.01, 1e5),
        primary=True,
        usual=(1, 1000),
        default_note="supply.voltage; for ceramic elements it is found from power",
    ),
    Option(
        "connection",
        "How the elements are connected to the supply",
        ("single-phase", "star", "delta"),
        "single-phase",
        grouped=False,
    ),
    Number("branches", "Number of parallel branches in each phase", units.COUNT, (1, 1000), 1, integer=True),
    Number(
        "elements_in_series",
        "Number of equal elements in series in each branch",
        units.COUNT,
        (1, 1000),
        1,
        integer=True,
    ),
    Option(
        "control",
        "How the power is switched: on and off by a relay or contactor, or by a thyristor. With a supply, thyristor "
        "means the cheaper of burst and phase-angle that suits.",
        ("thyristor", "on-off", "burst", "phase-angle"),
        "thyristor",
        grouped=False,
    ),
    Option(
        "wiring_code",
        "Rules by which the circuit breaker is sized: North American (nec) or international (iec)",
        ("nec", "iec"),
        "nec",
        grouped=False,
    ),
    SUPPLY,
    Number(
        "load_temperature",
        "Final temperature of the load. Without load_area, the temperature of the chamber.",
        units.TEMPERATURE,
        (200, 4000),
        required=True,
        primary=True,
        usual=(celsius(50), celsius(3000)),
    ),
    Number(
        "load_area",
        "Heated surface area of the load",
        units.AREA,
        _AREAS,
        usual=_USUAL_AREAS,
        default_note="none: the elements face the chamber",
    ),
    Number(
        "load_emissivity",
        "Emissivity of the load: 0.8 for brick and scaled steel, 0.45 for bright steel",
        units.RATIO,
        (0.01, 1),
        0.8,
    ),
    Number(
        "wall_area",
        "Area of the walls that may carry elements",
        units.AREA,
        _AREAS,
        required=True,
        primary=True,
        when=_ON_A_WALL,
        usual=_USUAL_AREAS,
    ),
    Number(
        "span",
        "Inside size of the chamber along a tube, rod, hairpin, plate or zigzag leg",
        units.LENGTH,
        (1e-4, 1e4),
        when={"form": ACROSS_THE_CHAMBER},
        usual=(0.03, 10),
        default_note="none: the elements are not fitted to a chamber",
    ),
    Number(
        "wall_thickness",
        "Thickness of the wall through which the leads or cold ends pass",
        units.LENGTH,
        (0, 1e4),
        usual=(0, 2),
        default_note="none: leads and cold ends are not checked",
    ),
    Option(
        "runs_along",
        "Size of a furnace's chamber along which the elements lie",
        ("length", "width", "height"),
        when={"form": ACROSS_THE_CHAMBER},
        grouped=False,
        default_note="for a SiC rod the shortest that holds it; for a hairpin or a zigzag on a wall the height; else "
        "the width, or the length of a round chamber",
    ),
    Number(
        "yearly_hot_time",
        "Time each year that the furnace spends within 100 K of its top temperature. It gives element_years.",
        units.YEARLY_TIME,
        (0, 8784 * HOUR),
        default_note="none",
    ),
    Option(
        "atmosphere",
        "Gas around the elements. Endothermic is another name for carburizing.",
        (*ATMOSPHERES, *ATMOSPHERE_SYNONYMS),
        "air",
        grouped=False,
    ),
    Option(
        "duty",
        "Whether the furnace cools between firings (intermittent) or stays hot (continuous)",
        ("intermittent", "continuous"),
        "intermittent",
        grouped=False,
    ),
    Option(
        "rating",
        "Whether the limits are for continuous service, or for a short peak of at most an hour, as in a pottery kiln",
        ("continuous", "short-peak"),
        "continuous",
        grouped=False,
        first_remedy="short-peak",
    ),
    Reference(
        "alloy",
        "Alloy of the wire or ribbon",
        "alloys",
        "kanthal-a1",
        primary=True,
        when=_METAL,
        matches=lambda entry: entry.values["family"] in METALS,
    ),
    Reference(
        "wire_size",
        "Stock size of the wire, such as awg-14 or wire-2mm",
        "sizes",
        primary=True,
        when=_WIRE,
        refuses=_unless_shaped("wire"),
        order_by="diameter",
        default_note="give this or wire_diameter",
    ),
    Number(
        "wire_diameter",
        "Diameter of the wire. Give it instead of wire_size.",
        units.LENGTH,
        THICKNESSES,
        when=_WIRE,
        usual=(1e-4, 0.06),
    ),
    Number(
        "bore_diameter",
        "Inside diameter that makes a graphite rod a tube",
        units.LENGTH,
        (0, THICKNESSES[1]),
        0.0,
        when={"form": names("wire")},
    ),
    Reference(
        "ribbon_size",
        "Stock size of the ribbon, such as ribbon-2x20mm",
        "sizes",
        primary=True,
        when=_RIBBON,
        refuses=_unless_shaped("ribbon"),
        order_by="section",
        default_note="give this or ribbon_thickness and ribbon_width",
    ),
    Number(
        "ribbon_thickness",
        "Thickness of the ribbon. Give it instead of ribbon_size.",
        units.LENGTH,
        THICKNESSES,
        when=_RIBBON,
        usual=(5e-5, 0.03),
    ),
    Number(
        "ribbon_width",
        "Width of the ribbon. Give it instead of ribbon_size.",
        units.LENGTH,
        WIDTHS,
        when=_RIBBON,
        usual=(5e-4, 0.3),
    ),
    Reference(
        "element",
        "Ready-made ceramic element from the catalog",
        "elements",
        required=True,
        primary=True,
        when={"form": names("ceramic")},
        order_by="hot_length",
    ),
    Number(
        "pitch_ratio",
        "Distance between the centres of turns or legs, divided by the diameter or by the ribbon's width",
        units.RATIO,
        (0.1, 200),
        usual=(0.5, 50),
        default_note=", ".join(f"{form.name} {form.default_pitch_ratio:g}" for form in FORMS.values()),
    ),
    Number(
        "coil_ratio",
        "Mean coil diameter divided by the wire diameter. Makers quote the outer ratio, which is 1 more.",
        units.RATIO,
        (1, 200),
        5.0,
        when=_SPIRAL,
        usual=(2, 30),
    ),
    Number(
        "mandrel_diameter",
        "Diameter of the rod or work tube on which the wire is wound. Give it instead of coil_ratio.",
        units.LENGTH,
        (1e-4, 5),
        when=_COIL,
        usual=(1e-3, 0.5),
        default_note="found from coil_ratio; tube-wound needs it",
    ),
    Number(
        "groove_length",
        "Length of the groove or tube that one stretched element fills. Give it instead of pitch_ratio.",
        units.LENGTH,
        (1e-3, 1e4),
        when=_COIL,
        usual=(0.02, 100),
        default_note="found from pitch_ratio",
    ),
    Number(
        "laps",
        "Number of times that one element goes around the chamber. In a furnace, give it instead of groove_length.",
        units.COUNT,
        (1, 100),
        integer=True,
        when=_SPIRAL,
        default_note="none: groove_length or pitch_ratio sets the pitch",
    ),
    Number(
        "zigzag_height",
        "Height of the zigzag, from bend to bend",
        units.LENGTH,
        (1e-3, 20),
        when=_ZIGZAG,
        usual=(0.02, 3),
        default_note="the least of 200 mm, span and max_zigzag_height, rounded down to 10 mm",
    ),
    Option(
        "mounting",
        "Face of the chamber that carries the zigzag",
        ("wall", "roof", "hearth"),
        "wall",
        when=_ZIGZAG,
        grouped=False,
    ),
    Number(
        "lead_length",
        "Length of one lead, from the element through the wall to its terminal. It sets cut_length and lead_cost.",
        units.LENGTH,
        (0, 10),
        when=_METAL,
        usual=(0, 2),
        estimate=True,
        default_note="wall_thickness + 75 mm, or else 150 mm",
    ),
    Number(
        "tube_price",
        "Price of one tube that carries a coil. Tubes are priced only with a supply.",
        units.MONEY,
        (0, 1e9),
        30.0,
        when=_ON_TUBES,
        estimate=True,
    ),
    Number(
        "machining_price",
        "Price of machining one piece of graphite, with its joint",
        units.MONEY,
        (0, 1e9),
        60.0,
        when=_ZIGZAG,
        estimate=True,
    ),
    Number(
        "design_surface_load",
        "Surface load for which a wire or ribbon size is suggested",
        units.SURFACE_LOAD,
        (0, 1e8),
        when=_METAL,
        usual=(0, 2e6),
        default_note="allowed_surface_load",
    ),
    METHOD,
)
