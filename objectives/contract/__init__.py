"""All that a model is written against."""

from objectives.contract.batch import Inputs, Pick, Present, Value
from objectives.contract.catalog_tables import Catalog, Entries, Table, get_table, table_names
from objectives.contract.entry import NONE, Entry
from objectives.contract.fields import (
    Field,
    Flag,
    Group,
    Items,
    Limit,
    Number,
    Option,
    Output,
    Property,
    Reference,
    Text,
    Words,
    generic,
    prefixed,
    walk,
)
from objectives.contract.fine import FineSolution, Mesh
from objectives.contract.logs import Column, Log, Replay, Timeline
from objectives.contract.model import Model, SizedParts, nested
from objectives.contract.purchases import Computed, PricedPart
from objectives.contract.result import Check, Result, merge

__all__ = [
    "NONE",
    "Catalog",
    "Check",
    "Column",
    "Computed",
    "Entries",
    "Entry",
    "Field",
    "FineSolution",
    "Flag",
    "Group",
    "Inputs",
    "Items",
    "Limit",
    "Log",
    "Mesh",
    "Model",
    "Number",
    "Option",
    "Output",
    "Pick",
    "Present",
    "PricedPart",
    "Property",
    "Reference",
    "Replay",
    "Result",
    "SizedParts",
    "Table",
    "Text",
    "Timeline",
    "Value",
    "Words",
    "generic",
    "get_table",
    "merge",
    "nested",
    "prefixed",
    "table_names",
    "walk",
]
