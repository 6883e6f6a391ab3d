"""Designs side by side for a decision: what each costs, saves and emits, and which one to choose."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from objectives.contract import Value
from objectives.physics.money import DEFAULT_EMISSION_FACTOR, annuity_factor
from objectives.units import MASS, MONEY, YEAR, figure, show
from objectives.unreached import Unreached
from studies.analysis.feasibility.remedies import cost_output
from studies.analysis.results import percent
from studies.designs import duty
from studies.designs.design import Design, LimitState
from studies.designs.own_figures import with_figures_of
from studies.designs.payback import CAPACITY, RUNNING_COST, Payback, payback, yearly, yearly_cost_name
from studies.problem.site import EMISSION_FACTOR
from studies.problem.study import unit_of
from studies.wording import ESTIMATE, amount, difference, listed, lower, plain, rough

_TONNE, _DEFAULT_YEARS = 1000.0, 10.0
_FINANCE = ("service_life", "discount_rate", "element_change_cost")
_MOST_LISTED = 3
MATERIALS_ONLY = "materials alone"


@dataclass(frozen=True)
class Candidate:
    label: str
    design: Design
    note: str = ""
    present: bool = False
    """The furnace that the user has now, which is paid for."""

    def held_to(self, standard: Design) -> "Candidate":
        """A present furnace has a study of its own. It gets the figures, limits, life and interest of the new ones."""
        if not self.present:
            return self
        study, values = standard.study, standard.evaluation.complete_inputs.values
        own = with_figures_of(standard, self.design.study)
        limits = {name: bounds for name, bounds in study.limits.items() if unit_of(own.model, name)}
        # An input is among a design's figures only if it is a goal.
        inputs = self.design.evaluation.complete_inputs
        goals = {goal.name: goal for goal in study.goals if goal.name in inputs and unit_of(own.model, goal.name)}
        held = replace(
            own,
            goals=tuple((goals | {goal.name: goal for goal in own.goals}).values()),
            limits={**own.limits, **limits},
            waivers={**study.waivers, **own.waivers},
        )
        finance = {name: values[name] for name in _FINANCE if name in values}
        return replace(self, design=Design(held, self.design.row, finance))

    def costing(self, project_costs: Mapping[str, Value]) -> "Candidate":
        if self.present or not project_costs:
            return self
        return replace(self, design=Design(self.design.study, self.design.row, project_costs))


@dataclass(frozen=True)
class Comparison:
    candidates: Sequence[Candidate]
    """The others are set against the first."""
    searched: Collection[str] = ()
    """The variables of the run that the designs come from."""
    given_emission_factor: float | None = None
    note: str = ""
    project_costs: Mapping[str, Value] = field(default_factory=dict)
    """By path, the fixed cost and the labour rate that the new designs get in the place of their studies'."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "candidates", [each.costing(self.project_costs) for each in self.candidates])

    @property
    def designs(self) -> list[Design]:
        return [each.design for each in self.candidates]

    @cached_property
    def unlike(self) -> list[str]:
        """The inputs of the duty that differ. If there are any, no saving and no payback is given."""
        return duty.differences(self.designs, self.searched)

    def with_duty_of(self, position: int) -> "Comparison":
        source = self.designs[position]
        same = [
            replace(each, design=duty.with_duty_of(source, each.design, self.searched)).held_to(each.design)
            for each in self.candidates
        ]
        return replace(self, candidates=same)

    @cached_property
    def paybacks(self) -> list[Payback | None]:
        base = self.candidates[0]
        return [None, *(None if self.unlike else payback(each, base.design, base.present) for each in self.designs[1:])]

    def yearly(self, name: str) -> list[float]:
        """Of each design. While the duties agree, each is for the production of the first."""
        return [yearly(name, each, each if self.unlike else self.designs[0]) for each in self.designs]

    @property
    def emission_factor(self) -> float:
        return DEFAULT_EMISSION_FACTOR if self.given_emission_factor is None else self.given_emission_factor

    @property
    def emissions(self) -> list[float]:
        """The mass of CO₂ that each design causes in a year; NaN where the model gives no yearly energy."""
        figures = zip(self.designs, self.yearly("yearly_co2"), self.yearly("yearly_energy"), strict=True)
        return [co2 if is_fired(design) else self.emission_factor * energy for design, co2, energy in figures]

    @property
    def uses_emission_factor(self) -> bool:
        return any("yearly_energy" in each.outputs and not is_fired(each) for each in self.designs)

    @property
    def years(self) -> float:
        """The service life, within which an outlay must be repaid."""
        life = self.designs[-1].evaluation.complete_inputs.values.get("service_life")
        return life / YEAR if isinstance(life, float) else _DEFAULT_YEARS

    @property
    def discount_rate(self) -> float:
        rate = self.designs[-1].evaluation.complete_inputs.values.get("discount_rate")
        return float(rate) if isinstance(rate, float | int) else 0.0

    @property
    def life(self) -> str:
        """Such as "10 years at 8 % interest"."""
        interest = f" at {percent(self.discount_rate)} interest" if self.discount_rate else ""
        return span_text(self.years, False) + interest

    @cached_property
    def gains(self) -> list[float]:
        """Each design's net present value against the first: its discounted savings over the life, less its outlay."""
        years = float(annuity_factor(np.array(self.years * YEAR), np.array(self.discount_rate)))
        return [0.0, *(each.yearly_saving * years - each.outlay if each else -math.inf for each in self.paybacks[1:])]

    @cached_property
    def recommended(self) -> int | None:
        """Of the designs that keep every limit, the one that costs least over the life."""
        if not any(self.paybacks):
            return None
        allowed = [place for place, each in enumerate(self.designs) if each.feasible and self.gains[place] > -math.inf]
        return max(allowed, key=lambda place: self.gains[place], default=None)

    @property
    def recommendation(self) -> str:
        """The choice, or why there is none. Then what it changes in the job, and what the present furnace breaks."""
        base, choice = self.candidates[0], self._choice() + self._changes_of_job()
        if not base.present or base.design.feasible:
            return choice
        broken = [_breach(limit) for limit in base.design.limits if not limit.ok]
        return f"{choice} “{base.label}” breaks {_first_few(broken)}."

    def _changes_of_job(self) -> str:
        """A thicker wall in the same casing saves energy partly because it leaves a smaller chamber."""
        if not self.recommended:
            return ""
        old, new = self.designs[0], self.designs[self.recommended]

        def shown(design: Design, path: str) -> str:
            return amount(design.evaluation[path][0], design.study.unit(path))

        changes = [
            f"its {lower(path)} is {shown(new, path)} instead of {shown(old, path)}"
            for path in duty.left_open(old, new, self.searched)
        ]
        return f" Note that {_first_few(changes)}." if changes else ""

    @property
    def cautions(self) -> list[str]:
        """The warnings of the recommended design."""
        if self.recommended is None:
            return []
        best = self.candidates[self.recommended]
        return [f"{best.label}: {text}" for text in best.design.warnings if text not in best.design.notes]

    def _choice(self) -> str:
        if self.unlike:
            names = listed([lower(path) for path in self.unlike[:4]] + (["more"] if len(self.unlike) > 4 else []))
            return f"These designs differ in {names}, so they do not do the same job, and no payback is given."
        if not any(each.design.feasible for each in self.candidates if not each.present):
            return "No new design here meets every limit, so none is recommended."
        if self.recommended is None:
            return self._cheapest()
        best, base, life = self.candidates[self.recommended], self.candidates[0], self.life
        if (found := self.paybacks[self.recommended]) is None:
            if base.present:
                return f"Keep “{base.label}”: no new design that meets every limit repays its cost within {life}."
            return f"Choose “{base.label}”: of those that meet every limit, it costs least over {life}."
        outlay, saving = (rough(abs(each), MONEY, found.estimate) for each in (found.outlay, found.yearly_saving))
        price = outlay if base.present else f"{outlay} {'more' if found.outlay > 0 else 'less'}"
        if found.yearly_saving <= 0 or self.gains[self.recommended] < 0:
            running = f"saves {saving} a year" if found.yearly_saving > 0 else f"{saving} a year more to run"
            costs = f"against “{base.label}” it costs {price} and {running}"
            return f"Choose “{best.label}”: {costs}, and no other that meets every limit costs less over {life}."
        avoided = self.emissions[0] - self.emissions[self.recommended]
        saved = saving + (f" and {co2_text(avoided)} of CO₂" if avoided > 0 else "")
        against = f"a year against “{base.label}”"
        if not found.years:
            return f"Choose “{best.label}”: it costs {price} and saves {saved} {against}."
        repaid = span_text(found.years, found.estimate) + (f" on {MATERIALS_ONLY}" if found.materials_only else "")
        return f"Choose “{best.label}”: it costs {price}, saves {saved} {against}, and pays back in {repaid}."

    def _cheapest(self) -> str:
        name, text = cost_output(self.designs[-1]), "These designs have no yearly cost, so there is no payback"
        priced = [each for each in self.candidates if each.design.feasible and name in each.design.outputs]
        if not (new := [each for each in priced if not each.present]):
            return f"{text}."
        best = min(new, key=lambda each: each.design.outputs[name])
        price = rough(best.design.outputs[name], MONEY, name in best.design.estimates)
        return f"{text}; the cheapest that meets every limit is “{best.label}”, at {price}."

    @property
    def assumptions(self) -> list[str]:
        """What the figures rest on, besides the duty."""
        found = []
        if cost := yearly_cost_name(*self.designs):
            left_out = "interest" if cost == RUNNING_COST else "interest or maintenance"
            found.append(f"Payback is simple: the outlay over the yearly cost saved, without {left_out}.")
        if any(self.paybacks) and self.candidates[0].present:
            by_part = any(each.parts for each in self.paybacks if each)
            counted = "what is bought; kept parts cost nothing" if by_part else "the whole capital cost"
            has_work = any(part.is_work and not part.kept for each in self.paybacks if each for part in each.parts)
            lacks = "" if has_work else " Labour, tear-out and lost production are not in it."
            found.append(f"The outlay is {counted}.{lacks}")
        for path in duty.own_prices(self.designs):
            found.append(
                f"They do not use the same kind of energy, so each has its own {lower(path)}: {self._each(path)}."
            )
        if not self.unlike and any(CAPACITY in each.outputs for each in self.designs):
            found.append("Yearly figures are for the same production: the study's, or else that of the first design.")
        if any(map(is_fired, self.designs)):
            found.append("The energy of a fuel is its higher heating value, and its CO₂ is that of its carbon.")
        if self.uses_emission_factor:
            origin = "an estimate for grid electricity" if self.given_emission_factor is None else "as it was given"
            factor = show(self.emission_factor, EMISSION_FACTOR, digits=3)
            used = "electricity" if any(map(is_fired, self.designs)) else "energy"
            found.append(f"CO₂ is that of the {used} used, at {factor} ({origin}).")
        return found

    def _each(self, path: str) -> str:
        """An input's value in each design."""
        values = (amount(each.evaluation.complete_inputs[path][0], each.study.unit(path)) for each in self.designs)
        return listed([f"{value} for “{each.label}”" for value, each in zip(values, self.candidates, strict=True)])


def is_fired(design: Design) -> bool:
    return "available_heat" in design.outputs


def _first_few(texts: list[str]) -> str:
    more = [f"{len(texts) - _MOST_LISTED} more"] if len(texts) > _MOST_LISTED else []
    return listed(texts[:_MOST_LISTED] + more)


def _breach(limit: LimitState) -> str:
    excess = max(limit.value - limit.max, limit.min - limit.value)
    is_measured = math.isfinite(excess) and not (limit.yes_no or isinstance(limit.value, Unreached))
    size = f" by {difference(excess, limit.unit).removeprefix('+')}" if is_measured else ""
    return f"the limit on {lower(limit.name)}{size}"


def co2_text(mass: float) -> str:
    return amount(mass, MASS.shown_as("t") if abs(mass) >= _TONNE else MASS, True, 2)


def span_text(years: float, estimate: bool) -> str:
    number, unit = (figure(years, 2), "year") if years >= 1 else (figure(12 * years, 2), "month")
    return f"{ESTIMATE if estimate else ''}{number} {unit}{'' if number == '1' else 's'}"


def parts_text(found: Payback, kept: bool) -> str:
    """A line for each part that is kept, or for each that is bought, with its cost."""
    chosen = [part for part in found.parts if part.kept == kept and not (kept and part.is_work)]
    lines = (plain(part.name) + ("" if kept else f": {rough(part.cost, MONEY, found.estimate)}") for part in chosen)
    return "\n".join(lines) or "nothing"


def payback_text(found: Payback) -> str:
    if found.yearly_saving <= 0:
        if found.outlay < 0 and found.yearly_saving < 0:
            return f"cheaper for the first {span_text(found.outlay / found.yearly_saving, found.estimate)}"
        return "costs the same to run" if found.yearly_saving == 0 else "never"
    return span_text(found.years, found.estimate) if found.years else "at once"
