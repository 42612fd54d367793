"""Meshes from files, and arrays as files that a scene can name."""

import errno
import hashlib
import os
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _checks, _native
from ._results import Floats, Integers, warned

FileName: TypeAlias = str | os.PathLike[str]
Fields: TypeAlias = Mapping[str, ArrayLike]


class Mesh(tuple[Floats, Integers]):
    """`V, T`, with what else the file holds."""

    regions: Integers | None
    """A label for each tet."""
    region_names: dict[int, str]
    fields: dict[str, Floats]
    """All fields, with a row for each point or each tet. Missing values are masked."""
    tet_fields: dict[str, Floats]
    """Those of them that are on the tets."""


def read(path: FileName, *, weld: bool = False) -> Mesh:
    """Reads a mesh file, a scene, a figure that dualvol made, or "builtin:NAME".

    Flipped tets are reoriented and flat ones left out, with a `MeshWarning`.
    `weld` merges points that coincide.
    """
    file = Path(os.fsdecode(path))
    try:
        contents = warned(_native.read(file, bool(weld)))
    except ValueError:
        if not file.exists() and not str(file).startswith("builtin:"):
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(file)) from None
        raise
    mesh = Mesh((contents["points"], contents["tets"]))
    mesh.regions = contents["regions"]
    mesh.region_names = contents["region_names"]
    mesh.fields = {}
    mesh.tet_fields = {}
    for field in contents["fields"]:
        values = field["values"]
        if not np.isfinite(values).all():
            values = np.ma.masked_invalid(values)
        mesh.fields[field["name"]] = values
        if field["is_on_tets"]:
            mesh.tet_fields[field["name"]] = values
    return mesh


@dataclass(frozen=True)
class Arrays:
    """What `show` and `render` were given."""

    V: ArrayLike
    T: ArrayLike
    fields: Fields | None
    tet_fields: Fields | None
    regions: ArrayLike | None
    region_names: Mapping[int, str] | None

    def _field(self, name: str, values: ArrayLike, points: int, tets: int) -> "_native._GivenField":
        if not isinstance(name, str) or not name or name != name.strip() or not name.isprintable():
            raise ValueError(f"a field's name must be printable text with no space at its ends, not {name!r}")
        array = _checks.finite(values, f"fields[{name!r}]", allows_mask=True)
        rows = len(array) if array.ndim and array.size else None
        is_on_tets = name in (self.tet_fields or {}) or rows != points
        if is_on_tets and rows != tets:
            wanted = "" if name in (self.tet_fields or {}) else f"{points} points or "
            raise ValueError(
                f"the field {name!r} has the shape {array.shape}, "
                f"and needs a row for each of {wanted}{tets} tets"
            )
        return {"name": name, "is_on_tets": is_on_tets, "components": array[0].size, "values": array}

    def store(self, folder: Path) -> tuple[Path, bool]:
        """Writes a file that is named by its content, so that it never replaces one that a scene needs.

        Returns it, and whether it is new.
        """
        points, tets = _checks.mesh(self.V, self.T)
        named = {**(self.fields or {}), **(self.tet_fields or {})}
        fields = [self._field(name, values, len(points), len(tets)) for name, values in named.items()]
        regions = None if self.regions is None else _checks.whole(self.regions, "regions")
        if regions is not None and regions.shape not in [(len(tets),), (len(tets), 1)]:
            raise ValueError(
                f"regions has the shape {regions.shape}, and needs a label for each of {len(tets)} tets"
            )
        names = {int(label): str(name) for label, name in (self.region_names or {}).items()}

        folder.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            draft = Path(scratch, "arrays.vtu")
            warned(_native.write((points, tets), draft, regions, names, fields))
            with draft.open("rb") as content:
                file = folder / f"arrays-{hashlib.file_digest(content, 'sha256').hexdigest()[:12]}.vtu"
            is_new = not file.exists()
            return draft.replace(file), is_new
