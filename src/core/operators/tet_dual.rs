//! One tet's part of the dual, and what it contributes to the masses and the Laplacian.
//!
//! Each corner of a tet owns the hexahedron between itself and the centres of its three edges, its three faces and
//! the tet. Three of the hexahedron's quads are *outer* ones, which lie in the tet's faces, and three are *inner*
//! ones, which meet at the tet's centre. The volume and the fluxes both follow from the areas of the outer quads. See
//! "The construction" in `docs/methods.md`.

use nalgebra::Matrix3;

use crate::centers::Centers;
use crate::mesh::simplex::{EDGE_CORNERS, FACE_CORNERS, area_vectors, signed_volume, triangle_circumcenter};
use crate::mesh::topology::TopologyExt;
use crate::mesh::{Geometry, Point};

/// In a tet that is this many times as wide as it is high, rounding begins to show in `L`.
const SLIVER_RATIO: f64 = 1e3;

/// How far the solver of the optimized dual may leave a centre from exact symmetry, in barycentric coordinates.
const SOLVER_ROUNDING: f64 = 1e-11;

/// A tet with the centres of its edges, its faces and itself, all indexed by the tet's own corners.
pub struct TetDual {
    /// The positions of the tet's corners.
    pub corners: [Point; 4],
    /// `edge_centers[i][j]` is the fraction of the way from corner `i` to corner `j` at which their edge has its
    /// centre.
    pub edge_centers: [[f64; 4]; 4],
    /// `face_centers[f]` holds the tet's barycentric coordinates for the centre of the face opposite corner `f`.
    pub face_centers: [[f64; 4]; 4],
    /// The barycentric coordinates of the tet's centre.
    pub tet_center: [f64; 4],
}

impl TetDual {
    /// Gathers the corners and the centres of one tet.
    #[inline]
    pub fn new(mesh: &dyn Geometry, centers: &Centers, tet: usize) -> Self {
        let topology = mesh.topology();
        let vertices = topology.tets()[tet];

        // Edge centres are midpoints, unless the method gives others.
        let mut edge_centers = [[0.5; 4]; 4];
        if centers.edges.is_some() {
            for ([i, j], edge) in EDGE_CORNERS.into_iter().zip(topology.tet_edges()[tet]) {
                let [low, high] = if vertices[i] < vertices[j] { [i, j] } else { [j, i] };
                let [low_weight, high_weight] = centers.edge(edge);
                edge_centers[high][low] = low_weight;
                edge_centers[low][high] = high_weight;
            }
        }

        // A face lists its vertices in ascending order, so a corner's index in it is its rank among the three.
        let ranks = vertices.map(|vertex| vertices.iter().filter(|&&other| other < vertex).count());
        let mut face_centers = [[0.0; 4]; 4];
        for (opposite, face) in topology.tet_faces()[tet].into_iter().enumerate() {
            for corner in FACE_CORNERS[opposite] {
                let index_in_face = ranks[corner] - usize::from(ranks[opposite] < ranks[corner]);
                face_centers[opposite][corner] = centers.faces[face][index_in_face];
            }
        }
        Self { corners: mesh.tet_corners(tet), edge_centers, face_centers, tet_center: centers.tets[tet] }
    }

    /// The signed volume of a corner's hexahedron, as the sum of cones from the tet's centre over the outer quads.
    #[inline]
    pub fn mass(&self, corner: usize) -> f64 {
        let fractions = self.outer_area_fractions(corner);
        let volume_fraction: f64 = (0..4).map(|face| self.tet_center[face] * fractions[face]).sum();
        signed_volume(&self.corners) * volume_fraction
    }

    /// The diffusion tensor over the volume, `A / V`, where the tet adds `−g_iᵀ A g_j` to `L_ij`.
    pub fn tensor(&self) -> Matrix3<f64> {
        let areas = area_vectors(&self.corners);
        let term = |corner: usize| {
            (self.corners[corner] - self.corners[0]) * self.inner_area(corner, &areas).transpose()
        };
        (term(1) + term(2) + term(3)) / -signed_volume(&self.corners)
    }

    /// What the tet adds to the row of `corner` in `L`: the flux of each hat function's gradient out of the hexahedron.
    pub fn laplacian_row(&self, corner: usize) -> [f64; 4] {
        let areas = area_vectors(&self.corners);
        let volume = signed_volume(&self.corners);
        let row_of = |corner: usize| {
            // The gradient of a corner's hat function is the opposite area vector over `−3V`.
            let scaled_inner_area = self.inner_area(corner, &areas) / (-3.0 * volume);
            areas.map(|area| scaled_inner_area.dot(&area))
        };

        let largest_squared_area = areas.iter().map(Point::norm_squared).fold(0.0, f64::max);
        let width = largest_squared_area.sqrt().sqrt();
        let term_size = largest_squared_area / volume;
        if term_size < SLIVER_RATIO * width {
            return row_of(corner);
        }

        // A sliver's entries can be what is left of terms a billion times as large. If its matrix differs from its
        // transpose by no more than the rounding of those terms, each pair is one number computed twice.
        let rows = [0, 1, 2, 3].map(row_of);
        let rounding = term_size * self.center_rounding();
        let is_asymmetric = EDGE_CORNERS.iter().any(|&[i, j]| (rows[i][j] - rows[j][i]).abs() > rounding);
        if is_asymmetric {
            return rows[corner];
        }
        [0, 1, 2, 3].map(|other| 0.5 * (rows[corner][other] + rows[other][corner]))
    }

    /// For each face, the signed fraction of its area that the outer quad of `corner` covers.
    #[inline]
    fn outer_area_fractions(&self, corner: usize) -> [f64; 4] {
        let mut fractions = [0.0; 4];
        let [a, b, c] = FACE_CORNERS[corner];
        for [face, j, k] in [[a, b, c], [b, c, a], [c, a, b]] {
            fractions[face] = self.edge_centers[corner][j] * self.face_centers[face][k]
                + self.edge_centers[corner][k] * self.face_centers[face][j];
        }
        fractions
    }

    /// The outward area vector of a hexahedron's inner quads. The surface is closed, so it cancels that of the outer ones.
    #[inline]
    fn inner_area(&self, corner: usize, areas: &[Point; 4]) -> Point {
        let fractions = self.outer_area_fractions(corner);
        -(0..4).map(|face| areas[face] * fractions[face]).sum::<Point>()
    }

    /// How far rounding may have moved the faces' centres, in barycentric coordinates. A centre is computed from its
    /// face's circumcentre, and has no more digits than that.
    fn center_rounding(&self) -> f64 {
        let largest_coordinate = |face: usize| {
            let circumcenter = triangle_circumcenter(&FACE_CORNERS[face].map(|corner| self.corners[corner]));
            let coordinates = circumcenter.iter().chain(&self.face_centers[face]);
            coordinates.map(|coordinate| coordinate.abs()).fold(0.0, f64::max)
        };
        SOLVER_ROUNDING + 16.0 * f64::EPSILON * (0..4).map(largest_coordinate).sum::<f64>()
    }
}
