"""Fields of temperature as VTK files, which ParaView opens."""

import tempfile
from collections.abc import Mapping
from pathlib import Path

from objectives.contract import Mesh
from objectives.units import ZERO_CELSIUS
from studies.files import atomic

FIELD_SUFFIXES = (".vtu",)
_CELL_KINDS = {4: "quad", 8: "hexahedron"}


def write_fields(meshes: Mapping[str, Mesh], to: Path) -> list[Path]:
    """The first mesh goes to `to`, and each other one to a file beside it that has its name. Returns the files."""
    paths = [to.with_stem(f"{to.stem}-{name}") if number else to for number, name in enumerate(meshes)]
    for path, mesh in zip(paths, meshes.values(), strict=True):
        atomic.write_bytes(path, _vtu(mesh))
    return paths


def _vtu(mesh: Mesh) -> bytes:
    """In metres and °C, whatever the units of the figures."""
    import meshio

    field = meshio.Mesh(
        mesh.points,
        [(_CELL_KINDS[mesh.cells.shape[1]], mesh.cells)],
        {"temperature": mesh.temperatures - ZERO_CELSIUS},
        {name: [numbers] for name, numbers in mesh.cell_numbers.items()},
    )
    # meshio writes only to a named file.
    with tempfile.TemporaryDirectory() as folder:
        field.write(path := Path(folder) / "field.vtu")
        return path.read_bytes()
