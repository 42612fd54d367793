//! Meshes that are refined toward a point. Clarabel cannot solve them, but the far, coarse layers barely
//! affect the fine ones, so a tip must come out as it does on a short mesh that Clarabel can solve.

use dualvol::centers::Solver;
use dualvol::formats::read_mesh;
use dualvol::mesh::{self, Point, TetMesh};
use dualvol_test_support::repository;

use crate::support::{TETS_PER_CUBE, assert_feasible, largest_difference, optimized_centers};

/// A layer of a column is a square of 3 × 3 vertices, and 2 × 2 cubes join it to the next layer.
const VERTICES_PER_LAYER: usize = 9;
const TETS_PER_LAYER: usize = 4 * TETS_PER_CUBE;

/// The number of layers at the fine end of a column that are compared.
const TIP_LAYERS: usize = 3;

/// A column whose layers have these widths, and whose cubes are as high as they are wide. The position of a
/// vertex within its layer depends on its number alone, so two columns are alike as far as their widths are.
fn column(widths: &[f64]) -> TetMesh {
    let mesh = TetMesh::new(column_points(widths), column_tets(widths.len())).unwrap();
    assert!(mesh.findings().is_empty(), "{:?}", mesh.findings());
    mesh
}

fn column_points(widths: &[f64]) -> Vec<Point> {
    let mut points = Vec::new();
    let mut height = 0.0;
    for &width in widths {
        height += 0.25 * width;
        for y in [-0.5, 0.0, 0.5] {
            for x in [-0.5, 0.0, 0.5] {
                let noise = Point::from_fn(|axis, _| ((3 * points.len() + axis).pow(2) as f64).sin());
                points.push(Point::new(x * width, y * width, height) + 0.08 * width * noise);
            }
        }
        height += 0.25 * width;
    }
    points
}

/// The tets of the lowest cubes of a grid, repeated between each layer and the next.
fn column_tets(layer_count: usize) -> Vec<[usize; 4]> {
    let grid = mesh::grid(2).unwrap();
    let mut tets = Vec::new();
    for layer in 0..layer_count - 1 {
        for tet in &grid.tets()[..TETS_PER_LAYER] {
            tets.push(tet.map(|vertex| vertex + VERTICES_PER_LAYER * layer));
        }
    }
    tets
}

/// Widths that start at 1 and grow by a constant factor until one reaches `grading`.
fn growing_widths(grading: f64) -> Vec<f64> {
    let mut width = 1.0;
    let mut widths = vec![width];
    while width < grading {
        width *= 1.4;
        widths.push(width);
    }
    widths
}

fn assert_tip_is_optimal(widths: &[f64]) {
    let long = column(widths);
    let short = column(&growing_widths(60.0));

    let found = optimized_centers(&long, Solver::Auto);
    let expected = optimized_centers(&short, Solver::Clarabel);

    assert_feasible(&long, &found, 1e-9);

    // Faces are sorted by their vertices, so those of the tip come first in both meshes.
    let tip_faces =
        short.topology().faces().partition_point(|face| face[0] < TIP_LAYERS * VERTICES_PER_LAYER);
    assert_eq!(long.topology().faces()[..tip_faces], short.topology().faces()[..tip_faces]);

    let found_coordinates = found.faces()[..tip_faces].as_flattened();
    let expected_coordinates = expected.faces()[..tip_faces].as_flattened();
    let active_bounds = expected_coordinates.iter().filter(|&&coordinate| coordinate < 1e-6).count();
    assert!(active_bounds > 10, "no bound is reached");
    let error = largest_difference(found_coordinates, expected_coordinates);
    assert!(error < 1e-3, "a coordinate at the tip is off by {error:e}");
}

#[test]
fn one_tip() {
    for grading in [1e3, 1e6, 1e9, 1e12, 1e15] {
        assert_tip_is_optimal(&growing_widths(grading));
    }
}

#[test]
fn two_tips_of_which_the_other_is_finer() {
    for grading in [1e3, 1e6, 1e8] {
        let mut widths = growing_widths(grading);
        let shrinking = growing_widths(30.0 * grading).into_iter().rev().map(|width| width / 30.0);
        widths.extend(shrinking);

        assert_tip_is_optimal(&widths);
    }
}

#[test]
fn tets_that_halve_eighteen_times() {
    let mesh = read_mesh(repository().join("tests/solver/graded.mesh")).unwrap();

    let centers = optimized_centers(&mesh, Solver::Auto);

    assert_feasible(&mesh, &centers, 1e-9);
    assert!(centers.objective(&mesh) > 0.0);
}
