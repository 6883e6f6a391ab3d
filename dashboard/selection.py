"""The design that an address is about."""

from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np

from dashboard.address import Address
from dashboard.naming import design_name
from dashboard.workspace import Workspace
from objectives.contract import Flag, Number, SizedParts
from objectives.errors import InputError
from objectives.units import current_system
from studies.designs import what_if
from studies.designs.answers import titled_for_reader
from studies.designs.design import Design
from studies.problem.space import Plain
from studies.problem.study import Study
from studies.runs.plot_data import Cloud, Filter
from studies.study_file.editing import typed


@dataclass(frozen=True)
class Subject:
    base: Design
    base_name: str
    changes: dict[str, Plain]
    """The what-if, as a study file writes it."""
    cloud: Cloud | None = None
    position: int | None = None
    keeps_parts: bool = False
    """The what-if leaves the parts as they were built, instead of sizing them anew."""
    is_excluded: bool = False
    """The filters drop the stored design."""
    refused: dict[str, InputError] = field(default_factory=dict)
    """The values of the what-if that `shown_subject` left out."""

    @property
    def name(self) -> str:
        return f"{self.base_name.partition(' · ')[0]}, changed" if self.changes else self.base_name

    @cached_property
    def origin(self) -> Design:
        """The design that the what-if starts from."""
        return _as_built(self.base) if self.keeps_parts and self.changes else self.base

    @cached_property
    def design(self) -> Design:
        return _design(self.origin.study, tuple(self.origin.row), tuple(self.changes.items()), current_system())

    @property
    def written(self) -> dict[str, Plain]:
        return self.design.written_inputs("si") | self.changes

    @property
    def standalone(self) -> Design:
        """With a study text that states the what-if."""
        return what_if.fixed_design(self.origin.study, self.written) if self.changes else self.base

    @cached_property
    def sized_parts(self) -> SizedParts | None:
        return what_if.sized_parts(self.base)

    @property
    def resized(self) -> list[str]:
        """The outputs which show that the what-if has other parts than the stored design."""
        return what_if.resized(self.base, self.design, self.sized_parts) if self.changes and self.sized_parts else []


_as_built, _titled = lru_cache(maxsize=4)(what_if.as_built), lru_cache(maxsize=4)(titled_for_reader)


def shown_cloud(workspace: Workspace, address: Address) -> Cloud:
    """A front of one or two designs would make an empty plot, so the others are shown unless switched off."""
    few = len(workspace.run(address["folder"]).front) < 3
    return workspace.cloud(address["folder"], address["others"] == "1" or (few and address["others"] != "0"))


def recommended(cloud: Cloud, address: Address) -> int | None:
    return _recommended(cloud, tuple(address.filters.items()), tuple(map(address.weight, cloud.goals)))


@lru_cache(maxsize=4)
def _recommended(cloud: Cloud, filters: tuple[tuple[str, Filter], ...], weights: tuple[int, ...]) -> int | None:
    return cloud.recommended(cloud.passing(dict(filters)), weights)


def subject(workspace: Workspace, address: Address) -> Subject:
    """The numbered design; else the one that the priorities recommend, which is the knee while they are equal."""
    cloud, position, is_excluded = None, None, False
    if "folder" in address and "pin" not in address:
        cloud = shown_cloud(workspace, address)
        number = address.number("design")
        if number > len(cloud):
            cloud = workspace.cloud(address["folder"], True)
        position = number - 1 if 1 <= number <= len(cloud) else recommended(cloud, address)
        position = cloud.knee if position is None else position
        if position is None and not len(cloud.run.state.closest):
            raise InputError("", "there is no design yet", "The first ones appear a few seconds into a search.")
        row = cloud.run.state.closest.rows[0] if position is None else cloud.scores.rows[position]
        base = _design(cloud.study, tuple(row), (), current_system())
        name = design_name(cloud, position)
        is_excluded = position is not None and not cloud.passing(address.filters)[position]
    else:
        study = _titled(workspace.study(*workspace.text(address)))
        base, name = Design(study) if study.variables else _design(study, (), (), current_system()), "The design"
    parts = what_if.sized_parts(base) if address["parts"] == "built" else None
    changes: dict[str, Plain] = {
        path: _plain(text) if isinstance(base.study.model.field(path), Flag | Number) else text
        for path, text in address.below("set").items()
        if not (parts and path in parts.as_built)
    }
    return Subject(base, name, changes, cloud, position, bool(parts), is_excluded)


def shown_subject(workspace: Workspace, address: Address) -> Subject:
    """For the screen, where a refused value is explained beside the design. Files and pins refuse it."""
    chosen = subject(workspace, address)
    if not chosen.changes or not _refusal(chosen):
        return chosen
    shown = replace(chosen, changes={})
    for path, value in chosen.changes.items():
        tried = replace(shown, changes=shown.changes | {path: value})
        error = _refusal(tried)
        shown = replace(shown, refused=shown.refused | {path: error}) if error else tried
    return shown


def _refusal(chosen: Subject) -> InputError | None:
    try:
        _ = chosen.design
    except InputError as error:
        return error
    return None


def _plain(text: str) -> Plain:
    return value if isinstance(value := typed(text), Plain | int) else text


@lru_cache(maxsize=16)
def _design(study: Study, row: tuple[float, ...], changes: tuple[tuple[str, Plain], ...], units: str) -> Design:
    """Several parts of a page ask for the same design. Its words are in the `units` of their time."""
    return Design(study, np.array(row), what_if.overrides(study, dict(changes)))
