"""Quantities as data sheets, gauges, controllers and price lists give them."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from objectives import units as u
from objectives.errors import AmbiguousError, InputError
from objectives.units.quantities import parse_quantity

GAS_FLOW = u.Unit("gas flow", "Pa*m^3/s")
GAS_FEED = replace(u.MASS_FLOW, gas_density=1.0)
PER_KG, PER_KWH = (u.priced_by_name(name, u.MONEY) for name in ("price_per_kg", "price_per_kwh"))

SPELLINGS = [
    (u.TEMPERATURE, 1495.15, "cone-6|Orton 6|∆6|1,222 °C|1222 град. С"),
    (u.HEATING_RATE, 1 / 60, "108 °F/h|108 F/hr|108 degrees F per hour|60°/h|60 градусов в час|1 °C/min"),
    (u.LENGTH, 0.762, "2 ft. 6 in.|2'-6\"|2 feet, 6 inches|30-inch|30 дюймов"),
    (u.TIME, 30600, "8 hours 30 minutes|8h30|8h 30m|8:30 h|08:30:00|8 часов 30 минут"),
    (u.YEARLY_TIME, 8000 * 3600, "8,000 h|8000 h/year|8000 hours per year|8000 hours a year|8000 h/a|8000 ч/год"),
    (u.AREA, 2, "2 square metres|2 sq. m|2 кв.м|2 qm"),
    (u.VOLUME, 4, "4 cubic meters|4 куб.м|4 cbm|4000 литров"),
    (u.VOLTAGE, 240, "240 V AC|240VAC|240 V~|240-volt|240 вольт"),
    (u.VACUUM_PRESSURE, 1e5, "1 bara|1 bar(a)|1000 mbar abs|1000 mbarA"),
    (u.VACUUM_PRESSURE, 6772.8, '2 inHg|2 inHgA|2 "HgA|2 inHg abs|50800 microns Hg'),
    (u.VACUUM_PRESSURE, 6506.1, '28 inHg vacuum|28 "HgV|28 INHGV'),
    (u.PRESSURE, 249.089, '1 in H2O|1 inWC|1" W.C.|25.4 mm H2O'),
    (GAS_FLOW, 0.10874, "1 std cc/s|1 scc/s|1 sccs|60 sccm"),
    (GAS_FLOW, 30.207, "1 Nm3/h|1000 Nl/h"),
    (GAS_FLOW, 47.64, "1 SCFM|60 scfh"),
    (GAS_FLOW, 1.3332e-4, "1 lusec"),
    (GAS_FEED, 293.15 / 273.15 * 1e-3, "60 slm|60 NLPM|3.6 Nm3/h"),
    (u.VOLUME_FLOW, 4.7195e-4, "1 ACFM|1 cubic foot per minute|1.69901 cmh"),
    (u.BORE, 0.024, "KF25|NW 25|kf-25|DN 25 ISO-KF|DN24"),
    (u.CONDUCTIVITY, 0.14423, "1 Btu/ft2 hr °F/in|1 Btu/hr/SF/F/in|0.14423 Вт/(м·град)"),
    (PER_KG, 1.2, "$1.20|1.2 USD/kg|$1,200/t|$0.54431/lb"),
    (PER_KWH, 0.036, "3.6c/kWh|3.6 ct/kWh|$10/GJ|1.05506 USD/therm"),
]


@pytest.mark.parametrize(("unit", "value", "texts"), SPELLINGS, ids=[texts.split("|")[0] for *_, texts in SPELLINGS])
def test_spellings_have_one_value(unit, value, texts):
    for text in texts.split("|"):
        assert parse_quantity(text, unit, notes=[]) == pytest.approx(value, rel=1e-4), text


@pytest.mark.parametrize(
    ("text", "unit", "said"),
    [
        ("1.000 °C/h", u.HEATING_RATE, "ambiguous.*1000 or 1"),
        ("1.200 $/t", PER_KG, "ambiguous.*1200 or 1.2"),
        ("12/24 V", u.VOLTAGE, "ambiguous"),
        ("8:30", u.TIME, '"8 h 30 min" or "8 min 30 s"'),
        *((text, u.TIME, '"10 min" or "10 s"') for text in ("0:10", "00:10", ":10", "0:10 min")),
        ("8000 h/year", u.LONG_TIME, "not a unit of time"),
        ("10 micron/h", GAS_FLOW, "leak_up_rate"),
        *((text, u.VACUUM_PRESSURE, "gauge") for text in ("29 inHg", '29"Hg', "-0.9 bar", "1 bar g", "1 kPag")),
    ],
)
def test_doubtful_spellings_are_refused(text, unit, said):
    with pytest.raises(InputError, match=said):
        parse_quantity(text, unit, notes=[])


SIZES = [
    *((u.LENGTH, symbol, 0.0254, 0) for symbol in ("in", '"', "inches")),
    *((u.TEMPERATURE, symbol, 1, 273.15) for symbol in ("°C", "deg C", "℃")),
    (u.TEMPERATURE, "F", 5 / 9, 459.67 * 5 / 9),
    (u.DENSITY, "кг/м³", 1, 0),
    (u.VACUUM_PRESSURE, "mbar abs", 100, 0),
    (u.YEARLY_TIME, "h/year", 3600, 0),
    (PER_KG, "USD/t", 1e-3, 0),
]


@given(
    thousandths=st.integers(1, 10**10),
    decimals=st.integers(0, 3),
    marks=st.sampled_from([("", "."), ("", ","), (",", "."), (".", ","), (" ", ","), ("\u202f", "."), ("'", ".")]),
    space=st.sampled_from(["", " ", "\u00a0"]),
    size=st.sampled_from(SIZES),
)
def test_a_value_reads_back_unless_its_one_mark_has_two_meanings(thousandths, decimals, marks, space, size):
    unit, symbol, factor, offset = size
    number = round(thousandths / 1000, decimals)
    digits = f"{number:,.{decimals}f}".translate(str.maketrans(dict(zip(",.", marks, strict=True))))
    expected = number * factor + offset
    try:
        # The range of likely values holds the value that was meant, as that of an input does.
        value = parse_quantity(digits + space + symbol, unit, (0.9 * expected, 1.1 * expected), notes=[])
    except AmbiguousError:
        assert digits[-4] in ".," and len(digits) <= 7
    else:
        assert value == pytest.approx(expected)


@given(
    st.lists(
        st.sampled_from(
            [
                "1",
                "30",
                "200",
                ",",
                ".",
                " ",
                "/",
                ":",
                "-",
                "$",
                "¢",
                "h",
                "m",
                "in",
                "Hg",
                "abs",
                "g",
                "KF",
                "DN",
                "cone",
                "°",
                "t",
                "kWh",
                "per",
                "std",
                "Nm3",
                "year",
            ]
        ),
        max_size=8,
    ).map("".join),
    st.sampled_from([u.VACUUM_PRESSURE, u.BORE, GAS_FEED, u.YEARLY_TIME, u.HEATING_RATE, PER_KG, PER_KWH]),
)
def test_any_trade_text_gives_a_value_or_a_message(text, unit):
    try:
        assert abs(parse_quantity(text, unit, notes=[])) < float("inf")
    except InputError as error:
        assert error.cause and error.fix
