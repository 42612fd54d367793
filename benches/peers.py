"""Times other programs on the work that dualvol's own benchmarks measure.

    pip install libigl meshio polyscope scipy
    python benches/peers.py DUALVOL [MESH...]

DUALVOL is the binary, which only writes the inputs. Polyscope draws the cells of each MESH.
"""

import math
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import igl
import meshio
import numpy as np
import polyscope
import scipy.io
import scipy.sparse
import scipy.sparse.linalg

MILLION_TETS = "builtin:grid:56"
RUNS = 3
MODES = 20
FRAMES = 9


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def best_seconds(work: Callable[[], object]) -> float:
    return min(seconds(work) for _ in range(RUNS))


def export(dualvol: str, *arguments: str | Path) -> None:
    subprocess.run([dualvol, "export", *arguments], check=True)


def time_loading(dualvol: str, folder: Path) -> None:
    for name, file_format in [("grid.mesh", "medit"), ("grid.msh", "gmsh"), ("grid.vtu", "vtu")]:
        export(dualvol, MILLION_TETS, "--mesh", folder / name)
        print(f"meshio reads {name}: {best_seconds(partial(meshio.read, folder / name, file_format)):.2f} s")


def time_operators(dualvol: str, folder: Path) -> None:
    export(dualvol, MILLION_TETS, "--mesh", folder / "grid.vtu")
    mesh = meshio.read(folder / "grid.vtu")
    points = mesh.points
    tets = mesh.cells_dict["tetra"].astype(np.int64)
    laplacian = best_seconds(lambda: igl.cotmatrix(points, tets))
    mass = best_seconds(lambda: igl.massmatrix(points, tets, igl.MASSMATRIX_TYPE_BARYCENTRIC))
    print(f"libigl builds the barycentric L and M: {laplacian + mass:.2f} s")


def time_eigenvectors(dualvol: str, folder: Path, mesh: str, method: str) -> None:
    export(dualvol, mesh, "--method", method, "--laplacian", folder / "L.mtx", "--mass", folder / "M.mtx")
    stiffness = -scipy.sparse.csc_array(scipy.io.mmread(folder / "L.mtx"))
    mass = scipy.sparse.csc_array(scipy.io.mmread(folder / "M.mtx"))
    # The lowest eigenvalue is 0, so the shift lies a little below it.
    best = best_seconds(lambda: scipy.sparse.linalg.eigsh(stiffness, MODES, mass, sigma=-1.0))
    print(f"SciPy finds {MODES} modes of {mesh} under {method}: {best:.2f} s")


def time_drawing(dualvol: str, folder: Path, mesh: str) -> None:
    export(dualvol, mesh, "--cells", folder / "cells.ply")
    cells = meshio.read(folder / "cells.ply")
    triangles = cells.cells_dict["triangle"]
    polyscope.register_surface_mesh("cells", cells.points, triangles)

    low = cells.points.min(axis=0)
    high = cells.points.max(axis=0)
    middle = (low + high) / 2
    distance = 1.1 * np.linalg.norm(high - low)
    times = []
    for frame in range(FRAMES + 1):
        angle = 2 * math.pi * frame / FRAMES
        polyscope.look_at(middle + distance * np.array([math.sin(angle), 0.3, math.cos(angle)]), middle)
        times.append(seconds(polyscope.screenshot_to_buffer))
    # The first frame compiles the shaders.
    milliseconds = 1000 * statistics.median(times[1:])
    print(f"Polyscope draws the {len(triangles)} triangles of {mesh}: {milliseconds:.0f} ms")


def main(dualvol: str, *meshes: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        time_loading(dualvol, folder)
        time_operators(dualvol, folder)
        time_eigenvectors(dualvol, folder, "builtin:grid:18", "circumcentric")
        time_eigenvectors(dualvol, folder, "builtin:shell:5", "barycentric")

        polyscope.set_use_prefs_file(False)
        polyscope.set_allow_headless_backends(True)
        polyscope.init()
        polyscope.set_window_size(800, 600)
        polyscope.set_SSAA_factor(2)
        polyscope.set_ground_plane_mode("none")
        for mesh in meshes:
            time_drawing(dualvol, folder, mesh)


if __name__ == "__main__":
    main(*sys.argv[1:])
