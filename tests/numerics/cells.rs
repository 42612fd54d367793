//! The cells that are drawn are the cells that are integrated, and `hot` has the centres that it claims.

use dualvol::centers::{Centers, Method};
use dualvol::mesh::{Point, TetMesh};
use dualvol::nalgebra::{DMatrix, Matrix3};
use dualvol::operators::{self, cell_surface};
use proptest::prelude::*;

use crate::support::*;

/// The gradient of each corner's hat function, and the tet's volume.
fn hat_gradients(mesh: &TetMesh, tet: usize) -> ([Point; 4], f64) {
    let [a, b, c, d] = mesh.tets()[tet].map(|vertex| mesh.points()[vertex]);
    let edges = Matrix3::from_columns(&[b - a, c - a, d - a]);
    let inverse = edges.try_inverse().unwrap();
    let [b, c, d] = [0, 1, 2].map(|row| inverse.row(row).transpose());
    ([-b - c - d, b, c, d], edges.determinant() / 6.0)
}

fn position<const N: usize>(mesh: &TetMesh, vertices: [usize; N], center: [f64; N]) -> Point {
    (0..N).map(|corner| mesh.points()[vertices[corner]] * center[corner]).sum()
}

/// For each tet, the way from its centroid to its centre.
fn offsets(mesh: &TetMesh, centers: &Centers) -> Vec<Point> {
    let offset = |(&tet, center): (_, &[f64; 4])| position(mesh, tet, center.map(|value| value - 0.25));
    mesh.tets().iter().zip(centers.tets()).map(offset).collect()
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn a_cell_is_closed_encloses_its_mass_and_its_flux_is_its_row(seed: u64, amplitude in 0.0..0.35) {
        let mesh = side_by_side(&[rough_grid(3, seed, amplitude)]);
        let count = mesh.points().len();
        for &method in Method::ALL {
            let centers = centers(&mesh, method);
            let (mut volumes, mut fluxes) = (vec![0.0; count], DMatrix::zeros(count, count));
            for (vertex, volume) in volumes.iter_mut().enumerate() {
                let mut total_area = Point::zeros();
                for triangle in cell_surface(&mesh, &centers, vertex) {
                    let [a, b, c] = triangle.corners;
                    let area = (b - a).cross(&(c - a)) / 2.0;
                    total_area += area;
                    *volume += a.dot(&area) / 3.0;
                    if let Some(neighbor) = triangle.neighbor {
                        let tet = mesh.tets()[triangle.tet];
                        prop_assert!(neighbor != vertex && tet.contains(&neighbor));
                        for (column, gradient) in tet.into_iter().zip(hat_gradients(&mesh, triangle.tet).0) {
                            fluxes[(vertex, column)] += area.dot(&gradient);
                        }
                    }
                }
                prop_assert!(total_area.norm() < 1e-11, "{method}");
            }
            let masses = operators::masses(&mesh, &centers);
            prop_assert!(relative_error(&volumes, &masses) < 1e-10, "{method}");
            prop_assert!((masses.iter().sum::<f64>() - mesh.volume()).abs() < 1e-11, "{method}");
            let laplacian = DMatrix::from(&operators::laplacian(&mesh, &centers));
            prop_assert!(relative_error(fluxes.as_slice(), laplacian.as_slice()) < 1e-10, "{method}");
        }
    }

    #[test]
    fn the_tensors_give_the_laplacian(seed: u64, amplitude in 0.0..0.35) {
        let mesh = rough_grid(2, seed, amplitude);
        for &method in Method::ALL {
            let centers = centers(&mesh, method);
            let mut sum = DMatrix::zeros(27, 27);
            for (tet, tensor) in operators::diffusion_tensors(&mesh, &centers).into_iter().enumerate() {
                let (gradients, volume) = hat_gradients(&mesh, tet);
                for (i, j) in (0..16).map(|entry| (entry / 4, entry % 4)) {
                    let place = (mesh.tets()[tet][i], mesh.tets()[tet][j]);
                    sum[place] -= volume * gradients[i].dot(&(tensor * gradients[j]));
                }
            }
            let laplacian = DMatrix::from(&operators::laplacian(&mesh, &centers));
            prop_assert!(relative_error(sum.as_slice(), laplacian.as_slice()) < 1e-10, "{method}");
        }
    }

    #[test]
    fn hot_is_an_orthogonal_dual_with_the_best_weights(seed: u64, amplitude in 0.1..0.35) {
        let mesh = rough_grid(3, seed, amplitude);
        let (hot, topology) = (centers(&mesh, Method::Hot), mesh.topology());
        for (edge, &[a, b]) in topology.edges().iter().enumerate() {
            let (center, along) = (position(&mesh, [a, b], hot.edge(edge)), mesh.points()[b] - mesh.points()[a]);
            for &tet in topology.vertex_tets(a).iter().filter(|&&tet| mesh.tets()[tet].contains(&b)) {
                prop_assert!((position(&mesh, mesh.tets()[tet], hot.tets()[tet]) - center).dot(&along).abs() < 1e-12);
                for face in topology.tet_faces()[tet] {
                    let vertices = topology.faces()[face];
                    let way = position(&mesh, vertices, hot.faces()[face]) - center;
                    prop_assert!(!(vertices.contains(&a) && vertices.contains(&b)) || way.dot(&along).abs() < 1e-12);
                }
            }
        }
        // The energy's slope in each inner weight, which the circumcentres leave and the minimum does not.
        let steepest = |centers: &Centers| {
            let mut slopes = [0.0; 64];
            for (tet, offset) in offsets(&mesh, centers).into_iter().enumerate() {
                let (gradients, volume) = hat_gradients(&mesh, tet);
                (0..4).for_each(|i| slopes[mesh.tets()[tet][i]] += volume * gradients[i].dot(&offset));
            }
            [21, 22, 25, 26, 37, 38, 41, 42].map(|inner| slopes[inner].abs()).into_iter().fold(0.0, f64::max)
        };
        prop_assert!(steepest(&hot) < 1e-11 * steepest(&centers(&mesh, Method::Circumcentric)));
    }
}
