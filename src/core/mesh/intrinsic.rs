//! A mesh that has edge lengths and no positions.

use super::simplex::{EDGE_CORNERS, FACE_CORNERS, signed_volume};
use super::{Geometry, MeshError, Point, TetMesh, Topology, sealed};
use crate::mesh::topology::TopologyExt;

/// Circumcentres need sixth powers of lengths, which must stay within `f64`.
const LENGTH_RANGE: std::ops::Range<f64> = 1e-45..1e45;

/// Connectivity and a length for each edge. Every tet must be possible on its own, but together they need
/// not fit in space, and need no boundary. All methods and matrices work on it.
///
/// ```
/// use dualvol_core::centers::{Centers, Method};
/// use dualvol_core::mesh::IntrinsicMesh;
///
/// // Five regular tets that close up into a 3-sphere.
/// let tets = vec![[1, 2, 3, 4], [0, 2, 3, 4], [0, 1, 3, 4], [0, 1, 2, 4], [0, 1, 2, 3]];
/// let sphere = IntrinsicMesh::new(5, tets, |_, _| 1.0)?;
/// let masses = dualvol_core::operators::masses(&sphere, &Centers::compute(&sphere, Method::Hot)?);
/// assert!(masses.iter().all(|mass| (mass - 2.0_f64.sqrt() / 12.0).abs() < 1e-15));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct IntrinsicMesh {
    topology: Topology,
    tets: Vec<[Point; 4]>,
    faces: Vec<[Point; 3]>,
}

/// Why connectivity and lengths do not form a mesh. Everything is numbered from 0, in the order given.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum IntrinsicError {
    #[error(transparent)]
    Connectivity(#[from] MeshError),
    #[error("tet {tet} (counting from 0) uses a point twice: {vertices:?}")]
    RepeatedVertex { tet: usize, vertices: [usize; 4] },
    #[error(
        "tet {tet} (counting from 0) is impossible or flat: its points {vertices:?} cannot be {lengths:?} \
         apart, in the order 01, 02, 03, 12, 13, 23"
    )]
    ImpossibleTet { tet: usize, vertices: [usize; 4], lengths: [f64; 6] },
}

impl IntrinsicMesh {
    /// `length(a, b)` is asked once for each edge, with `a < b`. The tets' orientations do not matter.
    pub fn new(
        vertex_count: usize,
        tets: Vec<[usize; 4]>,
        mut length: impl FnMut(usize, usize) -> f64,
    ) -> Result<Self, IntrinsicError> {
        check_vertices(vertex_count, &tets)?;
        let topology = Topology::new(vertex_count, tets)?;
        let edge_lengths: Vec<f64> = topology.edges().iter().map(|&[a, b]| length(a, b)).collect();
        let mut tets = Vec::with_capacity(topology.tets().len());
        let mut faces = vec![[Point::zeros(); 3]; topology.faces().len()];
        for (tet, &vertices) in topology.tets().iter().enumerate() {
            let lengths = topology.tet_edges()[tet].map(|edge| edge_lengths[edge]);
            let impossible = || IntrinsicError::ImpossibleTet { tet, vertices, lengths };
            let distances = distance_table(lengths).ok_or_else(impossible)?;
            for (mut corners, face) in FACE_CORNERS.into_iter().zip(topology.tet_faces()[tet]) {
                corners.sort_unstable_by_key(|&corner| vertices[corner]);
                faces[face] = lay_out_triangle(&distances, corners).ok_or_else(impossible)?;
            }
            tets.push(lay_out_tet(&distances).ok_or_else(impossible)?);
        }
        Ok(Self { topology, tets, faces })
    }

    /// Forgets a mesh's positions. Lengths hold half the digits of a sliver's height, so this fails for a
    /// tet that is flatter than about 1e-7 of its size.
    pub fn from_mesh(mesh: &TetMesh) -> Result<Self, IntrinsicError> {
        let points = mesh.points();
        Self::new(points.len(), mesh.tets().to_vec(), |a, b| (points[a] - points[b]).norm())
    }
}

impl sealed::Sealed for IntrinsicMesh {}

impl Geometry for IntrinsicMesh {
    fn topology(&self) -> &Topology {
        &self.topology
    }

    fn tet_corners(&self, tet: usize) -> [Point; 4] {
        self.tets[tet]
    }

    fn face_corners(&self, face: usize) -> [Point; 3] {
        self.faces[face]
    }
}

fn check_vertices(count: usize, tets: &[[usize; 4]]) -> Result<(), IntrinsicError> {
    for (tet, &vertices) in tets.iter().enumerate() {
        if let Some(point) = vertices.into_iter().find(|&point| point >= count) {
            return Err(MeshError::IndexOutOfRange { tet, point, count }.into());
        }
        if EDGE_CORNERS.iter().any(|&[i, j]| vertices[i] == vertices[j]) {
            return Err(IntrinsicError::RepeatedVertex { tet, vertices });
        }
    }
    if tets.is_empty() { Err(MeshError::NoTets.into()) } else { Ok(()) }
}

/// Between each two corners of a tet.
type Distances = [[f64; 4]; 4];

fn distance_table(lengths: [f64; 6]) -> Option<Distances> {
    let mut distances = [[0.0; 4]; 4];
    for ([i, j], length) in EDGE_CORNERS.into_iter().zip(lengths) {
        [distances[i][j], distances[j][i]] = [LENGTH_RANGE.contains(&length).then_some(length)?; 2];
    }
    Some(distances)
}

/// Kahan's form of Heron's formula, which keeps its digits on needles.
fn area(distances: &Distances, [i, j, k]: [usize; 3]) -> f64 {
    let mut sides = [distances[i][j], distances[j][k], distances[k][i]];
    sides.sort_unstable_by(f64::total_cmp);
    let [c, b, a] = sides;
    ((a + (b + c)) * (c - (a - b)) * (c + (a - b)) * (a + (b - c))).max(0.0).sqrt() / 4.0
}

/// `(j − i)·(k − i)`, by the law of cosines.
fn dot_at(distances: &Distances, [i, j, k]: [usize; 3]) -> f64 {
    let (first, second, opposite) = (distances[i][j], distances[i][k], distances[j][k]);
    let (longer, shorter) = (first.max(second), first.min(second));
    ((longer - opposite) * (longer + opposite) + shorter * shorter) / 2.0
}

/// The first corner at the origin, the second on the x axis and the third in the xy plane.
fn lay_out_triangle(distances: &Distances, corners: [usize; 3]) -> Option<[Point; 3]> {
    let (base, area) = (distances[corners[0]][corners[1]], area(distances, corners));
    let third = Point::new(dot_at(distances, corners), 2.0 * area, 0.0) / base;
    (area > 0.0).then_some([Point::zeros(), Point::x() * base, third])
}

/// Stands the tet on its largest face, from that face's longest edge, so that no divisor is needlessly small.
fn lay_out_tet(distances: &Distances) -> Option<[Point; 4]> {
    let areas = FACE_CORNERS.map(|face| area(distances, face));
    let apex = (0..4).max_by(|&a, &b| areas[a].total_cmp(&areas[b]))?;
    let [a, b, c] = FACE_CORNERS[apex];
    let turns = [[a, b, c], [b, c, a], [c, a, b]].into_iter();
    let [a, b, c] = turns.max_by(|p, q| distances[p[0]][p[1]].total_cmp(&distances[q[0]][q[1]]))?;

    let mut corners = [Point::zeros(); 4];
    [corners[a], corners[b], corners[c]] = lay_out_triangle(distances, [a, b, c])?;
    let x = dot_at(distances, [a, b, apex]) / corners[b].x;
    let y = (dot_at(distances, [a, c, apex]) - x * corners[c].x) / corners[c].y;
    let squared_height = (2.0 * area(distances, [a, b, apex]) / corners[b].x).powi(2) - y * y;
    // A face is counterclockwise from outside, so the apex lies below it.
    corners[apex] = Point::new(x, y, -squared_height.sqrt());
    let rounding = 16.0 * f64::EPSILON * corners[b].x.powi(2);
    (squared_height > rounding && signed_volume(&corners) > 0.0).then_some(corners)
}
