"""Payback, CO₂ and the recommendation, and the files that hold them."""

from pathlib import Path

import pytest

import explorer
from objectives.units import KILOWATT_HOUR
from studies.analysis.comparison import Candidate, Comparison
from studies.designs import what_if
from studies.designs.answers import typical_design
from studies.study_file import load_study
from studies.wording import reading
from tests.support.changed_cases import case_design

PRESENT = {
    "layers.1.material": "firebrick-medium-duty",
    "layers.1.thickness": "230 mm",
    "layers.2.material": "ifb-23",
    "layers.2.thickness": "114 mm",
    "layers.3.thickness": "0 mm",
    "area": "40 m^2",
}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return explorer.run("kiln-wall", out=tmp_path_factory.mktemp("compared") / "wall")


def variant(design, changes=None):
    return what_if.fixed_design(design.study, design.written_inputs("si") | (changes or {}))


def against_present(knee, changes=PRESENT, **more):
    return Comparison([Candidate("Old", variant(knee, changes), present=True), Candidate("New", variant(knee))], **more)


def test_unlike_duties_get_no_payback_until_they_are_made_alike(run):
    unlike = against_present(run._run.design(), given_emission_factor=0.2 / KILOWATT_HOUR)
    assert (unlike.unlike, unlike.paybacks, unlike.recommended) == (["area"], [None, None], None)
    alike = unlike.with_duty_of(0)
    old, new = (design.outputs for design in alike.designs)
    saved = (old["heat_loss"] - new["heat_loss"]) / 1000 * 8000
    assert alike.paybacks[1].years == pytest.approx(new["capital_cost"] / (0.15 * saved))
    assert alike.emissions[0] - alike.emissions[1] == pytest.approx(0.2 * saved)
    with reading(alike.designs[0].study):
        assert alike.recommendation.startswith("Choose “New”: it costs ~$39,000")
        assert "in ~1.1 years on materials alone. “Old” breaks the limit on shell temperature" in alike.recommendation
    assert unlike.with_duty_of(1).paybacks[1].years == pytest.approx(alike.paybacks[1].years)


@pytest.mark.parametrize(
    "change",
    [
        {"hot_face_temperature": "1000 degC"},
        {"yearly_operating_time": "2000 h"},
        {"price_per_kwh": 0.3},
        {"cycle": {"ramp_time": "7 h", "hold_time": "1 h", "cool_time": "14 h"}},
    ],
)
def test_temperature_hours_price_and_cycle_belong_to_the_duty(run, change):
    found = against_present(run._run.design(), change)
    assert found.unlike
    assert [found.with_duty_of(place).unlike for place in (0, 1)] == [[], []]


def test_a_design_that_does_not_repay_or_breaks_a_limit_is_not_recommended(run):
    knee = run._run.design()
    nearly_as_thick = f"{knee.inputs['layers.3.thickness'] - 0.002} m"
    assert against_present(knee, {"layers.3.thickness": nearly_as_thick}).recommendation.startswith("Keep “Old”")
    bare = variant(knee, {"layers.2.thickness": "0 mm", "layers.3.thickness": "0 mm", "price_per_kwh": 0})
    assert not bare.feasible
    assert (
        Comparison([Candidate("Bare", bare), Candidate("Knee", variant(knee, {"price_per_kwh": 0}))]).recommended == 1
    )


def test_a_slower_furnace_does_not_seem_to_save_by_making_less():
    design = typical_design(load_study("pottery-kiln"))
    quick, slow = (variant(design, {"heating_time": time}) for time in ("6 h", "12 h"))
    assert slow.outputs["yearly_capacity"] < 0.8 * quick.outputs["yearly_capacity"]
    found = Comparison([Candidate("Quick", quick), Candidate("Slow", slow)], ["heating_time"])
    firings = 2400 * 3600 / quick.outputs["cycle_time"]
    extra = (slow.outputs["cycle_energy"] - quick.outputs["cycle_energy"]) / KILOWATT_HOUR
    assert found.paybacks[1].yearly_saving == pytest.approx(-0.15 * firings * extra)
    assert extra > 0


def test_the_command_writes_one_page_and_on_request_an_appendix(furnace, run):
    Path("old.toml").write_text(variant(run._run.design(), PRESENT).as_study_text(), encoding="utf-8")
    arguments = ["compare", run.folder, "--to", "a.html", "--present", "old.toml", "--design", 68]
    refused = furnace(*arguments)
    assert "differ in area" in refused.out
    assert "--same-conditions" in refused.err
    assert "Payback time" not in Path("a.html").read_text(encoding="utf-8")
    assert "~1.1 years" in furnace(*arguments, "--same-conditions", "--emission-factor", "200 g/kWh").out
    page = Path("a.html").read_text(encoding="utf-8")
    assert all(part in page for part in ("Payback time", "CO₂ saved", "0.2 kg/kWh", "Before you order", "one scale"))
    assert "Appendix" not in page
    assert furnace(*arguments, "--appendix").status == 0
    assert "The calculation, step by step" in Path("a.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["--design", 1], "needs two"),
        (["--design", 1, "--design", 999], "from 1 to"),
        (["--present", "kiln-wall"], "range or a choice"),
        (["--present", "pump-train"], "the new design is lining"),
        (["--emission-factor", "400"], "no unit"),
    ],
)
def test_a_comparison_that_cannot_be_made_says_why(furnace, run, arguments, said):
    outcome = furnace("compare", run.folder, "--to", "a.html", *arguments)
    assert outcome.status == 2
    assert said in outcome.err
    assert not Path("a.html").exists()


def test_a_furnaces_openings_are_a_part_of_its_duty_but_their_depth_is_not():
    def furnace(**changes):
        return case_design("supply/furnace-leads-and-years", **changes)

    def compared(old, new):
        return Comparison([Candidate("Old", old, present=True), Candidate("New", new)])

    door = {"width": "600 mm", "height": "400 mm", "open_fraction": 0.05}
    shut, opened = furnace(), furnace(openings=[door | {"depth": "300 mm"}])
    unlike = compared(shut, opened)
    assert "openings.1.width" in unlike.unlike
    assert unlike.paybacks == [None, None]
    assert unlike.with_duty_of(0).unlike == unlike.with_duty_of(1).unlike == []
    assert compared(furnace(openings=[door]), opened).unlike == []
    busier = compared(furnace(openings=[door | {"depth": "200 mm", "open_fraction": 0.1}]), opened)
    assert busier.unlike == ["openings.1.open_fraction"]
    assert busier.with_duty_of(0).designs[1].evaluation["openings.1.depth"][0] == pytest.approx(0.3)


def test_a_build_sheet_for_word_points_to_the_report(run, tmp_path):
    with pytest.raises(explorer.InputError, match="furnace report"):
        explorer.build_sheet(run, tmp_path / "sheet.docx")
