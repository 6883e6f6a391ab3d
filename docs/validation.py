"""Writes `docs/validation.md`, and the line that each report quotes: `python -m docs.validation`.

`validation.toml` has the words and says which reference cases belong together. Every error is computed from the cases.
"""

import json
import re
import textwrap
import tomllib
from dataclasses import dataclass
from fnmatch import fnmatch
from functools import cache
from pathlib import Path
from statistics import median

from docs.generate import markdown_table
from objectives import validation
from objectives.registry import built_in_names
from objectives.units import Unit, show
from studies.designs.design import Design
from studies.designs.verification import Verification
from studies.study_file import load_study

ROOT = Path(__file__).parents[1]
CASES = ROOT / "tests" / "cases"
NOTICE = "<!-- Written by `make docs` from `validation.toml` and the reference cases; edit those. -->"
KINDS = {"measured": "a measured furnace", "maker": "a maker's figure", "published": "a published figure"}
CALCULATION = "another calculation"
OUTSIDE_SOURCE = re.compile(r"measured|maker|published|printed|reported|second-hand|owner|builder")
"""An expected value whose source starts with one of these words was not calculated for this project."""

FITTING = {
    False: "Real equipment that nothing was fitted to",
    True: "Real equipment that a default was fitted to",
    None: "Other comparisons",
}
"""The headings by a comparison's `fitted`, for a model that states it."""


@dataclass(frozen=True)
class Figure:
    """One expected value of a reference case, with the model's result."""

    model: str
    case: str
    output: str
    unit: Unit
    stated: float
    computed: float
    is_outside: bool
    misses: bool = False
    """Whether it is outside its case's tolerance, which the tests allow only for a known miss."""

    @property
    def error_unit(self) -> str:
        # A share of a temperature, or of a difference that may be near zero, would say nothing.
        return "K" if self.unit.name.startswith("temperature") else "%"

    @property
    def error(self) -> float:
        difference = self.computed - self.stated
        return difference if self.error_unit == "K" else 100 * difference / abs(self.stated)


@cache
def verified(case: str) -> Verification:
    return Verification(Design(load_study(CASES / f"{case}.toml")))


def verified_figures(row: dict) -> list[Figure]:
    """The quick model's figures for one row of a table `verified`, with the fine ones as the stated values."""
    figures = []
    for path in sorted(CASES.glob(f"{row['cases']}.toml")):
        check = verified(case := path.relative_to(CASES).with_suffix("").as_posix())
        study, name = check.quick.study, row["output"]
        if name in check.fine.outputs:
            values = check.fine.outputs[name], check.quick.outputs[check.quick_name(name)]
            figures.append(Figure(study.model.name, case, name, study.unit(name), *values, is_outside=False))
    return figures


def verified_table(rows: list[dict]) -> str:
    cells = []
    for row in rows:
        figures = verified_figures(row)
        cells.append((row["what"], error_words(figures), ", ".join(case_link(each.case) for each in figures)))
    return markdown_table(("the quick model's", "error against `furnace verify`", "cases"), cells, names=False)


def read_cases() -> tuple[list[Figure], dict[str, bool]]:
    """Every figure that has an error, and for each case that can be computed whether its design is feasible."""
    figures, feasible = [], {}
    for path in sorted(CASES.rglob("*.toml")):
        if re.search(r"^#\s*verdict:\s*refused", path.read_text(encoding="utf-8"), re.MULTILINE):
            continue
        design, case = Design(load_study(path)), path.relative_to(CASES).with_suffix("").as_posix()
        if case.startswith("verify/"):
            design = verified(case).fine
        model, feasible[case] = design.study.model, design.feasible
        for each in design.comparisons:
            name, stated = each.expectation.name, each.expectation.value
            is_outside = bool(OUTSIDE_SOURCE.match(each.expectation.source))
            if stated:
                unit = model.output(name).unit
                figures.append(Figure(model.name, case, name, unit, stated, each.computed, is_outside, not each.ok))
    return figures, feasible


def error_size(error: float) -> str:
    return f"{abs(error):.0f}" if abs(error) >= 2.95 else f"{abs(error):.1f}"


def signed(error: float) -> str:
    size = error_size(error)
    return size if size == "0.0" else ("+" if error > 0 else "−") + size


def error_words(figures: list[Figure]) -> str:
    """The errors in a few words, such as "median 7 %, from −6 to +15 %"."""
    parts = []
    for unit in ("%", "K"):
        errors = sorted(figure.error for figure in figures if figure.error_unit == unit)
        if not errors:
            continue
        if max(map(abs, errors)) < 0.05:
            words = f"under 0.1 {unit}"
        elif signed(errors[0]) == signed(errors[-1]):
            words = f"{signed(errors[0])} {unit}"
        else:
            words = f"from {signed(errors[0])} to {signed(errors[-1])} {unit}"
            if len(errors) > 2:
                words = f"median {error_size(median(map(abs, errors)))} {unit}, {words}"
        parts.append(f"temperatures {words}" if parts else words)
    return "; ".join(parts)


def belongs(figure: Figure, comparison: dict) -> bool:
    return any(fnmatch(figure.case, pattern) for pattern in comparison["cases"]) and any(
        fnmatch(figure.output, pattern) for pattern in comparison.get("outputs", ["*"])
    )


def group(figures: list[Figure], comparisons: dict[str, dict]) -> dict[str, list[Figure]]:
    """One model's figures by the first comparison that they belong to. Our own calculations are `calculated`."""
    groups: dict[str, list[Figure]] = {name: [] for name in (*comparisons, "calculated")}
    for figure in figures:
        names = [name for name, each in comparisons.items() if belongs(figure, each)]
        if figure.is_outside and not names:
            raise ValueError(f"No comparison in docs/validation.toml covers {figure.output} of the case {figure.case}.")
        groups[names[0] if figure.is_outside else "calculated"].append(figure)
    if empty := [name for name in comparisons if not groups[name]]:
        raise ValueError(f"No case has a figure for the comparison {empty[0]} of docs/validation.toml.")
    return groups


def case_link(case: str) -> str:
    return f"[{case.rpartition('/')[2]}](../tests/cases/{case}.toml)"


def paragraph(text: str) -> str:
    return textwrap.fill(" ".join(text.split()), 120, break_long_words=False, break_on_hyphens=False)


def figure_table(figures: list[Figure]) -> str:
    rows = [
        (
            case_link(figure.case),
            f"`{figure.output}`",
            show(figure.stated, figure.unit, digits=3),
            show(figure.computed, figure.unit, digits=3),
            f"{signed(figure.error)} {figure.error_unit}" + (", a known miss" if figure.misses else ""),
        )
        for figure in figures
    ]
    return markdown_table(("case", "output", "stated", "model", "error"), rows, names=False)


def comparison_tables(comparisons: dict[str, dict], groups: dict[str, list[Figure]], ours: list[Figure]) -> list[str]:
    """One row for each comparison, and then one for each figure of real equipment."""
    rows, real = [], []
    for name, comparison in comparisons.items():
        cases = ", ".join(map(case_link, dict.fromkeys(figure.case for figure in groups[name])))
        count, errors = str(len(groups[name])), error_words(groups[name])
        rows.append((comparison["what"], KINDS[comparison["kind"]], count, errors, cases))
        if comparison["kind"] == "measured" or "fitted" in comparison:
            real += groups[name]
    if ours:
        cases = str(len({figure.case for figure in ours}))
        rows.append(("Other figures of the cases", CALCULATION, str(len(ours)), error_words(ours), cases))
    summary = markdown_table(("what", "compared with", "figures", "error", "cases"), rows, names=False)
    return [summary, figure_table(real)] if len(real) > 1 else [summary]


def model_section(entry: dict, groups: dict[str, list[Figure]], feasible: dict[str, bool]) -> list[str]:
    compared, parts = entry.get("compared", {}), []
    for fitted, heading in FITTING.items():
        some = {name: each for name, each in compared.items() if each.get("fitted") is fitted}
        if some or fitted is None:
            if any("fitted" in each for each in compared.values()):
                parts.append(f"### {heading}")
            parts += comparison_tables(some, groups, groups["calculated"] if fitted is None else [])
            if fitted is False:
                parts += map(paragraph, entry["misses"].split("\n\n"))
    if "verified" in entry:
        parts.append(verified_table(entry["verified"]))
    if plants := entry.get("plants"):
        verdicts = {True: "feasible", False: "not feasible"}
        rows = [(words, verdicts[feasible[case]], case_link(case)) for case, words in plants.items()]
        parts.append(markdown_table(("real plant", "the model calls it", "case"), rows, names=False))
    for title, key in (("Fitted", "fitted"), ("Not compared", "not_compared")):
        if key in entry:
            parts.append(paragraph(f"**{title}.** {entry[key]}"))
    return parts


def files() -> dict[Path, str]:
    """The text of each file that is written."""
    words = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    figures, feasible = read_cases()
    lines, overview, sections = {}, [], []
    for name in built_in_names():
        entry = words["models"][name]
        comparisons = entry.get("compared", {})
        groups = group([figure for figure in figures if figure.model == name], comparisons)
        errors = {key: error_words(each) for key, each in groups.items()}
        lines[name] = " ".join(entry["line"].format(**errors).split())
        kinds = [KINDS[kind] for kind in KINDS if any(each["kind"] == kind for each in comparisons.values())]
        best = kinds[0] if kinds else CALCULATION if groups["calculated"] else "nothing"
        overview.append((f"[`{name}`](#{name})", best, lines[name]))
        method = f"[The model's page](models/{name}.md#comparisons) has the checks of its single formulas."
        sections += [f"## {name}", *model_section(entry, groups, feasible), method]
    table = markdown_table(("model", "best evidence", "what its reports say"), overview, names=False)
    page = [NOTICE, "# Validation", words["introduction"].strip(), table, *sections]
    return {
        ROOT / "docs" / "validation.md": "\n\n".join(page) + "\n",
        ROOT / "objectives" / validation.FILE_NAME: json.dumps(lines, indent=2, ensure_ascii=False) + "\n",
    }


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text, encoding="utf-8")
