"""The table `[site]`: the currency, the emission factor and the duty."""

import re

from objectives.contract import Model, Number
from objectives.errors import InputError, suggest
from objectives.units import KILOWATT_HOUR, RATIO, System
from studies.problem.site import EMISSION_FACTOR, Site
from studies.study_file import values
from studies.study_file.document import Document, as_list, as_table, only_keys

_EXCHANGE_RATE = Number("exchange_rate", "", RATIO, (1e-6, 1e7), usual=(0.1, 1e5))
_EMISSIONS = Number("emission_factor", "", EMISSION_FACTOR, (0, 10 / KILOWATT_HOUR), usual=(0, 1.5 / KILOWATT_HOUR))
_CO2 = re.compile(r"\s*CO[2₂]\s*(?:eq?\b)?\s*", re.IGNORECASE)
_US_UNITS = re.compile(r"""\d ?(?:(?:deg|°) ?F|F\b|in\b|inch|ft\b|feet|lb|Btu|")""")
_METRIC_UNITS = re.compile(r"\d ?(?:(?:deg|°) ?C|[CK]\b|[cm]?m\b|m[23²³]|kg|L\b)")


def read_site(document: Document, warnings: list[str]) -> Site:
    table = as_table(document.get("site", {}), "site")
    only_keys(table, ("currency", "exchange_rate", "emission_factor", "duty"), "site")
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


def read_duty(document: Document, model: Model) -> tuple[str, ...]:
    """Inputs, tables of inputs, own values and outputs. An own value may be given by its bare name."""
    written = document.get("site", {}).get("duty")
    if written is None:
        return ()
    paths = []
    for each in [written] if isinstance(written, str) else as_list(written, "site.duty"):
        path = values.read_string(each, "site.duty").strip().removeprefix("inputs.")
        path = f"values.{path}" if model.output(f"values.{path}") else path
        if not (model.field(path) or model.output(path)) or ".N" in path:
            valid = [name.replace(".N", ".1") for name in (*model.fields, *(output.name for output in model.outputs))]
            raise InputError("site.duty", f'"{path[:60]}" is no input, own value or output', suggest(path, valid))
        paths.append(path)
    if not paths:
        raise InputError("site.duty", "the list is empty", "Name what the designs must share, or remove the line.")
    return tuple(paths)


def read_emission_factor(written: object, key: str, warnings: list[str]) -> float:
    """Such as "380 g/kWh" or "0.38 kg CO2/kWh"."""
    text = _CO2.sub("", written) if isinstance(written, str) else written
    return values.read_number(text, _EMISSIONS, key, warnings)


def _written_system(document: Document) -> System:
    text = str([document.get(table, "") for table in ("values", "inputs", "alternatives")])
    return "us" if len(_US_UNITS.findall(text)) > len(_METRIC_UNITS.findall(text)) else "si"
