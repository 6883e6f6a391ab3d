"""Which columns of a log hold the power or the duty, and on which scale."""

import re
from dataclasses import dataclass

import numpy as np

from objectives.arrays import Floats
from objectives.errors import InputError
from objectives.units import ENERGY, POWER, RATIO
from studies.files.logs.channel import Channel
from studies.files.logs.choices import Choice, listed
from studies.files.logs.layout import Layout
from studies.files.table_header import size_in, split_unit

_LIKE_POWER = frozenset(("power", "duty", "heat", "out", "output", "ssr", "energy", "watts"))
_GREATEST_SHARE = 1.5
"""A duty without a unit that goes beyond this is in per cent."""
_GREATEST_DUTY = 1.1
"""An estimate of how far a controller's output may pass full power. Beyond it, the scale is wrong."""
_FULL_SCALE = re.compile(r"(?:0 ?(?:-|–|\.\.\.?|to) ?)?([1-9]\d{0,8})")
"""The figure for full power, as the unit of a duty: 255 or 0-255."""
_KIND_OF_ENERGY = re.compile(r"(?i)(.*?)(?:,? (total|per row))?", re.DOTALL)


@dataclass(frozen=True)
class Supply:
    """The channels that tell the power."""

    role: str
    """`power`, or `duty` for a share of full power."""
    channels: list[Channel]
    symbols: list[str]
    is_total: bool | None = None
    """Whether an energy is a meter's running total; None unless the user has said it."""

    def values(self, channel: Channel, symbol: str) -> Floats:
        """In SI; NaN where a cell holds none."""
        if self.role == "duty":
            return np.minimum(_shares(channel, symbol), 1.0)
        return channel.in_si(ENERGY if size_in(symbol, ENERGY) else POWER, symbol)


def _shares(channel: Channel, symbol: str) -> Floats:
    if full_scale := _FULL_SCALE.fullmatch(symbol):
        return channel.numbers / int(full_scale[1])
    return channel.in_si(RATIO, symbol) if symbol else channel.numbers


def find_supply(layout: Layout, choices: dict[str, Choice], notes: list[str]) -> Supply | None:
    """Only a column named just `power` or `duty` is taken unasked. Others may be samples, flags or single zones."""
    if choice := choices.get("power") or choices.get("duty"):
        if choice.names.lower() == "none":
            return None
        return _supply(choice.role, choice.among(layout.sensors), choice.symbol)
    for role in ("power", "duty"):
        for channel in layout.sensors:
            if not channel.is_named(role, POWER, RATIO):
                continue
            if np.isfinite(channel.numbers).any():
                return _supply(role, [channel], "")
            notes.append(f'The column "{channel.name}" holds no numbers, so it is not used.')
    alike = [
        each for each in layout.sensors if _LIKE_POWER.intersection(each.words) and np.isfinite(each.numbers).any()
    ]
    if alike:
        notes.append(
            f"Not used: {listed(alike)}. If a column holds the mean power or duty since the row before, "
            'name it with --column "power=NAME [W]" or --column "duty=NAME [%]".'
        )
    return None


def _supply(role: str, channels: list[Channel], stated: str) -> Supply:
    match = _KIND_OF_ENERGY.fullmatch(stated)
    given, kind = match.groups() if match and size_in(match[1], ENERGY) else (stated, None)
    if _FULL_SCALE.fullmatch(given) or size_in(given or channels[0].symbol(RATIO), RATIO):
        role = "duty"
    symbols = [_symbol(role, channel, given) for channel in channels]
    return Supply(role, channels, symbols, kind.lower() == "total" if kind else None)


def _symbol(role: str, channel: Channel, given: str) -> str:
    key, name = f"column {channel.name}", split_unit(channel.name)[0]
    if np.isfinite(channel.numbers).sum() < 2:
        raise InputError(key, "it holds fewer than two numbers", f"Name another column, or add --column {role}=none.")
    units = (RATIO,) if role == "duty" else (POWER, ENERGY)
    symbol = given or next(filter(None, map(channel.symbol, units)), split_unit(channel.name)[1])
    highest = np.nanmax(channel.numbers)
    if role == "duty" and not symbol:
        symbol = "%" if highest > _GREATEST_SHARE else ""
    elif not any(size_in(symbol, unit) for unit in units) and not (role == "duty" and _FULL_SCALE.fullmatch(symbol)):
        cause = f'"{symbol}" is not a unit of {role}' if symbol else "the power has no unit"
        example = "[%]" if role == "duty" else "[W]"
        raise InputError(key, cause, f'Add --column "{role}={name} {example}" with its unit, or --column {role}=none.')
    if role == "duty" and symbol and (_shares(channel, symbol) > _GREATEST_DUTY).any():
        fix = f'Give the figure that means full power, as in --column "duty={name} [255]", or correct that reading.'
        raise InputError(key, f"the duty reaches {highest:g}, which is more than full power", fix)
    return symbol
