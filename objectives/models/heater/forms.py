"""The shapes that an element can take.

Least pitches are from table 17 of Murashkevich, Bogomazova and Alisienok (2014), and wall fills follow from its tables
20 and 21. The greatest pitches, and all figures of the flat ribbon, of the wound tube and of the SiC rod's
pitch, are estimates.
"""

import math
from dataclasses import dataclass
from typing import Literal

Kind = Literal["spiral", "wound", "wire", "ribbon", "ceramic"]


@dataclass(frozen=True)
class Form:
    name: str
    label: str
    kind: Kind
    pitch_ratios: tuple[float, float]
    default_pitch_ratio: float
    handbook_scale: float
    """The factor of table 17, divided by this model's view factor at the table's pitch."""
    wall_fill: float = 1.0
    """The fraction of a wall that the legs can cover. Bends and gaps take the rest."""
    recess: float = 0.0
    """The radiation resistance of a spiral's shelf or groove, times the coil diameter. It is fitted to ray tracing."""
    family: str = ""
    """For a ceramic form, the only family of materials that it is made of."""


FORMS = {
    form.name: form
    for form in (
        Form("spiral-tube", "spiral on a tube", "spiral", (2, 6), 3, 0.97),
        Form("spiral-shelf", "spiral on a shelf", "spiral", (2, 6), 3, 1.27, recess=0.07),
        Form("spiral-groove", "spiral in a groove", "spiral", (2, 6), 3, 1.04, recess=0.2),
        Form("wire-zigzag", "wire zigzag", "wire", (2.75, 20), 4, 1.03, wall_fill=0.83),
        Form("ribbon-zigzag", "ribbon zigzag on edge", "ribbon", (0.9, 5), 2, 1.08, wall_fill=0.75),
        Form("ribbon-flat", "flat ribbon zigzag", "ribbon", (1.2, 10), 2, 1.0, wall_fill=0.75),
        Form("sic-rod", "SiC rod", "ceramic", (2, 30), 6, 1.03, family="sic"),
        Form("mosi2-u", "MoSi2 hairpin", "ceramic", (8.3, 30), 8.33, 0.995, family="mosi2"),
        Form("tube-wound", "wound on the work tube", "wound", (2, math.inf), 3, 1.0),
    )
}


def names(*kinds: Kind) -> tuple[str, ...]:
    return tuple(form.name for form in FORMS.values() if form.kind in kinds)
