"""The built-in solids, each a function that is negative inside."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
Shape = Callable[[Floats], Floats]


def length(vectors: Floats) -> Floats:
    return np.sqrt((vectors**2).sum(axis=-1))


def ball(radius: float) -> Shape:
    return lambda points: length(points) - radius


def heart(points: Floats) -> Floats:
    """An ellipsoid sheared upward away from its axis. The constant under the root rounds cleft and tip."""
    x, y, z = (2.35 * points + [0.0, 0.0, 0.16]).T
    return 0.88 * x**2 + 2.4 * y**2 + z**2 - 1.0 - 1.15 * z * (x**2 + 0.2 * y**2 + 0.002) ** 0.38


def torus(points: Floats) -> Floats:
    x, y, z = points.T
    return np.hypot(np.hypot(x, y) - 0.34, z) - 0.16


def knot() -> Shape:
    """A tube around an upright trefoil."""
    angle = np.linspace(0.0, 2.0 * np.pi, 800, endpoint=False)
    x = np.sin(angle) + 2.3 * np.sin(2.0 * angle)
    z = 2.3 * np.cos(2.0 * angle) - np.cos(angle)
    curve = np.column_stack([x, 1.4 * np.sin(3.0 * angle), z]) / 7.4
    tree = KDTree(curve)
    return lambda points: length(points - curve[tree.query(points)[1]]) - 0.092


def smooth_union(first: Floats, second: Floats, width: float) -> Floats:
    overlap = np.maximum(width - np.abs(first - second), 0.0)
    return np.minimum(first, second) - overlap**2 / (4.0 * width)


def wrench(points: Floats) -> Floats:
    """The outline, in the plane, of a wrench with an open jaw at +x and a ring at -x."""
    x, y = points.T
    handle = np.hypot(x - np.clip(x, -0.38, 0.3), y) - 0.047
    head = np.hypot(x - 0.37, y) - 0.155
    ring = np.hypot(x + 0.4, y)
    body = smooth_union(smooth_union(handle, head, 0.09), ring - 0.1, 0.07)
    tilt = np.radians(15.0)
    along = (x - 0.37) * np.cos(tilt) + y * np.sin(tilt)
    across = y * np.cos(tilt) - (x - 0.37) * np.sin(tilt)
    jaw = np.hypot(np.minimum(along - 0.015, 0.0), across) - 0.068
    return -smooth_union(-body, np.minimum(jaw, ring - 0.048), 0.035)
