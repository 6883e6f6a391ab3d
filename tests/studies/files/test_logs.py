"""Logs of firings: as they are saved, compared with the model, and fitted."""

import json
from pathlib import Path

import numpy as np
import pytest

import explorer
from tests.support.command import ROOT

LOGS = Path(__file__).parent / "logs"
BARE, BLANKET, CALCULATED = (
    ROOT / f"tests/cases/firing/{name}.toml"
    for name in ("home-built-21l-bare", "home-built-21l-blanket", "calculated-240v-kiln-on-208v")
)
CLEAN = LOGS / "layouts/clean.csv"


@pytest.mark.parametrize(
    ("study", "log", "misses", "fitted"),
    [
        (BARE, "home-built-21l-bare", {"ideal": 82, "brick-kiln": 17}, (0.72, 15.7e3, 14)),
        (BLANKET, "home-built-21l-blanket", {"ideal": 62, "brick-kiln": 43}, (1.03, 10.1e3, 9)),
        (CALCULATED, "calculated-log", {"brick-kiln": 51}, (0.30, 7.9e3, 1.0)),
    ],
)
def test_misses_and_fitted_figures_are_those_of_a_separate_calculation(study, log, misses, fitted):
    log = LOGS / f"{log}.csv"
    for construction, miss in misses.items():
        design = explorer.evaluate(study, log=log, changes={"construction": construction})
        assert design.log["rms_miss"] == pytest.approx(miss, rel=0.15)
    found = explorer.fit(study, log=log)
    assert (*found.parameters["value"], found.to_dict()["log"]["rms_miss"]["value"]) == pytest.approx(fitted, rel=0.15)


@pytest.mark.parametrize("log", sorted(set(CLEAN.parent.iterdir()) - {CLEAN}), ids=lambda path: path.name)
def test_each_layout_gives_the_result_of_the_clean_file(log):
    assert explorer.evaluate(BLANKET, log=log).log == pytest.approx(explorer.evaluate(BLANKET, log=CLEAN).log, rel=2e-3)


@pytest.mark.parametrize("units", ["si", "us"])
def test_a_trace_read_back_as_a_log_returns_the_figures_that_made_it(units):
    made = {"leak_coefficient": "0.9 W/(m^2*K)", "fittings_heat_capacity": "20 kJ/(m^2*K)"}
    explorer.evaluate(CALCULATED, changes=made, trace="trace.csv", units=units)
    assert explorer.evaluate(CALCULATED, changes=made, log="trace.csv").log["rms_miss"] < 1
    assert list(explorer.fit(CALCULATED, log="trace.csv").parameters["value"]) == pytest.approx([0.9, 20e3], rel=0.03)


@pytest.mark.parametrize("blank", ["", "-", "[-]"])
def test_a_row_of_units_may_leave_out_a_unit_that_the_header_gives(blank):
    header, *rows = CLEAN.read_text().splitlines()
    Path("log.csv").write_text("\n".join([header, f"min,{blank}", *rows]))
    assert explorer.evaluate(BLANKET, log="log.csv").log == explorer.evaluate(BLANKET, log=CLEAN).log


def test_the_trace_holds_the_firings_energy():
    design = explorer.evaluate(CALCULATED)
    trace = design.trace
    assert np.diff(trace["time"]) @ trace["power"][1:] == pytest.approx(design.outputs["firing_energy"], rel=5e-3)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time [min],temperature [degC]\n0,20\n10,60\n5,90\n20,120\n", "row 4"),
        ("time [min],power [kW]\n0,1\n10,1\n20,1\n", "temperature"),
        ("time [min],temperature\n0,68\n60,500\n120,600\n", "unit"),
        ("time [min],top [degC],bottom [degC]\n0,20,20\n60,500,300\n120,900,700\n", "--column"),
        ("time [h],temperature [degC]\n0,20\n1,500\n5,50\n6,600\n", "2 firings"),
    ],
)
def test_a_log_that_cannot_be_trusted_is_refused(furnace, text, words):
    Path("log.csv").write_text(text)
    outcome = furnace("evaluate", BARE, "--log", "log.csv")
    assert outcome.status == 2
    assert "log.csv" in outcome.err
    assert words in outcome.err


def test_the_commands_take_named_columns_and_rows(furnace):
    rows = CLEAN.read_text().splitlines()
    Path("log.csv").write_text("\n".join(["a,b", *(",".join(row.split(",")[:2]) for row in rows[1:])]))
    flags = ["--log", "log.csv", "--column", "time=a [min]", "--column", "temperature=b [degC]", "--rows", "2..60"]
    assert json.loads(furnace("evaluate", BLANKET, *flags, "--json").out)["log"]["readings"] == 59
    assert "59 readings" in furnace("evaluate", BLANKET, *flags).out
    assert furnace("fit", BLANKET, *flags, "--to", "mine.toml").status == 0
    assert "leak_coefficient" in Path("mine.toml").read_text()


def test_a_trace_never_overwrites_the_log(furnace):
    Path("log.csv").write_bytes(CLEAN.read_bytes())
    assert furnace("evaluate", BLANKET, "--log", "log.csv", "--trace", "log.csv").status == 2
    assert Path("log.csv").read_bytes() == CLEAN.read_bytes()


def test_the_power_cannot_be_fitted_to_temperatures_alone():
    with pytest.raises(explorer.InputError, match="power"):
        explorer.fit(BLANKET, ["available_power", "leak_coefficient", "fittings_heat_capacity"], log=CLEAN)


def test_a_column_that_follows_the_program_may_be_the_set_point():
    minutes = np.arange(0, 601, 5)
    program = {"schedule": [{"rate": "60 K/h", "to": "500 degC", "hold": "1 h"}], "start_temperature": "20 degC"}
    for wobble, is_doubted in ((0, True), (2, False)):
        degrees = np.minimum(20 + minutes, 500) + wobble * np.sin(minutes)
        np.savetxt("log.csv", np.c_[minutes, degrees], "%.1f", ",", header="time [min],Kiln [degC]", comments="")
        warnings = explorer.evaluate(BLANKET, log="log.csv", changes=program).warnings
        assert any("may be the set point" in text for text in warnings) == is_doubted


def test_a_meter_gives_the_energy_of_the_power_that_it_counts():
    minutes, degrees, watts = np.loadtxt(LOGS / "calculated-log.csv", delimiter=",", skiprows=1, unpack=True)
    meter = np.cumsum(watts * np.diff(minutes, prepend=0)) / 60e3
    header = "time [min],temperature [degC],Energy [kWh]"
    np.savetxt("log.csv", np.c_[minutes, degrees, 700 + meter], "%.4f", ",", header=header, comments="")
    found = explorer.evaluate(CALCULATED, log="log.csv", columns="power=Energy")
    assert found.log["logged_energy"] == pytest.approx(3.6e6 * meter[-1], rel=1e-4)


def test_a_fit_across_a_hole_in_the_power_is_refused():
    rows = (LOGS / "calculated-log.csv").read_text().splitlines()
    rows[81:161] = [row.rpartition(",")[0] + "," for row in rows[81:161]]
    Path("log.csv").write_text("\n".join(rows))
    with pytest.raises(explorer.InputError, match=r"log.csv: column power.*no reading for 243 min"):
        explorer.fit(CALCULATED, log="log.csv")


@pytest.mark.parametrize(
    ("hold", "offset", "overshoot", "noise"), [("30 min", 0, 6, 0), ("30 min", -8, 0, 2), ("0 min", 0, 6, 1)]
)
def test_an_overshoot_or_a_ripple_does_not_cut_the_hold_short(hold, offset, overshoot, noise):
    def program(hold):
        return {"schedule": [{"rate": "150 K/h", "to": "800 degC", "hold": hold}], "expected": None}

    fired = explorer.evaluate(CALCULATED, changes=program("30 min"))
    minutes = np.arange(0, 600)
    degrees = np.interp(60 * minutes, fired.trace["time"], fired.trace["temperature"])
    degrees[np.argmax(degrees > 799.9)] += overshoot + 3 * noise
    degrees += offset * (degrees > 700) + noise * np.sin(minutes)
    np.savetxt("log.csv", np.c_[minutes, degrees], "%.1f", ",", header="time [min],Kiln [degC]", comments="")
    found = explorer.evaluate(CALCULATED, changes=program(hold), log="log.csv").log
    assert found["model_energy"] == pytest.approx(fired.outputs["firing_energy"], rel=0.015)
