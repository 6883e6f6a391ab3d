"""The sizes of a closed chamber and its lining, from the inputs alone. A furnace needs them before any heat flow."""

import numpy as np

from objectives.arrays import Floats, Numbers
from objectives.contract import Inputs
from objectives.errors import InputError
from objectives.models.lining.ratings import temperature_limit


def polygon_factor(inputs: Inputs) -> Numbers:
    """g = (n/π)·tan(π/n): a polygon's area or perimeter over its inscribed circle's. It is 1 for other shapes."""
    if inputs.word("geometry") != "polygon":
        return 1.0
    sides = np.rint(inputs.compact("sides"))
    factor: Numbers = sides / np.pi * np.tan(np.pi / sides)
    return factor


def is_standing(inputs: Inputs) -> bool:
    """Whether the axis of a cylinder, polygon or tube is vertical."""
    return inputs.word("geometry") not in ("plane", "box", "tube") and inputs.word("axis") == "vertical"


def require_height(inputs: Inputs) -> None:
    if "height" not in inputs:
        raise InputError("height", 'it is missing, and geometry = "box" needs it', "Add the inside height.")


def layer_thickness(inputs: Inputs, path: str) -> Floats:
    if inputs.word(f"{path}.kind") == "shields":
        return inputs[f"{path}.count"] * (inputs[f"{path}.sheet_thickness"] + inputs[f"{path}.spacing"])
    return inputs[f"{path}.thickness"]


class Enclosure:
    """A box, capped cylinder, polygon or tube. All sizes are inside ones, in metres, with one value for each design.

    `inputs` are the lining's, with their defaults filled in. `length` runs along the axis of a round shape, whose
    `width` and `height` are both its diameter. `section` and `perimeter` are taken across the length.
    """

    def __init__(self, inputs: Inputs) -> None:
        self.inputs, self.length = inputs, inputs["length"]
        self.is_box, self.is_standing = inputs.word("geometry") == "box", is_standing(inputs)
        self.has_roof = self.is_box or self.is_standing
        self.has_door = "door_layers" in inputs and not self.is_standing
        if self.is_box:
            require_height(inputs)
            self.width, self.height = inputs["width"], inputs["height"]
            self.section, self.perimeter = self.width * self.height, 2 * (self.width + self.height)
        else:
            self.width = self.height = inputs["diameter"]
            self.perimeter = np.pi * self.width * polygon_factor(inputs)
            self.section = self.perimeter * self.width / 4
        self.volume = self.section * self.length
        self.area = self.perimeter * self.length + 2 * self.section

    @property
    def lap_length(self) -> Floats:
        """The length of a groove that goes once around the hot face. It does not cross the door of a box."""
        if not self.is_box:
            return self.perimeter
        return 2 * self.length + (1 if self.has_door else 2) * self.width

    @property
    def wall_height(self) -> Floats:
        """The distance over which the laps are spread: the height of a box, or the length of a round shape."""
        return self.height if self.is_box else self.length

    @property
    def inside_height(self) -> Floats:
        """The vertical size of the chamber."""
        return self.length if self.is_standing else self.height

    def layers(self, stack: str = "layers") -> list[str]:
        """The paths of the layers that line the face for which `stack` is meant, such as "roof_layers"."""
        exists = self.has_door if stack == "door_layers" else self.has_roof
        return self.inputs.items(stack if exists and stack in self.inputs else "layers")

    def lined_areas(self) -> dict[str, Floats]:
        """The inner area that each list of layers covers."""
        level = self.length * self.width if self.is_box else self.section
        areas = {name: level for name in ("roof_layers", "floor_layers") if self.has_roof and name in self.inputs}
        if self.has_door:
            areas["door_layers"] = self.section
        return {"layers": self.area - sum(areas.values()), **areas}

    def layer_thickness(self, path: str) -> Floats:
        return layer_thickness(self.inputs, path)

    def thickness(self, stack: str = "layers") -> Floats:
        """Thickness of the walls or, with the name of their list, of the roof, floor or door."""
        return sum(map(self.layer_thickness, self.layers(stack)), np.zeros(self.inputs.size))

    @property
    def outer_volume(self) -> Floats:
        wall = self.thickness()
        roof_and_floor = self.thickness("roof_layers") + self.thickness("floor_layers")
        ends = roof_and_floor if self.is_standing else wall + self.thickness("door_layers")
        if self.is_box:
            return (self.length + ends) * (self.width + 2 * wall) * (self.height + roof_and_floor)
        return self.section * (1 + 2 * wall / self.width) ** 2 * (self.length + ends)

    @property
    def face_limit(self) -> Floats:
        """The temperature limit [K] of the walls' first material, under the lining's `rating`; infinite if none."""
        limit, rating = np.full(self.inputs.size, np.inf), self.inputs.word("rating")
        for path in reversed(self.layers()):
            if self.inputs.word(f"{path}.kind") != "gap":
                own = temperature_limit(self.inputs.entries(f"{path}.material", "materials"), rating)
                limit = np.where(self.layer_thickness(path) > 0, np.where(np.isnan(own), np.inf, own), limit)
        return limit
