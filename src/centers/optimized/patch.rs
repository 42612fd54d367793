//! The edge form solved only around one moved vertex, with every edge farther out held as it was.

use std::array::from_fn;

use super::ROUNDING;
use super::edge_form::EdgeForm;
use super::face::FaceShape;
use super::face_state::FaceState;
use super::interior_point::InteriorPoint;
use crate::centers::{Centers, CentersError, snapping};
use crate::mesh::topology::sorted_unique;
use crate::mesh::{Geometry, Point, TetMesh, Topology};

/// How many vertices the patch has at each attempt. The first is two or three rings of a typical mesh.
const PATCH_SIZES: [usize; 3] = [96, 300, 800];

/// How far below zero a coordinate may end. Bounds already reached on the patch's rim can leave no room at
/// all between them, and cutting the overshoot off instead would add asymmetry with every move.
const MARGIN: f64 = 5.0 * ROUNDING;

/// What a move may add to the asymmetry. Nearly every move adds none.
const MAX_ASYMMETRY: f64 = 1e-14;

/// The start is the old centres, at most this share of the way back to the centroids.
const MAX_RETREAT: f64 = 0.1;

/// Over the square of the retreat.
const FIRST_BARRIER: f64 = 0.3;

/// The held edges put the centres about 1e-3 off the optimum, so more would be wasted.
const BARRIER_REDUCTION: f64 = 1e-5;

const MAX_ITERATIONS: usize = 30;

/// Updates `centers`, which were symmetric and inside when `vertex` was at `previous`, and returns every
/// tet with a changed corner or centre, ascending. On an error they are unchanged.
pub(in crate::centers) fn follow_vertex(
    mesh: &TetMesh,
    vertex: usize,
    previous: Point,
    centers: &mut Centers,
) -> Result<Vec<usize>, CentersError> {
    let topology = mesh.topology();
    if !topology.is_used(vertex) {
        return Ok(Vec::new());
    }
    for size in PATCH_SIZES {
        let vertices = nearest_vertices(topology, vertex, size);
        let patch = Patch::new(mesh, &vertices, vertex, previous, centers);
        if let Some(solved) = patch.solve() {
            patch.faces.iter().zip(solved).for_each(|(&face, center)| centers.faces[face] = center);
            for &tet in topology.vertex_tets(vertex) {
                centers.tets[tet] = snapping::tet_center(&mesh.tet_corners(tet));
            }
            return Ok(sorted_unique(patch.faces.iter().flat_map(|&face| topology.face_tets(face)).copied()));
        }
        if vertices.len() < size {
            break;
        }
    }
    Err(CentersError::SolverFailed(format!("no patch around vertex {vertex} can follow its move")))
}

/// `vertex`, all its neighbours, and further vertices ring by ring up to `count`, ascending. Of a ring that
/// does not fit, those in the most tets with the inner rings come first.
fn nearest_vertices(topology: &Topology, vertex: usize, count: usize) -> Vec<usize> {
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

struct Patch {
    /// The mesh's faces that have a free edge, ascending.
    faces: Vec<usize>,
    form: EdgeForm,
    /// In each face's frame: its centre before the move, and where the old edge values put it now.
    centers: Vec<[[f64; 3]; 2]>,
}

impl Patch {
    /// Frees the edges that have both ends among `vertices`.
    fn new(mesh: &TetMesh, vertices: &[usize], moved: usize, previous: Point, old: &Centers) -> Self {
        let topology = mesh.topology();
        let mut faces = Vec::new();
        let mut face_edges = Vec::new();
        for face in topology.faces_of(&topology.tets_around(vertices)) {
            let [a, b, c] = topology.faces()[face].map(|corner| vertices.binary_search(&corner).ok());
            let edges = [(b, c), (a, c), (a, b)].map(|(low, high)| Some(low? * vertices.len() + high?));
            if edges != [None; 3] {
                faces.push(face);
                face_edges.push(edges);
            }
        }
        let mut free = sorted_unique(face_edges.iter().flatten().flatten().copied());
        for pinned in unanchored_edges(&face_edges, &free).into_iter().rev() {
            free.remove(pinned);
        }

        let mut form = EdgeForm::new(free.len(), faces.len());
        let mut centers = Vec::with_capacity(faces.len());
        for (&face, edges) in faces.iter().zip(face_edges) {
            let mut corners = mesh.face_corners(face);
            let shape = FaceShape::new(&corners);
            form.add_face(shape, edges.map(|edge| free.binary_search(&edge?).ok()), None);
            let before = shape.to_frame(old.faces[face]);
            let mut carried = before;
            if let Some(corner) = topology.faces()[face].iter().position(|&corner| corner == moved) {
                corners[corner] = previous;
                let was = FaceShape::new(&corners);
                let shift =
                    was.shift_of(was.to_frame(old.faces[face]).map(|coordinate| coordinate - 1.0 / 3.0));
                let values = shape.to_frame(was.to_mesh(was.edges_from_shift(shift)));
                carried =
                    shape.coordinates_of(shape.shift_from_edges(values)).map(|change| change + 1.0 / 3.0);
            }
            centers.push([before, carried]);
        }
        form.normalize_sizes();
        Self { faces, form, centers }
    }

    /// The faces' new centres, unless the held edges leave no room for them.
    fn solve(&self) -> Option<Vec<[f64; 3]>> {
        let faces = || self.form.shapes.iter().zip(&self.centers);
        // On a nearly perfect grid everything happens within this distance of the circumcentres.
        let distances = faces().flat_map(|(shape, [before, _])| {
            let circumcenter = shape.circumcenter();
            [0, 1, 2].map(|i| (before[i].max(0.0) - circumcenter[i]).abs())
        });
        let retreat = (6.0 * distances.fold(MARGIN, f64::max)).min(MAX_RETREAT);
        let barrier = FIRST_BARRIER * retreat * retreat;
        let states = faces().map(|(shape, [before, carried])| {
            let start = before.map(|coordinate| (1.0 - retreat) * coordinate.max(0.0) + retreat / 3.0);
            let start = start.map(|coordinate| coordinate / start.iter().sum::<f64>());
            let stretch = shape.shift_of(from_fn(|i| carried[i] - start[i]));
            FaceState { stretch, ..FaceState::new(shape, start, barrier) }
        });
        let mut method = InteriorPoint::new(&self.form, states.collect()).ok()?;
        let first = method.barrier;
        for _ in 0..MAX_ITERATIONS {
            method.iterate().ok()?;
            // Pressures that grow without end are the sign of a patch with no solution.
            if !(0.0..1e3 * first).contains(&method.barrier) {
                return None;
            }
            if method.barrier <= BARRIER_REDUCTION * barrier && method.asymmetry(MARGIN) <= MAX_ASYMMETRY {
                return Some(method.centers(MARGIN).collect());
            }
        }
        None
    }
}

/// A place in `free` for each group of edges that shares no face with a held edge. Adding a constant to
/// such a group changes nothing, so one of its edges must be held too. Ascending.
fn unanchored_edges(face_edges: &[[Option<usize>; 3]], free: &[usize]) -> Vec<usize> {
    let held = free.len();
    let mut leaders: Vec<usize> = (0..=held).collect();
    let find = |leaders: &mut [usize], mut member: usize| {
        while leaders[member] != member {
            leaders[member] = leaders[leaders[member]];
            member = leaders[member];
        }
        member
    };
    for edges in face_edges {
        let place =
            |edge: Option<usize>| edge.map_or(held, |edge| free.partition_point(|&other| other < edge));
        let groups = edges.map(|edge| find(&mut leaders, place(edge)));
        let leader = groups.into_iter().fold(0, usize::max);
        groups.into_iter().for_each(|group| leaders[group] = leader);
    }
    (0..held).filter(|&edge| leaders[edge] == edge).collect()
}
