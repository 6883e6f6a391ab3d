"""One hot zone in words and tables: its heat items, its bill of materials and its calculation."""

from objectives import units
from objectives.arrays import Floats
from objectives.catalog.materials.graphite import PULLER_GUIDE
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Balance, Details, Flow, Sheet
from objectives.contract.working import Calculation
from objectives.models.czochralski import handbook, packs, physical, pictures
from objectives.models.czochralski.compute import WATER_SPECIFIC_HEAT
from objectives.models.czochralski.declarations import HEAT_ITEMS, INPUTS, MELTING_POINT, MILLIOHM, OUTPUTS
from objectives.models.czochralski.physical import State
from objectives.models.czochralski.zone import CRYSTAL_DENSITY, MELT_DENSITY, Material, Pack, Zone
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.units import AREA, ELECTRIC_POWER, LENGTH, RATIO, TEMPERATURE, Unit, show

_TEXTBOOK = "Incropera et al., Fundamentals of Heat and Mass Transfer"
_HEAT_PER_VOLUME = Unit("heat per volume", "J/m^3", "kJ/m^3", "Btu/ft^3")
_PER_LENGTH = Unit("reciprocal length", "1/m", "1/m", "1/ft")
_CONDUCTION_INTEGRAL = Unit("power per length", "W/m", "W/m", "Btu/(h*ft)")
_ITEMS = "Q_side + Q_bottom + Q_top + Q_open + Q_ped + Q_gas + Q_charge + Q_parts"
"""All heat items but that of the leads."""


def summarize(inputs: Inputs, result: Result) -> str:
    zone = Zone(inputs)
    insulation = ", ".join(f"{_place(pack)} {_amount_of(pack)} {pack.material.entries.at(0).id}" for pack in zone.packs)
    return (
        f"{show(inputs['charge_mass'][0], units.MASS)} in {show(inputs['melt_time'][0], units.TIME, digits=3)}; "
        f"heater Ø{_size(zone.heater_diameter)} × {_size(inputs['heater_thickness'])}, "
        f"{inputs['slot_count'][0]:.0f} slots; {insulation}"
    )


def explain(inputs: Inputs, result: Result) -> Details:
    zone, details = Zone(inputs), Details()
    details.drawings += [pictures.section(zone), pictures.unrolled_heater(zone)]
    details.plots.append(pictures.items_by_melt_time(inputs))
    calc = Calculation(inputs, result, (*INPUTS, *OUTPUTS))
    _size_steps(calc, zone)
    holding = None
    if inputs.word("method") == "handbook":
        _handbook_steps(calc, zone)
    else:
        paths = packs.paths(zone)
        melting, holding = (physical.balance(zone, paths, melting=melting) for melting in (True, False))
        details.plots.append(pictures.temperature_profile(zone, paths[0], melting, holding))
        _crucible_steps(calc, zone, melting)
        _insulation_steps(calc, paths, melting)
        _supply_steps(calc, melting)
    details.steps += calc.steps
    details.sheets += [_heat_items(result, holding), _bill(zone, result)]
    flows = [Flow("Supply", label, max(float(result[name][0]), 0.0)) for name, label in HEAT_ITEMS.items()]
    details.balances.append(Balance("Power in the meltdown", flows, ELECTRIC_POWER, has_own_table=True))
    return details


def _place(pack: Pack) -> str:
    return pack.name.removesuffix("_insulation")


def _size(length: Floats) -> str:
    return show(length[0], LENGTH)


def _amount_of(pack: Pack) -> str:
    return f"{pack.count[0]:.0f} layers of" if pack.is_stack[0] else _size(pack.thickness)


def _heat_items(result: Result, holding: State | None) -> Sheet:
    def row(label: str, melting: Floats, held: Floats | None) -> list[str | Amount]:
        share = Amount(melting[0] / result["melt_power"][0], Unit("ratio", "", "percent"))
        return [
            label,
            Amount(melting[0], ELECTRIC_POWER),
            share,
            *([] if held is None else [Amount(held[0], ELECTRIC_POWER)]),
        ]

    rows = [row(label, result[name], holding.items[name] if holding else None) for name, label in HEAT_ITEMS.items()]
    rows.append(row("Total", result["melt_power"], holding.power if holding else None))
    return Sheet("The nine heat items", ("Item", "Meltdown", "Share", "Holding")[: len(rows[0])], rows)


def _bill(zone: Zone, result: Result) -> Sheet:
    inputs, graphite = zone.inputs, zone.graphite

    def part(name: str, material: Material, size: str, mass: Floats) -> list[str | Amount]:
        entry = material.entries.at(0)
        return [name, entry.name or entry.id, size, Amount(mass[0], units.MASS, "density" in entry.estimates)]

    def tube(diameter: Floats, height: Floats, wall: Floats) -> str:
        return f"Ø{_size(diameter)} × {_size(height)}, wall {_size(wall)}"

    height, pedestal = inputs["crucible_height"], inputs["pedestal_diameter"]
    slots = f"{inputs['slot_count'][0]:.0f} slots of {_size(inputs['slot_width'])}"
    heater = f"{tube(zone.heater_diameter, zone.heater_height, inputs['heater_thickness'])}, {slots}"
    leads = f"{show(inputs['lead_area'][0], units.SMALL_AREA)} × {_size(inputs['lead_length'])}"
    crucible = tube(inputs["crucible_diameter"], height, inputs["crucible_thickness"])
    rows: list[list[str | Amount]] = [
        ["Crucible", "Fused quartz", crucible, Amount(zone.quartz_mass[0], units.MASS)],
        part(
            "Susceptor",
            graphite,
            tube(zone.susceptor_diameter, height, inputs["susceptor_thickness"]),
            zone.susceptor_mass,
        ),
        part("Pedestal", graphite, tube(pedestal, inputs["pedestal_length"], pedestal / 4), zone.pedestal_mass),
        part("Heater", graphite, heater, zone.heater_mass),
        part("Two leads", graphite, leads, 2 * graphite.density * inputs["lead_area"] * inputs["lead_length"]),
    ]
    sizes = [tube(zone.outer_diameter, zone.outer_height, zone.side.thickness)]
    sizes += [
        f"Ø{_size(zone.inner_diameter)} × {_size(pack.thickness)}, hole Ø{_size(hole)}"
        for pack, hole in ((zone.bottom, zone.hole), (zone.top, zone.opening))
    ]
    for pack, size, mass in zip(zone.packs, sizes, zone.pack_masses, strict=True):
        layers = f", {pack.count[0]:.0f} layers" if pack.is_stack[0] else ""
        rows.append(part(f"{_place(pack).capitalize()} insulation", pack.material, size + layers, mass))
    supply = show(result["installed_power"][0], ELECTRIC_POWER)
    if "current" in result.outputs:
        supply += f" at {_operating_point(result, 'installed_')}; melts at {_operating_point(result, '')}"
    rows.append(["DC supply", "", supply, ""])
    note = "Outside diameters and finished masses: add for machining, cutting and fasteners."
    return Sheet("Bill of materials", ("Part", "Material", "Size", "Mass"), rows, "bill", note)


def _operating_point(result: Result, prefix: str) -> str:
    current, voltage = result[f"{prefix}current"][0], result[f"{prefix}voltage"][0]
    return f"{show(current, units.CURRENT)} and {show(voltage, units.VOLTAGE)}"


def _size_steps(calc: Calculation, zone: Zone) -> None:
    calc.step("Sizes")
    calc.named(m="charge_mass", τ="melt_time", D_cr="crucible_diameter", t_cr="crucible_thickness")
    calc.named(t_s="susceptor_thickness", g_h="heater_gap", t_h="heater_thickness", g_i="insulation_gap")
    calc.named(H="heater_height", e="end_clearance", d_x="crystal_diameter", d_p="pedestal_diameter")
    calc.named(L_p="pedestal_length", T_m="melt_temperature", T_w="wall_temperature", D_o="opening_diameter")
    for pack in zone.packs:
        calc.given(f"t_{_place(pack)}", f"{pack.name}.thickness", pack.thickness, LENGTH)
    calc.given("γ_m", "density of the melt", MELT_DENSITY, units.DENSITY)
    calc.given("γ_x", "density of the crystal", CRYSTAL_DENSITY, units.DENSITY)
    calc.find("D_m = D_cr − 2·t_cr", "melt diameter", LENGTH, zone.melt_diameter)
    calc.find("D_s = D_cr + 2·t_s", "susceptor diameter", LENGTH, zone.susceptor_diameter)
    calc.find("D_b = D_s + 2·g_h", "heater bore", LENGTH, zone.bore)
    calc.find("D_h = D_b + 2·t_h", "heater_diameter")
    calc.find("D_1 = D_h + 2·g_i", "inside of the insulation", LENGTH, zone.inner_diameter)
    calc.find("D_2 = D_1 + 2·t_side", "outer_diameter")
    calc.find("H_2 = H + e + t_top + t_bottom", "outer_height")
    calc.find("z = m/(γ_m·π·D_m²/4)", "melt_depth")
    calc.find("L_x = m/(γ_x·π·d_x²/4)", "crystal_length")
    calc.find("A_p = 0.75·π·d_p²/4", "section of the hollow pedestal", units.SMALL_AREA, zone.pedestal_area)

    calc.step("Heater and leads")
    calc.named(N="slot_count", s="slot_width", L_l="lead_length", A_l="lead_area")
    calc.given("ρ", "resistivity of the graphite", zone.resistivity, units.RESISTIVITY)
    calc.find("w = π·(D_b + D_h)/(2·N) − s", "strip_width")
    calc.find("R_h = ρ/t_h·N/4·((H + s)/w − 1)", "heater_resistance")
    calc.find("R_l = ρ·L_l/A_l", "resistance of one lead", MILLIOHM, zone.lead_resistance)


def _total_step(calc: Calculation) -> None:
    calc.step("Power", source=f"{PULLER_GUIDE}, equation 18")
    calc.given("k_P", "power_margin")
    calc.find(f"P = {_ITEMS} + Q_leads", "melt_power")
    calc.find("P_inst = k_P·P", "installed_power")


def _handbook_steps(calc: Calculation, zone: Zone) -> None:
    def step(name: str, equations: str, method: str = "") -> None:
        calc.step(HEAT_ITEMS[name], method, f"{PULLER_GUIDE}, eq. {equations}")

    step("side_loss", "1-5", "As printed, the first term of the sum lacks the heater's area, so it has no unit")
    calc.given("C", "radiation constant", handbook.BLACK_BODY, units.RADIATION_CONSTANT)
    calc.named(T_h="heater_temperature", ε_w="wall_emissivity")
    calc.given("ε", "emissivity of the graphite", zone.graphite.emissivity)
    calc.given("ε_s", "emissivity of the shields", zone.side.material.emissivity)
    calc.given("n", "shields at the side", zone.side.count, units.COUNT)
    calc.given("A_w", "area of the vessel's wall", zone.wall_area, AREA)
    calc.given("A_0", "area that the printed equation implies", 1.0, AREA)
    calc.find("A_1 = π·D_1·(H + e)", "inner area of the shields", AREA)
    calc.find("A_2 = π·D_2·(H + e)", "outer area of the shields", AREA)
    calc.find("ε_1 = 1/(1/ε + π·D_h·H/A_1·(1/ε_s − 1))", "from heater to shields", RATIO)
    calc.find("ε_2 = 1/(1/ε_s + A_1/A_2·(1/ε_s − 1))", "between the shields", RATIO)
    calc.find("ε_3 = 1/(1/ε_s + A_2/A_w·(1/ε_w − 1))", "from shields to wall", RATIO)
    calc.find("Q_side = C·(T_h⁴ − T_w⁴)/(1/(ε_1·A_0) + (n − 1)/(ε_2·(A_1 + A_2)/2) + 1/(ε_3·A_2))", "side_loss")

    step("bottom_loss", "6-7")
    calc.given("T_b", "temperature below the crucible", handbook.BELOW, TEMPERATURE)
    calc.given("T_u", "temperature of the surroundings", handbook.SURROUNDINGS, TEMPERATURE)
    calc.given("n_b", "shields at the bottom", zone.bottom.count, units.COUNT)
    calc.given("d_b", "hole for the pedestal", zone.hole, LENGTH)
    calc.find("Q_bottom = C·ε·π·(D_1² − d_b²)/4·(T_b⁴ − T_u⁴)/(n_b + 1)", "bottom_loss")
    step("top_loss", "8-9")
    calc.given("T_t", "temperature under the cover", handbook.ABOVE, TEMPERATURE)
    calc.given("φ", "view factor of the cover", handbook.COVER_VIEW_FACTOR)
    calc.given("n_t", "shields at the top", zone.top.count, units.COUNT)
    calc.find("Q_top = φ·C·ε·π·(D_2² − D_o²)/4·(T_t⁴ − T_u⁴)/(n_t + 1)", "top_loss")
    step("opening_loss", "10")
    calc.given("ε_m", "emissivity of the melt", handbook.MELT_EMISSIVITY)
    calc.find("Q_open = ε_m·C·π·D_cr²/4·(T_m⁴ − T_w⁴)", "opening_loss")

    step("pedestal_loss", "11-13", "As printed, the equation is a power only if its length is counted in metres")
    calc.given("λ", "conductivity of the graphite", handbook.CONDUCTIVITY, units.CONDUCTIVITY)
    calc.given("h", "coefficient at the pedestal", handbook.PEDESTAL_COEFFICIENT, units.FILM_COEFFICIENT)
    calc.given("T_c", "temperature of the crucible", handbook.CRUCIBLE, TEMPERATURE)
    calc.given("L_0", "length that the printed equation implies", 1.0, units.LONG_LENGTH)
    calc.find("μ = √(h·π·d_p/(λ·A_p))", "fin parameter", _PER_LENGTH)
    calc.find("Q_ped = λ·A_p·(T_c − T_w)·μ·L_p/L_0", "pedestal_loss")
    step("lead_loss", "14")
    calc.given("I", "max_current")
    calc.find("Q_leads = 2·λ·A_l·(T_c − T_w)/L_l + I²·R_l", "lead_loss")
    step("gas_loss", "15")
    _argon_loss(calc, handbook.ARGON_HEAT)
    step("charge_heating_power", "16")
    calc.given("Δh", "heat to warm and melt silicon", handbook.CHARGE_HEAT, units.LATENT_HEAT)
    calc.find("Q_charge = m·Δh/τ", "charge_heating_power")
    step("structure_heating_power", "17")
    calc.named(m_h="hot_parts_mass", m_s="shield_mass")
    calc.given("c", "specific heat of graphite", handbook.GRAPHITE_SPECIFIC_HEAT, units.SPECIFIC_HEAT)
    calc.given("ΔT_h", "rise of the hot parts", handbook.HOT_PARTS_RISE, units.TEMPERATURE_DIFFERENCE)
    calc.given("ΔT_s", "rise of the shields", handbook.SHIELDS_RISE, units.TEMPERATURE_DIFFERENCE)
    calc.given("τ_w", "warming time", handbook.WARMING_TIME, units.TIME)
    calc.find("Q_parts = c·(m_h·ΔT_h + m_s·ΔT_s)/τ_w", "structure_heating_power")
    _total_step(calc)


def _argon_loss(calc: Calculation, heat: float) -> None:
    calc.given("V", "argon_flow")
    calc.given("q_Ar", "heat to warm argon from 20 °C to 600 °C", heat, _HEAT_PER_VOLUME)
    calc.find("Q_gas = q_Ar·V", "gas_loss")


def _crucible_steps(calc: Calculation, zone: Zone, state: State) -> None:
    calc.step("Charge", source="JANAF thermochemical tables, silicon")
    calc.given("Δh_s", "heat to warm the solid", physical.SOLID_HEAT, units.LATENT_HEAT)
    calc.given("Δh_f", "heat of fusion", physical.FUSION_HEAT, units.LATENT_HEAT)
    calc.given("c_m", "specific heat of the melt", physical.LIQUID_SPECIFIC_HEAT, units.SPECIFIC_HEAT)
    calc.given("T_f", "melting point", MELTING_POINT, TEMPERATURE)
    calc.find("Q_charge = m·(Δh_s + Δh_f + c_m·(T_m − T_f))/τ", "charge_heating_power")

    source = "Estimates: a nearly black cavity, and a coefficient fitted to the guide's 50 K from crucible to melt"
    calc.step("Opening and crucible", source=source)
    calc.given("σ", "Stefan-Boltzmann constant", STEFAN_BOLTZMANN, units.RADIATION_CONSTANT)
    calc.given("b", "greyness of the cavity", physical.CAVITY_GREYNESS, estimate=True)
    calc.given("ε_m", "emissivity of the melt", physical.MELT_EMISSIVITY)
    calc.given("h_m", "coefficient from crucible to melt", physical.MELT_COEFFICIENT, units.FILM_COEFFICIENT, True)
    calc.find("Q_open = σ·(T_m⁴ − T_w⁴)·π·D_o²/4/(1 + b·(D_o/D_b)²)", "opening_loss")
    calc.find("Q_m = ε_m·σ·(T_m⁴ − T_w⁴)·π·min(D_o, D_m)²/4", "the melt's part of that", ELECTRIC_POWER)
    calc.find("T_c = T_m + (Q_charge + Q_m)/(h_m·(π·D_m·z + π·D_m²/4))", "crucible_temperature")

    calc.step("Pedestal", source=f"{_TEXTBOOK}, chapter 3: a fin with both ends held")
    calc.given("Θ", "∫k dT of the graphite, from wall to crucible", state.conduction_integral, _CONDUCTION_INTEGRAL)
    calc.given("h", "coefficient at the pedestal", physical.PEDESTAL_COEFFICIENT, units.FILM_COEFFICIENT)
    calc.given("T_u", "temperature around it", physical.PEDESTAL_SURROUNDINGS, TEMPERATURE)
    calc.find("k = Θ/(T_c − T_w)", "mean conductivity", units.CONDUCTIVITY)
    calc.find("μ = √(h·π·d_p/(k·A_p))", "fin parameter", _PER_LENGTH)
    calc.find("Q_ped = k·A_p·μ·((T_c − T_u)·cosh(μ·L_p) − (T_w − T_u))/sinh(μ·L_p)", "pedestal_loss")

    calc.step("Heater temperature", source=f"{_TEXTBOOK}, chapter 13")
    calc.given("H_cr", "crucible_height")
    calc.given("ε", "emissivity of the graphite", zone.graphite.emissivity)
    calc.given("E_c", "heat stored in crucible, susceptor and pedestal", state.stored_in_crucible, units.ENERGY)
    calc.find("Q_s = Q_charge + Q_open + Q_ped + E_c/τ", "to the susceptor", ELECTRIC_POWER, state.to_crucible)
    calc.find("T_h = (T_c⁴ + Q_s·(1/ε + D_s/D_b·(1/ε − 1))/(σ·π·D_s·H_cr))^0.25", "heater_temperature")


def _insulation_steps(calc: Calculation, paths: list[packs.Path], state: State) -> None:
    for path, passage in zip(paths, state.passages, strict=True):
        place, conductivity = _place(path.pack), path.pack.material.conductivity
        method = "The faces' temperatures are solved for, so that the three flows are equal"
        calc.step(f"{place.capitalize()} insulation", method, f"{_TEXTBOOK}, chapters 3, 4 and 13")
        calc.given("T_1", "hot face", passage.hot_face, TEMPERATURE)
        calc.given("T_2", "cold face", passage.cold_face, TEMPERATURE)
        calc.given("S", "shape factor, with the edges", path.shape, units.LONG_LENGTH)
        calc.given("F_1", "exchange area of the hot face", path.inward / STEFAN_BOLTZMANN, AREA)
        calc.given("F_2", "exchange area of the cold face", path.outward / STEFAN_BOLTZMANN, AREA)
        integral = conductivity.integral(passage.hot_face) - conductivity.integral(passage.cold_face)
        calc.given("k_i", "mean conductivity", integral / (passage.hot_face - passage.cold_face), units.CONDUCTIVITY)
        shields, hot = "", "T_h" if place == "side" else "((T_h + T_c)/2)"
        if path.pack.is_stack[0]:
            calc.given("n", "layers", path.pack.count, units.COUNT)
            calc.given("ε_i", "their emissivity", path.pack.material.emissivity)
            shields = f" + S·σ·t_{place}·(T_1⁴ − T_2⁴)/((n − 1)·(2/ε_i − 1))"
        calc.find(f"Q_in = σ·F_1·({hot}⁴ − T_1⁴)", "to the hot face", ELECTRIC_POWER, passage.flow)
        calc.find(f"Q_through = S·k_i·(T_1 − T_2){shields}", "through the insulation", ELECTRIC_POWER, passage.flow)
        calc.find(f"Q_{place} = σ·F_2·(T_2⁴ − T_w⁴)", f"{place}_loss")


def _supply_steps(calc: Calculation, state: State) -> None:
    calc.step("Structure and argon", "A part stores its mass times ∫c dT", "JANAF thermochemical tables")
    calc.given("E_h", "heat stored in heater and insulation", state.stored_around, units.ENERGY)
    calc.find("Q_parts = (E_c + E_h)/τ", "structure_heating_power")
    _argon_loss(calc, physical.ARGON_HEAT)

    calc.step("Leads and supply", source=f"{PULLER_GUIDE}, equation 14, with the current from the balance")
    calc.find("Q_k = 2·A_l·Θ/L_l", "conducted by the leads", ELECTRIC_POWER)
    calc.find(f"I = √(({_ITEMS} + Q_k)/(R_h + R_l))", "current")
    calc.find("U = I·(R_h + 2·R_l)", "voltage")
    calc.find("Q_leads = Q_k + I²·R_l", "lead_loss")
    calc.find("A_best = I·L_l·√(ρ/(2·Θ))", "best_lead_area")
    calc.find("q = I²·R_h/(2·N·w·(H + s))", "surface_load")
    _total_step(calc)
    calc.find("I_inst = I·√(k_P)", "installed_current")
    calc.find("U_inst = U·√(k_P)", "installed_voltage")

    calc.step("Holding, energy and water", "The holding power comes from the same balance, with nothing stored")
    calc.named(P_hold="holding_power", v="pull_rate", ΔT_w="water_temperature_rise")
    calc.given("c_w", "specific heat of water", WATER_SPECIFIC_HEAT, units.SPECIFIC_HEAT)
    calc.find("E = (P·τ + P_hold·L_x/v)/m", "specific_energy")
    calc.find("G = P/(c_w·ΔT_w)", "cooling_water_flow")
