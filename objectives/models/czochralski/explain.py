"""One hot zone in words and tables: its heat items, its bill of materials and its calculation."""

from objectives import units
from objectives.arrays import Floats
from objectives.catalog.materials.graphite import PULLER_GUIDE
from objectives.contract import Inputs, Result
from objectives.contract.details import Amount, Balance, Details, Flow, Sheet, Step
from objectives.models.czochralski import packs, physical, pictures
from objectives.models.czochralski.declarations import HEAT_ITEMS, MILLIOHM, OUTPUTS
from objectives.models.czochralski.physical import State
from objectives.models.czochralski.zone import Material, Pack, Zone
from objectives.units import ELECTRIC_POWER, LENGTH, TEMPERATURE, Unit, show

_OUTPUTS = {output.name: output for output in OUTPUTS}
_TEXTBOOK = "Incropera et al., Fundamentals of Heat and Mass Transfer"
_PRINTED = {
    "side_loss": ("1-5", "C(Th⁴ − Tw⁴)/[1/g₁ + (n − 1)/(g₂·Amean) + 1/(g₃·A₂)], with g each pair's emissivity"),
    "bottom_loss": ("6-7", "C·ε·A·(1823⁴ − 373⁴)/(n + 1)"),
    "top_loss": ("8-9", "0.5·C·ε·A·(1873⁴ − 373⁴)/(n + 1)"),
    "opening_loss": ("10", "0.46·C·A·(Tm⁴ − Tw⁴), over the crucible's section"),
    "pedestal_loss": ("11-13", "λ·A·(1500 °C − Tw)·μ·L, with μ = √(h·πd/(λA))"),
    "lead_loss": ("14", "2λ·A·(1500 °C − Tw)/L + max_current²·Rl"),
    "gas_loss": ("15", "921.1 J/(m³·K)·flow·580 K"),
    "charge_heating_power": ("16", "m·2931 kJ/kg/τ"),
    "structure_heating_power": ("17", "671.6 J/(kg·K)·(1605 K·hot_parts_mass + 680 K·shield_mass)/2 h"),
}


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
    details.steps += _size_steps(zone, result)
    holding = None
    if inputs.word("method") == "handbook":
        details.steps += _handbook_steps(result)
    else:
        paths = packs.paths(zone)
        melting, holding = (physical.balance(zone, paths, melting=melting) for melting in (True, False))
        details.plots.append(pictures.temperature_profile(zone, paths[0], melting, holding))
        details.steps += _physical_steps(paths, melting, result)
    details.sheets += [_heat_items(result, holding), _bill(zone, result)]
    flows = [Flow("Supply", label, max(float(result[name][0]), 0.0)) for name, label in HEAT_ITEMS.items()]
    details.balances.append(Balance("Power in the meltdown", flows, ELECTRIC_POWER))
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


def _outputs(result: Result, *names: str) -> list[tuple[str, Amount]]:
    return [(name, Amount(result[name][0], _OUTPUTS[name].unit, _OUTPUTS[name].estimate)) for name in names]


def _value(name: str, value: Floats, unit: Unit) -> tuple[str, Amount]:
    return name, Amount(value[0], unit)


def _size_steps(zone: Zone, result: Result) -> list[Step]:
    return [
        Step(
            "Sizes",
            "Each diameter is the one inside it plus two gaps or walls; z = m/(2560 kg/m³·πDi²/4)",
            [
                _value("melt diameter Di", zone.melt_diameter, LENGTH),
                _value("heater bore Db", zone.bore, LENGTH),
                _value("inside of the insulation D₁", zone.inner_diameter, LENGTH),
                *_outputs(result, "heater_diameter", "outer_diameter", "outer_height", "melt_depth", "crystal_length"),
            ],
        ),
        Step(
            "Heater and leads",
            "w = π(Db + Dh)/(2N) − s; Rh = (ρ/t)·(N/4)·[(H + s)/w − 1]; Rl = ρL/A",
            [
                _value("resistivity ρ", zone.resistivity, units.RESISTIVITY),
                *_outputs(result, "strip_width", "heater_resistance"),
                _value("one lead Rl", zone.lead_resistance, MILLIOHM),
            ],
        ),
    ]


def _total_step(result: Result) -> Step:
    formula = "melt_power = the sum of the nine items; installed_power = power_margin·melt_power"
    return Step("Power", formula, _outputs(result, "melt_power", "installed_power"), f"{PULLER_GUIDE}, equation 18")


def _handbook_steps(result: Result) -> list[Step]:
    steps = [
        Step(HEAT_ITEMS[name], formula, _outputs(result, name), f"{PULLER_GUIDE}, eq. {equations}")
        for name, (equations, formula) in _PRINTED.items()
    ]
    return [*steps, _total_step(result)]


def _physical_steps(paths: list[packs.Path], state: State, result: Result) -> list[Step]:
    steps = [
        Step(
            "Charge",
            "Qch = m·[1284 kJ/kg + 1788 kJ/kg + 968 J/(kg·K)·(Tm − 1685 K)]/τ",
            _outputs(result, "charge_heating_power"),
            "JANAF thermochemical tables, silicon",
        ),
        Step(
            "Opening and crucible",
            "Qo = σ(Tm⁴ − Tw⁴)·Ao/[1 + 0.2(Do/Db)²]; Tc = Tm + (Qch + melt's radiation)/(1300 W/(m²·K)·wetted area)",
            _outputs(result, "opening_loss", "crucible_temperature"),
            "Estimates: a nearly black cavity, and a coefficient fitted to the guide's 50 K from crucible to melt",
        ),
        Step(
            "Pedestal",
            "Qp = kAμ·[(Tc − Ta)·cosh μL − (Tw − Ta)]/sinh μL, with μ = √(93 W/(m²·K)·πd/(kA)) and Ta = 300 °C",
            _outputs(result, "pedestal_loss"),
            f"{_TEXTBOOK}, chapter 3: a fin with both ends held",
        ),
        Step(
            "Heater temperature",
            "Q = σA(Th⁴ − Tc⁴)/[1/ε + (Ds/Db)(1/ε − 1)] supplies charge, opening, pedestal and the crucible's heat",
            [_value("to the susceptor Q", state.to_crucible, ELECTRIC_POWER), *_outputs(result, "heater_temperature")],
            f"{_TEXTBOOK}, chapter 13",
        ),
    ]
    for path, passage in zip(paths, state.passages, strict=True):
        shields = "; κ = k + 4σT³t/[(n − 1)(2/ε − 1)]" if path.pack.is_stack[0] else ""
        steps.append(
            Step(
                f"{_place(path.pack).capitalize()} insulation",
                f"Q = Gin(Thot⁴ − T₁⁴) = S·∫κ dT = Gout(T₂⁴ − Tw⁴){shields}",
                [
                    _value("shape factor S", path.shape, units.LONG_LENGTH),
                    _value("hot face T₁", passage.hot_face, TEMPERATURE),
                    _value("cold face T₂", passage.cold_face, TEMPERATURE),
                    *_outputs(result, f"{_place(path.pack)}_loss"),
                ],
                f"{_TEXTBOOK}, chapters 3, 4 and 13",
            )
        )
    return [
        *steps,
        Step(
            "Structure and argon",
            "Σ m·∫c dT/τ over quartz, graphite and insulation; 928 J/(m³·K)·flow·580 K",
            _outputs(result, "structure_heating_power", "gas_loss"),
            "JANAF thermochemical tables",
        ),
        Step(
            "Leads and supply",
            "I² = (the other eight items + 2AΘ/L)/(Rh + Rl), with Θ = ∫k dT; V = I(Rh + 2Rl); best A = I·L·√(ρ/2Θ)",
            _outputs(result, "current", "voltage", "lead_loss", "best_lead_area", "surface_load"),
            f"{PULLER_GUIDE}, equation 14, with the current from the balance",
        ),
        _total_step(result),
        Step(
            "Supply at the installed power",
            "installed_current = I·√power_margin; installed_voltage = V·√power_margin",
            _outputs(result, "installed_current", "installed_voltage"),
        ),
        Step(
            "Holding, energy and water",
            "The same balance with nothing stored; (melt_power·τ + holding_power·crystal_length/pull_rate)/m; "
            "melt_power/(4186 J/(kg·K)·rise)",
            _outputs(result, "holding_power", "specific_energy", "cooling_water_flow"),
        ),
    ]
