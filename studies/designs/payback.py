"""What a design saves against another, and the time in which that repays its extra cost."""

import math
from dataclasses import dataclass, replace

import numpy as np

from objectives.contract import PricedPart
from studies.designs.design import Design

_CAPITAL = ("total_capital_cost", "capital_cost")
RUNNING_COST = "yearly_running_cost"
_YEARLY = ("yearly_cost", RUNNING_COST, "yearly_energy_cost")
CAPACITY = "yearly_capacity"


@dataclass(frozen=True)
class Payback:
    outlay: float
    yearly_saving: float
    estimate: bool
    parts: tuple[PricedPart, ...] = ()
    """Against a present furnace: what is bought and what is kept, if the model can tell."""
    materials_only: bool = False
    """The model could count labour and fixed costs, but the outlay has none."""

    @property
    def years(self) -> float:
        """Simple payback, without interest; infinite where the design saves nothing."""
        return max(self.outlay, 0.0) / self.yearly_saving if self.yearly_saving > 0 else math.inf


def yearly(name: str, design: Design, base: Design) -> float:
    """A yearly output of `design`, for the same production as `base`. A slower furnace would otherwise seem to save.

    It is NaN if the design has no such output.
    """
    outputs, scale = design.outputs, 1.0
    if "furnace_count" in outputs:
        scale = outputs["furnace_count"] * outputs.get("furnace_loading", 1.0)
    elif outputs.get(CAPACITY) and CAPACITY in base.outputs:
        scale = base.outputs[CAPACITY] / outputs[CAPACITY]
    return outputs.get(name, math.nan) * scale


def capital_name(*designs: Design) -> str | None:
    return next((name for name in _CAPITAL if all(name in each.outputs for each in designs)), None)


def yearly_cost_name(*designs: Design) -> str | None:
    return next((name for name in _YEARLY if all(name in each.outputs for each in designs)), None)


def payback(design: Design, base: Design, base_is_paid_for: bool) -> Payback | None:
    """The payback, or None if a design lacks a yearly cost, or a design still to be bought lacks a capital cost.

    It means something only if the two designs share their duty; see `duty.differences`.
    """
    to_buy = [design] if base_is_paid_for else [design, base]
    capital, cost = capital_name(*to_buy), yearly_cost_name(design, base)
    if capital is None or cost is None:
        return None
    parts = _priced_parts(design, base) if base_is_paid_for else ()
    costs = [each.outputs[capital] + _cost_of_work(each) for each in to_buy]
    outlay, has_work = costs[0] - sum(costs[1:]), any(map(_cost_of_work, to_buy))
    if parts:
        bought = [part for part in parts if not part.kept]
        outlay, has_work = sum(part.cost for part in bought), any(part.is_work for part in bought)
    estimate = any(capital in each.estimates for each in to_buy) or cost in design.estimates | base.estimates
    saving = yearly(cost, base, base) - yearly(cost, design, base)
    return Payback(outlay, saving, estimate, parts, bool(design.study.model.project_costs) and not has_work)


def _cost_of_work(design: Design) -> float:
    outputs = design.outputs
    if "installed_cost" not in outputs:
        return 0.0
    return (outputs["installed_cost"] - outputs["capital_cost"]) * outputs.get("furnace_count", 1)


def _priced_parts(design: Design, present: Design) -> tuple[PricedPart, ...]:
    """Where the production needs several furnaces, the owner has as many as it needs of the present one."""
    if (declared := design.study.model.priced_parts) is None:
        return ()
    with np.errstate(all="ignore"):
        one = declared(*((each.evaluation.complete_inputs, each.evaluation.result) for each in (design, present)))
    needed, owned = (round(each.outputs.get("furnace_count", 1)) for each in (design, present))
    rebuilt = min(needed, owned)
    where = f", in {rebuilt} furnaces" if rebuilt > 1 else ""
    parts = [replace(part, name=part.name + where, cost=rebuilt * part.cost) for part in one]
    if (more := needed - rebuilt) > 0:
        name = "1 more furnace" if more == 1 else f"{more} more furnaces"
        parts.append(PricedPart(name, more * sum(part.cost for part in one), kept=False))
    return tuple(parts)
