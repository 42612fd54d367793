"""Meshes the built-in solids with TetGen.

    pip install contourpy==1.3.3 numpy==2.4.6 scipy==1.17.1 tetgen==0.8.4
    python scripts/meshes/make.py DIRECTORY [NAME...]

Scene files name these meshes and number their vertices, so the files in assets/meshes must stay as
they are. Give a changed shape a new name.
"""

import argparse
import gzip
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import tetgen
from scipy.spatial import ConvexHull

import sampling
import shapes
from shapes import Floats, Indices, Shape
from spoiling import spoil

Mesh = tuple[Floats, Indices]


def tetrahedralize(points: Floats, faces: Indices, switches: str, hollow: bool = False) -> Mesh:
    """Fills a surface without changing it. Points in no face become inner vertices."""
    mesher = tetgen.TetGen(points, faces.astype(np.int32))
    if hollow:
        mesher.add_hole([0.0, 0.0, 0.0])
    vertices, tets = mesher.tetrahedralize(switches="pYQ" + switches)[:2]
    return vertices, tets.astype(np.int64)


def solid(shape: Shape, outer_count: int, inner_count: int) -> Mesh:
    random = np.random.default_rng(1)
    surface, faces = sampling.closed_surface(shape, outer_count, random)
    inner = sampling.fill(shape, surface, inner_count, random)
    return tetrahedralize(np.vstack([surface, inner]), faces, "q2")


def heart() -> Mesh:
    points, tets = solid(shapes.heart, 520, 180)
    return spoil(points, tets, outer_count=520, victim_count=24), tets


def wrench() -> Mesh:
    points, faces = sampling.plate_surface(shapes.wrench, 0.026, 150, np.random.default_rng(1))
    return tetrahedralize(points, faces, "q1.3a0.000005")


def shell(level: int) -> Mesh:
    """Between spheres of radius 0.5 and 1, with vertices on that of radius 0.75 to measure at."""
    random = np.random.default_rng(level)
    spacing = 0.29 * 0.74 ** (level - 1)
    points, faces = np.empty((0, 3)), []
    for radius in (0.5, 0.75, 1.0):
        count = round(4.0 * np.pi * radius**2 / (np.sqrt(0.75) * spacing**2))
        sphere = 2.0 * radius * sampling.spread(shapes.ball(0.5), count, random)
        faces.append(len(points) + ConvexHull(sphere).simplices)
        points = np.vstack([points, sphere])
    return tetrahedralize(points, np.vstack(faces), f"q1.414a{0.25 * spacing**3:.8f}", hollow=True)


def medit(mesh: Mesh) -> bytes:
    """Vertices go from the bottom up and tets follow them, which also compresses well."""
    points, tets = mesh
    used = np.unique(tets)
    order = used[np.lexsort(points[used].round(6).T)]
    numbers = np.zeros(len(points), dtype=np.int64)
    numbers[order] = np.arange(len(order))
    points, tets = points[order], np.unique(np.sort(numbers[tets]), axis=0)
    flipped = np.linalg.det(points[tets[:, 1:]] - points[tets[:, :1]]) < 0.0
    tets[flipped] = tets[flipped][:, [0, 1, 3, 2]]
    lines = ["MeshVersionFormatted 2", "Dimension 3", "Vertices", str(len(points))]
    lines += [f"{x:.6f} {y:.6f} {z:.6f} 0" for x, y, z in points]
    lines += ["Tetrahedra", str(len(tets))]
    lines += [f"{a} {b} {c} {d} 0" for a, b, c, d in tets + 1]
    return "\n".join([*lines, "End", ""]).encode()


RECIPES: dict[str, Callable[[], Mesh]] = {
    "ball": partial(solid, shapes.ball(0.5), 260, 150),
    "heart": heart,
    "knot": partial(solid, shapes.knot(), 1600, 450),
    "sliver": partial(solid, shapes.ball(0.5), 92, 28),
    "torus": partial(solid, shapes.torus, 560, 170),
    "wrench": wrench,
    **{f"shell-{level}": partial(shell, level) for level in range(1, 6)},
}


def main() -> None:
    parser = argparse.ArgumentParser(description="Meshes the built-in solids with TetGen.")
    parser.add_argument("directory", type=Path)
    parser.add_argument("names", nargs="*", default=list(RECIPES))
    arguments = parser.parse_args()
    for name in arguments.names:
        mesh = RECIPES[name]()
        (arguments.directory / f"{name}.mesh.gz").write_bytes(gzip.compress(medit(mesh), mtime=0))
        print(f"{name}: {len(mesh[0])} vertices, {len(mesh[1])} tets")


if __name__ == "__main__":
    main()
