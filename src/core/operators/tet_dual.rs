//! One tet's share of the dual.

use nalgebra::Matrix3;

use crate::centers::Centers;
use crate::mesh::simplex::{EDGE_CORNERS, FACE_CORNERS, area_vectors, signed_volume, triangle_circumcenter};
use crate::mesh::topology::TopologyExt;
use crate::mesh::{Geometry, Point};

/// In a tet that is this many times as wide as it is high, rounding begins to show in `L`.
const SLIVER_RATIO: f64 = 1e3;

/// What the solver of the optimized dual leaves of an exact symmetry.
const SOLVER_ROUNDING: f64 = 1e-11;

/// A tet with its centres, all indexed by the tet's own corners.
pub struct TetDual {
    pub corners: [Point; 4],
    /// `edges[i][j]`: how far the centre of edge `ij` lies from corner `i` toward corner `j`.
    pub edges: [[f64; 4]; 4],
    /// `faces[f][i]`: coordinate `i` of the centre of the face opposite corner `f`.
    pub faces: [[f64; 4]; 4],
    pub center: [f64; 4],
}

impl TetDual {
    pub fn new(mesh: &dyn Geometry, centers: &Centers, tet: usize) -> Self {
        let topology = mesh.topology();
        let vertices = topology.tets()[tet];
        let mut edges = [[0.5; 4]; 4];
        if centers.edges.is_some() {
            for ([i, j], edge) in EDGE_CORNERS.into_iter().zip(topology.tet_edges()[tet]) {
                let (low, high) = if vertices[i] < vertices[j] { (i, j) } else { (j, i) };
                [edges[high][low], edges[low][high]] = centers.edge(edge);
            }
        }
        // A face lists its vertices in ascending order, so a corner's place in it is its rank.
        let ranks = vertices.map(|vertex| vertices.iter().filter(|&&other| other < vertex).count());
        let mut faces = [[0.0; 4]; 4];
        for (opposite, face) in topology.tet_faces()[tet].into_iter().enumerate() {
            for corner in FACE_CORNERS[opposite] {
                let place = ranks[corner] - usize::from(ranks[opposite] < ranks[corner]);
                faces[opposite][corner] = centers.faces[face][place];
            }
        }
        Self { corners: mesh.tet_corners(tet), edges, faces, center: centers.tets[tet] }
    }

    /// For each face, the signed share of its area that belongs to `corner`.
    fn area_shares(&self, corner: usize) -> [f64; 4] {
        let mut shares = [0.0; 4];
        let [a, b, c] = FACE_CORNERS[corner];
        for [face, j, k] in [[a, b, c], [b, c, a], [c, a, b]] {
            shares[face] =
                self.edges[corner][j] * self.faces[face][k] + self.edges[corner][k] * self.faces[face][j];
        }
        shares
    }

    /// The signed volume of a corner's hexahedron: cones from the tet centre over its three outer quads.
    pub fn mass(&self, corner: usize) -> f64 {
        let shares = self.area_shares(corner);
        signed_volume(&self.corners) * (0..4).map(|face| self.center[face] * shares[face]).sum::<f64>()
    }

    /// The outward area vector of a hexahedron's inner quads, which closes that of its outer quads.
    fn inner_area(&self, corner: usize, areas: &[Point; 4]) -> Point {
        let shares = self.area_shares(corner);
        -(0..4).map(|face| areas[face] * shares[face]).sum::<Point>()
    }

    /// What the tet adds to the row of `corner`: the flux of each hat function out of the hexahedron.
    pub(crate) fn laplacian_row(&self, corner: usize) -> [f64; 4] {
        let areas = area_vectors(&self.corners);
        let volume = signed_volume(&self.corners);
        let row = |corner: usize| {
            let flux = self.inner_area(corner, &areas) / (-3.0 * volume);
            areas.map(|area| flux.dot(&area))
        };
        let squared_area = areas.iter().map(Point::norm_squared).fold(0.0, f64::max);
        let stiffness = squared_area / volume;
        if stiffness < SLIVER_RATIO * squared_area.sqrt().sqrt() {
            return row(corner);
        }
        // A sliver's entries can be what is left of terms a billion times as large. Where the two triangles of
        // its matrix differ by no more than the rounding of those, they are one number computed twice.
        let rows = [0, 1, 2, 3].map(row);
        let noise = stiffness * self.relative_rounding();
        if EDGE_CORNERS.iter().any(|&[i, j]| (rows[i][j] - rows[j][i]).abs() > noise) {
            return rows[corner];
        }
        [0, 1, 2, 3].map(|other| 0.5 * (rows[corner][other] + rows[other][corner]))
    }

    /// How far rounding may have moved a face's centre, in barycentric coordinates. A centre is computed from its
    /// circumcentre, and has no more digits than that.
    fn relative_rounding(&self) -> f64 {
        let reach = |face: usize| {
            let circumcenter = triangle_circumcenter(&FACE_CORNERS[face].map(|corner| self.corners[corner]));
            circumcenter.iter().chain(&self.faces[face]).fold(0.0_f64, |reach, value| reach.max(value.abs()))
        };
        SOLVER_ROUNDING + 16.0 * f64::EPSILON * (0..4).map(reach).sum::<f64>()
    }

    /// `A / V`, where `L_ij = −g_iᵀ A g_j`.
    pub fn tensor(&self) -> Matrix3<f64> {
        let areas = area_vectors(&self.corners);
        let term = |corner: usize| {
            (self.corners[corner] - self.corners[0]) * self.inner_area(corner, &areas).transpose()
        };
        (term(1) + term(2) + term(3)) / -signed_volume(&self.corners)
    }
}
