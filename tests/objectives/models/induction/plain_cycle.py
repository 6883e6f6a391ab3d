"""The heating cycle in plain NumPy, with even steps and a grid of any fineness: the reference for the kernel."""

from collections import defaultdict

import numpy as np

from objectives.models.induction.coil import effective_susceptibility
from objectives.models.induction.cycle import cycle_constants


def solve(coil, cells=24, steps=150):
    heater, given = coil.heater, cycle_constants(coil)
    resistivity, conductivity, specific_heat = (
        heater.material.curve(name) for name in ("resistivity", "conductivity", "specific_heat")
    )
    radii = 1 - (1 - np.arange(cells + 1) / cells) ** 2.5
    faces = (radii[1:] + radii[:-1]) / 2
    shares, shapes = np.diff(np.r_[0, faces, 1] ** 2)[:, None], (faces / np.diff(radii))[:, None]
    temperature = np.tile(heater.initial, (cells + 1, 1))
    enthalpy, last = specific_heat.integral(temperature), specific_heat.integral(heater.final)
    step_heat = heater.mass * (last - enthalpy[0]) / steps
    strength, lining = np.full(temperature.shape, 1e5), heater.water_temperature
    totals = defaultdict(lambda: np.zeros(heater.inputs.size))
    running = np.ones(heater.inputs.size, dtype=bool)
    for step in range(3 * steps + 1):
        links = shapes * between(resistivity(temperature))
        for _ in range(1 if step else 8):
            strength, heat, impedance, squared_current = solve_field(given, shares, links, temperature, strength)
        lining, side_loss = solve_lining(given, temperature[-1], lining)
        end_loss = given["end_radiation"] * shares * (temperature**4 - given["ambient_fourth"])
        coil_loss, loss = squared_current * given["coil_resistance"], side_loss + end_loss.sum(axis=0)
        for name, value in (
            ("peak_power", squared_current * impedance.real),
            ("peak_squared_current", squared_current),
            ("reactive_power", squared_current * impedance.imag),
            ("susceptance", impedance.imag / abs(impedance) ** 2),
            ("cooling_load", coil_loss + side_loss),
        ):
            totals[name] = np.maximum(totals[name], value)
        if step == 3 * steps or not running.any():
            break
        duration = running * step_heat / np.maximum(heat.sum(axis=0), abs(loss))
        net = heat - end_loss
        net[-1] -= side_loss
        capacity = specific_heat(temperature)
        conductance = duration * given["conduction"] * shapes * between(conductivity(temperature))
        gain = capacity * conduct(heater.mass * shares * capacity, conductance, duration * net, temperature)
        lands = running & (enthalpy[-1] + gain[-1] >= last)
        part = np.divide(last - enthalpy[-1], gain[-1], out=np.ones_like(last), where=lands)
        running &= ~lands
        enthalpy += part * gain
        temperature = specific_heat.inverse_integral(enthalpy)
        for name, rate in (("time", 1), ("induced", heat.sum(axis=0)), ("lost", loss), ("coil_heat", coil_loss)):
            totals[name] += part * duration * rate
    return totals | {
        "resistance": impedance.real,
        "reactance": impedance.imag,
        "squared_current": squared_current,
        "lining": lining,
        "hottest": temperature.max(axis=0),
        "coldest": temperature.min(axis=0),
        "shortfall": running * (heater.final - temperature[-1]),
    }


def between(values):
    return (values[1:] + values[:-1]) / 2


def solve_field(given, shares, links, temperature, strength):
    magnetic = np.maximum(0, 1 - (temperature * given["per_curie"]) ** 6)
    weights = shares * (1 + magnetic * given["saturation"] / (strength + 2000))
    field, flux = np.ones(temperature.shape, dtype=complex), 0
    for node, link in enumerate(links):
        flux = flux + 1j * given["induction"] * weights[node] * field[node]
        field[node + 1] = field[node] + flux / link
    field /= field[-1]
    susceptibility = effective_susceptibility((weights * field).sum(axis=0) - 1, given["demagnetising"])
    billet = 1j * given["coupling"] * susceptibility
    impedance = billet + given["coil_resistance"] + 1j * given["coil_reactance"]
    squared_current = np.minimum((given["voltage"] / abs(impedance)) ** 2, given["supply_power"] / impedance.real)
    heat = given["dissipation"] * links * abs(np.diff(field, axis=0)) ** 2
    scale = squared_current * billet.real / heat.sum(axis=0)
    return abs(field) * np.sqrt(scale), scale * between(np.pad(heat, ((1, 1), (0, 0)))), impedance, squared_current


def solve_lining(given, surface, lining):
    for _ in range(2):
        flow = given["side_radiation"] * (surface**4 - lining**4) + given["air_conductance"] * (surface - lining)
        slope = 4 * given["side_radiation"] * lining**3 + given["air_conductance"]
        change = (given["water"] + given["lining_resistance"] * flow - lining) / (
            1 + given["lining_resistance"] * slope
        )
        lining = lining + change
    return lining, flow - slope * change


def conduct(capacity, conductance, heat, temperature):
    """The rise of each node in one implicit step."""
    flows = np.pad(conductance * np.diff(temperature, axis=0), ((1, 1), (0, 0)))
    right = heat + np.diff(flows, axis=0)
    diagonal = capacity + 2 * between(np.pad(conductance, ((1, 1), (0, 0))))
    for node, link in enumerate(conductance):
        diagonal[node + 1] -= link**2 / diagonal[node]
        right[node + 1] += link / diagonal[node] * right[node]
    right[-1] /= diagonal[-1]
    for node in reversed(range(len(conductance))):
        right[node] = (right[node] + conductance[node] * right[node + 1]) / diagonal[node]
    return right
