"""Dual cells of tetrahedral meshes, after A. Jacobson, Optimized Dual-Volumes for Tetrahedral Meshes (2024).

A mesh is two arrays: `V` has a row of x, y and z for each point, and `T` a row of four indices for each tet.

    V, T = dualvol.read("builtin:heart")
    L, M = dualvol.operators(V, T)
    dualvol.show(V, T)
"""

from ._figures import Figure, render
from ._meshes import Mesh, read
from ._native import VERSION
from ._numerics import Cells, Centers, Modes, cells, centers, check, eigenmodes, operators, tensors
from ._results import MeshWarning
from ._window import Window, show

__version__: str = VERSION

__all__ = [
    "Cells",
    "Centers",
    "Figure",
    "Mesh",
    "MeshWarning",
    "Modes",
    "Window",
    "cells",
    "centers",
    "check",
    "eigenmodes",
    "operators",
    "read",
    "render",
    "show",
    "tensors",
]
