"""The lining's inputs."""

from objectives import units
from objectives.contract import Entry, Field, Group, Items, Number, Option, Reference
from objectives.contract.common import AMBIENT_TEMPERATURE, METHOD, money_inputs
from objectives.models.lining.anchors.declarations import anchor_inputs
from objectives.models.lining.money.declarations import FUEL, PROJECT_COSTS
from objectives.physics.constants import ATMOSPHERE
from objectives.physics.gases import GASES
from objectives.units import HOUR, celsius

CLOSED = ("box", "capped-cylinder", "polygon", "tube")
ROUND = ("cylinder", "capped-cylinder", "polygon", "tube")
STACKS = {"layers": "wall", "roof_layers": "roof", "floor_layers": "floor", "door_layers": "door"}
"""The lists of layers, each with the part that it lines."""
_GASES = ("air", "nitrogen", "argon", "helium", "hydrogen", "carburizing", "endothermic")
ATMOSPHERE_OF_GAS = {
    name: "reducing" if GASES[name].reducing else "air" if GASES[name].oxidizing else "inert" for name in _GASES
} | {"vacuum": "vacuum"}
"""The word under which a material lists each gas among its `atmospheres`."""
RATING = Option(
    "rating",
    "Which temperature limits apply: those for continuous service, or the higher ones for a short peak, with wear",
    ("continuous", "short-peak"),
    "continuous",
    first_remedy="short-peak",
)
CYCLE_OUTPUTS = ("cycle_energy", "cycle_stored_heat", "peak_power", "cooled_temperature")
YEARLY_OUTPUTS = ("yearly_energy", "yearly_co2", "yearly_energy_cost", "lifetime_cost")

_WITH_A_ROOF = ("box", "capped-cylinder", "polygon")
_SIZE = (0.001, 500.0)
_USUAL_SIZE = (0.01, 60.0)
_EMISSIVITY = (0.01, 1.0)
_PHASE = (0.0, 10_000 * HOUR)
_PRICED = ("capital_cost", "installed_cost", "lifetime_cost", "cost_per_kg")


def _is_lining_material(entry: Entry) -> bool:
    return {"conductivity", "max_temperature"} <= entry.values.keys() and "layer_pitch" not in entry.values


LAYER = Group(
    "layer",
    "One layer of the lining",
    (
        Option(
            "kind",
            "Kind of layer: a solid, an empty gap, or a pack of radiation shields",
            ("solid", "gap", "shields"),
            "solid",
        ),
        Reference(
            "material",
            "Material of the layer",
            "materials",
            required=True,
            primary=True,
            when={"kind": ("solid", "shields")},
            matches=_is_lining_material,
            needs_for={
                "price_per_kg": _PRICED,
                "density": ("mass", "stored_heat", *_PRICED, *CYCLE_OUTPUTS),
                "specific_heat": ("stored_heat", *CYCLE_OUTPUTS),
                "max_temperature": ("temperature_margin",),
            },
        ),
        Number(
            "thickness",
            "Thickness of the layer. Zero removes the layer",
            units.LENGTH,
            (0, 200),
            required=True,
            primary=True,
            when={"kind": ("solid", "gap")},
            usual=(0, 2),
        ),
        Number(
            "count",
            "Number of sheets in the pack of shields. Zero removes the pack",
            units.COUNT,
            (0, 100),
            integer=True,
            required=True,
            primary=True,
            when={"kind": ("shields",)},
        ),
        Number(
            "sheet_thickness",
            "Thickness of each sheet in the pack of shields",
            units.LENGTH,
            (1e-6, 0.1),
            required=True,
            primary=True,
            when={"kind": ("shields",)},
            usual=(1e-5, 0.01),
        ),
        Number(
            "spacing",
            "Width of the gap behind each sheet in the pack of shields",
            units.LENGTH,
            (0, 1),
            required=True,
            primary=True,
            when={"kind": ("shields",)},
            usual=(0, 0.2),
        ),
        Number(
            "piece_thickness",
            "Thickness of one brick, board or blanket of the layer, for the counts and the cut list",
            units.LENGTH,
            (1e-4, 2),
            when={"kind": ("solid",)},
            default_note="the stock sizes that make up the layer",
        ),
    ),
)
_BRIDGE = Group(
    "bridge",
    "One kind of thermal bridge, such as all posts of one size",
    (
        Reference("material", "Material of the bridge", "materials", required=True, needs=("conductivity",)),
        Number("area", "Total cross-section of all bridges of this kind", units.SMALL_AREA, (0, 100), required=True),
        Number(
            "length",
            "Length of the bridge along the path of the heat",
            units.LENGTH,
            (1e-4, 200),
            default_note="total_thickness",
        ),
    ),
)
_CYCLE = Group(
    "cycle",
    "A firing cycle, for a furnace that does not stay hot",
    (
        Number(
            "ramp_time",
            "Time in which the hot side rises linearly to full temperature",
            units.TIME,
            (1, _PHASE[1]),
            required=True,
        ),
        Number("hold_time", "Time at full temperature after the ramp", units.TIME, _PHASE, 0.0),
        Number(
            "cool_time", "Cooling time after the hold, with the power off and the door shut", units.TIME, _PHASE, 0.0
        ),
        Number("idle_time", "Time with the door open between cooling and the next firing", units.TIME, _PHASE, 0.0),
        Option(
            "start",
            "State in which a firing starts: cold, or as warm as the last cycle left the lining",
            ("cold", "repeated"),
            "cold",
        ),
        Number("cycles_per_year", "Number of firings in a year", units.COUNT, (0, 1e6), 200.0),
    ),
    optional=True,
)

INPUTS: tuple[Field, ...] = (
    Option(
        "geometry",
        "Shape of the lining. A cylinder has no ends; a box, capped cylinder, polygon or tube is closed",
        ("plane", "cylinder", *CLOSED),
        "plane",
        primary=True,
        mistaken_as=("shape", "form", "type"),
    ),
    Number("area", "Area of the plane wall", units.AREA, (1e-6, 1e5), 1.0, primary=True, when={"geometry": ("plane",)}),
    Option(
        "orientation",
        "Position of the plane in the furnace, which sets the convection outside it",
        ("wall", "roof", "floor"),
        "wall",
        when={"geometry": ("plane",)},
    ),
    Number(
        "length",
        "Inside length of the box, or along the axis of a cylinder or polygon. For a tube it is the wound length",
        units.LENGTH,
        _SIZE,
        required=True,
        primary=True,
        when={"geometry": ("box", *ROUND)},
        usual=(0.01, 300),
    ),
    Number(
        "width",
        "Inside width of the box",
        units.LENGTH,
        _SIZE,
        required=True,
        primary=True,
        when={"geometry": ("box",)},
        usual=_USUAL_SIZE,
    ),
    Number(
        "height",
        "Inside height of the box. The height of a plane wall affects only the convection outside it",
        units.LENGTH,
        _SIZE,
        primary=True,
        when={"geometry": ("plane", "box")},
        default_note="√area for a plane",
        usual=_USUAL_SIZE,
    ),
    Number(
        "diameter",
        "Inside diameter of a cylinder, or of a polygon across its flats. For a tube it is the work tube's outside",
        units.LENGTH,
        _SIZE,
        required=True,
        primary=True,
        when={"geometry": ROUND},
        usual=_USUAL_SIZE,
    ),
    Number(
        "sides",
        "Number of sides of the polygon",
        units.COUNT,
        (3, 24),
        integer=True,
        required=True,
        primary=True,
        when={"geometry": ("polygon",)},
    ),
    Option(
        "axis",
        "Direction of the axis of the cylinder or polygon. A tube always lies horizontally",
        ("vertical", "horizontal"),
        "vertical",
        when={"geometry": ("cylinder", "capped-cylinder", "polygon")},
    ),
    Number(
        "hot_face_temperature",
        "Temperature of the inner surface. With inner_coefficient it is the temperature of the chamber",
        units.TEMPERATURE,
        (celsius(-100), celsius(3500)),
        required=True,
        primary=True,
        usual=(celsius(30), celsius(3000)),
    ),
    AMBIENT_TEMPERATURE,
    Items(
        "layers",
        "Layers of the walls, starting from the hot side. An empty list is a bare shell",
        LAYER,
        required=True,
        primary=True,
    ),
    Items(
        "roof_layers",
        "Layers of the roof or lid of a box or a standing shape, if they differ from the walls",
        LAYER,
        when={"geometry": _WITH_A_ROOF},
        default_note="layers",
    ),
    Items(
        "floor_layers",
        "Layers of the floor of a box or a standing shape, if they differ from the walls",
        LAYER,
        when={"geometry": _WITH_A_ROOF},
        default_note="layers",
    ),
    Items(
        "door_layers",
        "Layers of the door, which is one width × height face of a box or one end of a lying shape",
        LAYER,
        when={"geometry": CLOSED},
        default_note="layers",
    ),
    RATING,
    Number(
        "inner_coefficient",
        "Heat transfer coefficient between the chamber and the hot face",
        units.FILM_COEFFICIENT,
        (0.01, 1e6),
        default_note="none",
    ),
    Number("air_speed", "Speed of the room's air along the shell", units.SPEED, (0, 100), 0.0),
    Option(
        "air_flow",
        "How moving air meets the shell: as a smooth stream, which cools least, or as a rough wind on a real casing",
        ("smooth", "rough"),
        "smooth",
    ),
    Number("shell_emissivity", "Emissivity of the outside of the shell", units.RATIO, (0, 1), 0.9),
    Number(
        "outer_coefficient",
        "Fixed total heat transfer coefficient outside the shell. It replaces the computed convection and radiation",
        units.FILM_COEFFICIENT,
        (0.01, 1e6),
        default_note="none",
    ),
    Number(
        "outer_temperature",
        "Fixed temperature of a water-cooled shell. It replaces the computed convection and radiation",
        units.TEMPERATURE,
        (celsius(-200), celsius(2000)),
        default_note="none",
    ),
    Option(
        "gas",
        "Gas in the chamber, the gaps and the pores. Endothermic is another name for carburizing",
        tuple(ATMOSPHERE_OF_GAS),
        "air",
    ),
    Number(
        "gas_pressure",
        "Pressure of the gas in the gaps and pores. It is not used in vacuum",
        units.PRESSURE,
        (0, 3e8),
        ATMOSPHERE,
    ),
    Number(
        "hot_face_emissivity",
        "Emissivity of the hot surface. It is used if the first layer is a gap",
        units.RATIO,
        _EMISSIVITY,
        0.8,
    ),
    Number(
        "shell_inner_emissivity",
        "Emissivity of the inside of the shell. It is used if the lining ends in a gap",
        units.RATIO,
        _EMISSIVITY,
        0.5,
    ),
    *anchor_inputs(_WITH_A_ROOF),
    Items("bridges", "Thermal bridges through the lining, such as posts and sheaths", _BRIDGE),
    _CYCLE,
    Number(
        "waste_fraction",
        "Fraction added to the counts of bricks, boards, rolls and bags: for breakage, and for cutting if by volume",
        units.RATIO,
        (0, 5),
        0.05,  # Brick Industry Association, Technical Note 10
        usual=(0, 1),
    ),
    *money_inputs(yearly_hours=8000),
    *PROJECT_COSTS,
    FUEL,
    METHOD,
)
