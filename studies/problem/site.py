"""What depends on the place where the furnace stands."""

from dataclasses import dataclass

from objectives.units import System, Unit

EMISSION_FACTOR = Unit("emission factor", "kg/J", "kg/kWh", "lb/kWh")


@dataclass(frozen=True)
class Site:
    currency: str = "USD"
    exchange_rate: float = 1.0
    """What one US dollar costs in `currency`."""
    emission_factor: float | None = None
    """The mass of CO₂ for each unit of energy, in SI."""
    system: System = "si"
    """The units that most of the study is written in."""
    duty: tuple[str, ...] = ()
    """What designs must share to be compared, in place of the model's own list."""
