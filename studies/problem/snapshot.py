"""What a study took from the catalogs, in a form that a run can keep, and the fingerprint of a study's question."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from objectives.contract import Catalog, Entry, Present, Reference
from objectives.physics.curves import Curve
from studies.problem.ruled_model import RuledModel
from studies.problem.rules import Rule
from studies.problem.study import Study

_SPARE_ENTRIES = 200


@dataclass(frozen=True)
class Snapshot:
    entries: Mapping[str, Mapping[str, Entry]]
    """By table and id."""
    choices: Mapping[str, Sequence[str]]
    """The ids that each variable chooses from, in the order of their codes."""

    @staticmethod
    def of(study: Study, whole: bool = False) -> "Snapshot":
        """The entries in use, and the study's other ones too unless they come from a long catalog file."""
        spare = {table: own for table, own in study.catalog.own.items() if whole or len(own) <= _SPARE_ENTRIES}
        tables = sorted({*spare, *study.catalog.used})
        entries = {table: {**spare.get(table, {}), **study.catalog.used.get(table, {})} for table in tables}
        chosen = (variable for variable in study.variables if isinstance(variable.field, Reference))
        choices = {variable.path: [str(id) for id in variable.options] for variable in chosen}
        return Snapshot(entries, choices)

    def catalog(self, exchange_rate: float) -> Catalog:
        return Catalog(self.entries, exchange_rate)

    def to_json(self) -> dict[str, Any]:
        entries = {table: [_entry_json(entry) for entry in found.values()] for table, found in self.entries.items()}
        return {"entries": entries, "choices": dict(self.choices)}

    @staticmethod
    def from_json(stored: Mapping[str, Any]) -> "Snapshot":
        entries = {table: {item["id"]: _entry(item) for item in items} for table, items in stored["entries"].items()}
        return Snapshot(entries, stored["choices"])


def _entry_json(entry: Entry) -> dict[str, Any]:
    values = {
        key: {"curve": asdict(value)} if isinstance(value, Curve) else value for key, value in entry.values.items()
    }
    described = {
        "name": entry.name,
        "origins": dict(entry.origins),
        "estimates": sorted(entry.estimates),
        "note": entry.note,
    }
    choosing = {"by_name_only": entry.by_name_only, "last_resort": entry.last_resort}
    return {"id": entry.id, "values": values, **described, **choosing}


def _entry(stored: Mapping[str, Any]) -> Entry:
    def restored(value: Any) -> Any:
        if isinstance(value, dict) and isinstance(curve := value.get("curve"), dict):
            return Curve(tuple(curve["x"]), tuple(curve["y"]), curve["kind"], curve["log_x"])
        return tuple(value) if isinstance(value, list) else value

    values = {key: restored(value) for key, value in stored["values"].items()}
    described = (
        stored["name"],
        stored["origins"],
        frozenset(stored["estimates"]),
        stored["note"],
        stored["by_name_only"],
    )
    return Entry(stored["id"], values, *described, last_resort=stored.get("last_resort", ""))


def fingerprint(study: Study) -> str:
    """A hash of the problem and the search method. Titles, comments, units and budgets do not count."""
    search = study.search
    question = {
        "model": [study.model.name, study.model.version],
        "fixed": study.fixed,
        "variables": [
            [variable.path, variable.options, variable.steps, variable.span, variable.log]
            for variable in study.variables
        ],
        "goals": [[goal.name, goal.maximize] for goal in study.goals],
        "limits": {name: [bounds.min, bounds.max] for name, bounds in study.limits.items()},
        "waived": sorted(study.waivers),
        "entries": {
            table: {id: entry.values for id, entry in used.items()}
            for table, used in study.catalog.used.items()
            if used
        },
        "search": [search.seed, search.sampler, search.enumerate],
    }
    if isinstance(model := study.model, RuledModel):
        question["rules"] = {rule.key: _terms(rule) for rule in model.all_rules}
        question["alternatives"] = {choice.path: [sorted(choice.sets), choice.fixed] for choice in model.choices}
    if study.site.exchange_rate != 1:
        question["exchange_rate"] = [study.site.exchange_rate]
    if study.site.emission_factor is not None and "yearly_co2" in json.dumps(_canonical(question)):
        question["emission_factor"] = [study.site.emission_factor]
    if search.reliability:
        question["reliability"] = [search.reliability, [asdict(spread) for spread in study.uncertainty]]
    return hashlib.sha256(json.dumps(_canonical(question), sort_keys=True).encode()).hexdigest()[:32]


def _terms(rule: Rule) -> object:
    """What a rule computes, whatever its spaces and units are."""
    terms = rule.formula.terms if rule.formula else ()
    return [term.number if term.kind == "number" else [term.text, term.number] for term in terms] or rule.same_as


def _canonical(value: Any) -> Any:
    if isinstance(value, Curve | Present):
        return _canonical(asdict(value))
    if isinstance(value, Mapping):
        return {key: _canonical(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_canonical(inner) for inner in value]
    return f"{value:.11g}" if isinstance(value, float) else value
