"""Matrices, centres, tensors, cells and eigenvectors."""

from __future__ import annotations

import json
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _checks, _native
from ._flags import as_keywords, words
from ._results import Floats, Integers, warned

if TYPE_CHECKING:
    from scipy.sparse import csr_matrix


def _recipe(method: str, solver: str, blend: float | None) -> _native._Recipe:
    return {"method": str(method), "solver": str(solver), "blend": blend}


def _sparse(arrays: _native._SparseArrays) -> csr_matrix[np.float64]:
    # SciPy is slow to import, and the command does without it.
    from scipy.sparse import csr_matrix

    size = len(arrays["indptr"]) - 1
    return csr_matrix((arrays["data"], arrays["indices"], arrays["indptr"]), shape=(size, size))


def operators(
    V: ArrayLike, T: ArrayLike, method: str = "optimized", *, solver: str = "auto", blend: float | None = None
) -> tuple[csr_matrix[np.float64], csr_matrix[np.float64]]:
    """The Laplacian `L` and the mass matrix `M`, with the signs of libigl's cotmatrix and massmatrix.

    `method` is barycentric, circumcentric, alexa, hot, blend, snapping or optimized. `solver` is auto, or
    clarabel for the paper's form of optimized. `blend` runs from 0 (centroids) to 1 (circumcentres).
    A point in no tet has an empty row.
    """
    laplacian, mass = warned(_native.operators(_checks.mesh(V, T), _recipe(method, solver, blend)))
    return _sparse(laplacian), _sparse(mass)


@dataclass(frozen=True, eq=False)
class Centers:
    """Where a method puts each centre. Edges and faces list their points in ascending order."""

    edges: Integers
    edge_centers: Floats
    faces: Integers
    face_centers: Floats
    tet_centers: Floats
    """A row for each row of `T`; NaN for a tet that was left out."""


def centers(
    V: ArrayLike, T: ArrayLike, method: str = "optimized", *, solver: str = "auto", blend: float | None = None
) -> Centers:
    """The positions of the centres of all edges, faces and tets. The arguments are those of `operators`."""
    return Centers(**warned(_native.centers(_checks.mesh(V, T), _recipe(method, solver, blend))))


def tensors(
    V: ArrayLike, T: ArrayLike, method: str = "optimized", *, solver: str = "auto", blend: float | None = None
) -> Floats:
    """Each tet's diffusion tensor, of shape (len(T), 3, 3); NaN for a tet that was left out.

    A tet adds `-volume * g[i] @ tensor @ g[j]` to `L[i, j]`, where `g` are the gradients of its barycentric
    coordinates. Centroids give the identity. The arguments are those of `operators`.
    """
    return warned(_native.tensors(_checks.mesh(V, T), _recipe(method, solver, blend)))


@dataclass(frozen=True, eq=False)
class Cells:
    """The closed surfaces of dual cells. The signed volume within one is its vertex's mass."""

    triangles: Floats
    """Of shape (n, 3, 3): three corners each, counterclockwise from outside."""
    vertex: Integers
    """Whose cell each triangle bounds."""
    neighbor: Integers
    """Whose cell lies beyond it, or -1 on the boundary."""


def cells(
    V: ArrayLike,
    T: ArrayLike,
    method: str = "optimized",
    *,
    vertices: ArrayLike | None = None,
    solver: str = "auto",
    blend: float | None = None,
) -> Cells:
    """The cells of `vertices`, or of all at 2 kB a tet. Other arguments are those of `operators`."""
    points, tets = _checks.mesh(V, T)
    count = len(points)
    chosen = list(range(count)) if vertices is None else _checks.vertices(vertices, "vertices", count)
    return Cells(**warned(_native.cells((points, tets), _recipe(method, solver, blend), chosen)))


class Modes(NamedTuple):
    """Ascending eigenvalues, and a column for each, orthonormal under `M`."""

    values: Floats
    vectors: Floats


def eigenmodes(
    V: ArrayLike,
    T: ArrayLike,
    k: int = 10,
    *,
    method: str = "optimized",
    pin: str | ArrayLike | None = None,
    unweighted: bool = False,
    solver: str = "auto",
    blend: float | None = None,
) -> Modes:
    """The `k` lowest modes of `-(L + L.T) / 2 @ v = value * M @ v`, or all if there are fewer.

    `pin` holds vertices at zero: a side such as "z-min", their indices, or a mask. `unweighted` takes the
    identity for `M`, as a mass that is not positive requires. The other arguments are those of `operators`.
    """
    points, tets = _checks.mesh(V, T)
    if not 1 <= operator.index(k) < 2**32:
        raise ValueError(f"k must be from 1 to the number of points, not {k}")
    pins = pin if isinstance(pin, str) else _checks.vertices([] if pin is None else pin, "pin", len(points))
    recipe = _recipe(method, solver, blend)
    values, vectors = warned(_native.eigenmodes((points, tets), recipe, k, pins, bool(unweighted)))
    return Modes(values, vectors.T)


def check(
    V: ArrayLike,
    T: ArrayLike,
    method: str | Sequence[str] = "optimized",
    *,
    accuracy: bool = False,
    solver: str = "auto",
    blend: float | None = None,
) -> list[dict[str, Any]]:
    """What `dualvol check --json` gives: a dictionary for each `method`, of one, several or "all".

    Among the keys are symmetric, psd, negative_masses and negative_weights, and with `accuracy`
    poisson_error.
    """
    flags = words({"method": method, "solver": solver, "blend": blend, "accuracy": accuracy or None})
    with as_keywords():
        return list(json.loads(warned(_native.check(_checks.mesh(V, T), flags))))
