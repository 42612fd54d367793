//! Hodge-optimized weights (Mullen, Memari, de Goes and Desbrun 2011), with the vertices left in place.
//!
//! Each vertex has a weight `w`, and every simplex takes the centre `circumcentre − ½∇w`. The weights
//! minimise `Σ V |centre − centroid|²` over the tets, which is a Poisson problem. They are zero on the
//! boundary, so that a grid keeps its circumcentres.

use nalgebra_sparse::{CooMatrix, CsrMatrix};
use rayon::prelude::*;

use super::{Centers, CentersError};
use crate::linear::SparseCholesky;
use crate::mesh::simplex::{
    EDGE_CORNERS, area_vectors, signed_volume, tet_circumcenter, triangle_circumcenter,
};
use crate::mesh::topology::TopologyExt;
use crate::mesh::{Geometry, Point, Topology};
use crate::progress::Progress;
use crate::progress::ext::ProgressExt;

const STAGE: &str = "solving for the weights";

pub(super) fn centers(mesh: &dyn Geometry, progress: &Progress) -> Result<Centers, CentersError> {
    let topology = mesh.topology();
    let weights = weights(mesh, progress)?;
    progress.report(STAGE, 0.9)?;

    let mut edges = vec![0.5; topology.edges().len()];
    for (tet, own_edges) in topology.tet_edges().iter().enumerate() {
        let corners = mesh.tet_corners(tet);
        for ([i, j], &edge) in EDGE_CORNERS.into_iter().zip(own_edges) {
            let [first, second] = topology.edges()[edge].map(|vertex| weights[vertex]);
            edges[edge] = 0.5 - 0.5 * (second - first) / (corners[i] - corners[j]).norm_squared();
        }
    }
    let faces = topology.faces().par_iter().enumerate().map(|(face, vertices)| {
        let corners = mesh.face_corners(face);
        shift(
            triangle_circumcenter(&corners),
            face_gradients(&corners),
            vertices.map(|vertex| weights[vertex]),
        )
    });
    let tets = topology.tets().par_iter().enumerate().map(|(tet, vertices)| {
        let corners = mesh.tet_corners(tet);
        shift(tet_circumcenter(&corners), tet_gradients(&corners), vertices.map(|vertex| weights[vertex]))
    });
    Ok(Centers { edges: Some(edges), faces: faces.collect(), tets: tets.collect() })
}

/// The barycentric coordinates of `circumcenter − ½∇w`, from the coordinates' gradients.
fn shift<const N: usize>(circumcenter: [f64; N], gradients: [Point; N], weights: [f64; N]) -> [f64; N] {
    let slope: Point = (1..N).map(|i| gradients[i] * (weights[i] - weights[0])).sum();
    let mut center: [f64; N] = std::array::from_fn(|i| circumcenter[i] - 0.5 * gradients[i].dot(&slope));
    // In a sliver both terms are huge, and their rounding would show in the sum.
    center[0] = 1.0 - center[1..].iter().sum::<f64>();
    center
}

fn face_gradients([a, b, c]: &[Point; 3]) -> [Point; 3] {
    let normal = (b - a).cross(&(c - a));
    [c - b, a - c, b - a].map(|edge| normal.cross(&edge) / normal.norm_squared())
}

fn tet_gradients(corners: &[Point; 4]) -> [Point; 4] {
    let volume = signed_volume(corners);
    area_vectors(corners).map(|area| area / (-3.0 * volume))
}

fn weights(mesh: &dyn Geometry, progress: &Progress) -> Result<Vec<f64>, CentersError> {
    progress.report(STAGE, 0.0)?;
    let unknowns = number_unknowns(mesh.topology());
    let size = unknowns.iter().flatten().count();
    let (mut stiffness, mut solution) = (CooMatrix::new(size, size), vec![0.0; size]);
    for (tet, vertices) in mesh.topology().tets().iter().enumerate() {
        let corners = mesh.tet_corners(tet);
        let (volume, gradients) = (signed_volume(&corners), tet_gradients(&corners));
        let circumcenter = tet_circumcenter(&corners);
        let free = || (0..4).filter_map(|corner| Some((corner, unknowns[vertices[corner]]?)));
        for (i, row) in free() {
            solution[row] += 2.0 * volume * (circumcenter[i] - 0.25);
            for (j, column) in free().filter(|&(_, column)| column <= row) {
                stiffness.push(row, column, volume * gradients[i].dot(&gradients[j]));
            }
        }
    }
    progress.report(STAGE, 0.3)?;
    SparseCholesky::new(&CsrMatrix::from(&stiffness))
        .map_err(|error| CentersError::SolverFailed(error.to_string()))?
        .solve_in_place(&mut solution);
    Ok(unknowns.iter().map(|unknown| unknown.map_or(0.0, |row| solution[row])).collect())
}

/// Numbers the inner vertices. A piece without a boundary holds its first vertex at zero instead, which
/// changes nothing: only differences of weights matter.
fn number_unknowns(topology: &Topology) -> Vec<Option<usize>> {
    let (on_boundary, pieces) = (topology.boundary_vertices(), topology.vertex_components());
    let mut is_held = vec![false; topology.vertex_count()];
    for (piece, _) in pieces.iter().zip(&on_boundary).filter(|&(_, &on_boundary)| on_boundary) {
        piece.iter().for_each(|&piece| is_held[piece] = true);
    }
    let mut numbers = 0..;
    let number = |(piece, on_boundary): (Option<usize>, bool)| {
        let was_held = std::mem::replace(&mut is_held[piece?], true);
        if was_held && !on_boundary { numbers.next() } else { None }
    };
    pieces.into_iter().zip(on_boundary).map(number).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::TetMesh;
    use crate::mesh::simplex::{FACE_CORNERS, point_at};

    /// The point of equal power `|x − p|² − w` from all corners, from that definition alone.
    fn power_center(corners: [Point; 4], weights: [f64; 4]) -> Point {
        let rows = [1, 2, 3].map(|corner| 2.0 * (corners[corner] - corners[0]).transpose());
        let level = |corner: usize| corners[corner].norm_squared() - weights[corner];
        let levels = Point::from_fn(|row, _| level(row + 1) - level(0));
        nalgebra::Matrix3::from_rows(&rows).lu().solve(&levels).unwrap()
    }

    /// `Σ ∫|x − c|²` over the tets, by a rule that is exact for quadratics.
    fn transport_cost(mesh: &TetMesh, weights: &[f64]) -> f64 {
        let of_tet = |(tet, vertices): (usize, &[usize; 4])| {
            let corners = mesh.tet_corners(tet);
            let center = power_center(corners, vertices.map(|vertex| weights[vertex]));
            let at_corners: f64 = corners.iter().map(|corner| (corner - center).norm_squared()).sum();
            let at_edges =
                EDGE_CORNERS.map(|[i, j]| ((corners[i] + corners[j]) / 2.0 - center).norm_squared());
            signed_volume(&corners) * (at_edges.iter().sum::<f64>() / 5.0 - at_corners / 20.0)
        };
        mesh.tets().iter().enumerate().map(of_tet).sum()
    }

    #[test]
    fn centres_have_equal_powers_and_no_inner_weight_lowers_the_transport_cost() {
        let (mesh, progress) = (crate::builtin::mesh("ball").unwrap(), Progress::default());
        let (weights, centers) = (weights(&mesh, &progress).unwrap(), centers(&mesh, &progress).unwrap());
        for (tet, vertices) in mesh.tets().iter().enumerate() {
            let corners = mesh.tet_corners(tet);
            let expected = power_center(corners, vertices.map(|vertex| weights[vertex]));
            assert!((point_at(&corners, &centers.tets[tet]) - expected).norm() < 1e-9);
            for (&face, [i, j, k]) in mesh.topology().tet_faces()[tet].iter().zip(FACE_CORNERS) {
                let dual_edge = point_at(&mesh.face_corners(face), &centers.faces[face]) - expected;
                assert!([j, k].iter().all(|&end| dual_edge.dot(&(corners[end] - corners[i])).abs() < 1e-9));
            }
        }
        let least = transport_cost(&mesh, &weights);
        assert!(least < transport_cost(&mesh, &vec![0.0; weights.len()]));
        for (vertex, _) in
            mesh.topology().boundary_vertices().iter().enumerate().filter(|(_, on)| !**on).take(20)
        {
            let [below, above] = [-1e-3, 1e-3].map(|step| {
                let mut changed = weights.clone();
                changed[vertex] += step;
                transport_cost(&mesh, &changed) - least
            });
            assert!(below > 0.0 && (above - below).abs() < 1e-5 * below, "{below} {above}");
        }
    }
}
