"""Pumps, each as its inlet pressure against the gas flow, so that a train is computed from its exhaust upstream."""

from typing import Any

import numpy as np

from objectives.arrays import Bools, Floats, Record
from objectives.catalog.pumps import BACKING, is_tabulated, peak_speed
from objectives.contract import Inputs
from objectives.models.vacuum import speed_tables
from objectives.models.vacuum.inputs import PLACES
from objectives.numerics.kernels import jitable


def counted(count: float, item: str) -> str:
    return item if count == 1 else f"{count:.0f} × {item}"


class Pump:
    """The equal pumps that each design has in one place, taken as one pump.

    Where a design has none, `count` is 1 and the other figures are harmless placeholders.
    """

    def __init__(self, inputs: Inputs, place: str) -> None:
        self.place = place
        self.entries = entries = inputs.entries(place, "pumps")
        self.present = entries.where(lambda entry: entry.values)
        self.count = np.where(self.present, inputs.get(f"{place}_count", 1.0), 1.0)
        self.speed_factor = self.count * entries.factor("speed")
        """The speed in use over the catalog's speed of one pump."""
        if "mains_frequency" in inputs:
            self.speed_factor *= np.nan_to_num(inputs["mains_frequency"] / entries.number("rated_frequency"), nan=1.0)
        self.speed = self.speed_factor * entries.each(lambda entry: peak_speed(entry) if entry.values else 1.0)
        self.bore = entries.number("inlet_diameter", 1.0)
        """The inlet bore of one pump."""
        self.ultimate = entries.number("ultimate_pressure", 0.0)
        self.tabulated = entries.where(is_tabulated)
        self.table = speed_tables.pack(entries.options)
        loses_speed = PLACES[place] == BACKING and inputs.word("method") != "handbook"
        self.law = {
            "slowness": 1 / self.speed,
            "ultimate": self.ultimate,
            "half_speed": entries.number("half_speed_pressure", 0.0) if loses_speed else np.zeros(inputs.size),
        }

    @property
    def label(self) -> str:
        """The id of the first design's pump, with the count if there are several."""
        return counted(self.count[0], self.entries.at(0).id)

    def is_a(self, *kinds: str) -> Bools:
        return self.entries.where(lambda entry: entry.values.get("kind") in kinds)

    def rating(self, key: str) -> Floats:
        """A rating of one pump. It is infinite where there is no such rating."""
        return self.entries.number(key, np.inf)

    def total(self, key: str, default: float = np.nan) -> Floats:
        """A figure such as the price, summed over the pumps in this place."""
        return np.where(self.present, self.count * self.entries.number(key, default), 0.0)

    @property
    def max_throughput(self) -> Floats:
        return self.count * self.rating("max_throughput")

    @property
    def running_power(self) -> Floats:
        stated = self.total("running_power")
        return np.where(np.isnan(stated), self.total("power", 0.0), stated)

    @property
    def oiled(self) -> Bools:
        return self.entries.where(lambda entry: not entry.values.get("oil_free", True))

    def inlet(self, flow: Floats) -> Floats:
        """The inlet pressure of any pump but a booster. The flow has the designs on its last axis."""
        pressure: Floats = pump_inlet(self.law, flow)
        if self.tabulated.any():
            where = np.broadcast_to(self.tabulated, pressure.shape)
            rows = np.broadcast_to(self.entries.index, where.shape)[where]
            flows = np.broadcast_to(flow / self.speed_factor, where.shape)[where]
            speed_tables.invert(len(flows), self.table, rows, flows)
            pressure[where] = flows
        return pressure

    def as_booster(self) -> dict[str, Floats]:
        """The law that `booster_inlet` takes. Without a booster, the inlet pressure is the outlet pressure."""
        return {
            "booster_slowness": self.present / self.speed,
            "booster_ultimate": self.ultimate,
            "backflow": 1 / self.entries.number("compression_ratio", 1.0),
            "bypass": self.entries.number("max_pressure_difference", 0.0),
        }


@jitable
def pump_inlet(law: Record, flow: Any) -> Any:
    """The pressure p [Pa] at which the speed S·(p − p_u)/(p + p_h) carries `flow`. Takes numbers or arrays."""
    ideal = flow * law["slowness"]
    plain = law["ultimate"] + ideal
    return 0.5 * (plain + np.sqrt(plain * plain + 4 * ideal * law["half_speed"]))


@jitable
def booster_suction(law: Record, flow: Any, outlet: Any) -> Any:
    """A booster's inlet pressure [Pa] with its bypass valve shut: p_u + Q/S + outlet/compression_ratio."""
    return flow * law["booster_slowness"] + outlet * law["backflow"] + law["booster_ultimate"]


@jitable
def booster_inlet(law: Record, flow: Any, outlet: Any) -> Any:
    """A booster's inlet pressure [Pa]. Its bypass valve limits the difference to the `outlet` pressure."""
    return np.maximum(booster_suction(law, flow, outlet), outlet - law["bypass"])
