"""Figures and movies, with no display."""

import base64
import os
import sys
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from numpy.typing import ArrayLike

from . import _native
from ._flags import as_keywords, words
from ._meshes import Arrays, Fields, FileName
from ._results import warned

_MEDIA_TYPES = {
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".pdf": "application/pdf",
    ".gif": "image/gif",
    ".mp4": "video/mp4",
}
_MESH_FOLDER = "dualvol-meshes"


@dataclass(frozen=True)
class Figure:
    """What `render` made. A notebook displays it."""

    path: Path | None
    """The file; of numbered PNGs the first."""
    media_type: str
    data: bytes = field(repr=False)

    def _repr_png_(self) -> bytes | None:
        return self.data if self.media_type == "image/png" else None

    def _repr_svg_(self) -> str | None:
        return self.data.decode() if self.media_type == "image/svg+xml" else None

    def _repr_pdf_(self) -> bytes | None:
        return self.data if self.media_type == "application/pdf" else None

    def _repr_html_(self) -> str | None:
        tag = {"image/gif": '<img src="{}">', "video/mp4": '<video src="{}" controls loop></video>'}.get(
            self.media_type
        )
        return tag and tag.format(f"data:{self.media_type};base64,{base64.b64encode(self.data).decode()}")


def quiet_mesa() -> None:
    """Mesa looks for a compositor to choose among graphics cards, and prints errors where none can be."""
    if sys.platform == "linux" and "XDG_RUNTIME_DIR" not in os.environ:
        os.environ.setdefault("NODEVICE_SELECT", "1")


@contextmanager
def stored(arrays: Arrays, folder: Path) -> Iterator[Path]:
    """The arrays as a file, of which a failure leaves nothing behind."""
    is_new = False
    try:
        file, is_new = arrays.store(folder)
        yield file
    except BaseException:
        with suppress(OSError):
            if is_new:
                file.unlink()
            folder.rmdir()
        raise


def render(
    V: ArrayLike,
    T: ArrayLike,
    file: FileName | None = None,
    *,
    fields: Fields | None = None,
    tet_fields: Fields | None = None,
    regions: ArrayLike | None = None,
    region_names: Mapping[int, str] | None = None,
    **flags: object,
) -> Figure:
    """Draws a figure, and writes any `file`: a .png, .svg or .pdf, or with `animate` a .gif or .mp4.

    A field has a row for each point or each tet; name it in `tet_fields` if there are as many of both.
    `flags` are those of `dualvol render`: `color="field:heat", size=(1200, 900), shadow=False`.

    A PNG, SVG or scene needs its mesh to open again. That is kept beside it, in dualvol-meshes.
    """
    quiet_mesa()
    is_movie = flags.get("animate") is not None
    with tempfile.TemporaryDirectory() as scratch:
        unnamed = Path(scratch, "figure.gif" if is_movie else "figure.png")
        output = unnamed if file is None else Path(os.fsdecode(file)).absolute()
        suffix, scene = output.suffix.lower(), flags.get("save_scene")
        keeper = output if file is not None and suffix in (".png", ".svg") else None
        keeper = keeper or (Path(scene).absolute() if isinstance(scene, str | os.PathLike) else unnamed)
        if not output.parent.is_dir() or not keeper.parent.is_dir():
            raise FileNotFoundError(
                f"there is no folder {(keeper if output.parent.is_dir() else output).parent}"
            )
        arrays = Arrays(V, T, fields, tet_fields, regions, region_names)
        with stored(arrays, keeper.parent / _MESH_FOLDER) as mesh, as_keywords():
            drawn = _native.render([f"--output={output}", *words(flags), "--", str(mesh)])
        # The mesh's findings were told as it was stored.
        warned((None, [warning for warning in drawn[1] if not warning.startswith(mesh.name)]))
        if is_movie and suffix == ".png":
            output = output.with_stem(f"{output.stem}-0001")
        return Figure(None if file is None else output, _MEDIA_TYPES[suffix], output.read_bytes())
