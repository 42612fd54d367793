//! The eigensolver agrees with closed forms, an independent implementation and a dense solver.

use std::fs;

use dualvol::analysis::{EigenError, EigenProblem, eigenmodes};
use dualvol::centers::Method;
use dualvol::formats::read_mesh;
use dualvol::mesh::{Point, TetMesh, grid};
use dualvol::nalgebra::Rotation3;
use dualvol::operators;
use dualvol::progress::{Cancelled, Progress};
use dualvol_test_support::repository;
use proptest::prelude::*;
use serde_json::Value;

use crate::eigen_checks::{checked_against_dense, checked_eigenvalues};
use crate::support::{
    builtin_mesh, centers_of, free_grid_spectrum, free_half_waves, jittered_grid, lattice_spectrum,
    pinned_grid_spectrum, properties_of, relative_error, seeded, side_by_side, transformed,
};

fn pinned_problem(count: usize, pinned: Vec<usize>) -> EigenProblem {
    let mut problem = EigenProblem::new(count);
    problem.pinned = pinned;
    problem
}

/// The same problem with a weight of 1 in place of each mass.
fn unweighted(mut problem: EigenProblem) -> EigenProblem {
    problem.unweighted = true;
    problem
}

#[test]
fn the_reference_eigenvalues_are_met() {
    let mut compared = 0;
    for name in ["block", "edge-pinched", "hollow", "menger", "obtuse-tet", "ring"] {
        let path = repository().join("tests/reference").join(name);
        let mesh = read_mesh(path.with_extension("mesh")).unwrap();
        let reference: Value =
            serde_json::from_slice(&fs::read(path.with_extension("json")).unwrap()).unwrap();

        for &method in Method::ALL {
            let listed = reference[method.name()]["eigenvalues"].clone();
            let Ok(expected) = serde_json::from_value::<Vec<f64>>(listed) else { continue };
            let tolerance = if method == Method::Optimized { 1e-5 } else { 1e-9 };

            let values = checked_eigenvalues(&mesh, method, &EigenProblem::new(8));

            let error = relative_error(&values, &expected);
            assert!(error < tolerance, "{name} {method}: {error}");
            compared += 1;
        }
    }
    // Five meshes list their eigenvalues, each for two methods.
    assert_eq!(compared, 10);
}

#[test]
fn a_grid_has_its_closed_form_spectrum_free_and_pinned() {
    // The whole spectrum of a small grid has multiplicities that are wider than a Lanczos block.
    for (cells, count) in [(1, 20), (2, 1), (3, 64), (4, 70), (4, usize::MAX), (7, 2), (9, 45)] {
        let cube = grid(cells).unwrap();
        for (problem, expected) in [
            (EigenProblem::new(count), free_grid_spectrum(cells, count)),
            (pinned_problem(count, cube.base_vertices()), pinned_grid_spectrum(cells, count)),
        ] {
            for method in [Method::Circumcentric, Method::Optimized, Method::Hot] {
                let values = checked_eigenvalues(&cube, method, &problem);
                assert!(relative_error(&values, &expected) < 1e-12, "{cells} cells, {count} modes, {method}");
            }
        }
    }
}

#[test]
fn units_and_offset_only_scale_the_spectrum() {
    let problem = EigenProblem::new(9);
    for (mesh, method) in
        [(jittered_grid(5, 1, 0.2), Method::Barycentric), (builtin_mesh("sliver"), Method::Alexa)]
    {
        let expected = checked_eigenvalues(&mesh, method, &problem);
        for scale in [1e-30, 1e-6, 1e9, 1e30] {
            let scaled = transformed(&mesh, |point| point.add_scalar(5.0) * scale);

            let values = checked_eigenvalues(&scaled, method, &problem);

            let restored: Vec<f64> = values.iter().map(|value| value * scale * scale).collect();
            assert!(relative_error(&restored, &expected) < 1e-9, "{method} at {scale}");
        }
    }
}

#[test]
fn every_piece_adds_its_own_spectrum() {
    const COPIES: usize = 40;
    let mesh = side_by_side(&vec![grid(2).unwrap(); COPIES]);
    let expected: Vec<f64> = free_grid_spectrum(2, 5).into_iter().flat_map(|value| [value; COPIES]).collect();

    let many = checked_eigenvalues(&mesh, Method::Circumcentric, &EigenProblem::new(170));
    assert!(relative_error(&many, &expected[..170]) < 1e-13);

    let few = checked_eigenvalues(&mesh, Method::Circumcentric, &EigenProblem::new(3));
    assert_eq!(few, [0.0; 3]);
}

/// Copies of a mesh whose vertex 0 is the origin. They share that vertex, and each is rotated further about
/// it.
fn joined_at_origin(mesh: &TetMesh, copies: u32) -> TetMesh {
    let mut points = vec![Point::zeros()];
    let mut tets = Vec::new();
    for copy in 0..copies {
        let offset = points.len() - 1;
        let renumber = |vertex| if vertex == 0 { 0 } else { offset + vertex };
        tets.extend(mesh.tets().iter().map(|tet| tet.map(renumber)));

        let rotation = Rotation3::new(Point::new(0.1, 0.05, 0.07) * f64::from(copy));
        points.extend(mesh.points()[1..].iter().map(|point| rotation * point));
    }
    TetMesh::new(points, tets).unwrap()
}

#[test]
fn one_piece_can_repeat_an_eigenvalue_many_times() {
    let cube = grid(2).unwrap();
    let joined = joined_at_origin(&cube, 30);
    // After the constant come 29 modes that are zero at the shared vertex, as if each cube were pinned there.
    let lowest_pinned = checked_eigenvalues(&cube, Method::Barycentric, &pinned_problem(2, vec![0]))[0];
    let expected = [vec![0.0], vec![lowest_pinned; 29]].concat();

    let values = checked_eigenvalues(&joined, Method::Barycentric, &EigenProblem::new(31));

    assert!(relative_error(&values[..30], &expected) < 1e-12, "{values:?}");
    assert!(values[30] > 2.0 * lowest_pinned);
}

/// The built-in sliver mesh, pressed past the end of its range. There the sliver keeps 1/200 of its height,
/// and here it keeps 1e-8.
fn extreme_sliver() -> TetMesh {
    let start = builtin_mesh("sliver:0");
    let end = builtin_mesh("sliver:1");
    let fraction = (1.0 - 1e-8) * 200.0 / 199.0;
    let points = start.points().iter().zip(end.points()).map(|(from, to)| from + (to - from) * fraction);
    start.with_points(points.collect()).unwrap()
}

#[test]
fn hugely_negative_eigenvalues_stand_beside_small_ones() {
    let values = checked_against_dense(&extreme_sliver(), Method::Alexa, &EigenProblem::new(8));

    assert!(values[0] < -1e7, "{values:?}");
    assert!(values[1].abs() < 1e-6, "{values:?}");
    assert!((10.0..25.0).contains(&values[2]), "{values:?}");
}

#[test]
fn many_negative_eigenvalues_are_all_found() {
    let mesh = jittered_grid(6, 5, 0.6);

    let values = checked_against_dense(&mesh, Method::Circumcentric, &unweighted(EigenProblem::new(150)));
    assert!(values[30] < 0.0, "{values:?}");
    assert!(values[149] > 0.0, "{values:?}");

    let pinned = unweighted(pinned_problem(3, mesh.base_vertices()));
    checked_against_dense(&mesh, Method::Circumcentric, &pinned);
}

#[test]
fn stretched_and_graded_meshes_converge() {
    let cube = grid(6).unwrap();

    // The lowest modes of a thin plate are constant across it.
    let plate = transformed(&cube, |point| Point::new(point.x, point.y, 1e-4 * point.z));
    let half_waves = free_half_waves(6);
    let expected = lattice_spectrum(6, [&half_waves, &half_waves, &[0.0]], 12);
    let values = checked_eigenvalues(&plate, Method::Circumcentric, &EigenProblem::new(12));
    assert!(relative_error(&values, &expected) < 1e-6);

    let graded = transformed(&cube, |point| point.map(|coordinate| coordinate.powi(5)));
    checked_against_dense(&graded, Method::Barycentric, &EigenProblem::new(12));
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_method_on_any_grid_agrees_with_a_dense_solver(
        seed: u64,
        cells in 1..5_usize,
        amplitude in 0.0..0.6,
        method in prop::sample::select(Method::ALL),
        count in 1..40_usize,
        is_pinned: bool,
    ) {
        let mesh = jittered_grid(cells, seed, amplitude);
        let mut problem = EigenProblem::new(count);
        if is_pinned {
            problem.pinned = grid(cells).unwrap().base_vertices();
        }
        problem.unweighted = properties_of(&mesh, method).nonpositive_masses > 0;

        checked_against_dense(&mesh, method, &problem);
    }
}

#[test]
fn what_cannot_be_solved_is_told() {
    let heart = builtin_mesh("heart");
    let centers = centers_of(&heart, Method::Circumcentric);
    let masses = operators::masses(&heart, &centers);
    let all_vertices: Vec<usize> = (0..masses.len()).collect();
    let negative_vertices: Vec<usize> = (0..masses.len()).filter(|&vertex| masses[vertex] < 0.0).collect();
    let solve = |problem: EigenProblem| eigenmodes(&heart, &centers, &problem, &Progress::default());

    let weighted = solve(EigenProblem::new(3));
    assert_eq!(weighted, Err(EigenError::MassNotPositive { count: negative_vertices.len() }));

    // A pinned vertex's mass is no part of the problem.
    let negative_pinned = solve(pinned_problem(3, negative_vertices));
    assert_eq!(negative_pinned.unwrap().values.len(), 3);

    let bad_pin = solve(unweighted(pinned_problem(3, vec![9999])));
    assert!(matches!(bad_pin, Err(EigenError::PinOutOfRange { vertex: 9999, .. })));

    let none_wanted = solve(unweighted(EigenProblem::new(0)));
    assert!(none_wanted.unwrap().values.is_empty());

    let all_pinned = solve(pinned_problem(3, all_vertices));
    assert!(all_pinned.unwrap().values.is_empty());

    let progress = Progress::default();
    progress.cancel();
    let cancelled = eigenmodes(&heart, &centers, &unweighted(EigenProblem::new(3)), &progress);
    assert_eq!(cancelled, Err(EigenError::Cancelled(Cancelled)));
}
