"""The view, as the address bar holds it. `docs/dashboard.md` lists the keys."""

import math
from contextlib import suppress
from urllib.parse import parse_qsl, urlencode

from objectives.units import System
from studies.runs.plot_data import Filter

SOURCES = ("folder", "example", "draft", "pin")


class Address(dict[str, str]):
    """A key that is absent reads as empty, and a value that makes no sense is ignored."""

    @staticmethod
    def of(query: str | None) -> "Address":
        return Address(parse_qsl((query or "").removeprefix("?")))

    def __missing__(self, key: str) -> str:
        return ""

    def system(self, default: System) -> System:
        return "us" if self["units"] == "us" else "si" if self["units"] == "si" else default

    def below(self, prefix: str) -> dict[str, str]:
        return {key.removeprefix(f"{prefix}."): value for key, value in self.items() if key.startswith(f"{prefix}.")}

    @property
    def source(self) -> dict[str, str]:
        return {key: self[key] for key in SOURCES if key in self}

    @property
    def filters(self) -> dict[str, Filter]:
        filters: dict[str, Filter] = {}
        for name, text in self.below("filter").items():
            low, is_range, high = text.partition("..")
            filters[name] = frozenset(text.split("|"))
            with suppress(ValueError):
                if is_range:
                    filters[name] = (float(low or -math.inf), float(high or math.inf))
        return filters

    def number(self, key: str, default: int = 0) -> int:
        return int(self[key][:9]) if self[key].isdecimal() else default

    def weight(self, goal: str) -> int:
        """From 0 to 10."""
        return min(self.number(f"priority.{goal}", 5), 10)

    def link(self, path: str, **keys: object) -> str:
        """Another page, in the same units."""
        query = urlencode({key: value for key, value in {**keys, "units": self["units"]}.items() if value}, safe="/")
        return f"{path}?{query}" if query else path
