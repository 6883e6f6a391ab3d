"""Currency, emission factor and the units that a study is written in."""

import pytest

from objectives.errors import InputError
from objectives.units import KILOWATT_HOUR, MONEY
from studies.designs.answers import typical_design
from studies.designs.design import Design
from studies.problem.snapshot import fingerprint
from studies.runs.run import open_run
from studies.runs.start import run_study
from studies.study_file import changed, load_study, read_study
from studies.wording import amount, reading, rough
from tests.support.walls import SEARCH, WALL

YEN = {"site.currency": "JPY", "site.exchange_rate": 150}


@pytest.mark.parametrize("name", ["kiln-wall", "vacuum-furnace", "billet-heater", "salt-store", "sic-or-mosi2"])
def test_the_exchange_rate_converts_every_built_in_price_and_nothing_else(name):
    dollars, yen = (typical_design(load_study(name, changes)) for changes in ({}, YEN))
    rates = {key: 150 if dollars.study.unit(key).name == "money" else 1 for key in dollars.outputs}
    assert 150 in rates.values()
    assert yen.outputs == pytest.approx({key: rates[key] * value for key, value in dollars.outputs.items()})


def test_the_users_own_prices_are_not_converted():
    own = WALL + '[materials.ifb-23]\nlike = "ifb-23"\nprice_per_kg = 0\n'
    study = changed(read_study(own), {"price_per_kwh": 30, "layers.2.thickness": "0 mm", **YEN})
    outputs = Design(study).outputs
    assert outputs["capital_cost"] == 0
    assert outputs["yearly_energy_cost"] == pytest.approx(30 * outputs["yearly_energy"] / KILOWATT_HOUR)


def test_a_stored_run_converts_its_prices_once():
    study = changed(read_study(SEARCH), YEN)
    run = open_run(run_study(study).folder)
    assert not run.outdated
    assert fingerprint(study) != fingerprint(read_study(SEARCH))
    design = run.design(1)
    assert design.outputs["capital_cost"] == pytest.approx(run.front.goals[0, 1])
    assert Design(read_study(design.as_study_text())).outputs == pytest.approx(design.outputs)


def test_money_has_its_currency_and_an_estimate_is_rounded():
    with reading(read_study(WALL)):
        assert [rough(1061, MONEY, True), amount(1061, MONEY, True), amount(1061, MONEY)] == [
            "~$1,100",
            "~$1,060",
            "$1,061",
        ]
        assert [amount(9.2, MONEY), amount(-12.5, MONEY)] == ["$9.20", "-$12.50"]
    with reading(changed(read_study(WALL), YEN)):
        assert rough(159_150, MONEY, True) == "~160,000 JPY"


@pytest.mark.parametrize("written", ["380 g/kWh", "0.38 kg CO2/kWh", "380 gCO2e/kWh", "838 lb/MWh"])
def test_an_emission_factor_is_read_as_people_write_it(written):
    site = changed(read_study(WALL), {"site.emission_factor": written}).site
    assert site.emission_factor == pytest.approx(0.38 / KILOWATT_HOUR, rel=1e-3)


@pytest.mark.parametrize(
    ("written", "key"),
    [
        ('currency = "euros"', "site.currency"),
        ('currency = "EUR"', "site.exchange_rate"),
        ("exchange_rate = 0.9", "site.currency"),
        ('currency = "EUR"\nexchange_rate = 0', "site.exchange_rate"),
        ("emission_factor = 380", "site.emission_factor"),
        ('emission_factor = "380 kg/kWh"', "site.emission_factor"),
    ],
)
def test_a_doubtful_site_is_refused(written, key):
    with pytest.raises(InputError) as caught:
        read_study(f"{WALL}[site]\n{written}\n")
    assert caught.value.key == key


def test_a_study_knows_the_units_that_it_is_written_in():
    assert [load_study(name, probed=False).site.system for name in ("studio-kiln", "kiln-wall")] == ["us", "si"]


@pytest.mark.parametrize(("bare", "offer"), [(400, '"400 g/kWh"'), (0.4, '"0.4 kg/kWh"')])
def test_a_bare_emission_factor_is_offered_the_unit_that_makes_it_likely(bare, offer):
    with pytest.raises(InputError, match=f"as in {offer}"):
        changed(read_study(WALL), {"site.emission_factor": bare})
