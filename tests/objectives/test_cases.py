"""Every reference case: its `[expected]` values at their own tolerances, and its `# verdict:` lines.

A verdict is `feasible`, `breaks LIMIT`, `warns WORD` or `refused WORD` (exit status 2, with WORD in the message).
A line `# known miss: OUTPUT ERROR %` says that a figure is outside its tolerance. Its error may then not grow.
The values in the folder `verify` are those of `furnace verify`.
"""

import re
from pathlib import Path

import pytest

from dashboard.sheets import render
from studies.designs.design import Design
from studies.study_file import load_study
from studies.wording import reading
from tests.support.equations import check_equations
from tests.support.walls import WALL, written

FOLDER = Path(__file__).parents[1] / "cases"
VERDICT = re.compile(r"^#\s*verdict:[ \t]*(\S*)[ \t]*(.*?)\s*$", re.MULTILINE)
KNOWN_MISS = re.compile(r"^#\s*known miss: (\S+) ([-+][\d.]+) %$", re.MULTILINE)
ROUNDING = 0.1


def check_case(path, furnace):
    verdicts = VERDICT.findall(path.read_text(encoding="utf-8"))
    if any(kind == "refused" for kind, _ in verdicts):
        outcome = furnace("evaluate", path)
        assert outcome.status == 2
        # The file's own name must not count as a mention of the word.
        message = outcome.err.replace(str(path), "").lower()
        assert all(kind == "refused" and word.lower() in message for kind, word in verdicts), outcome.err
        return
    design = Design(load_study(path))
    assert design.details.steps
    with reading(design.study):
        check_equations(render("steps", design.details.steps))
    if path.parent == FOLDER / "verify":
        design = design.solved_finely()
    assert verdicts or design.comparisons, "the case states nothing to check"
    known = {name: float(error) for name, error in KNOWN_MISS.findall(path.read_text(encoding="utf-8"))}
    misses = {each.expectation.name: each for each in design.comparisons if not each.ok}
    assert [(each.expectation, each.computed) for name, each in misses.items() if name not in known] == []
    assert known.keys() <= misses.keys(), "a known miss is within its tolerance now, so take its line out"
    for name, each in misses.items():
        assert abs(100 * (each.computed / each.expectation.value - 1)) <= abs(known[name]) + ROUNDING, name
    assert all(each.expectation.name in design.outputs for each in design.comparisons)
    broken = [limit.name for limit in design.limits if not limit.ok]
    for kind, word in verdicts:
        assert kind in ("feasible", "breaks", "warns"), f"there is no verdict {kind!r}"
        if kind == "feasible":
            assert design.feasible, broken
        elif kind == "breaks":
            assert word in broken
        else:
            assert word and word.lower() in " ".join(design.warnings).lower()


@pytest.mark.parametrize(
    "path", sorted(FOLDER.rglob("*.toml")), ids=lambda path: path.relative_to(FOLDER).with_suffix("").as_posix()
)
def test_case(path, furnace):
    check_case(path, furnace)


@pytest.mark.parametrize(
    ("verdict", "text"),
    [
        ("feasible", WALL + '[limits]\nheat_loss = { max = "1 W" }\n'),
        ("breaks heat_loss", WALL),
        ("warns asbestos", WALL),
        ("refused unit", WALL),
        ("refused gauge", WALL.replace("2 m^2", "2 kg")),
        ("passes", WALL),
    ],
    ids=lambda value: value.split("\n")[0],
)
def test_a_wrong_verdict_fails(verdict, text, furnace):
    with pytest.raises(AssertionError):
        check_case(written(f"# verdict: {verdict}\n{text}"), furnace)


@pytest.mark.parametrize(
    ("old", "new"),
    [("-41.6 %", "-40.0 %"), ("# known miss", "# A miss"), ('"342 W", within', '"200 W", within')],
    ids=["its error grew", "it is not listed", "it is no miss"],
)
def test_a_known_miss_is_held_to_its_error(old, new, furnace):
    text = (FOLDER / "measured/oven-ax30.toml").read_text(encoding="utf-8")
    with pytest.raises(AssertionError):
        check_case(written(text.replace(old, new)), furnace)
