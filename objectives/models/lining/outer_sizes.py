"""The outside sizes of a lining. Each face counts with its own layers."""

from collections.abc import Sequence

from objectives.contract import Inputs, Result
from objectives.models.lining.enclosure import is_standing
from objectives.models.lining.shell import SteadyFace
from objectives.models.lining.solver import steady


def add_outer_sizes(inputs: Inputs, solved: Sequence[SteadyFace], result: Result) -> None:
    """A door is at one end of the length, and the ends of a standing shape are its roof and its floor."""
    geometry = inputs.word("geometry")
    if geometry == "plane" or not inputs.wants("outer_length", "outer_width", "outer_height", "outer_diameter"):
        return
    depth = {part.face.part: part.totals[steady.DEPTH] for part in solved}
    wall = depth["wall"]
    if geometry == "cylinder":
        result["outer_length"] = inputs["length"]
    elif is_standing(inputs):
        result["outer_length"] = inputs["length"] + depth["roof"] + depth["floor"]
    else:
        result["outer_length"] = inputs["length"] + wall + depth.get("door", wall)
    if geometry == "box":
        result["outer_width"] = inputs["width"] + 2 * wall
        result["outer_height"] = inputs["height"] + depth["roof"] + depth["floor"]
    else:
        result["outer_diameter"] = inputs["diameter"] + 2 * wall
