"""The calculation of one furnace, step by step."""

from objectives import units
from objectives.arrays import Floats
from objectives.catalog.species import MOLAR_ENERGY
from objectives.contract import Inputs, Result
from objectives.contract.details import Step
from objectives.contract.working import Calculation
from objectives.models.lining.money.costs import annuity_line
from objectives.models.resistance_furnace.chamber import black_flux, ramp_black_flux
from objectives.models.resistance_furnace.explanation.loss_steps import loss_steps
from objectives.models.resistance_furnace.firing import HEAT_ITEMS, Firing, cycles_per_year
from objectives.models.resistance_furnace.inputs import INPUTS
from objectives.models.resistance_furnace.load import charge as water
from objectives.models.resistance_furnace.outputs import OUTPUTS
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.units import AREA, ENERGY, FILM_COEFFICIENT, POWER, RATIO, TEMPERATURE, TIME

_HEATING = {
    "hot-batch": "t = ∫dH/(A·min(q₀, q)) up to the final temperature is solved for the flux q₀",
    "cold-batch": "dH/dt = A·q while the furnace rises linearly, and on until the load is at its final temperature",
    "continuous": "dH/dt = A·q through the zones; a cooling load gives back sensible heat only",
    "schedule": "dH/dt = A·q, solved together with the chamber and the walls",
}
_HEAT_SYMBOLS = {name: f"Q_{name.removesuffix('_heat').rpartition('_')[2]}" for name in HEAT_ITEMS}
_HEAT_SYMBOLS |= {"transition_heat": "Q_latent", "moisture_heat": "Q_water", "unaccounted_heat": "Q_rest"}
_CHARGE_HEATS = ("Q_load", "Q_latent", "Q_water", "Q_fixture")
_MOLAR_MASS = units.Unit("molar mass", "kg/mol", "g/mol")


def _equations(numbers: str) -> str:
    return f"Murashkevich, Bogomazova and Alisienok (2014), {numbers}"


def steps(inputs: Inputs, firing: Firing, result: Result) -> list[Step]:
    calc, operation = Calculation(inputs, result, (*INPUTS, *OUTPUTS)), inputs.word("operation")
    by_handbook = inputs.word("method") == "handbook" and operation != "continuous"
    calc.step("Conditions")
    calc.given("T_f", "temperature of the furnace", firing.hottest, TEMPERATURE)
    calc.named(T_a="ambient_temperature", u="unaccounted_fraction")
    calc.given("σ", "Stefan-Boltzmann constant", STEFAN_BOLTZMANN, units.RADIATION_CONSTANT)
    for number, zone in enumerate(inputs.items("zones") if operation == "continuous" else (), 1):
        calc.given(f"T_z{number}", f"{zone}.temperature")
    _reaction_steps(calc, firing)
    if "load" in inputs:
        _mass_step(calc)
    _charge_step(calc, firing)
    _transfer_step(calc, firing)
    _heating_step(calc, by_handbook)
    loss_steps(calc, firing)
    if operation == "schedule":
        _schedule_steps(calc)
    is_ramp = operation == "cold-batch" and not by_handbook
    _balance_step(calc, firing, is_ramp)
    _power_step(calc, is_ramp)
    _cost_step(calc)
    if "load" in inputs:
        _output_step(calc)
    return calc.steps


def _reaction_steps(calc: Calculation, firing: Firing) -> None:
    for path, reaction in firing.charge.reactions.items():
        calc.step(f"Reaction {calc.inputs.word(f'{path}.equation')}", source=_equations("equations 37 and 38"))
        terms = ""
        for number, (moles, entry) in sorted(enumerate(reaction.terms, 1), key=lambda term: term[1][0] < 0):
            name = f"enthalpy of formation of {entry.values['formula']}"
            calc.given(f"H_{number}", name, entry.values["formation_enthalpy"], MOLAR_ENERGY)
            terms += f" {'+' if moles > 0 else '−'} {'' if abs(moles) == 1 else f'{abs(moles):.10g}·'}H_{number}"
        calc.given("M", "mass of the solid reactants", reaction.solids_before, _MOLAR_MASS)
        calc.given("M′", "mass of the solid products", reaction.solids_after, _MOLAR_MASS)
        calc.given("x", f"{path}.mass_fraction")
        if calc.inputs.word(f"{path}.enthalpy_at") == "temperature":
            calc.find(f"ΔH_0 = {terms.removeprefix(' + ')}", "enthalpy at 25 °C", MOLAR_ENERGY)
            calc.given("ΔH", f"{path}.enthalpy")
        else:
            calc.find(f"ΔH = {terms.removeprefix(' + ')}", f"{path}.enthalpy")
        calc.find("q_r = ΔH·x/M", f"{path}.heat")
        calc.find("z = 1 − M′/M", f"{path}.mass_loss")


def _mass_step(calc: Calculation) -> None:
    calc.step("Masses", source=_equations("equations 12-17"))
    calc.named(m="load.mass", w="load.moisture", r="load.reject_fraction")
    lost = 1 - calc.result["fired_mass"] / calc.result["dry_mass"]
    calc.given("z", "share lost in firing, by ignition and reactions", lost)
    calc.find("m_d = m·(1 − w)", "dry_mass")
    calc.find("m_f = m_d·(1 − z)", "fired_mass")
    calc.find("m_p = m_f·(1 − r)", "product_mass")
    calc.outputs("fill_fraction")


def _charge_step(calc: Calculation, firing: Firing) -> None:
    charge, inputs, result = firing.charge, calc.inputs, calc.result
    calc.step("Heat of the load and the fixtures", source=_equations("equations 33-36"))
    if inputs.word("operation") == "schedule" or not charge.bodies:
        is_listed = bool(charge.bodies)
        for name in ("load_heat", "transition_heat", "moisture_heat", "fixture_heat"):
            calc.given(_HEAT_SYMBOLS[name], name, is_listed=is_listed)
        return
    calc.given("T_0", "temperature at the start", charge.start, TEMPERATURE)
    calc.given("T_1", "temperature that is reached", firing.reached, TEMPERATURE)
    names = [*["load"] * len(charge.load_bodies), *inputs.items("fixtures")]
    fixtures = []
    for number, (name, (mass, _), heat) in enumerate(
        zip(names, charge.bodies, charge.sensible_heats(firing.reached), strict=True)
    ):
        mean = heat / (mass * (firing.reached - charge.start))
        calc.given("c" if name == "load" else f"c_{number}", f"{name}: mean specific heat", mean, units.SPECIFIC_HEAT)
        if name != "load":
            calc.given(f"m_{number}", f"{name}.mass")
            fixtures += [f"m_{number}·c_{number}"] * bool(mass[0])
    if "load" in inputs:
        calc.find("Q_load = m_d·c·(T_1 − T_0)", "load_heat")
    if fixtures:
        calc.find(f"Q_fixture = ({' + '.join(fixtures)})·(T_1 − T_0)", "fixture_heat")
    if result["transition_heat"][0] > 0:
        heat = result["transition_heat"] / charge.dry_mass
        calc.given("q_t", "heat of the transitions and reactions that it passes", heat, units.LATENT_HEAT)
        calc.find("Q_latent = m_d·q_t", "transition_heat")
    if result["moisture_heat"][0] > 0:
        calc.given("c_w", "specific heat of water", water.WATER_SPECIFIC_HEAT, units.SPECIFIC_HEAT)
        calc.given("h_v", "heat of evaporation", water.EVAPORATION_HEAT, units.LATENT_HEAT)
        calc.given("c_v", "specific heat of steam", water.STEAM_SPECIFIC_HEAT, units.SPECIFIC_HEAT)
        calc.given("T_b", "boiling point", water.BOILING, TEMPERATURE)
        calc.given("T_g", "exhaust_temperature", inputs.get("exhaust_temperature", firing.hottest), TEMPERATURE)
        warming = "c_w·(T_b − T_0) + " if calc["T_0"] < water.BOILING else ""
        steam = " + c_v·(T_g − T_b)" if calc["T_g"] > water.BOILING else ""
        calc.find(f"Q_water = m·w·({warming}h_v{steam})", "moisture_heat")


def _transfer_step(calc: Calculation, firing: Firing) -> None:
    inputs, exchange = calc.inputs, firing.exchange
    if not firing.charge.bodies:
        return
    method = "The load takes the flux q = (Tf − T)/(1/α + x/(nλ)), with n = 3 for a plate and 4 for a cylinder"
    calc.step("Heat transfer to the load", method, _equations("equations 25-29, with the load's own resistance added"))
    calc.given("A", "the load's area", exchange.area, AREA)
    calc.given("A_w", "wall area around it", _walls_where_hottest(calc, firing), AREA)
    calc.given("ε_l", "emissivity of the load", inputs.get("load.emissivity", water.DEFAULT_EMISSIVITY))
    calc.named(ε_w="wall_emissivity", x="load.half_thickness", λ="load.conductivity")
    calc.given("h_c", "convection_coefficient", exchange.convection, FILM_COEFFICIENT)
    calc.given("T", "the load's temperature when hot", firing.charge.target, TEMPERATURE)
    calc.find("ε = 1/(1/ε_l + A/A_w·(1/ε_w − 1))", "effective emissivity", RATIO, exchange.emissivity)
    hot = exchange.coefficient(firing.hottest, firing.charge.target)
    calc.find("α = ε·σ·(T_f² + T²)·(T_f + T) + h_c", "coefficient when hot", FILM_COEFFICIENT, hot)
    calc.find("Bi = α·x/λ", "biot_number")


def _walls_where_hottest(calc: Calculation, firing: Firing) -> Floats:
    if calc.inputs.word("operation") != "continuous":
        return firing.wall_area
    temperatures = [calc.inputs[f"{zone}.temperature"][0] for zone in calc.inputs.items("zones")]
    chamber = firing.chambers[temperatures.index(max(temperatures))]
    return chamber.area * calc.inputs["pitch"] / calc.result["tunnel_length"]


def _heating_step(calc: Calculation, by_handbook: bool) -> None:
    inputs, operation = calc.inputs, calc.inputs.word("operation")
    by_handbook = by_handbook and "load" in inputs and operation != "schedule"
    calc.step("Heating", *(("", _equations("equations 30, 31 and 71")) if by_handbook else (_HEATING[operation],)))
    if operation.endswith("batch"):
        calc.named(τ_h="heating_time", τ_s="hold_time", τ_l="lag_time")
    if by_handbook:
        calc.given("α_c", "the handbook's convection", 10.0, FILM_COEFFICIENT)
        calc.find(f"H = {calc.sum_of(*_CHARGE_HEATS)}", "heat to supply", ENERGY)
        calc.find("α_m = 3·ε·σ·T_f³ + α_c", "mean coefficient", FILM_COEFFICIENT)
        calc.find("τ_min = H/(α_m·0.3·T_f·A)", "minimum_heating_time")
        calc.find("q_0 = H/(A·τ_h)", "load_flux")
    else:
        calc.outputs("minimum_heating_time", "residence_time", "soak_time", "peak_load_temperature")
        calc.given("q_0", "load_flux")
    calc.outputs("heating_rate", "cooling_rate")
    if "load" in inputs:
        calc.find("ΔT = q_0·x/(2·λ)", "load_temperature_difference")


def _schedule_steps(calc: Calculation) -> None:
    calc.step(
        "Power at hand", "Pmax = available power·(Vsupply/Vrated)²/(1 + ageing), or ΣU²/[R·ρ(Tf)/ρ(20 °C)·(1 + ageing)]"
    )
    calc.outputs("full_power")
    calc.step(
        "Chamber",
        "cfit·Aw·dTf/dt = P − (1 + u)(Qfaces + Popenings) − (hleak·Aw + flow·cgas)(Tf − Ta) − A·q; each face is "
        "a chain of cells behind a film, Qface = Aface·[εσ(Tf⁴ − T0⁴) + hc(Tf − T0)]",
    )
    calc.outputs("peak_temperature")
    calc.step("Steady state", "The holding power is the loss at the top; the furnace stalls where its loss equals Pmax")
    calc.outputs("holding_power", "stall_temperature")
    calc.step(
        "Controller",
        "P is what keeps Tf on the set point, cut to 0…Pmax; a hold starts when both have arrived; the firing is "
        "given up after 15 min at Pmax with a rise below give_up_rate",
    )
    calc.outputs("firing_time", "schedule_lag", "final_climb_rate", "cone", "cooling_time")


def _balance_step(calc: Calculation, firing: Firing, is_ramp: bool) -> None:
    operation, result = calc.inputs.word("operation"), calc.result
    method = "Each loss is summed over the time steps of the firing" if operation == "schedule" else ""
    calc.step("Heat balance", method, _equations("equations 33-41 and 65-69, table 7"))
    calc.given("τ", "cycle_time")
    if operation == "schedule":
        calc.named(**{symbol: name for name, symbol in _HEAT_SYMBOLS.items() if symbol not in _CHARGE_HEATS})
    else:
        _loss_heats(calc, firing, is_ramp)
    calc.given("Q_back", "recovered_heat", is_listed=bool(result["recovered_heat"][0]))
    calc.find(f"E = {calc.sum_of(*_HEAT_SYMBOLS.values())}{' − Q_back' * calc.has('Q_back')}", "cycle_energy")
    useful = calc.sum_of("Q_load", "Q_latent", "Q_water")
    if "load" in calc.inputs and 0 < result["efficiency"][0] < 1:
        calc.find(f"η = ({useful})/E" if "+" in useful else f"η = {useful}/E", "efficiency")
    else:
        calc.outputs("efficiency")


def _loss_heats(calc: Calculation, firing: Firing, is_ramp: bool) -> None:
    inputs, from_cold, hot_time, radiating_time = calc.inputs, calc.inputs.word("operation") == "cold-batch", "τ", "τ"
    calc.given("Q_stored", "stored_heat", is_listed=from_cold)
    hold = calc.sum_of("τ_s", "τ_l") if from_cold else ""
    if is_ramp:
        ambient = inputs["ambient_temperature"]
        share = ramp_black_flux(firing.hottest, ambient) / black_flux(firing.hottest, ambient)
        calc.given("k_r", "mean radiation in the ramp, over that at its end", share)
        calc.given("Q_wall", "wall_heat")
        calc.find(f"τ_c = τ_h/2{f' + {hold}' * (hold != '0')}", "time that counts for gas and air", TIME)
        calc.find(f"τ_r = k_r·τ_h{f' + {hold}' * (hold != '0')}", "time that counts for radiation", TIME)
        hot_time, radiating_time = "τ_c", "τ_r"
    else:
        calc.given("P_wall", "steady loss of the lining", calc.result["lining.heat_loss"], POWER)
        if from_cold:
            calc.find(f"τ_c = {calc.sum_of('τ_h', 'τ_s', 'τ_l')}", "time that the furnace is hot", TIME)
            hot_time = radiating_time = "τ_c"
        calc.find(f"Q_wall = P_wall·{hot_time}", "wall_heat")
    for power, time, name in (
        ("P_open", radiating_time, "opening_heat"),
        ("P_air", hot_time, "door_air_heat"),
        ("P_leak", hot_time, "leak_heat"),
        ("P_gas", hot_time, "gas_heat"),
    ):
        if calc.has(power):
            calc.find(f"{_HEAT_SYMBOLS[name]} = {power}·{time}", name)
    if from_cold and calc.has("c_fit"):
        calc.find("Q_fittings = c_fit·A_c·(T_f − T_a)", "fittings_heat")
    if calc.has("u"):
        calc.find(f"Q_rest = u·({calc.sum_of('Q_wall', 'Q_stored', 'Q_opening')})", "unaccounted_heat")


def _power_step(calc: Calculation, is_ramp: bool) -> None:
    inputs, operation = calc.inputs, calc.inputs.word("operation")
    methods = {
        "continuous": "A zone needs the heat that a tray gains in it over the interval, and its losses",
        "schedule": "The highest power of the firing is needed. A given power is the installed one, with no margin",
    }
    calc.step("Power", methods.get(operation, ""), _equations("equations 22, 71 and 72"))
    if operation == "schedule":
        calc.given("P", "required_power")
    elif operation == "continuous":
        zones = {f"P_z{number}": f"{zone}.power" for number, zone in enumerate(inputs.items("zones"), 1)}
        calc.named(**zones)
        calc.find(f"P = {calc.sum_of(*(symbol for symbol in zones if calc[symbol] > 0))}", "required_power")
    else:
        _batch_power(calc, is_ramp)
    if "week" in inputs or "available_power" in inputs or "full_power" in calc.result.outputs:
        calc.outputs("installed_power")
    else:
        calc.given("k_P", "power_margin")
        calc.find("P_inst = k_P·P", "installed_power")
    calc.outputs("wall_temperature")


def _batch_power(calc: Calculation, is_ramp: bool) -> None:
    lining = "P_wall"
    if is_ramp:
        calc.given("P_peak", "the lining's power at the end of the ramp", calc.result["lining.peak_power"], POWER)
        lining = "P_peak"
    elif calc.has("Q_stored"):
        lining = "P_wall + Q_stored/τ_h"
    if is_ramp or "load" not in calc.inputs:
        stored = calc.sum_of(*_CHARGE_HEATS, "Q_fittings")
        terms = [f"({stored})/τ_h"] * (stored != "0")
    else:
        terms = ["A·q_0", *["Q_fittings/τ_h"] * calc.has("Q_fittings")]
    terms += filter(calc.has, ("P_gas", "P_leak", "P_air"))
    lining += " + P_open" * calc.has("P_open")
    calc.find(f"P = {' + '.join([*terms, f'(1 + u)·({lining})' if calc.has('u') else lining])}", "required_power")


def _cost_step(calc: Calculation) -> None:
    inputs, outputs = calc.inputs, calc.result.outputs
    calc.step("Energy and cost", source=_equations("equations 18-20"))
    calc.named(E_s="supply_energy", E_p="pump_energy", E_n="pause_pump_energy", E_f="quench.fan_energy")
    calc.named(p="price_per_kwh")
    calc.outputs("vessel_cost", "capital_cost", "yearly_element_cost")
    calc.given("C_i", "installed_cost")
    if inputs.word("operation") == "schedule" and "firings_per_year" in inputs:
        calc.given("N", "firings_per_year")
    else:
        calc.given("τ_y", "yearly_operating_time")
        calc.find("N = τ_y/τ", "cycles in a year", RATIO, cycles_per_year(inputs, calc.result))
    heaters = "E"
    if "weekly_energy" in outputs:
        calc.named(E_w="weekly_energy", n_w="cycles_per_week")
        heaters = "E_w/n_w"
    bought = " + ".join([heaters, *filter(calc.has, ("E_s", "E_p", "E_n", "E_f"))])
    calc.find(f"E_b = {bought}", "energy bought for one cycle", ENERGY)
    calc.find("E_y = N·E_b", "yearly_energy")
    calc.find("C_e = p·E_y", "yearly_energy_cost")
    calc.given("C_r", "yearly_running_cost")
    annuity_line(calc)
    calc.find(f"C_life = C_i + a·{'C_r' if 'yearly_running_cost' in outputs else 'C_e'}", "lifetime_cost")


def _output_step(calc: Calculation) -> None:
    calc.step("Output", source=_equations("equations 18-21"))
    calc.find("G = m_p/τ", "throughput")
    calc.find("e = E_b/m_p", "specific_energy")
    calc.find("M_y = N·m_p", "yearly_capacity")
    calc.find("c_p = C_life/(a·M_y)", "cost_per_kg")
    if "yearly_output" in calc.inputs:
        calc.step("Number of furnaces", source=_equations("equation 21"))
        calc.given("M", "yearly_output")
        calc.outputs("required_throughput")
        calc.find("n_f = ceil(M/M_y)", "furnace_count")
        calc.find("k_l = M/(n_f·M_y)", "furnace_loading")
        calc.outputs("total_capital_cost")
