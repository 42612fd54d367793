//! Hodge-optimized weights (Mullen, Memari, de Goes and Desbrun 2011), with the vertices left in place.
//!
//! Each vertex has a weight `w`, and every simplex takes the centre `circumcentre − ½∇w`. The weights
//! minimise `Σ V |centre − centroid|²` over the tets, which is a Poisson problem. They are zero on the
//! boundary, so that a grid keeps its circumcentres. See "The seven methods" in `docs/methods.md`.

use std::array::from_fn;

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

const WEIGHTS_STAGE: &str = "solving for the weights";

/// Solves for the weights, and gives every edge, face and tet its weighted circumcentre.
pub(super) fn centers(mesh: &dyn Geometry, progress: &Progress) -> Result<Centers, CentersError> {
    let weights = solve_for_weights(mesh, progress)?;
    progress.report(WEIGHTS_STAGE, 0.9)?;
    Ok(Centers {
        edges: Some(edge_centers(mesh, &weights)),
        faces: face_centers(mesh, &weights),
        tets: tet_centers(mesh, &weights),
    })
}

/// How far each edge's centre lies from its first vertex toward its second.
fn edge_centers(mesh: &dyn Geometry, weights: &[f64]) -> Vec<f64> {
    let topology = mesh.topology();
    let mut centers = vec![0.5; topology.edges().len()];
    for (tet, edges) in topology.tet_edges().iter().enumerate() {
        let corners = mesh.tet_corners(tet);
        for ([i, j], &edge) in EDGE_CORNERS.into_iter().zip(edges) {
            let [first, second] = topology.edges()[edge];
            let squared_length = (corners[i] - corners[j]).norm_squared();
            centers[edge] = 0.5 - 0.5 * (weights[second] - weights[first]) / squared_length;
        }
    }
    centers
}

fn face_centers(mesh: &dyn Geometry, weights: &[f64]) -> Vec<[f64; 3]> {
    let center_of = |(face, vertices): (usize, &[usize; 3])| {
        let corners = mesh.face_corners(face);
        let corner_weights = vertices.map(|vertex| weights[vertex]);
        weighted_circumcenter(triangle_circumcenter(&corners), face_gradients(&corners), corner_weights)
    };
    mesh.topology().faces().par_iter().enumerate().map(center_of).collect()
}

fn tet_centers(mesh: &dyn Geometry, weights: &[f64]) -> Vec<[f64; 4]> {
    let center_of = |(tet, vertices): (usize, &[usize; 4])| {
        let corners = mesh.tet_corners(tet);
        let corner_weights = vertices.map(|vertex| weights[vertex]);
        weighted_circumcenter(tet_circumcenter(&corners), tet_gradients(&corners), corner_weights)
    };
    mesh.topology().tets().par_iter().enumerate().map(center_of).collect()
}

/// The barycentric coordinates of `circumcenter − ½∇w`, from the coordinates' gradients and the corners' weights.
fn weighted_circumcenter<const N: usize>(
    circumcenter: [f64; N],
    gradients: [Point; N],
    weights: [f64; N],
) -> [f64; N] {
    let weight_gradient: Point = (1..N).map(|i| gradients[i] * (weights[i] - weights[0])).sum();
    let mut center: [f64; N] = from_fn(|i| circumcenter[i] - 0.5 * gradients[i].dot(&weight_gradient));
    // In a sliver both terms are huge, and their rounding would show in the sum of the coordinates.
    center[0] = 1.0 - center[1..].iter().sum::<f64>();
    center
}

/// The gradient of each barycentric coordinate of a triangle.
fn face_gradients([a, b, c]: &[Point; 3]) -> [Point; 3] {
    let normal = (b - a).cross(&(c - a));
    [c - b, a - c, b - a].map(|edge| normal.cross(&edge) / normal.norm_squared())
}

/// The gradient of each barycentric coordinate of a tet.
fn tet_gradients(corners: &[Point; 4]) -> [Point; 4] {
    let volume = signed_volume(corners);
    area_vectors(corners).map(|area| area / (-3.0 * volume))
}

/// The weight of each vertex.
fn solve_for_weights(mesh: &dyn Geometry, progress: &Progress) -> Result<Vec<f64>, CentersError> {
    progress.report(WEIGHTS_STAGE, 0.0)?;
    let unknowns = number_unknowns(mesh.topology());
    let (stiffness, load) = assemble_poisson_problem(mesh, &unknowns);

    progress.report(WEIGHTS_STAGE, 0.3)?;
    let cholesky = SparseCholesky::new(&CsrMatrix::from(&stiffness))
        .map_err(|error| CentersError::SolverFailed(error.to_string()))?;
    let mut solution = load;
    cholesky.solve_in_place(&mut solution);
    Ok(unknowns.iter().map(|unknown| unknown.map_or(0.0, |row| solution[row])).collect())
}

/// The lower triangle of the stiffness matrix, and the load, over the vertices that have an unknown.
fn assemble_poisson_problem(mesh: &dyn Geometry, unknowns: &[Option<usize>]) -> (CooMatrix<f64>, Vec<f64>) {
    let size = unknowns.iter().flatten().count();
    let mut stiffness = CooMatrix::new(size, size);
    let mut load = vec![0.0; size];
    for (tet, vertices) in mesh.topology().tets().iter().enumerate() {
        let corners = mesh.tet_corners(tet);
        let volume = signed_volume(&corners);
        let gradients = tet_gradients(&corners);
        let circumcenter = tet_circumcenter(&corners);
        for i in 0..4 {
            let Some(row) = unknowns[vertices[i]] else { continue };
            load[row] += 2.0 * volume * (circumcenter[i] - 0.25);
            for j in 0..4 {
                if let Some(column) = unknowns[vertices[j]]
                    && column <= row
                {
                    stiffness.push(row, column, volume * gradients[i].dot(&gradients[j]));
                }
            }
        }
    }
    (stiffness, load)
}

/// Numbers the inner vertices. A component without a boundary holds its first vertex at zero instead, which changes
/// nothing: only differences of weights matter.
fn number_unknowns(topology: &Topology) -> Vec<Option<usize>> {
    let on_boundary = topology.boundary_vertex_mask();
    let components = topology.vertex_components();
    let mut has_held_vertex = vec![false; topology.vertex_count()];
    for (vertex, &component) in components.iter().enumerate() {
        if let Some(component) = component
            && on_boundary[vertex]
        {
            has_held_vertex[component] = true;
        }
    }

    let mut unknowns = vec![None; components.len()];
    let mut unknown_count = 0;
    for (vertex, &component) in components.iter().enumerate() {
        // A point that no tet uses has no component.
        let Some(component) = component else { continue };
        if !has_held_vertex[component] {
            has_held_vertex[component] = true;
        } else if !on_boundary[vertex] {
            unknowns[vertex] = Some(unknown_count);
            unknown_count += 1;
        }
    }
    unknowns
}

#[cfg(test)]
mod tests {
    use nalgebra::Matrix3;

    use super::*;
    use crate::builtin;
    use crate::mesh::TetMesh;
    use crate::mesh::simplex::{FACE_CORNERS, point_at};

    /// The point of equal power `|x − p|² − w` from all corners, from that definition alone.
    fn power_center(corners: [Point; 4], weights: [f64; 4]) -> Point {
        let rows = [1, 2, 3].map(|corner| 2.0 * (corners[corner] - corners[0]).transpose());
        let level = |corner: usize| corners[corner].norm_squared() - weights[corner];
        let levels = Point::from_fn(|row, _| level(row + 1) - level(0));
        Matrix3::from_rows(&rows).lu().solve(&levels).unwrap()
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
        let mesh = builtin::mesh("ball").unwrap();
        let progress = Progress::default();
        let weights = solve_for_weights(&mesh, &progress).unwrap();
        let centers = centers(&mesh, &progress).unwrap();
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
        let extra_cost = |vertex: usize, step: f64| {
            let mut changed = weights.clone();
            changed[vertex] += step;
            transport_cost(&mesh, &changed) - least
        };
        let on_boundary = mesh.topology().boundary_vertex_mask();
        for vertex in (0..on_boundary.len()).filter(|&vertex| !on_boundary[vertex]).take(20) {
            let below = extra_cost(vertex, -1e-3);
            let above = extra_cost(vertex, 1e-3);
            assert!(below > 0.0 && (above - below).abs() < 1e-5 * below, "{below} {above}");
        }
    }
}
