//! The edge form solved only around moved vertices, with every edge farther out held as it was. See "Dragging a
//! vertex" in `docs/methods.md`.
//!
//! The values on the edges are not stored, but each face's old centre gives back their differences. With those same
//! differences, a face whose corner has moved gets a new centre that is symmetric again, though perhaps outside. The
//! interior-point method starts near the old centres, with its ties reaching to those new ones, and changes only the
//! values on the *free* edges. The faces that have both a free and a held edge are the patch's *rim*.

use std::array::from_fn;

use super::ROUNDING;
use super::edge_form::EdgeForm;
use super::face_shape::FaceShape;
use super::face_state::FaceState;
use super::handles::Handles;
use super::interior_point::InteriorPoint;
use super::numbering::EdgeNumbering;
use super::tiling::TILE_FACES;
use crate::centers::{Centers, snapping};
use crate::linear::tiled::{HELD, Interrupted};
use crate::mesh::topology::{TopologyExt, sorted_unique};
use crate::mesh::{Geometry, Point, TetMesh, Topology};
use crate::progress::Progress;

/// How far below zero a coordinate may end. Bounds already reached on the patch's rim can leave no room at
/// all between them, and cutting the overshoot off instead would add asymmetry with every move.
pub(super) const MARGIN: f64 = 5.0 * ROUNDING;

/// The start is the old centres, at most this fraction of the way to the centroids.
const MAX_CENTROID_FRACTION: f64 = 0.1;

/// Up to that limit, the fraction is this many times the largest distance of an old centre from its circumcentre.
const FRACTION_PER_DISTANCE: f64 = 6.0;

/// The first barrier is this times the square of that fraction.
const FIRST_BARRIER: f64 = 0.3;

/// Multipliers that grow without end are the sign of a patch with no solution. The solve gives up once the barrier
/// has grown by this factor.
const MAX_BARRIER_GROWTH: f64 = 1e3;

const MAX_ITERATIONS: usize = 30;

/// The new centre of each of a patch's faces, over the mesh's corners.
pub(super) type PatchSolution = Vec<[f64; 3]>;

/// The part of a mesh whose centres are solved for. Its vertices, edges and faces are numbered among themselves.
pub(super) struct Patch {
    /// The faces that have a free edge, in the mesh's order.
    faces: Vec<PatchFace>,
    vertex_count: usize,
    /// The two vertices of each free edge.
    edge_ends: Vec<[u32; 2]>,
    /// For each face, the free edge opposite each corner, or [`HELD`].
    face_edges: Vec<[u32; 3]>,
    /// How far the start lies from the old centres toward the centroids.
    centroid_fraction: f64,
}

impl Patch {
    /// Frees the edges that have both ends among the ascending `vertices`. `previous_position` tells where a vertex was
    /// if it has moved, and `old_centers` must have been symmetric and inside then.
    pub(super) fn new(
        mesh: &TetMesh,
        vertices: &[usize],
        previous_position: impl Fn(usize) -> Option<Point>,
        old_centers: &Centers,
    ) -> Self {
        let topology = mesh.topology();
        let mut faces = Vec::new();
        let mut face_keys = Vec::new();
        for face in topology.faces_of(&topology.tets_around(vertices)) {
            let corners = topology.faces()[face];
            let keys = free_edge_keys(corners, vertices);
            if keys != [None; 3] {
                faces.push(PatchFace::new(
                    mesh,
                    face,
                    corners.map(&previous_position),
                    old_centers.faces[face],
                ));
                face_keys.push(keys);
            }
        }

        let edge_keys = sorted_unique(face_keys.as_flattened().iter().flatten().copied());
        let ends_of = |key: &usize| [(key / vertices.len()) as u32, (key % vertices.len()) as u32];
        let number_of = |key: Option<usize>| match key {
            Some(key) => edge_keys.partition_point(|&other| other < key) as u32,
            None => HELD,
        };
        Self {
            centroid_fraction: centroid_fraction_for(&faces),
            faces,
            vertex_count: vertices.len(),
            edge_ends: edge_keys.iter().map(ends_of).collect(),
            face_edges: face_keys.into_iter().map(|keys| keys.map(number_of)).collect(),
        }
    }

    /// The unit of the errors: 1, or less on a nearly perfect grid.
    pub(super) fn scale(&self) -> f64 {
        self.centroid_fraction / MAX_CENTROID_FRACTION
    }

    pub(super) fn first_barrier(&self) -> f64 {
        FIRST_BARRIER * self.centroid_fraction * self.centroid_fraction
    }

    /// Iterates until `is_done`. Returns `None` if the held edges leave no room for a solution.
    pub(super) fn solve(
        &self,
        is_done: impl Fn(&InteriorPoint) -> bool,
        progress: &Progress,
    ) -> Result<Option<PatchSolution>, Interrupted> {
        let numbering = EdgeNumbering {
            vertex_count: self.vertex_count,
            edge_ends: &self.edge_ends,
            face_edges: &self.face_edges,
        };
        let shape_of = |face: usize| self.faces[face].shape;
        let no_handles = || Ok(Handles::default());
        let form = EdgeForm::new(&numbering, TILE_FACES, shape_of, no_handles, progress)?;
        let mut solver =
            InteriorPoint::new(form, self.first_barrier(), |face, _| self.first_state(face), progress)?;

        let sound_barriers = 0.0..MAX_BARRIER_GROWTH * solver.barrier();
        for _ in 0..MAX_ITERATIONS {
            solver.iterate(progress)?;
            if !sound_barriers.contains(&solver.barrier()) {
                break;
            }
            if is_done(&solver) {
                return Ok(Some(solver.centers(MARGIN)));
            }
        }
        Ok(None)
    }

    /// Starts a face strictly inside and near its old centre, tied to the centre that the old edge values give.
    fn first_state(&self, face: usize) -> FaceState {
        let PatchFace { shape, old_center, carried_center, .. } = &self.faces[face];
        let fraction = self.centroid_fraction;
        let blended = old_center.map(|coordinate| (1.0 - fraction) * coordinate.max(0.0) + fraction / 3.0);
        let sum: f64 = blended.iter().sum();
        let start = blended.map(|coordinate| coordinate / sum);

        let tie_residual = shape.shift_of(from_fn(|i| carried_center[i] - start[i]));
        FaceState { tie_residual, ..FaceState::new(shape, start, self.first_barrier()) }
    }

    /// The most that the centre of a face on the rim has moved, in its own edge lengths.
    pub(super) fn largest_rim_change(&self, solution: &[[f64; 3]]) -> f64 {
        let mut largest_square = 0.0_f64;
        for ((face, &center), edges) in self.faces.iter().zip(solution).zip(&self.face_edges) {
            if edges.contains(&HELD) {
                largest_square = largest_square.max(face.squared_change(center));
            }
        }
        largest_square.sqrt()
    }

    /// Writes the solved face centres into `centers`, and snaps the centres of the `moved` vertices' tets anew.
    pub(super) fn apply(
        &self,
        solution: &[[f64; 3]],
        mesh: &TetMesh,
        moved: &[usize],
        centers: &mut Centers,
    ) {
        for (face, &center) in self.faces.iter().zip(solution) {
            centers.faces[face.number] = center;
        }
        for tet in mesh.topology().tets_around(moved) {
            centers.tets[tet] = snapping::tet_center(&mesh.tet_corners(tet));
        }
    }

    /// The tets of the patch's faces, ascending.
    pub(super) fn tets(&self, topology: &Topology) -> Vec<usize> {
        sorted_unique(self.faces.iter().flat_map(|face| topology.face_tets(face.number)).copied())
    }
}

/// For the edge opposite each of a face's corners, a key if both its ends are among the ascending `vertices`. The key
/// is `low * vertices.len() + high`, from the two ends' indices there.
fn free_edge_keys(corners: [usize; 3], vertices: &[usize]) -> [Option<usize>; 3] {
    let [a, b, c] = corners.map(|corner| vertices.binary_search(&corner).ok());
    let key = |low: Option<usize>, high: Option<usize>| Some(low? * vertices.len() + high?);
    [key(b, c), key(a, c), key(a, b)]
}

/// How far toward the centroids the solve starts. On a nearly perfect grid everything happens very near the
/// circumcentres, so the start stays as near.
fn centroid_fraction_for(faces: &[PatchFace]) -> f64 {
    let mut largest_distance = MARGIN;
    for face in faces {
        for (old, circumcentric) in face.old_center.into_iter().zip(face.shape.circumcenter()) {
            largest_distance = largest_distance.max((old.max(0.0) - circumcentric).abs());
        }
    }
    (FRACTION_PER_DISTANCE * largest_distance).min(MAX_CENTROID_FRACTION)
}

/// A face that has a free edge. Its centres are in the frame of its present shape.
struct PatchFace {
    /// Its number in the mesh.
    number: usize,
    shape: FaceShape,
    /// Its centre before the move.
    old_center: [f64; 3],
    /// Where the old edge values put its centre after the move.
    carried_center: [f64; 3],
}

impl PatchFace {
    /// `previous` holds the former position of each corner that has moved, and `center` is over the mesh's corners.
    fn new(mesh: &TetMesh, number: usize, previous: [Option<Point>; 3], center: [f64; 3]) -> Self {
        let corners = mesh.face_corners(number);
        let shape = FaceShape::new(&corners);
        let old_center = shape.to_frame(center);
        let carried_center = if previous == [None; 3] {
            old_center
        } else {
            let old_shape = FaceShape::new(&from_fn(|corner| previous[corner].unwrap_or(corners[corner])));
            carry_center(center, &old_shape, &shape)
        };
        Self { number, shape, old_center, carried_center }
    }

    /// The squared distance from the old centre to `center`, which is over the mesh's corners, in edge lengths.
    fn squared_change(&self, center: [f64; 3]) -> f64 {
        let center = self.shape.to_frame(center);
        let [along, across] = self.shape.shift_of(from_fn(|i| center[i] - self.old_center[i]));
        along * along + self.shape.aspect * across * across
    }
}

/// Reads the edge values back from a `center` of the old shape, which is over the mesh's corners. Returns the centre
/// that they give in the new shape, in that shape's frame.
fn carry_center(center: [f64; 3], old_shape: &FaceShape, new_shape: &FaceShape) -> [f64; 3] {
    let from_centroid = old_shape.to_frame(center).map(|coordinate| coordinate - 1.0 / 3.0);
    let edge_values = old_shape.to_mesh(old_shape.edge_values_from_shift(old_shape.shift_of(from_centroid)));
    let new_shift = new_shape.shift_from_edge_values(new_shape.to_frame(edge_values));
    new_shape.coordinate_change(new_shift).map(|change| change + 1.0 / 3.0)
}
