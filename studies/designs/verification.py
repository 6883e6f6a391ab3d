"""One design solved again by its model's fine method, beside its quick figures."""

import math
from functools import cached_property

from objectives.contract import Mesh
from objectives.contract.details import Amount, Details, Sheet
from objectives.errors import InputError
from objectives.units import RATIO, TEMPERATURE_DIFFERENCE, Unit
from studies.designs.design import Design, LimitState
from studies.wording import amount, label, lower

_SAME = 1e-9


def can_verify(design: Design) -> bool:
    offers = design.study.model.has_fine_method
    return offers if isinstance(offers, bool) else offers(design.evaluation.complete_inputs)


def _difference_unit(unit: Unit) -> Unit:
    return TEMPERATURE_DIFFERENCE if unit.is_temperature else unit


class Verification:
    """`fine` is the design with the fine figures, and with all limits judged on them."""

    def __init__(self, quick: Design) -> None:
        model = quick.study.model
        if not can_verify(quick):
            scope = "" if model.has_fine_method is False else " for these inputs"
            fix = "Use `furnace evaluate`. `furnace verify --help` lists what can be verified."
            raise InputError(
                "model", f'"{model.name}" has no fine method{scope} to verify with', fix, quick.study.source
            )
        self.quick = quick
        try:
            self.fine = quick.solved_finely()
        except InputError as error:
            raise InputError(error.key, error.cause, error.fix, error.file or quick.study.source) from None
        self._solutions = self.fine.evaluation.result.fine_solutions

    @cached_property
    def errors(self) -> dict[str, float]:
        """For each output of the fine method, its change from a coarser mesh."""
        errors = {name: error for solution in self._solutions for name, error in solution.errors.items()}
        return {name: errors[name] for name in self.fine.outputs if math.isfinite(errors.get(name, math.nan))}

    def quick_name(self, name: str) -> str:
        """The quick output that a fine one is compared with."""
        return next((each.counterparts[name] for each in self._solutions if name in each.counterparts), name)

    def error_unit(self, name: str) -> Unit:
        return _difference_unit(self.fine.study.unit(name))

    @cached_property
    def methods(self) -> list[str]:
        return list(dict.fromkeys(solution.method for solution in self._solutions))

    @cached_property
    def compared(self) -> list[str]:
        """The key figures that the fine method gives or changes, and then its other outputs."""
        fine, quick = self.fine.outputs, self.quick.outputs
        keys = [name for name in self.fine.key_names if name in self.errors or _differ(fine[name], quick.get(name))]
        return [name for name in dict.fromkeys([*keys, *self.errors]) if fine[name] or quick.get(name)]

    @cached_property
    def warnings(self) -> list[str]:
        """Those of the fine design, after one for each limit that the mesh is too coarse to decide."""
        undecided = [
            f"{limit.name} is nearer to its limit than it changes between the two meshes, so the limit is not decided."
            for limit in self.fine.limits
            if min(abs(limit.value - limit.min), abs(limit.value - limit.max)) < self.errors.get(limit.name, 0) - _SAME
        ]
        return [*undecided, *self.fine.warnings]

    @property
    def verdict(self) -> str:
        broken = ", ".join(lower(limit.name) for limit in self.fine.limits if not limit.ok)
        if self.fine.feasible:
            if not self.quick.feasible:
                return "By the fine figures the design keeps every limit, although the quick ones break some."
            waived = " that is not waived" if self.fine.needs_waivers else ""
            return f"The fine figures confirm the design: it keeps every limit{waived}."
        if self.quick.feasible:
            return f"The quick figures keep every limit, but the fine ones do not: {broken}."
        return f"By the fine figures too, the design breaks limits: {broken}."

    def figures(self) -> Sheet:
        rows: list[list[str | Amount]] = []
        for name in self.compared:
            fine, quick, unit = (
                self.fine.outputs[name],
                self.quick.outputs.get(self.quick_name(name)),
                self.fine.study.unit(name),
            )
            title = label(name) + (" ~" if name in self.fine.estimates else "")
            error = _rounded(self.errors[name], self.error_unit(name)) if name in self.errors else ""
            beside: list[str | Amount] = (
                ["", ""] if quick is None else [Amount(quick, unit), _excess(quick, fine, unit)]
            )
            rows.append([title, beside[0], Amount(fine, unit), beside[1], error])
        note = (
            "The mesh error is the change from a coarser mesh. Both methods take the same inputs and material figures, "
            "so neither shows an error in those."
        )
        if self.fine.estimates.intersection(self.compared):
            note += " ~ marks a figure that rests on an estimate."
        return Sheet(
            "Quick and fine figures", ("Figure", "Quick", "Fine", "Quick − fine", "Mesh error"), rows, note=note
        )

    def limits(self) -> Sheet:
        """Those that are broken, or whose value the fine method changes."""
        before, rows = {limit.name: limit for limit in self.quick.limits}, []
        for limit in self.fine.limits:
            quick = before.get(limit.name)
            if not limit.ok or quick is None or not quick.ok or _differ(limit.value, quick.value):
                rows.append([label(limit.name), limit.rule, _judged(quick), _judged(limit)])
        return Sheet("Limits, judged again", ("Limit", "Rule", "Quick", "Fine"), rows)

    @cached_property
    def pictures(self) -> Details:
        details = Details()
        for solution in self._solutions:
            if solution.part and len(self._solutions) > 1:
                details.include(label(solution.part), solution.details)
            else:
                details.plots += solution.details.plots
                details.maps += solution.details.maps
        return details

    @property
    def meshes(self) -> dict[str, Mesh]:
        """By a name that can be part of a file's."""
        named = ((solution.part.split("."), mesh) for solution in self._solutions for mesh in solution.meshes)
        return {"-".join(filter(None, dict.fromkeys([*part, mesh.name]))): mesh for part, mesh in named}


def _differ(value: float, other: float | None) -> bool:
    return other is None or not math.isclose(value, other, rel_tol=_SAME)


def _rounded(value: float, unit: Unit) -> Amount:
    """To two digits, and without the noise of an iteration."""
    shown = round(float(unit.to_display(value)), 3) + 0.0
    return Amount(float(unit.from_display(float(f"{shown:.2g}"))), unit)


def _excess(quick: float, fine: float, unit: Unit) -> Amount:
    if unit.base == "K" or not fine or unit.name == "count":
        return _rounded(quick - fine, _difference_unit(unit))
    return Amount(round((quick - fine) / abs(fine), 3) + 0.0, RATIO.shown_as("percent"))


def _judged(limit: LimitState | None) -> str:
    if limit is None:
        return ""
    state = "met" if limit.ok else "BROKEN"
    return state if limit.yes_no else f"{amount(limit.value, limit.unit)}, {state}"
