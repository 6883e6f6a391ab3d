"""The heater's outputs, and the declarations of its limits."""

from objectives import units
from objectives.contract import Limit, Output
from objectives.contract.common import CONVERGED
from objectives.models.heater.supply_declarations import SUPPLY_LIMITS, SUPPLY_OUTPUTS

_LENGTH = ("resistivity",)
_ROD = ("min_resistance",)
_HEAT = ("resistivity", "emissivity")
_PRICES = ("price_per_kg", "price_per_piece", "part_price")
_RATING = ("max_temperature", "intermittent_derating", "atmospheres")

OUTPUTS = (
    Output("power", "Total power of all elements when they are hot", units.ELECTRIC_POWER),
    Output(
        "element_temperature",
        "Temperature of the elements at full power in the hot furnace",
        units.TEMPERATURE,
        primary=True,
        rests_on=_HEAT,
    ),
    Output(
        "temperature_limit",
        "Highest element temperature allowed for this alloy, size, atmosphere, duty and rating",
        units.TEMPERATURE,
        rests_on=_RATING,
    ),
    Output(
        "temperature_margin",
        "Temperature limit minus the element temperature",
        units.TEMPERATURE_DIFFERENCE,
        primary=True,
        rests_on=(*_HEAT, *_RATING),
    ),
    Output(
        "service_life",
        "Life of the elements at full power and full temperature, as an order of magnitude",
        units.LONG_TIME,
        primary=True,
        estimate=True,
        in_years="element_years",
    ),
    Output(
        "element_years",
        "Life of the elements in years of yearly_hot_time each, up to 20 years",
        units.YEARS,
        estimate=True,
    ),
    Output("surface_load", "Power per unit of element surface", units.SURFACE_LOAD, primary=True, rests_on=_LENGTH),
    Output(
        "allowed_surface_load",
        "Surface load that brings the element to its temperature limit, or the alloy's own maximum if that is lower",
        units.SURFACE_LOAD,
        rests_on=_RATING,
    ),
    Output(
        "maker_surface_load",
        "Highest surface load that Kanthal recommends for NiCr or FeCrAl in this form, control and rating",
        units.SURFACE_LOAD,
        optional=True,
    ),
    Output(
        "wall_load",
        "Power per unit of wall_area, or of the wound surface of a work tube",
        units.HEAT_FLUX.shown_as("kW/m^2", "W/ft^2"),
    ),
    Output("view_factor", "Fraction of the element's surface that radiates to the chamber", units.RATIO),
    Output("element_count", "Number of elements in all phases and branches", units.COUNT),
    Output("element_length", "Heated length of one element", units.LONG_LENGTH, primary=True, rests_on=_LENGTH),
    Output(
        "cut_length",
        "Length to cut for one element, including leads that are folded from the same wire",
        units.LONG_LENGTH,
        rests_on=_LENGTH,
    ),
    Output(
        "lead_length", "Length of one lead, through the wall to its terminal", units.LENGTH, rests_on=("lead_length",)
    ),
    Output("hot_resistance", "Resistance of one hot element", units.RESISTANCE, rests_on=_ROD),
    Output(
        "cold_resistance",
        "Resistance of one element at 20 °C. For SiC it is the hot resistance.",
        units.RESISTANCE,
        rests_on=(*_LENGTH, *_ROD),
    ),
    Output(
        "terminal_resistance",
        "Resistance between two supply terminals at 20 °C, without leads. For SiC it is the hot resistance.",
        units.RESISTANCE,
        rests_on=(*_LENGTH, *_ROD),
    ),
    Output("line_voltage", "Voltage between the supply lines, with hot elements", units.VOLTAGE, rests_on=_ROD),
    Output("line_current", "Current in each supply line, with hot elements", units.CURRENT, primary=True),
    Output(
        "cold_current",
        "Current in each supply line, with the full voltage on cold elements",
        units.CURRENT,
        rests_on=_LENGTH,
    ),
    Output("element_current", "Current through one hot element", units.CURRENT),
    Output(
        "lowest_tap_voltage",
        "Lowest line voltage that is applied: for a cold start, or for new SiC rods",
        units.VOLTAGE,
    ),
    Output(
        "highest_tap_voltage",
        "Highest line voltage that is applied: for hot elements or aged SiC rods, or that of the mains",
        units.VOLTAGE,
    ),
    Output(
        "tap_count",
        "Number of transformer taps: 15 % apart, or with a supply up to 50 %. With one, the voltage is not switched.",
        units.COUNT,
    ),
    Output(
        "breaker_current",
        "Size of the circuit breaker, for a supply or for metal elements with one tap. An electrician must confirm it.",
        units.CURRENT,
        optional=True,
        standard_sizes=True,
    ),
    *SUPPLY_OUTPUTS,
    Output("required_wall_area", "Smallest wall area that holds the elements", units.AREA),
    Output("wall_coverage", "Required wall area divided by the available wall area", units.RATIO, primary=True),
    Output(
        "mass", "Mass of all elements. Leads are included only for ceramic elements.", units.MASS, rests_on=("density",)
    ),
    Output(
        "cost",
        "Cost of the elements and of any supply: element_cost plus supply.cost",
        units.MONEY,
        primary=True,
        rests_on=(*_PRICES, "supply_price"),
    ),
    Output(
        "element_cost",
        "Cost of all elements, with the machining of graphite and, with a supply, the tubes. Leads are included only "
        "for ceramic elements.",
        units.MONEY,
        rests_on=_PRICES,
    ),
    Output(
        "lead_cost",
        "Cost of the leads that are folded from the same wire",
        units.MONEY,
        rests_on=("price_per_kg",),
    ),
    Output("wire_diameter", "Diameter of the round wire", units.LENGTH),
    Output("pitch", "Distance between the centres of turns, legs or rods", units.LENGTH),
    Output("turns", "Number of turns of one stretched coil", units.COUNT),
    Output("coil_length", "Length of one stretched coil", units.LENGTH),
    Output("stretched_length", "Length to which one coil is stretched, which equals coil_length", units.LENGTH),
    Output("stretch_ratio", "Pitch of the stretched coil divided by the wire diameter", units.RATIO),
    Output("groove_rows", "Number of rows of grooves, when laps is given in a furnace", units.COUNT),
    Output(
        "row_spacing",
        "Distance between rows of grooves, when laps is given in a furnace",
        units.LENGTH,
    ),
    Output("close_wound_length", "Length of one coil on its mandrel, with the turns touching", units.LENGTH),
    Output("coil_outer_diameter", "Outer diameter of the coil", units.LENGTH),
    Output(
        "mandrel_diameter", "Diameter of the rod or tube to wind on, with no allowance for spring-back", units.LENGTH
    ),
    Output("tube_count", "Number of tubes that carry the coils, each as long as span", units.COUNT),
    Output("piece_count", "Number of straight pieces of graphite in all elements", units.COUNT, optional=True),
    Output("zigzag_height", "Height of a metal zigzag", units.LENGTH, optional=True),
    Output("max_coil_ratio", "Greatest coil ratio at which the hot coil keeps its shape", units.RATIO),
    Output(
        "max_zigzag_height",
        "Greatest height at which a NiCr or FeCrAl zigzag keeps its shape",
        units.LENGTH,
        optional=True,
    ),
    Output(
        "hot_span", "Length of a SiC rod's hot zone, or half of the unbent hot zone of a MoSi2 hairpin", units.LENGTH
    ),
    Output("cold_end_length", "Length of one cold end of a ceramic element", units.LENGTH),
    Output(
        "required_cold_end_length",
        "Shortest cold end with which a SiC rod passes through the wall and stands out of it",
        units.LENGTH,
    ),
    Output("lead_diameter", "Diameter of a lead rod with three times the element's section", units.LENGTH),
    Output("sizing_diameter", "Wire diameter that would give design_surface_load", units.LENGTH, optional=True),
    Output(
        "sizing_thickness",
        "Thickness of a ribbon of the same proportions that would give design_surface_load",
        units.LENGTH,
        optional=True,
    ),
    Output(
        "sizing_length", "Length of one element at the suggested wire or ribbon size", units.LONG_LENGTH, optional=True
    ),
)

LIMITS = (
    Limit("element_temperature", "The element temperature must not exceed temperature_limit", units.TEMPERATURE),
    Limit("surface_load", "The surface load must not exceed allowed_surface_load", units.SURFACE_LOAD),
    Limit(
        "maker_surface_load",
        "The surface load must not exceed the maker's recommended load. A waiver of surface_load waives this too.",
        units.SURFACE_LOAD,
        waived_with="surface_load",
        caps="surface_load",
    ),
    Limit(
        "element_melting",
        "The element must stay below the alloy's melting point. No waiver of another limit lifts this.",
        units.TEMPERATURE,
    ),
    Limit("atmosphere", "The alloy must be rated for the atmosphere", units.RATIO, yes_no=True),
    Limit(
        "form",
        "SiC is made only as sic-rod and MoSi2 only as mosi2-u, and graphite cannot be coiled",
        units.RATIO,
        yes_no=True,
    ),
    Limit("wall_coverage", "The elements must fit on the wall", units.RATIO),
    Limit(
        "pitch_ratio",
        "The pitch ratio must be within the form's range. For a spiral it must not exceed the coil ratio.",
        units.RATIO,
    ),
    Limit(
        "coil_ratio",
        "The coil ratio must be at least 4, so that the wire can be wound, and at most max_coil_ratio",
        units.RATIO,
    ),
    Limit(
        "row_spacing", "Rows of grooves must be at least two outer coil diameters apart", units.LENGTH, estimate=True
    ),
    Limit(
        "element_spacing",
        "Spread over wall_area, SiC rods must be at least their pitch apart, and tubes two coil diameters",
        units.LENGTH,
    ),
    Limit(
        "zigzag_height",
        "A zigzag must not be taller than span, or than max_zigzag_height, above which it sags",
        units.LENGTH,
    ),
    Limit(
        "element_length",
        "An element of graphite is straight, so it must be at least 0.75 of span long to heat the chamber evenly",
        units.LONG_LENGTH,
        estimate=True,
    ),
    Limit("lead_length", "A lead must be at least as long as the wall is thick", units.LENGTH),
    Limit(
        "mandrel_diameter",
        "A tube that carries a coil must be at least span/50 thick, or it sags",
        units.LENGTH,
        estimate=True,
    ),
    Limit(
        "hot_span", "A rod's hot zone must fit span, within 1 mm. A hairpin's legs may take 0.95 of it.", units.LENGTH
    ),
    Limit(
        "cold_end_length",
        "A rod's cold ends must have required_cold_end_length, and a hairpin's must reach through the roof",
        units.LENGTH,
    ),
    Limit(
        "section",
        "The diameter or thickness must be at least 0.2 mm. In NiCr and FeCrAl, a wire zigzag needs 4 mm, and a "
        "ribbon must be 5 to 20 times as wide as it is thick. Graphite needs a rod of 10 mm, a tube's wall of "
        "4 mm, or a plate of 5 × 20 mm (estimates).",
        units.LENGTH,
    ),
    *SUPPLY_LIMITS,
    CONVERGED,
)
