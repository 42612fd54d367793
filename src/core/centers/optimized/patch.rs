//! The edge form solved only around moved vertices, with every edge farther out held as it was.

use std::array::from_fn;

use super::ROUNDING;
use super::edge_form::{EdgeForm, Numbering, TILE_FACES};
use super::face::FaceShape;
use super::face_state::FaceState;
use super::handles::Handles;
use super::interior_point::InteriorPoint;
use crate::centers::{Centers, snapping};
use crate::linear::tiled::{HELD, Interrupted};
use crate::mesh::topology::{TopologyExt, sorted_unique};
use crate::mesh::{Geometry, Point, TetMesh, Topology};
use crate::progress::Progress;

/// How far below zero a coordinate may end. Bounds already reached on the patch's rim can leave no room at
/// all between them, and cutting the overshoot off instead would add asymmetry with every move.
pub(super) const MARGIN: f64 = 5.0 * ROUNDING;

/// The start is the old centres, at most this share of the way back to the centroids.
const MAX_RETREAT: f64 = 0.1;

/// Over the square of the retreat.
const FIRST_BARRIER: f64 = 0.3;

const MAX_ITERATIONS: usize = 30;

/// `vertex`, all its neighbours, and further vertices ring by ring up to `count`, ascending. Of a ring that
/// does not fit, those in the most tets with the inner rings come first.
pub(super) fn nearest_vertices(topology: &Topology, vertex: usize, count: usize) -> Vec<usize> {
    let mut chosen = topology.neighborhood(vertex, 1);
    while chosen.len() < count {
        let corners = chosen
            .iter()
            .flat_map(|&inner| topology.vertex_tets(inner))
            .flat_map(|&tet| topology.tets()[tet]);
        let mut touched: Vec<usize> =
            corners.filter(|corner| chosen.binary_search(corner).is_err()).collect();
        if touched.is_empty() {
            break;
        }
        touched.sort_unstable();
        let mut ring: Vec<&[usize]> = touched.chunk_by(|first, second| first == second).collect();
        ring.sort_by_key(|copies| std::cmp::Reverse(copies.len()));
        chosen.extend(ring.iter().take(count - chosen.len()).map(|copies| copies[0]));
        chosen.sort_unstable();
    }
    chosen
}

struct PatchFace {
    /// Its number in the mesh.
    number: usize,
    shape: FaceShape,
    /// In its frame: its centre before the move, and where the old edge values put it now.
    before: [f64; 3],
    carried: [f64; 3],
}

pub(super) struct Patch {
    /// The faces that have a free edge, ascending.
    faces: Vec<PatchFace>,
    /// See [`Numbering`], with the vertices numbered within the patch.
    vertex_count: usize,
    ends: Vec<[u32; 2]>,
    edges: Vec<[u32; 3]>,
    retreat: f64,
}

impl Patch {
    /// Frees the edges that have both ends among the ascending `vertices`. `old` was symmetric and inside
    /// when the moved ones were at their `previous` positions.
    pub(super) fn new(
        mesh: &TetMesh,
        vertices: &[usize],
        previous: impl Fn(usize) -> Option<Point>,
        old: &Centers,
    ) -> Self {
        let topology = mesh.topology();
        let (mut faces, mut face_edges) = (Vec::new(), Vec::new());
        for face in topology.faces_of(&topology.tets_around(vertices)) {
            let [a, b, c] = topology.faces()[face].map(|corner| vertices.binary_search(&corner).ok());
            let edges = [(b, c), (a, c), (a, b)].map(|(low, high)| Some(low? * vertices.len() + high?));
            if edges != [None; 3] {
                faces.push(PatchFace::new(
                    mesh,
                    face,
                    topology.faces()[face].map(&previous),
                    old.faces[face],
                ));
                face_edges.push(edges);
            }
        }
        let free = sorted_unique(face_edges.iter().flatten().flatten().copied());
        let number = |edge: Option<usize>| {
            edge.map_or(HELD, |edge| free.partition_point(|&other| other < edge) as u32)
        };

        // On a nearly perfect grid everything happens within this distance of the circumcentres.
        let distances = faces.iter().flat_map(|PatchFace { shape, before, .. }| {
            let circumcenter = shape.circumcenter();
            [0, 1, 2].map(|i| (before[i].max(0.0) - circumcenter[i]).abs())
        });
        Self {
            retreat: (6.0 * distances.fold(MARGIN, f64::max)).min(MAX_RETREAT),
            faces,
            vertex_count: vertices.len(),
            ends: free
                .iter()
                .map(|edge| [edge / vertices.len(), edge % vertices.len()].map(|end| end as u32))
                .collect(),
            edges: face_edges.into_iter().map(|edges| edges.map(number)).collect(),
        }
    }

    /// The unit of the errors: 1, or less on a nearly perfect grid.
    pub(super) fn scale(&self) -> f64 {
        self.retreat / MAX_RETREAT
    }

    pub(super) fn first_barrier(&self) -> f64 {
        FIRST_BARRIER * self.retreat * self.retreat
    }

    /// The faces' new centres, unless the held edges leave no room for them.
    pub(super) fn solve(
        &self,
        is_done: impl Fn(&InteriorPoint) -> bool,
        progress: &Progress,
    ) -> Result<Option<Vec<[f64; 3]>>, Interrupted> {
        let numbering = Numbering { vertex_count: self.vertex_count, ends: &self.ends, of_face: &self.edges };
        let form = EdgeForm::new(
            &numbering,
            TILE_FACES,
            |face| self.faces[face].shape,
            || Ok(Handles::default()),
            progress,
        )?;
        let state = |face: usize, shape: &FaceShape| {
            let PatchFace { before, carried, .. } = self.faces[face];
            let start =
                before.map(|coordinate| (1.0 - self.retreat) * coordinate.max(0.0) + self.retreat / 3.0);
            let start = start.map(|coordinate| coordinate / start.iter().sum::<f64>());
            let stretch = shape.shift_of(from_fn(|i| carried[i] - start[i]));
            FaceState { stretch, ..FaceState::new(shape, start, self.first_barrier()) }
        };
        let mut method = InteriorPoint::new(form, self.first_barrier(), state, progress)?;
        let first = method.standing.barrier;
        for _ in 0..MAX_ITERATIONS {
            method.iterate(progress)?;
            // Pressures that grow without end are the sign of a patch with no solution.
            if !(0.0..1e3 * first).contains(&method.standing.barrier) {
                break;
            }
            if is_done(&method) {
                return Ok(Some(method.centers(MARGIN)));
            }
        }
        Ok(None)
    }

    /// The most that a face with a held edge has moved, in its own edge lengths.
    pub(super) fn change_on_rim(&self, solved: &[[f64; 3]]) -> f64 {
        let on_rim =
            self.faces.iter().zip(solved).zip(&self.edges).filter(|(_, edges)| edges.contains(&HELD));
        let changes = on_rim.map(|((PatchFace { shape, before, .. }, &center), _)| {
            let center = shape.to_frame(center);
            let [along, across] = shape.shift_of(from_fn(|i| center[i] - before[i]));
            along * along + shape.aspect * across * across
        });
        changes.fold(0.0, f64::max).sqrt()
    }

    /// Writes the solved faces, and the tets of the `moved` vertices, into `centers`.
    pub(super) fn apply(&self, solved: &[[f64; 3]], mesh: &TetMesh, moved: &[usize], centers: &mut Centers) {
        self.faces.iter().zip(solved).for_each(|(face, &center)| centers.faces[face.number] = center);
        for tet in mesh.topology().tets_around(moved) {
            centers.tets[tet] = snapping::tet_center(&mesh.tet_corners(tet));
        }
    }

    /// The tets of its faces, ascending.
    pub(super) fn tets(&self, topology: &Topology) -> Vec<usize> {
        sorted_unique(self.faces.iter().flat_map(|face| topology.face_tets(face.number)).copied())
    }
}

impl PatchFace {
    fn new(mesh: &TetMesh, number: usize, previous: [Option<Point>; 3], center: [f64; 3]) -> Self {
        let corners = mesh.face_corners(number);
        let shape = FaceShape::new(&corners);
        let before = shape.to_frame(center);
        let mut carried = before;
        if previous != [None; 3] {
            let was = FaceShape::new(&from_fn(|corner| previous[corner].unwrap_or(corners[corner])));
            let shift = was.shift_of(was.to_frame(center).map(|coordinate| coordinate - 1.0 / 3.0));
            let values = shape.to_frame(was.to_mesh(was.edges_from_shift(shift)));
            carried = shape.coordinates_of(shape.shift_from_edges(values)).map(|change| change + 1.0 / 3.0);
        }
        Self { number, shape, before, carried }
    }
}
