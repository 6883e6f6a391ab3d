"""One list of layers of a batch, with its materials' properties packed as the kernels take them."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from objectives.arrays import Bools, Floats, Numbers, Records
from objectives.catalog._conductivity import service_conductivity
from objectives.contract import NONE, Entries, Entry, Inputs
from objectives.errors import InputError
from objectives.models.lining import pores
from objectives.models.lining.solver import chain
from objectives.physics.curves import Curve, pack

DEFAULT_EMISSIVITY = 0.8
_KINDS = {"solid": chain.SOLID, "gap": chain.GAP, "shields": chain.SHEET}


@dataclass(frozen=True)
class Layer:
    path: str
    kind: str
    material: Entries
    present: Bools


class Stack:
    def __init__(self, inputs: Inputs, name: str) -> None:
        self.name = name
        paths = inputs.items(name)
        self.records: Records = np.zeros((inputs.size, len(paths)), chain.LAYER)
        self.scales: Records = np.ones((inputs.size if inputs.factors else 1, len(paths)), chain.SCALES)
        self.layers = [self._read_layer(inputs, path, number) for number, path in enumerate(paths)]
        self.kinds = np.array([_KINDS[layer.kind] for layer in self.layers], dtype=np.intp)
        # Each material has one row, whichever layers use it, because the kernels tell materials apart by row.
        entries = tuple(dict.fromkeys([NONE, *(entry for layer in self.layers for entry in layer.material.options)]))
        row_of = {entry: row for row, entry in enumerate(entries)}
        for number, layer in enumerate(self.layers):
            rows = np.array([row_of[entry] for entry in layer.material.options])
            self.records["material"][:, number] = rows[layer.material.index]
        self.density, self.conductivity, self.specific_heat, self.emissivity = _properties(entries)
        if paths and pores.has_conducting_gas(inputs):
            self._fill_pores(inputs, entries)
        sheets = sum(
            int(self.records["count"][:, number].max()) for number in np.flatnonzero(self.kinds == chain.SHEET)
        )
        self.links: Records = np.zeros(len(paths) + 2 * sheets + 1, chain.LINK)

    def _read_layer(self, inputs: Inputs, path: str, number: int) -> Layer:
        kind, record = inputs.word(f"{path}.kind"), self.records[:, number]
        if kind == "gap":
            material = Entries("materials", (NONE,), np.zeros(inputs.size, dtype=np.intp))
        else:
            material = inputs.entries(f"{path}.material", "materials")
        if kind == "shields":
            record["count"] = np.rint(inputs[f"{path}.count"])
            record["thickness"] = inputs[f"{path}.spacing"]
            record["sheet_thickness"] = inputs[f"{path}.sheet_thickness"]
            present = record["count"] > 0
        else:
            record["thickness"] = thickness = inputs[f"{path}.thickness"]
            present = thickness >= chain.THINNEST
        for entry in material.options if kind == "solid" else ():
            if "conductivity" not in entry.values:
                raise InputError(
                    f"{path}.material", f'"{entry.id}" has no conductivity', f"Add it under [materials.{entry.id}]."
                )
        for key in (chain.SCALES.names or ()) if inputs.factors else ():
            self.scales[key][:, number] = material.factor(key)
        return Layer(path, kind, material, present)

    def _fill_pores(self, inputs: Inputs, entries: tuple[Entry, ...]) -> None:
        """Give the tables one row for each pair of a material and its share of gas, which can differ by design."""
        shares = np.column_stack([pores.gas_share(inputs, layer.material) for layer in self.layers])
        # The kernels multiply a whole row by the factor on conductivity, which is not meant for the gas.
        shares /= self.scales["conductivity"]
        # As complex numbers the pairs sort many times faster than as the rows of an array.
        pairs, rows = np.unique(self.records["material"] + 1j * shares, return_inverse=True)
        materials = pairs.real.astype(np.intp)
        solid, gas = pores.conductivity_tables(tuple(map(service_conductivity, entries)), inputs.word("gas"))
        self.records["material"] = rows.reshape(shares.shape)
        self.conductivity = solid[materials] + pairs.imag[:, None, None] * gas[materials]
        self.density, self.specific_heat = self.density[materials], self.specific_heat[materials]
        self.emissivity = self.emissivity[materials]

    @property
    def material_layers(self) -> list[Layer]:
        return [layer for layer in self.layers if layer.kind != "gap"]

    def lacks(self, *keys: str) -> Bools | bool:
        """The designs with a layer that has no figure for one of these properties."""
        lacking: Bools | bool = False
        for layer in self.material_layers:
            if any(key not in entry.values for entry in layer.material.options for key in keys):
                lacking = lacking | layer.present & layer.material.where(lambda entry: set(keys) - entry.values.keys())
        return lacking


@lru_cache(maxsize=64)
def _properties(entries: tuple[Entry, ...]) -> tuple[Floats, Floats, Floats, Floats]:
    return (
        np.array([entry.values.get("density", 1000.0) for entry in entries]),
        pack(tuple(map(service_conductivity, entries))),
        pack(tuple(entry.values.get("specific_heat", Curve.constant(1000.0)) for entry in entries)),
        pack(tuple(entry.values.get("emissivity", Curve.constant(DEFAULT_EMISSIVITY)) for entry in entries)),
    )


def withheld(value: Numbers, lacking: Bools | bool) -> Numbers:
    """The value, with NaN for the designs that lack a property that it needs."""
    return value if lacking is False else np.where(lacking, np.nan, value)
