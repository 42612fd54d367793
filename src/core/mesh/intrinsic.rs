//! A mesh that has edge lengths and no positions.
//!
//! Each tet and each face is laid out in space on its own, from its lengths. See "Meshes with only edge lengths" in
//! `docs/methods.md`.

use std::ops::Range;

use super::simplex::{EDGE_CORNERS, FACE_CORNERS, signed_volume};
use super::topology::TopologyExt;
use super::validation::has_repeated_vertex;
use super::{Geometry, MeshError, Point, TetMesh, Topology, sealed};

/// The lengths that an edge may have. Circumcentres need their sixth powers, which must fit in an `f64`.
const LENGTH_RANGE: Range<f64> = 1e-45..1e45;

/// A mesh that is given by its connectivity and a length for each edge, with no positions.
///
/// Every tet must be possible on its own, but together they need not fit in space, and need no boundary. All methods
/// and matrices work on it.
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
    /// The corners of each tet, in a frame of its own.
    tets: Vec<[Point; 4]>,
    /// The corners of each face, in a frame of its own.
    faces: Vec<[Point; 3]>,
}

/// Why connectivity and lengths do not form a mesh. Everything is numbered from 0, in the order given.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum IntrinsicError {
    /// The tets do not form a mesh, whatever their lengths are.
    #[error(transparent)]
    Connectivity(#[from] MeshError),
    /// A tet does not have four different vertices.
    #[error("tet {tet} (counting from 0) uses a point twice: {vertices:?}")]
    RepeatedVertex {
        /// The first such tet.
        tet: usize,
        /// Its vertices.
        vertices: [usize; 4],
    },
    /// No tet with a volume has these six lengths.
    #[error(
        "tet {tet} (counting from 0) is impossible or flat: its points {vertices:?} cannot be {lengths:?} \
         apart, in the order 01, 02, 03, 12, 13, 23"
    )]
    ImpossibleTet {
        /// The first such tet.
        tet: usize,
        /// Its vertices.
        vertices: [usize; 4],
        /// The lengths between its corners 01, 02, 03, 12, 13 and 23.
        lengths: [f64; 6],
    },
}

impl IntrinsicMesh {
    /// Builds a mesh from its tets and a function that gives the length of an edge.
    ///
    /// `length(a, b)` is called once for each edge, with `a < b`. The tets' orientations do not matter.
    pub fn new(
        vertex_count: usize,
        tets: Vec<[usize; 4]>,
        mut length: impl FnMut(usize, usize) -> f64,
    ) -> Result<Self, IntrinsicError> {
        check_tets(vertex_count, &tets)?;
        let topology = Topology::new(vertex_count, tets)?;
        let edge_lengths: Vec<f64> = topology.edges().iter().map(|&[a, b]| length(a, b)).collect();

        let mut tets = Vec::with_capacity(topology.tets().len());
        let mut faces = vec![[Point::zeros(); 3]; topology.faces().len()];
        for (tet, &vertices) in topology.tets().iter().enumerate() {
            let lengths = topology.tet_edges()[tet].map(|edge| edge_lengths[edge]);
            let impossible = || IntrinsicError::ImpossibleTet { tet, vertices, lengths };
            let distances = distance_table(lengths).ok_or_else(impossible)?;
            for (mut corners, face) in FACE_CORNERS.into_iter().zip(topology.tet_faces()[tet]) {
                // A face lists its vertices in ascending order.
                corners.sort_unstable_by_key(|&corner| vertices[corner]);
                faces[face] = lay_out_triangle(&distances, corners).ok_or_else(impossible)?;
            }
            tets.push(lay_out_tet(&distances).ok_or_else(impossible)?);
        }
        Ok(Self { topology, tets, faces })
    }

    /// Keeps a mesh's connectivity and edge lengths, and forgets its positions.
    ///
    /// Lengths hold only half the digits of a sliver's height, so this fails for a tet that is flatter than about
    /// 1e-7 of its size.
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

/// Checks that there is a tet, and that each has four different vertices that exist.
fn check_tets(vertex_count: usize, tets: &[[usize; 4]]) -> Result<(), IntrinsicError> {
    if tets.is_empty() {
        return Err(MeshError::NoTets.into());
    }
    for (tet, &vertices) in tets.iter().enumerate() {
        if let Some(point) = vertices.into_iter().find(|&point| point >= vertex_count) {
            return Err(MeshError::IndexOutOfRange { tet, point, count: vertex_count }.into());
        }
        if has_repeated_vertex(vertices) {
            return Err(IntrinsicError::RepeatedVertex { tet, vertices });
        }
    }
    Ok(())
}

/// The distance between each two corners of a tet.
type Distances = [[f64; 4]; 4];

/// Arranges the lengths of a tet's six edges by corner, or gives `None` if one is out of range.
fn distance_table(lengths: [f64; 6]) -> Option<Distances> {
    let mut distances = [[0.0; 4]; 4];
    for ([i, j], length) in EDGE_CORNERS.into_iter().zip(lengths) {
        if !LENGTH_RANGE.contains(&length) {
            return None;
        }
        distances[i][j] = length;
        distances[j][i] = length;
    }
    Some(distances)
}

/// The area of the triangle with these corners, by Kahan's form of Heron's formula, which keeps its digits on needles.
fn triangle_area(distances: &Distances, [i, j, k]: [usize; 3]) -> f64 {
    let mut sides = [distances[i][j], distances[j][k], distances[k][i]];
    sides.sort_unstable_by(f64::total_cmp);
    let [c, b, a] = sides;
    let product = (a + (b + c)) * (c - (a - b)) * (c + (a - b)) * (a + (b - c));
    product.max(0.0).sqrt() / 4.0
}

/// The dot product of the edges from corner `i` to corners `j` and `k`, by the law of cosines.
fn edge_dot_product(distances: &Distances, [i, j, k]: [usize; 3]) -> f64 {
    let longer = distances[i][j].max(distances[i][k]);
    let shorter = distances[i][j].min(distances[i][k]);
    let opposite = distances[j][k];
    ((longer - opposite) * (longer + opposite) + shorter * shorter) / 2.0
}

/// Puts the first corner at the origin, the second on the x axis and the third in the xy plane. Gives `None` if the
/// triangle has no area.
fn lay_out_triangle(distances: &Distances, corners: [usize; 3]) -> Option<[Point; 3]> {
    let base = distances[corners[0]][corners[1]];
    let area = triangle_area(distances, corners);
    let third = Point::new(edge_dot_product(distances, corners), 2.0 * area, 0.0) / base;
    if area > 0.0 { Some([Point::zeros(), Point::x() * base, third]) } else { None }
}

/// Positions for the corners of a positively oriented tet, or `None` if the tet is impossible or flat.
///
/// The base is the largest face, laid out from its longest edge, so that no divisor is needlessly small.
fn lay_out_tet(distances: &Distances) -> Option<[Point; 4]> {
    let areas = FACE_CORNERS.map(|face| triangle_area(distances, face));
    let apex = (0..4).max_by(|&a, &b| areas[a].total_cmp(&areas[b]))?;
    let [a, b, c] = longest_edge_first(distances, FACE_CORNERS[apex])?;

    let mut corners = [Point::zeros(); 4];
    [corners[a], corners[b], corners[c]] = lay_out_triangle(distances, [a, b, c])?;
    let base_length = corners[b].x;

    let x = edge_dot_product(distances, [a, b, apex]) / base_length;
    let y = (edge_dot_product(distances, [a, c, apex]) - x * corners[c].x) / corners[c].y;
    let distance_from_x_axis = 2.0 * triangle_area(distances, [a, b, apex]) / base_length;
    let squared_height = distance_from_x_axis.powi(2) - y * y;
    // A face is counterclockwise from outside, so the apex lies below it.
    corners[apex] = Point::new(x, y, -squared_height.sqrt());

    let rounding = 16.0 * f64::EPSILON * base_length.powi(2);
    let has_volume = squared_height > rounding && signed_volume(&corners) > 0.0;
    has_volume.then_some(corners)
}

/// Rotates a triangle's corners so that its longest edge lies between the first two.
fn longest_edge_first(distances: &Distances, [a, b, c]: [usize; 3]) -> Option<[usize; 3]> {
    let first_edge = |&[i, j, _]: &[usize; 3]| distances[i][j];
    let rotations = [[a, b, c], [b, c, a], [c, a, b]];
    rotations.into_iter().max_by(|one, other| first_edge(one).total_cmp(&first_edge(other)))
}
