"""Makes a good mesh non-Delaunay in places, as a counterexample to circumcentric masses."""

import numpy as np

from sampling import circumcenters, farthest
from shapes import Floats, Indices, length

# These keep the circumcentric cells inside a picture, and leave vertices room to be dragged.
LARGEST_RADIUS = 0.3
SMALLEST_VOLUME = 1e-5
# About half a surface cell, inside out.
TARGET_MASS = -8e-5


def circumcentric_mass(points: Floats, star: Indices, vertex: int) -> float:
    """The signed volume of the tets (vertex, edge midpoint, face circumcentre, tet circumcentre)."""
    others = star[star != vertex].reshape(-1, 3)
    edges = points[others] - points[vertex]
    centers = circumcenters(points[star]) - points[vertex]
    signs = np.sign(np.linalg.det(edges))
    mass = 0.0
    for corner in range(3):
        a, b = edges[:, corner], edges[:, corner - 2]
        normal = np.cross(a, b)
        face_center = centers - normal * ((centers * normal).sum(axis=1) / length(normal) ** 2)[:, None]
        mass += signs @ (np.cross(a - b, face_center) * centers).sum(axis=1) / 12.0
    return mass


def is_sound(corners: Floats) -> bool:
    volumes = np.linalg.det(corners[:, 1:] - corners[:, :1]) / 6.0
    radii = length(circumcenters(corners) - corners[:, 0])
    return bool(volumes.min() > SMALLEST_VOLUME and radii.max() < LARGEST_RADIUS)


def spoil(points: Floats, tets: Indices, outer_count: int, victim_count: int) -> Floats:
    """Moves the inner neighbours of some surface vertices at random, keeping what lowers their masses."""
    random = np.random.default_rng(1)
    points = points.copy()
    stars = [tets[(tets == vertex).any(axis=1)] for vertex in range(len(points))]
    for place in farthest(points[:outer_count], points[:1], victim_count):
        victim = int(length(points - place).argmin())
        movable = np.unique(stars[victim][stars[victim] >= outer_count])
        mass = circumcentric_mass(points, stars[victim], victim)
        for vertex in random.choice(movable, 500) if len(movable) else []:
            trial = points.copy()
            trial[vertex] += random.normal(0.0, 0.01, 3)
            if mass > TARGET_MASS and is_sound(trial[stars[vertex]]):
                trial_mass = circumcentric_mass(trial, stars[victim], victim)
                if trial_mass < mass:
                    points, mass = trial, trial_mass
    return points
