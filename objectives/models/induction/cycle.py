"""One heating cycle, along the radius alone or in r and z: the coefficients that the kernels take, and the calls."""

from functools import lru_cache

import numpy as np

from objectives.arrays import Bools, Floats, Ints, Numbers, Records
from objectives.models.induction import cycle_kernel, radial, rz_field, rz_kernel
from objectives.models.induction.coil import Coil
from objectives.models.induction.heater import Heater
from objectives.models.induction.inputs import BILLET_CURVES
from objectives.numerics.kernels import records
from objectives.numerics.memo import cached_rows
from objectives.physics.constants import STEFAN_BOLTZMANN, VACUUM_PERMEABILITY
from objectives.physics.curves import Curve, Curves

_LINING_EMISSIVITY = 0.8
"""An estimate for a dense castable."""
_AIR_CONDUCTIVITY = 0.06
"""W/(m·K), for air at about 550 °C in the gap between billet and lining."""
_HOTTEST = 4000.0
"""K. The tables of properties end here."""


def heat(coil: Coil, hopeless_power: Numbers = np.inf) -> Records:
    """The radial solution: a `cycle_kernel.CYCLE` for each design, unfinished if its power passed `hopeless_power`."""
    return _solve_radially(coil, np.zeros(0, cycle_kernel.MOMENT), hopeless_power)


def history(coil: Coil) -> Records:
    """The radial solution of a batch of one, as a `cycle_kernel.MOMENT` for each step."""
    moments = np.zeros(cycle_kernel.MOST_STEPS + 1, cycle_kernel.MOMENT)
    return moments[: _solve_radially(coil, moments)[0]["steps"] + 1]


def rz_arguments(coil: Coil) -> tuple[Records, Floats]:
    """A `cycle_kernel.DESIGN` for each design, and the tables of properties that they refer to."""
    properties, places = _tables(coil.heater)
    return records(cycle_kernel.DESIGN, **places, **cycle_constants(coil)), properties


def heat_in_rz(coil: Coil, chosen: Bools | slice = slice(None)) -> Records:
    """The r-z solution: an `rz_kernel.OUTCOME` for each of the `chosen` designs."""
    designs, properties = rz_arguments(coil)
    designs = designs[chosen]
    if not len(designs):
        return np.zeros(0, rz_kernel.OUTCOME)
    if len(designs) == 1:
        return _solve_one_in_rz(designs.tobytes(), properties.tobytes(), properties.shape).copy()

    def solve_some(positions: Ints) -> Floats:
        return _solve_in_rz(designs[positions], properties).view(float).reshape(len(positions), -1).T

    # A search computes its front once more when it stores it.
    columns = cached_rows(len(designs), [designs], [properties], solve_some)
    return np.ascontiguousarray(columns.T).reshape(-1).view(rz_kernel.OUTCOME)


@lru_cache(maxsize=1)
def _solve_one_in_rz(design: bytes, properties: bytes, shape: tuple[int, ...]) -> Records:
    """Checking, evaluating and drawing one design each need its solution, which is slow while it is interpreted."""
    table = np.frombuffer(bytearray(properties)).reshape(shape)
    return _solve_in_rz(np.frombuffer(bytearray(design), cycle_kernel.DESIGN), table)


def _solve_in_rz(designs: Records, properties: Floats) -> Records:
    outcomes = np.zeros(len(designs), rz_kernel.OUTCOME)
    billet, field = np.zeros(1, rz_kernel.BILLET), np.zeros(1, rz_field.FIELD)
    rz_kernel.heat_billets(len(designs), designs, properties, billet, field, outcomes)
    return outcomes


def _solve_radially(coil: Coil, moments: Records, hopeless_power: Numbers = np.inf) -> Records:
    properties, places = _tables(coil.heater)
    designs = records(cycle_kernel.DESIGN, hopeless_power=hopeless_power, **places, **cycle_constants(coil))
    cycles = np.zeros(len(designs), cycle_kernel.CYCLE)
    nodes, lanes = np.zeros(radial.NODES + 1, radial.NODE), np.zeros(1, radial.LANE)
    cycle_kernel.heat_billets(len(designs), designs, properties, nodes, lanes, cycles, moments)
    return cycles


def _tables(heater: Heater) -> tuple[Floats, dict[str, Floats]]:
    """The property tables of the batch's materials in one array, and the fields that place each design in it."""
    material = heater.material
    tables = [_property_table(*(entry.values[key] for key in BILLET_CURVES)) for entry in material.options]
    first, last, spacing = np.empty((3, heater.inputs.size))
    for position, (enthalpies, temperatures, _) in enumerate(tables):
        chosen = material.index == position
        first[chosen] = np.interp(heater.initial[chosen], temperatures, enthalpies)
        last[chosen] = np.interp(heater.final[chosen], temperatures, enthalpies)
        spacing[chosen] = enthalpies[1]
    first_row = material.index.astype(float) * (radial.TABLE_STEPS + 1)
    places = {"first_row": first_row, "first": first, "last": last, "spacing": spacing}
    return np.vstack([rows for _, _, rows in tables]), places


@lru_cache(maxsize=32)
def _property_table(resistivity: Curve, conductivity: Curve, specific_heat: Curve) -> tuple[Floats, Floats, Floats]:
    """Even steps of enthalpy, their temperatures, and the rows that `radial.table_row` reads.

    Even steps need no search, and they put many rows into a peak of specific heat.
    """
    curves = [Curves.of(curve, 1) for curve in (resistivity, conductivity, specific_heat)]
    enthalpies = np.linspace(0, curves[-1].integral(_HOTTEST)[0], radial.TABLE_STEPS + 1)
    temperatures = curves[-1].inverse_integral(enthalpies)
    values = np.column_stack([temperatures, *(curve(temperatures) for curve in curves)])
    return enthalpies, temperatures, np.hstack([values, np.diff(values, axis=0, append=values[-1:])])


def cycle_constants(coil: Coil) -> dict[str, Numbers]:
    """The coefficients of each design that stay the same through its cycle."""
    heater, inputs, material = coil.heater, coil.heater.inputs, coil.heater.material
    diameter, length, emissivity = heater.billet_diameter, heater.billet_length, heater.emissivity
    exchange = emissivity / (1 + emissivity * (1 / _LINING_EMISSIVITY - 1) * diameter / coil.bore)
    squared_turns = coil.turns**2
    return {
        "final": heater.final,
        # Factors on the material's curves go into the coefficients that multiply them.
        "mass": heater.mass * material.factor("specific_heat"),
        "conduction": 2 * np.pi * length * material.factor("conductivity"),
        "dissipation": 2 * np.pi * length * material.factor("resistivity"),
        "induction": heater.omega_mu * diameter**2 / 8 / material.factor("resistivity"),
        "saturation": material.number("saturation_polarization", 0.0) / VACUUM_PERMEABILITY,
        "per_curie": 1 / material.number("curie_temperature", np.inf),
        "demagnetising": coil.demagnetising,
        "coupling": squared_turns * coil.coupling,
        "coil_resistance": squared_turns * coil.empty_impedance.real,
        "coil_reactance": squared_turns * coil.empty_impedance.imag,
        "voltage": np.inf if heater.holds_current else inputs["voltage"],
        "coil_current": inputs.get("coil_current", np.inf),
        "supply_power": inputs.get("supply_power", np.inf),
        "end_radiation": 2 * STEFAN_BOLTZMANN * emissivity * heater.section * inputs["end_loss_factor"],
        "ambient_fourth": inputs["ambient_temperature"] ** 4,
        "side_radiation": STEFAN_BOLTZMANN * np.pi * diameter * length * exchange,
        "air_conductance": 2 * np.pi * _AIR_CONDUCTIVITY * length / np.log(coil.bore / diameter),
        "lining_resistance": np.log(heater.coil_diameter / coil.bore)
        / (2 * np.pi * inputs["lining_conductivity"] * length),
        "water": heater.water_temperature,
        "radius": diameter / 2,
        "half_length": length / 2,
        "sheet_radius": coil.sheet_diameter / 2,
        "coil_half_length": heater.coil_length / 2,
        "turns": coil.turns,
        "omega_mu": heater.omega_mu,
        "resistivity_factor": material.factor("resistivity"),
    }
