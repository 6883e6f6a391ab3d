"""What a waiver of the heater's limits accepts, and what it does not."""

import re
from pathlib import Path

import numpy as np
import pytest

import explorer
from studies.analysis.feasibility.diagnosis import diagnose
from studies.problem.evaluation import evaluate_rows
from studies.study_file import read_study
from tests.objectives.models.heater.test_heater_studies import COIL
from tests.support.batches import design_of
from tests.support.command import ROOT
from tests.support.walls import written

GUIDE = (ROOT / "docs/guides/choose-a-heater.md").read_text(encoding="utf-8")
(CONE_10,) = [text for text in re.findall(r"```toml\n(.*?)```", GUIDE, re.DOTALL) if "[waive]" in text]
UNBOUNDED = re.sub(r"\[limits\]\n.*\n", "", CONE_10)
WAIVER = '[waive]\nsurface_load = "the elements are cheap"\n'


@pytest.mark.parametrize(
    ("text", "gauge"),
    [(CONE_10, 17), (CONE_10[: CONE_10.index("[waive]")], 12), (UNBOUNDED, 19)],
    ids=["as shown", "without the waivers", "without the bound"],
)
def test_the_waivers_of_the_guide_have_the_effect_that_it_states(text, gauge):
    best = explorer.run(written(text), out="run").design()
    assert f"AWG {gauge} " in best.summary
    assert re.search(rf"{gauge} AWG (wire )?at {best.outputs['element_temperature']:.0f} °C", GUIDE)


def test_no_waiver_of_wear_accepts_melting():
    design = design_of(UNBOUNDED, wire_size="awg-17", branches=1)
    assert [limit.name for limit in design.limits if not limit.ok] == ["element_melting"]
    assert not design.needs_waivers


def test_a_waiver_of_the_surface_load_covers_the_makers_but_not_the_reverse():
    assert design_of(COIL + WAIVER, power="5 kW").feasible
    reverse = design_of(COIL + WAIVER.replace("surface", "maker_surface"), load_temperature="1300 degC")
    assert "surface_load" in [limit.name for limit in reverse.limits if not limit.ok]


@pytest.mark.parametrize("name", ["surface_load", "heater.surface_load"])
def test_in_a_furnace_a_waiver_of_the_surface_load_covers_the_makers_and_nothing_else(name):
    text = (ROOT / "studies/examples/hardening-furnace.toml").read_text(encoding="utf-8")
    study = read_study(f'{text}\n[waive]\n{name} = "the elements are cheap"\n')
    waived = {limit.name for limit in study.model.limits if study.waiver(limit.name)}
    common = {each.removeprefix("zones.N.").removeprefix("uniformity.banks.N.") for each in waived}
    assert common == {"heater.surface_load", "heater.maker_surface_load"}


def test_melting_is_accepted_only_by_its_own_waiver():
    design = design_of(UNBOUNDED + 'element_melting = "a fuse"\n', wire_size="awg-17", branches=1)
    assert design.needs_waivers


def test_a_search_does_not_discard_designs_for_the_limit_that_is_waived_too():
    study = read_study(CONE_10)
    inputs = evaluate_rows(study, study.space.sample(1, np.random.default_rng(0)), cut_short=True).inputs
    assert "maker_surface_load" in inputs.cutoff.waived


def test_a_diagnosis_tells_the_two_surface_loads_apart():
    text = COIL.replace('"4 kW"', '{ choose = ["5 kW", "5.1 kW"] }') + '[goals]\nminimize = ["cost"]'
    assert diagnose(read_study(text)).conflict == ["maker_surface_load"]


@pytest.mark.parametrize(("power", "needed"), [("5 kW", True), ("4 kW", False)])
def test_the_verdict_says_when_a_waiver_is_needed(power, needed, furnace):
    path = written(COIL.replace("4 kW", power) + WAIVER)
    outcome = furnace("evaluate", path)
    assert outcome.status == 0 and ("Feasible with waivers" in outcome.out) == needed
    furnace("report", path, "--to", "report.html")
    assert ("Feasible with waivers" in Path("report.html").read_text(encoding="utf-8")) == needed
