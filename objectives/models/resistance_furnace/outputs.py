"""The furnace's outputs and limits, with those of the models that it nests."""

from dataclasses import replace

from objectives import units
from objectives.catalog.species import MOLAR_ENERGY
from objectives.contract import Limit, Output, prefixed
from objectives.contract.common import CONVERGED
from objectives.models.heater.model import MODEL as HEATER
from objectives.models.lining.model import MODEL as LINING
from objectives.models.lining.money import declarations as money
from objectives.models.resistance_furnace.field import declarations as field
from objectives.models.resistance_furnace.vacuum_cycle import declarations as vacuum_cycle
from objectives.models.resistance_furnace.week import declarations as week
from objectives.models.vacuum.model import MODEL as VACUUM
from objectives.units import COUNT, ELECTRIC_POWER, ENERGY, MASS, MONEY, RATIO, TEMPERATURE, TIME

_NESTED = {"lining": LINING, "heater": HEATER, "vacuum": VACUUM, "zones.N.lining": LINING, "zones.N.heater": HEATER}
_LINED = ("conductivity", "emissivity", "density", "specific_heat", "gas_specific_heat")
_PRICES = ("price_per_kg", "price_per_piece", "price", "part_price", "supply_price")
_BOUGHT = (*_LINED, "supply_loss")
_ALL = (*_BOUGHT, *_PRICES)
_FORMED = ("formation_enthalpy", "heat_capacity")
_OUTGASSING = ("outgassing_rate", "outgassing_exponent", "gas_content")
_PUMPED = ("vacuum_cycle",)
"""A vacuum furnace marks this, since its pump-down and its quench are estimates."""
_TONNES = MASS.shown_as("t", "lb")

_OF_A_SCHEDULE = (
    Output("firing_time", "Time to the end of the last segment, or until the controller gives up", TIME, primary=True),
    Output("firing_energy", "Electrical energy of the elements in one firing", ENERGY, primary=True),
    Output(
        "firing_cost",
        "Cost of one firing's energy, with that of any supply, pumps and fan, and of any quench gas",
        MONEY,
        rests_on=_BOUGHT,
    ),
    Output("peak_temperature", "Highest temperature of the chamber in the firing", TEMPERATURE, primary=True),
    Output(
        "cooling_time",
        "Time from the end of the firing down to unload_temperature, shut or with a quench",
        TIME,
        primary=True,
        rests_on=(*_LINED, *_PUMPED),
    ),
    Output("schedule_lag", "Time that the ramps with a rate or time take beyond what was set", TIME),
    Output("time_to_peak", "Time from the start until the chamber first reaches its peak", TIME),
    Output("final_climb_rate", "Mean rate of rise over the last 100 K before the peak", units.HEATING_RATE),
    Output(
        "cone",
        "Orton cone that the peak, the final climb rate and the hold at the top bend. Cone 04 is -4. "
        "Absent outside cones 022 to 14, in vacuum, and with a metal load.",
        RATIO,
        optional=True,
    ),
    Output("holding_power", "Steady power that keeps the chamber at the program's top", ELECTRIC_POWER),
    Output("stall_temperature", "Temperature at which the steady loss equals full power, up to 3500 °C", TEMPERATURE),
    Output("schedule.N.time", "Time of the segment's ramp and hold. It is zero if the segment is never begun.", TIME),
    Output("schedule.N.energy", "Energy of the segment's ramp and hold", ENERGY),
    Output("schedule.N.hold_power", "Mean power over the segment's hold", ELECTRIC_POWER, optional=True),
    Output("schedule.N.end_power", "Power at the end of the segment", ELECTRIC_POWER),
)

OWN_OUTPUTS = (
    *(replace(output, rests_on=output.rests_on or _LINED) for output in _OF_A_SCHEDULE),
    *week.OUTPUTS,
    Output("full_power", "Most power that the elements can give at the program's top", ELECTRIC_POWER),
    Output(
        "installed_power",
        "Power of the heaters: available_power or full_power; else power_margin times required_power, or a greater "
        "week.reheat_power",
        ELECTRIC_POWER,
        primary=True,
        rests_on=_LINED,
    ),
    Output(
        "cold_start_power",
        'The installed_power that operation = "cold-batch" would need. It is given if operation is left out.',
        ELECTRIC_POWER,
        optional=True,
        rests_on=_LINED,
    ),
    Output("required_power", "Highest power that the heaters must give", ELECTRIC_POWER, rests_on=_LINED),
    Output("throughput", "Mass of good product per time", units.MASS_FLOW, primary=True, rests_on=_PUMPED),
    Output(
        "cycle_time",
        "Time from one batch or tray to the next, with any pump-down",
        TIME,
        primary=True,
        rests_on=_PUMPED,
    ),
    Output("cycle_energy", "Energy of the heaters for one batch or tray", ENERGY, primary=True, rests_on=_LINED),
    Output(
        "specific_energy",
        "Energy of heaters, their supply, pumps and quench fan per mass of good product",
        units.SPECIFIC_ENERGY,
        primary=True,
        rests_on=_BOUGHT,
    ),
    Output("efficiency", "Load, transition and moisture heat as a share of cycle_energy", RATIO, rests_on=_LINED),
    Output("dry_mass", "Mass of one batch or tray without its water", MASS),
    Output("fired_mass", "Mass of one batch or tray after ignition loss and reactions", MASS),
    Output("product_mass", "Fired mass of one batch or tray without the rejects", MASS),
    Output("load_heat", "Sensible heat of the dry load at its hottest", ENERGY),
    Output("transition_heat", "Heat taken by transitions and reactions", ENERGY, rests_on=_FORMED),
    Output("moisture_heat", "Heat that warms and evaporates the water, and that heats its steam", ENERGY),
    Output("fixture_heat", "Sensible heat of the fixtures at their hottest", ENERGY),
    Output("gas_heat", "Heat carried off by gas_flow or air_changes_per_hour", ENERGY, rests_on=("gas_specific_heat",)),
    Output("wall_heat", "Heat lost through the lining", ENERGY, rests_on=_LINED),
    Output("stored_heat", "Heat taken up by a lining that is fired from cold", ENERGY, rests_on=_LINED),
    Output("opening_heat", "Heat radiated through the openings and a tube's open ends", ENERGY),
    Output("door_air_heat", "Heat carried off by the room's air through doors with open_time", ENERGY, estimate=True),
    Output("leak_heat", "Heat carried off by air that leaks through the furnace", ENERGY, estimate=True),
    Output("fittings_heat", "Heat taken up by elements, holders, mortar, hearth and door frame", ENERGY, estimate=True),
    Output(
        "unaccounted_heat", "Allowance of unaccounted_fraction on wall, stored and opening heat", ENERGY, estimate=True
    ),
    Output(
        "recovered_heat",
        "Heat that cooling ware gives back, in a tunnel or before a program ends, and any that a cold furnace takes "
        "from the room. It is subtracted.",
        ENERGY,
        rests_on=_LINED,
    ),
    Output(
        "pump_energy",
        "Energy of the pumps: installed power while roughing, running power under vacuum, and else pump_standby_power",
        ENERGY,
        rests_on=("power", "running_power"),
    ),
    Output("supply_energy", "Energy lost in the transformer and the thyristors in one cycle", ENERGY, estimate=True),
    Output(
        "element_years",
        "Life of the elements at this furnace's own duty, up to 20 years. In a tunnel it is that of the worst zone.",
        units.YEARS,
        optional=True,
        estimate=True,
    ),
    Output(
        "chamber_pressure",
        "Pressure in the hot chamber: the partial pressure, or else the pumps' working pressure",
        units.VACUUM_PRESSURE,
        rests_on=_OUTGASSING,
    ),
    Output(
        "residual_pressure",
        "The part of chamber_pressure that is not a fed protective gas",
        units.VACUUM_PRESSURE,
        rests_on=_OUTGASSING,
    ),
    Output(
        "load.reactions.N.enthalpy",
        "Enthalpy of the reaction per mole of the equation: at 25 °C, unless enthalpy_at says otherwise",
        MOLAR_ENERGY,
        rests_on=_FORMED,
    ),
    Output(
        "load.reactions.N.heat",
        "Heat of the reaction per mass of dry load. A negative heat is not credited.",
        units.LATENT_HEAT,
        rests_on=_FORMED,
    ),
    Output("load.reactions.N.mass_loss", "Mass lost as a share of the solid reactants. A gain is negative.", RATIO),
    Output("minimum_heating_time", "Time to heat the load in a hot furnace with unlimited power", TIME),
    Output("lag_time", "Time from the end of the ramp until the load is at its final temperature", units.MINUTES),
    Output("biot_number", "Biot number of the hot load. Up to 0.5 the load heats evenly.", RATIO),
    Output("load_flux", "Highest heat flux into the load's envelope", units.HEAT_FLUX),
    Output(
        "load_temperature_difference",
        "Largest temperature difference between the load's surface and its core",
        units.TEMPERATURE_DIFFERENCE,
    ),
    Output("heating_rate", "Fastest rise of the load's mean temperature", units.HEATING_RATE),
    Output(
        "cooling_rate",
        "Fastest fall of the load's mean temperature in a tunnel, a program or a quench",
        units.HEATING_RATE,
    ),
    Output("residence_time", "Time that one tray spends in the tunnel", TIME),
    Output("soak_time", "Time that the load spends at or above its final temperature in a tunnel", units.MINUTES),
    Output("peak_load_temperature", "Highest mean temperature of the load in a tunnel or a program", TEMPERATURE),
    Output("tunnel_length", "Sum of the zones' lengths", units.LONG_LENGTH),
    Output("chamber_volume", "Volume inside the lining", units.VOLUME),
    Output("fill_fraction", "Share of the chamber, or of one pitch, that the load takes up", RATIO),
    Output(
        "wall_temperature",
        "Temperature of the wall behind the elements, taken as midway between them and the chamber",
        TEMPERATURE,
        estimate=True,
    ),
    Output(
        "capital_cost",
        "Cost of lining, elements with their leads, any heater.supply, pumps and quench, without casing or cabinet. "
        "A vacuum vessel counts only if its price is given",
        MONEY,
        primary=True,
        rests_on=_PRICES,
    ),
    Output(
        "purchase_cost",
        "capital_cost, but with the lining as the whole bricks, boards, rolls and bags to order",
        MONEY,
        rests_on=_PRICES,
    ),
    Output("installed_cost", "capital_cost plus the lining's fixed_cost and its labour", MONEY, rests_on=_PRICES),
    Output("yearly_energy", "Energy that one furnace uses in one year", units.ENERGY, rests_on=_BOUGHT),
    Output("yearly_energy_cost", "Cost of the energy of one furnace in one year", MONEY, rests_on=_BOUGHT),
    replace(
        money.YEARLY_CO2,
        meaning="CO₂ of one furnace's energy in one year, at the site's emission factor",
        rests_on=(*_BOUGHT, "emission_factor"),
    ),
    Output(
        "yearly_element_cost",
        "Cost of the elements that wear out in one year: heater.element_cost over element_years",
        MONEY,
        optional=True,
        estimate=True,
    ),
    Output(
        "yearly_running_cost",
        "Cost of one year's energy and quench gas, and with element_change_cost of the elements and their changes. "
        "It is given with either.",
        MONEY,
        estimate=True,
    ),
    Output(
        "lifetime_cost",
        "installed_cost plus the discounted yearly_energy_cost, or else yearly_running_cost",
        MONEY,
        rests_on=_ALL,
    ),
    Output("cost_per_kg", "Lifetime cost per kilogram of good product", MONEY, primary=True, rests_on=_ALL),
    Output("yearly_capacity", "Good product of one furnace in one year", _TONNES, rests_on=_PUMPED),
    Output("required_throughput", "Throughput that makes yearly_output in yearly_operating_time", units.MASS_FLOW),
    Output("furnace_count", "Fewest furnaces that make yearly_output", COUNT),
    Output("furnace_loading", "Share of the capacity of all furnaces that yearly_output uses", RATIO),
    Output("total_capital_cost", "Capital cost of all the furnaces that yearly_output needs", MONEY, rests_on=_PRICES),
    Output("zones.N.power", "Power that the zone needs. A negative power is cooling.", ELECTRIC_POWER, rests_on=_LINED),
    Output("zones.N.exit_temperature", "Mean temperature of the load as it leaves the zone", TEMPERATURE),
    Output("zones.N.wall_loss", "The zone's share of its lining's heat_loss", units.POWER, rests_on=_LINED),
    Output(
        "zones.N.wall_temperature", "Temperature of the wall behind the zone's elements", TEMPERATURE, estimate=True
    ),
)
OUTPUTS = (
    *OWN_OUTPUTS,
    *vacuum_cycle.OUTPUTS,
    *field.OUTPUTS,
    *(
        output
        for prefix, model in _NESTED.items()
        for output in prefixed(prefix, (each for each in model.outputs if each not in money.FUEL_OUTPUTS))
    ),
)

_WALL_RULE = "The wall behind the elements is hotter than the chamber, and its first layer must stand that"
LIMITS = (
    Limit(
        "furnace_temperature",
        "The furnace, or a tunnel's hottest zone, must be 5 K above the load's final temperature, since the load "
        "approaches it ever more slowly",
        TEMPERATURE,
    ),
    Limit("heating_time", "The heating time must be at least minimum_heating_time: no power heats a load faster", TIME),
    Limit(
        "lag_time", "The lag must not exceed heating_time: the power is for a load that follows the ramp", units.MINUTES
    ),
    Limit(
        "available_power",
        "The elements must give power_margin times the power needed. Else take a lighter load, or heat it more slowly.",
        ELECTRIC_POWER,
    ),
    week.LIMIT,
    Limit("peak_temperature", "The chamber must come within 1 K of the program's highest temperature", TEMPERATURE),
    Limit("peak_load_temperature", "The load must reach its final temperature", TEMPERATURE),
    Limit("soak_time", "The load must stay at or above its final temperature for hold_time", units.MINUTES),
    Limit(
        "fill_fraction", "The load may fill 70 % of the chamber, which leaves room to handle it", RATIO, estimate=True
    ),
    Limit("load_area", "The load's area must not exceed that of the walls around it", units.AREA),
    Limit("biot_number", "The Biot number must not exceed 10, which is about the range that was checked", RATIO),
    Limit("wall_temperature", _WALL_RULE, TEMPERATURE, estimate=True),
    Limit("zones.N.wall_temperature", _WALL_RULE, TEMPERATURE, estimate=True),
    Limit("heater.power", "Elements of a given resistance must give at least installed_power", ELECTRIC_POWER),
    Limit(
        "zones.N.heater.power", "Elements of a given resistance must give the zone's power and margin", ELECTRIC_POWER
    ),
    Limit(
        "face_spacing",
        "SiC rods on two opposite faces of a box must be at least their pitch apart, and tubes two coil diameters. "
        "To use more faces, give the heater banks.",
        units.LENGTH,
    ),
    Limit("peak_time", "The short-peak rating allows a hold of at most 1 h at the top", TIME, estimate=True),
    Limit(
        "residual_pressure",
        "A lining or an alloy that is not rated for air allows at most max_residual_pressure of air and vapour",
        units.VACUUM_PRESSURE,
        estimate=True,
    ),
    Limit(
        "hearth",
        "A floor whose first layer is not load_bearing carries at most 100 kg/m² of load and fixtures. Give it a first "
        "layer of brick in lining.floor_layers, or posts as lining.bridges.",
        units.Unit("mass per area", "kg/m^2", "kg/m^2", "lb/ft^2"),
        estimate=True,
    ),
    *vacuum_cycle.LIMITS,
    *field.LIMITS,
    CONVERGED,
    *(
        limit
        for prefix, model in _NESTED.items()
        for limit in prefixed(prefix, (each for each in model.limits if each != money.AVAILABLE_HEAT))
    ),
)
