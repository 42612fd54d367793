//! Beside slivers, `L` stays symmetric for the methods that promise it, and a real asymmetry is still
//! measured.

use dualvol::analysis::Properties;
use dualvol::centers::{Centers, Method, Options};
use dualvol::mesh::{Geometry, Point, TetMesh};
use dualvol::operators::laplacian;
use dualvol::progress::Progress;

use crate::support::{jittered_grid, largest_magnitude};

const SYMMETRIC_METHODS: [Method; 5] =
    [Method::Barycentric, Method::Circumcentric, Method::Hot, Method::Blend, Method::Optimized];

fn weighted_mean(corners: [Point; 4], weights: [f64; 4]) -> Point {
    let sum: Point = corners.into_iter().zip(weights).map(|(corner, weight)| corner * weight).sum();
    sum / weights.iter().sum::<f64>()
}

/// The four tets that result when each corner of `tet` in turn is replaced by a vertex inside it.
fn split_tet(tet: [usize; 4], inner: usize) -> [[usize; 4]; 4] {
    let [a, b, c, d] = tet;
    [[inner, b, c, d], [a, inner, c, d], [a, b, inner, d], [a, b, c, inner]]
}

/// A jittered grid in which ten tets are split in four, each by a point with these barycentric weights.
fn grid_with_slivers(weights: [f64; 4]) -> TetMesh {
    let grid = jittered_grid(5, 0.2);
    let mut points = grid.points().to_vec();
    let mut tets = grid.tets().to_vec();
    for split in 0..10 {
        let tet = 71 * split + 30;
        let inner_vertex = points.len();
        points.push(weighted_mean(grid.tet_corners(tet), weights));

        let [first, others @ ..] = split_tet(grid.tets()[tet], inner_vertex);
        tets[tet] = first;
        tets.extend(others);
    }

    let mesh = TetMesh::new(points, tets).unwrap();
    assert_eq!(mesh.tets().len(), grid.tets().len() + 30);
    mesh
}

fn assert_symmetric_with_zero_row_sums(mesh: &TetMesh, method: Method, case: &str) {
    let progress = Progress::default();
    let centers = Centers::compute_with(mesh, method, &Options::default(), &progress).unwrap();
    assert_eq!(progress.take_warnings(), Vec::<String>::new(), "{case}");

    let asymmetry = Properties::measure(mesh, &centers, &progress).unwrap().asymmetry;
    assert!(asymmetry < 1e-11, "{case}: {asymmetry:e}");

    for row in laplacian(mesh, &centers).row_iter() {
        let sum: f64 = row.values().iter().sum();
        assert!(sum.abs() <= 1e-11 * largest_magnitude(row.values()), "{case}");
    }
}

#[test]
fn symmetric_methods_stay_so_beside_a_face_an_edge_or_a_corner() {
    for tiny in [1e-4, 1e-7, 1e-10] {
        let near_face = [1.0, 1.0, 1.0, tiny];
        let near_edge = [1.0, 1.0, tiny, tiny];
        let near_corner = [1.0, tiny, tiny, tiny];
        for weights in [near_face, near_edge, near_corner] {
            let mesh = grid_with_slivers(weights);
            for method in SYMMETRIC_METHODS {
                assert_symmetric_with_zero_row_sums(&mesh, method, &format!("{method}, {weights:?}"));
            }
        }
    }
}

#[test]
fn a_sliver_hides_no_real_asymmetry() {
    let points = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.2, 0.9, 0.0], [0.4, 0.3, 1e-10]].map(Point::from);
    let sliver = TetMesh::new(points.into(), vec![[0, 1, 2, 3]]).unwrap();
    // Every centre is a centroid, except that the first face's is slightly off.
    let mut face_centers = vec![[1.0 / 3.0; 3]; 4];
    face_centers[0] = [1.0 / 3.0 + 1e-7, 1.0 / 3.0 - 1e-7, 1.0 / 3.0];
    let centers = Centers::from_coordinates(&sliver, face_centers, vec![[0.25; 4]]).unwrap();

    let asymmetry = Properties::measure(&sliver, &centers, &Progress::default()).unwrap().asymmetry;

    assert!((1e-8..1e-6).contains(&asymmetry), "{asymmetry:e}");
}
