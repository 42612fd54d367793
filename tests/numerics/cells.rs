//! The cells that are drawn are the cells that are integrated, and `hot` has the centres that it claims.

use dualvol::centers::{Centers, Method};
use dualvol::mesh::{Point, TetMesh};
use dualvol::nalgebra::{DMatrix, Matrix3};
use dualvol::operators::{self, cell_surface};
use proptest::prelude::*;

use crate::support::{centers_of, dense_laplacian, jittered_grid, relative_error, seeded, side_by_side};

/// The inner vertices of a grid with three cells a side.
const INNER_VERTICES: [usize; 8] = [21, 22, 25, 26, 37, 38, 41, 42];

/// A tet as a linear finite element.
struct LinearElement {
    /// The gradient of each corner's hat function.
    gradients: [Point; 4],
    volume: f64,
}

impl LinearElement {
    fn new(mesh: &TetMesh, tet: usize) -> Self {
        let [a, b, c, d] = mesh.tets()[tet].map(|vertex| mesh.points()[vertex]);
        let edges = Matrix3::from_columns(&[b - a, c - a, d - a]);
        let inverse = edges.try_inverse().unwrap();

        let gradient_b = inverse.row(0).transpose();
        let gradient_c = inverse.row(1).transpose();
        let gradient_d = inverse.row(2).transpose();
        let gradient_a = -gradient_b - gradient_c - gradient_d;
        Self {
            gradients: [gradient_a, gradient_b, gradient_c, gradient_d],
            volume: edges.determinant() / 6.0,
        }
    }
}

/// The sum of the positions of some vertices, each multiplied by its weight.
fn weighted_sum<const N: usize>(mesh: &TetMesh, vertices: [usize; N], weights: [f64; N]) -> Point {
    (0..N).map(|corner| mesh.points()[vertices[corner]] * weights[corner]).sum()
}

/// Integrals over the triangles that are drawn for each vertex's cell.
struct SurfaceIntegrals {
    /// The sum of each cell's area vectors, which is zero if the cell is closed.
    total_areas: Vec<Point>,
    volumes: Vec<f64>,
    /// The flux of each hat function's gradient through a cell's inner walls, with a row for each cell.
    fluxes: DMatrix<f64>,
}

fn integrate_cell_surfaces(mesh: &TetMesh, centers: &Centers) -> SurfaceIntegrals {
    let count = mesh.points().len();
    let mut total_areas = vec![Point::zeros(); count];
    let mut volumes = vec![0.0; count];
    let mut fluxes = DMatrix::zeros(count, count);

    for vertex in 0..count {
        for triangle in cell_surface(mesh, centers, vertex) {
            let [a, b, c] = triangle.corners;
            let area = (b - a).cross(&(c - a)) / 2.0;
            total_areas[vertex] += area;
            volumes[vertex] += a.dot(&area) / 3.0;

            let Some(neighbor) = triangle.neighbor else { continue };
            let tet = mesh.tets()[triangle.tet];
            assert_ne!(neighbor, vertex);
            assert!(tet.contains(&neighbor));
            let element = LinearElement::new(mesh, triangle.tet);
            for (column, gradient) in tet.into_iter().zip(element.gradients) {
                fluxes[(vertex, column)] += area.dot(&gradient);
            }
        }
    }
    SurfaceIntegrals { total_areas, volumes, fluxes }
}

/// Assembles `L` from linear finite elements, each with its tet's diffusion tensor.
fn laplacian_from_tensors(mesh: &TetMesh, centers: &Centers) -> DMatrix<f64> {
    let count = mesh.points().len();
    let mut laplacian = DMatrix::zeros(count, count);
    for (tet, tensor) in operators::diffusion_tensors(mesh, centers).into_iter().enumerate() {
        let vertices = mesh.tets()[tet];
        let LinearElement { gradients, volume } = LinearElement::new(mesh, tet);
        for i in 0..4 {
            for j in 0..4 {
                laplacian[(vertices[i], vertices[j])] -= volume * gradients[i].dot(&(tensor * gradients[j]));
            }
        }
    }
    laplacian
}

/// Asserts that the centres of the tets and faces around an edge lie in the plane that crosses the edge at a
/// right angle, through its centre.
fn assert_dual_is_orthogonal_to_edge(mesh: &TetMesh, centers: &Centers, edge: usize) {
    let topology = mesh.topology();
    let [a, b] = topology.edges()[edge];
    let edge_center = weighted_sum(mesh, [a, b], centers.edge(edge));
    let direction = mesh.points()[b] - mesh.points()[a];
    let is_in_plane = |point: Point| (point - edge_center).dot(&direction).abs() < 1e-12;

    let tets_around_edge = topology.vertex_tets(a).iter().filter(|&&tet| mesh.tets()[tet].contains(&b));
    for &tet in tets_around_edge {
        let tet_center = weighted_sum(mesh, mesh.tets()[tet], centers.tets()[tet]);
        assert!(is_in_plane(tet_center), "edge {edge}, tet {tet}");

        for face in topology.tet_faces()[tet] {
            let vertices = topology.faces()[face];
            if vertices.contains(&a) && vertices.contains(&b) {
                let face_center = weighted_sum(mesh, vertices, centers.faces()[face]);
                assert!(is_in_plane(face_center), "edge {edge}, face {face}");
            }
        }
    }
}

/// The steepest slope of `hot`'s energy in the weight of any of the `INNER_VERTICES`.
fn steepest_energy_slope(mesh: &TetMesh, centers: &Centers) -> f64 {
    let mut slopes = vec![0.0; mesh.points().len()];
    for (tet, &vertices) in mesh.tets().iter().enumerate() {
        let centroid_to_center =
            weighted_sum(mesh, vertices, centers.tets()[tet].map(|weight| weight - 0.25));
        let element = LinearElement::new(mesh, tet);
        for (vertex, gradient) in vertices.into_iter().zip(element.gradients) {
            slopes[vertex] += element.volume * gradient.dot(&centroid_to_center);
        }
    }
    INNER_VERTICES.iter().map(|&vertex| slopes[vertex].abs()).fold(0.0, f64::max)
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn a_cell_is_closed_encloses_its_mass_and_its_flux_is_its_row(seed: u64, amplitude in 0.0..0.35) {
        let mesh = side_by_side(&[jittered_grid(3, seed, amplitude)]);
        for &method in Method::ALL {
            let centers = centers_of(&mesh, method);
            let masses = operators::masses(&mesh, &centers);
            let laplacian = dense_laplacian(&mesh, &centers);

            let SurfaceIntegrals { total_areas, volumes, fluxes } = integrate_cell_surfaces(&mesh, &centers);

            prop_assert!(total_areas.iter().all(|area| area.norm() < 1e-11), "{method}");
            prop_assert!(relative_error(&volumes, &masses) < 1e-10, "{method}");
            prop_assert!((masses.iter().sum::<f64>() - mesh.volume()).abs() < 1e-11, "{method}");
            prop_assert!(relative_error(fluxes.as_slice(), laplacian.as_slice()) < 1e-10, "{method}");
        }
    }

    #[test]
    fn the_tensors_give_the_laplacian(seed: u64, amplitude in 0.0..0.35) {
        let mesh = jittered_grid(2, seed, amplitude);
        for &method in Method::ALL {
            let centers = centers_of(&mesh, method);

            let assembled = laplacian_from_tensors(&mesh, &centers);

            let laplacian = dense_laplacian(&mesh, &centers);
            prop_assert!(relative_error(assembled.as_slice(), laplacian.as_slice()) < 1e-10, "{method}");
        }
    }

    #[test]
    fn hot_is_an_orthogonal_dual_with_the_best_weights(seed: u64, amplitude in 0.1..0.35) {
        let mesh = jittered_grid(3, seed, amplitude);

        let hot = centers_of(&mesh, Method::Hot);

        for edge in 0..mesh.topology().edges().len() {
            assert_dual_is_orthogonal_to_edge(&mesh, &hot, edge);
        }
        // The energy has a slope at the circumcentres, and none at its minimum.
        let circumcentric_slope = steepest_energy_slope(&mesh, &centers_of(&mesh, Method::Circumcentric));
        prop_assert!(steepest_energy_slope(&mesh, &hot) < 1e-11 * circumcentric_slope);
    }
}
