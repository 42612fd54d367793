"""The viewer, in a process of its own: a window needs a main thread, and a process can open it only once."""

import os
import subprocess
import sys
import tempfile
import threading
from collections.abc import Mapping
from pathlib import Path

from numpy.typing import ArrayLike

from . import _native
from ._figures import stored
from ._flags import as_keywords, words
from ._meshes import Arrays, Fields


class Window:
    """An open viewer. It stays open when Python exits."""

    def __init__(self, process: "subprocess.Popen[bytes]") -> None:
        self._process = process
        self._watcher = threading.Thread(target=process.communicate, daemon=True)
        self._watcher.start()

    @property
    def is_open(self) -> bool:
        """Whether it has yet to be closed."""
        return self._watcher.is_alive()

    def wait(self, timeout: float | None = None) -> None:
        """Returns once the user has closed it, or after `timeout` seconds."""
        self._watcher.join(timeout)

    def close(self) -> None:
        """Closes it without asking. The next window offers any unsaved work."""
        self._process.terminate()
        self.wait()

    def _ipython_display_(self) -> None:
        """It is on the screen, so a notebook need not print it."""


def _mesh_folder() -> Path:
    """It lasts, since scenes and figures that are saved from the window name their mesh."""
    if sys.platform == "win32":
        data = Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData/Local")
    elif sys.platform == "darwin":
        data = Path.home() / "Library/Application Support"
    else:
        data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share")
    (data / "dualvol").mkdir(parents=True, exist_ok=True)
    return data.absolute() / "dualvol" / "meshes"


def _launch(arguments: list[str]) -> Window:
    environment = {**os.environ, "DUALVOL_ANNOUNCE": "1", "PYTHONPATH": os.pathsep.join(map(str, sys.path))}
    with tempfile.TemporaryFile() as errors:
        # In a session of its own, it outlives an interrupt of the kernel.
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", "dualvol", *arguments],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=errors,
            env=environment,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        try:
            if any(b"the window is open" in line for line in process.stdout or []):
                return Window(process)
        except BaseException:
            Window(process).close()
            raise
        process.communicate()
        errors.seek(0)
        cause = errors.read().decode(errors="replace").strip().removeprefix("error: ")
        raise RuntimeError(cause or f"the viewer ended with the code {process.returncode}")


def show(
    V: ArrayLike,
    T: ArrayLike,
    *,
    fields: Fields | None = None,
    tet_fields: Fields | None = None,
    regions: ArrayLike | None = None,
    region_names: Mapping[int, str] | None = None,
    **flags: object,
) -> Window:
    """Opens the viewer, and returns as soon as it is open. The arguments are those of `render`.

    With fields, and no flag that says what to show, it is coloured by the first.
    """
    first = next(iter({**(fields or {}), **(tet_fields or {})}), None)
    if first and not flags.keys() & {"color", "colour", "show", "mode", "quality"}:
        flags["color"] = f"field:{first}"
    with stored(Arrays(V, T, fields, tet_fields, regions, region_names), _mesh_folder()) as mesh:
        arguments = [*words(flags), "--", str(mesh)]
        with as_keywords():
            _native.check_view(arguments)
        return _launch(arguments)
