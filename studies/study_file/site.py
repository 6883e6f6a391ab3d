"""The table `[site]`: the currency and the emission factor."""

import re

from objectives.contract import Number
from objectives.errors import InputError
from objectives.units import KILOWATT_HOUR, RATIO, System
from studies.problem.site import EMISSION_FACTOR, Site
from studies.study_file import values
from studies.study_file.document import Document, as_table, only_keys

_EXCHANGE_RATE = Number("exchange_rate", "", RATIO, (1e-6, 1e7), usual=(0.1, 1e5))
_EMISSIONS = Number("emission_factor", "", EMISSION_FACTOR, (0, 10 / KILOWATT_HOUR), usual=(0, 1.5 / KILOWATT_HOUR))
_CO2 = re.compile(r"\s*CO[2₂]\s*(?:eq?\b)?\s*", re.IGNORECASE)
_US_UNITS = re.compile(r"""\d ?(?:(?:deg|°) ?F|F\b|in\b|inch|ft\b|feet|lb|Btu|")""")
_METRIC_UNITS = re.compile(r"\d ?(?:(?:deg|°) ?C|[CK]\b|[cm]?m\b|m[23²³]|kg|L\b)")


def read_site(document: Document, warnings: list[str]) -> Site:
    table = as_table(document.get("site", {}), "site")
    only_keys(table, ("currency", "exchange_rate", "emission_factor"), "site")
    currency = values.read_string(table.get("currency", "USD"), "site.currency").strip().upper()
    if not re.fullmatch("[A-Z]{3}", currency):
        raise InputError(
            "site.currency", f'"{currency[:20]}" is no currency code', 'Give three letters, such as "EUR".'
        )
    if currency != "USD" and "exchange_rate" not in table:
        fix = f"Add what one US dollar costs in {currency}."
        raise InputError("site.exchange_rate", "it is missing, and the built-in prices are in US dollars", fix)
    rate = values.read_number(table.get("exchange_rate", 1), _EXCHANGE_RATE, "site.exchange_rate", warnings)
    if currency == "USD" and rate != 1:
        raise InputError("site.currency", "it is USD, but the exchange rate is not 1", 'Name yours, such as "EUR".')
    factor = table.get("emission_factor")
    emissions = None if factor is None else read_emission_factor(factor, "site.emission_factor", warnings)
    return Site(currency, rate, emissions, _written_system(document))


def read_emission_factor(written: object, key: str, warnings: list[str]) -> float:
    """Such as "380 g/kWh" or "0.38 kg CO2/kWh"."""
    text = _CO2.sub("", written) if isinstance(written, str) else written
    return values.read_number(text, _EMISSIONS, key, warnings)


def _written_system(document: Document) -> System:
    text = str(document.get("inputs", ""))
    return "us" if len(_US_UNITS.findall(text)) > len(_METRIC_UNITS.findall(text)) else "si"
