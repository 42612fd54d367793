"""Evenly spread points on and in a shape, and the surface triangles between them."""

import numpy as np
from contourpy import contour_generator
from scipy.spatial import Delaunay, KDTree

from shapes import Floats, Indices, Shape, length

# Every shape fits in the box from -REACH to REACH.
REACH = 0.6
SAMPLES_PER_POINT = 40


def gradient(shape: Shape, points: Floats) -> Floats:
    steps = 1e-6 * np.eye(points.shape[1])
    return np.column_stack([shape(points + step) - shape(points - step) for step in steps]) / 2e-6


def project(shape: Shape, points: Floats, steps: int) -> Floats:
    for _ in range(steps):
        slope = gradient(shape, points)
        points = points - slope * (shape(points) / length(slope) ** 2)[:, None]
    return points


def scatter(shape: Shape, count: int, dimension: int, random: np.random.Generator) -> Floats:
    """Uniform random points inside the shape."""
    found = np.empty((0, dimension))
    while len(found) < count:
        points = random.uniform(-REACH, REACH, (10_000, dimension))
        found = np.vstack([found, points[shape(points) < 0.0]])
    return found[:count]


def lloyd_step(points: Floats, samples: Floats) -> Floats:
    """Moves each point toward the mean of the samples nearest to it, overshooting to converge sooner."""
    owners = KDTree(points).query(samples)[1]
    counts = np.maximum(np.bincount(owners, minlength=len(points)), 1)
    pulls = [np.bincount(owners, pull, len(points)) for pull in (samples - points[owners]).T]
    return points + 1.7 * np.column_stack(pulls) / counts[:, None]


def farthest(samples: Floats, fixed: Floats, count: int) -> Floats:
    """`count` samples, each the farthest from the fixed points and from those before it."""
    chosen, distances = [], KDTree(fixed).query(samples)[0]
    for _ in range(count):
        chosen.append(samples[distances.argmax()])
        distances = np.minimum(distances, length(samples - chosen[-1]))
    return np.array(chosen)


def fill(shape: Shape, fixed: Floats, count: int, random: np.random.Generator) -> Floats:
    """`count` points inside the shape, spread evenly among the `fixed` ones."""
    samples = scatter(shape, SAMPLES_PER_POINT * (count + len(fixed)), fixed.shape[1], random)
    points = farthest(samples, fixed, count)
    for _ in range(20):
        points = lloyd_step(np.vstack([points, fixed]), samples)[:count]
    return points


def spread(shape: Shape, count: int, random: np.random.Generator) -> Floats:
    """Points on the surface that have pushed each other into a nearly hexagonal packing."""

    def skin(points: Floats) -> Floats:
        return np.abs(shape(points)) - 0.02 * length(gradient(shape, points))

    samples = project(shape, scatter(skin, 8 * count, 3, random), 5)
    points = previous = farthest(samples, samples[:1], count)
    for _ in range(200):
        distances, neighbors = (found[:, 1:] for found in KDTree(points).query(points, 13))
        weights = np.exp(-3.5 * (distances / distances[:, :6].mean()) ** 2)
        push = ((points[:, None] - points[neighbors]) * weights[..., None]).sum(axis=1)
        step = 0.12 * push / weights.sum(axis=1).mean() + 0.9 * (points - previous)
        points, previous = project(shape, points + step, 1), points
    return project(shape, points, 5)


def circumcenters(corners: Floats) -> Floats:
    edges = corners[:, 1:] - corners[:, :1]
    return corners[:, 0] + np.linalg.solve(edges, length(edges)[..., None] ** 2 / 2.0)[..., 0]


def closed_surface(shape: Shape, count: int, random: np.random.Generator) -> tuple[Floats, Indices]:
    """The boundary of the Delaunay tets whose circumcentres are inside the shape."""
    points = spread(shape, count, random)
    tets = Delaunay(points, qhull_options="QJ").simplices
    inside = np.sort(tets[shape(circumcenters(points[tets])) < 0.0])
    faces = np.vstack([np.delete(inside, corner, axis=1) for corner in range(4)])
    faces, uses = np.unique(faces, axis=0, return_counts=True)
    return points, faces[uses == 1]


def outlines(shape: Shape, spacing: float) -> list[Floats]:
    """Evenly spaced points along each boundary loop of a plane shape."""
    axis = np.linspace(-REACH, REACH, 600)
    x, y = np.meshgrid(axis, axis)
    values = shape(np.column_stack([x.ravel(), y.ravel()])).reshape(x.shape)
    loops = []
    for line in map(np.asarray, contour_generator(x, y, values).lines(0.0)):
        walked = np.concatenate([[0.0], length(np.diff(line, axis=0)).cumsum()])
        stops = np.linspace(0.0, walked[-1], round(walked[-1] / spacing), endpoint=False)
        loops.append(np.column_stack([np.interp(stops, walked, values) for values in line.T]))
    return loops


def plate_surface(
    shape: Shape, spacing: float, inner_count: int, random: np.random.Generator
) -> tuple[Floats, Indices]:
    """A plane shape extruded to the thickness of two rows of equilateral triangles."""
    loops = outlines(shape, spacing)
    rim = np.vstack(loops)
    starts = np.cumsum([0] + [len(loop) for loop in loops])
    here = np.arange(len(rim))
    following = np.concatenate([np.roll(here[low:high], -1) for low, high in zip(starts, starts[1:])])
    waist = project(shape, (rim + rim[following]) / 2.0, 3)
    points, faces = np.column_stack([waist, np.zeros(len(rim))]), []
    for height in np.array([-1.0, 1.0]) * spacing * np.sqrt(0.75):
        flat = np.vstack([rim, fill(shape, rim, inner_count, random)])
        triangles = Delaunay(flat).simplices
        first = len(points)
        faces.append(first + triangles[shape(flat[triangles].mean(axis=1)) < -0.1 * spacing])
        faces.append(np.column_stack([first + here, first + following, here]))
        faces.append(np.column_stack([here, first + following, following]))
        points = np.vstack([points, np.column_stack([flat, np.full(len(flat), height)])])
    return points, np.vstack(faces)
