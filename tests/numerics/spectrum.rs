//! The eigensolver, against closed forms, an independent implementation and a dense solver.

use dualvol::analysis::{EigenError, EigenProblem, eigenmodes};
use dualvol::centers::Method;
use dualvol::mesh::{Geometry, Point, TetMesh, grid};
use dualvol::nalgebra::{DMatrix, DVector};
use dualvol::progress::{Cancelled, Progress};
use dualvol::{formats, operators};
use proptest::prelude::*;

use crate::support::*;

fn problem(count: usize, pinned: Vec<usize>, unweighted: bool) -> EigenProblem {
    let mut problem = EigenProblem::new(count);
    (problem.pinned, problem.unweighted) = (pinned, unweighted);
    problem
}

/// The free vertices, and the weight of every point.
fn unknowns(mesh: &dyn Geometry, masses: Vec<f64>, problem: &EigenProblem) -> (Vec<usize>, DVector<f64>) {
    let is_free =
        |vertex: &usize| !mesh.topology().vertex_tets(*vertex).is_empty() && !problem.pinned.contains(vertex);
    let free = (0..masses.len()).filter(is_free).collect();
    (free, DVector::from_vec(masses).map(|mass| if problem.unweighted { 1.0 } else { mass }))
}

/// The eigenvalues, after checking that the vectors are orthonormal and solve the problem.
pub fn checked_values(mesh: &dyn Geometry, method: Method, problem: &EigenProblem) -> Vec<f64> {
    let centers = centers(mesh, method);
    let modes = eigenmodes(mesh, &centers, problem, &Progress::default()).unwrap();
    let (free, weights) = unknowns(mesh, operators::masses(mesh, &centers), problem);
    let laplacian = operators::laplacian(mesh, &centers);
    let energy = (&laplacian + laplacian.transpose()) * -0.5;
    assert_eq!([modes.values.len(), modes.vectors.len()], [problem.count.min(free.len()); 2]);
    assert!(modes.values.is_sorted());

    let vectors: Vec<DVector<f64>> = modes.vectors.into_iter().map(DVector::from_vec).collect();
    for (mode, (value, vector)) in modes.values.iter().zip(&vectors).enumerate() {
        let weighted = vector.component_mul(&weights);
        for (other, earlier) in vectors[..=mode].iter().enumerate() {
            assert!(
                (weighted.dot(earlier) - f64::from(other == mode)).abs() < 1e-11,
                "modes {mode}, {other}"
            );
        }
        let residual = &energy * vector - *value * &weighted;
        for vertex in 0..vector.len() {
            if free.binary_search(&vertex).is_ok() {
                let row_size: f64 = energy.row(vertex).values().iter().map(|entry| entry.abs()).sum();
                let limit = 1e-8 * (row_size + value.abs() * weights[vertex]) * vector.amax();
                assert!(residual[vertex].abs() < limit, "mode {mode}: {} > {limit}", residual[vertex]);
            } else {
                assert_eq!(vector[vertex], 0.0);
            }
        }
    }
    modes.values
}

/// Compares with a dense solver, whose own error is a few roundings of the largest eigenvalue.
fn checked_against_dense(mesh: &TetMesh, method: Method, problem: &EigenProblem) -> Vec<f64> {
    let centers = centers(mesh, method);
    let (free, weights) = unknowns(mesh, operators::masses(mesh, &centers), problem);
    let energy = dense_energy(mesh, &centers);
    let entry = |i: usize, j: usize| energy[(i, j)] / (weights[i] * weights[j]).sqrt();
    let mut expected =
        DMatrix::from_fn(free.len(), free.len(), |i, j| entry(free[i], free[j])).symmetric_eigenvalues();
    expected.as_mut_slice().sort_by(f64::total_cmp);
    let values = checked_values(mesh, method, problem);
    for (found, wanted) in values.iter().zip(&expected) {
        assert!((found - wanted).abs() < 1e-13 * expected.amax(), "{method}: {found} is not {wanted}");
    }
    values
}

#[test]
fn the_reference_eigenvalues_are_met() {
    let mut compared = 0;
    for name in ["block", "edge-pinched", "hollow", "menger", "obtuse-tet", "ring"] {
        let path = format!("{}/tests/reference/{name}", env!("CARGO_MANIFEST_DIR"));
        let mesh = formats::read_mesh(format!("{path}.mesh")).unwrap();
        let reference: serde_json::Value =
            serde_json::from_slice(&std::fs::read(format!("{path}.json")).unwrap()).unwrap();
        for &method in Method::ALL {
            let listed = reference[method.name()]["eigenvalues"].clone();
            let Ok(expected) = serde_json::from_value::<Vec<f64>>(listed) else { continue };
            let error = relative_error(&checked_values(&mesh, method, &EigenProblem::new(8)), &expected);
            assert!(
                error < if method == Method::Optimized { 1e-5 } else { 1e-9 },
                "{name} {method}: {error}"
            );
            compared += 1;
        }
    }
    // Five meshes list them, each for two methods.
    assert_eq!(compared, 10);
}

#[test]
fn a_grid_has_its_closed_form_spectrum_free_and_pinned() {
    // All the modes of a small grid have multiplicities that are wider than a Lanczos block.
    for (cells, count) in [(1, 20), (2, 1), (3, 64), (4, 70), (4, usize::MAX), (7, 2), (9, 45)] {
        let cube = grid(cells).unwrap();
        for pinned in [Vec::new(), cube.base_vertices()] {
            let expected = grid_spectrum(cells, !pinned.is_empty(), count);
            for method in [Method::Circumcentric, Method::Optimized, Method::Hot] {
                let values = checked_values(&cube, method, &problem(count, pinned.clone(), false));
                assert!(relative_error(&values, &expected) < 1e-12, "{cells} cells, {count} modes, {method}");
            }
        }
    }
}

#[test]
fn units_and_offset_only_scale_the_spectrum() {
    for (mesh, method) in [(rough_grid(5, 1, 0.2), Method::Barycentric), (named("sliver"), Method::Alexa)] {
        let expected = checked_values(&mesh, method, &EigenProblem::new(9));
        for scale in [1e-30, 1e-6, 1e9, 1e30] {
            let scaled = mapped(&mesh, |point| point.add_scalar(5.0) * scale);
            let values = checked_values(&scaled, method, &EigenProblem::new(9));
            let restored: Vec<f64> = values.iter().map(|value| value * scale * scale).collect();
            assert!(relative_error(&restored, &expected) < 1e-9, "{method} at {scale}");
        }
    }
}

#[test]
fn every_piece_adds_its_own_spectrum() {
    let mesh = side_by_side(&vec![grid(2).unwrap(); 40]);
    let values = checked_values(&mesh, Method::Circumcentric, &EigenProblem::new(170));
    let expected: Vec<f64> = grid_spectrum(2, false, 5).into_iter().flat_map(|value| [value; 40]).collect();
    assert!(relative_error(&values, &expected[..170]) < 1e-13);
    assert_eq!(checked_values(&mesh, Method::Circumcentric, &EigenProblem::new(3)), [0.0; 3]);
}

#[test]
fn one_piece_can_repeat_an_eigenvalue_many_times() {
    // 30 copies of a cube, turned about the one vertex that they share.
    let cube = grid(2).unwrap();
    let (mut points, mut tets) = (vec![Point::zeros()], Vec::new());
    for copy in 0..30 {
        let turn = dualvol::nalgebra::Rotation3::new(Point::new(0.1, 0.05, 0.07) * f64::from(copy));
        let first = points.len() - 1;
        tets.extend(
            cube.tets().iter().map(|tet| tet.map(|vertex| if vertex == 0 { 0 } else { first + vertex })),
        );
        points.extend(cube.points()[1..].iter().map(|point| turn * point));
    }
    let flower = TetMesh::new(points, tets).unwrap();
    let petal = checked_values(&cube, Method::Barycentric, &problem(2, vec![0], false));
    let expected = [vec![0.0], vec![petal[0]; 29]].concat();
    let values = checked_values(&flower, Method::Barycentric, &EigenProblem::new(31));
    assert!(relative_error(&values[..30], &expected) < 1e-12, "{values:?}");
    assert!(values[30] > 2.0 * petal[0]);
}

#[test]
fn hugely_negative_eigenvalues_stand_beside_small_ones() {
    let (open, nearly_flat) = (named("sliver:0"), named("sliver:1"));
    let points = open.points().iter().zip(nearly_flat.points());
    // The sliver's height falls from 1/200 to 1e-8 of what it was.
    let points = points.map(|(from, to)| from + (to - from) * ((1.0 - 1e-8) * 200.0 / 199.0)).collect();
    let mesh = open.with_points(points).unwrap();
    let values = checked_against_dense(&mesh, Method::Alexa, &EigenProblem::new(8));
    assert!(values[0] < -1e7 && values[1].abs() < 1e-6 && (10.0..25.0).contains(&values[2]), "{values:?}");
}

#[test]
fn many_negative_eigenvalues_are_all_found() {
    let mesh = rough_grid(6, 5, 0.6);
    let values = checked_against_dense(&mesh, Method::Circumcentric, &problem(150, Vec::new(), true));
    assert!(values[30] < 0.0 && values[149] > 0.0, "{values:?}");
    checked_against_dense(&mesh, Method::Circumcentric, &problem(3, mesh.base_vertices(), true));
}

#[test]
fn stretched_and_graded_meshes_converge() {
    let cube = grid(6).unwrap();
    let plate = mapped(&cube, |point| Point::new(point.x, point.y, 1e-4 * point.z));
    let values = checked_values(&plate, Method::Circumcentric, &EigenProblem::new(12));
    let waves: Vec<f64> = (0..=6).map(f64::from).collect();
    assert!(relative_error(&values, &lattice_spectrum(6, [waves.clone(), waves, vec![0.0]], 12)) < 1e-6);
    let graded = mapped(&cube, |point| point.map(|coordinate| coordinate.powi(5)));
    checked_against_dense(&graded, Method::Barycentric, &EigenProblem::new(12));
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_method_on_any_grid_agrees_with_a_dense_solver(
        seed: u64,
        cells in 1..5_usize,
        amplitude in 0.0..0.6,
        method in proptest::sample::select(Method::ALL),
        count in 1..40_usize,
        is_pinned: bool,
    ) {
        let mesh = rough_grid(cells, seed, amplitude);
        let pinned = if is_pinned { grid(cells).unwrap().base_vertices() } else { Vec::new() };
        let unweighted = properties(&mesh, method).nonpositive_masses > 0;
        checked_against_dense(&mesh, method, &problem(count, pinned, unweighted));
    }
}

#[test]
fn what_cannot_be_solved_is_told() {
    let heart = named("heart");
    let centers = centers(&heart, Method::Circumcentric);
    let solve = |problem: EigenProblem| eigenmodes(&heart, &centers, &problem, &Progress::default());
    let masses = operators::masses(&heart, &centers);
    let negative: Vec<usize> = (0..masses.len()).filter(|&vertex| masses[vertex] < 0.0).collect();
    assert_eq!(solve(EigenProblem::new(3)), Err(EigenError::MassNotPositive { count: negative.len() }));
    // A pinned vertex's mass is no part of the problem.
    assert_eq!(solve(problem(3, negative, false)).unwrap().values.len(), 3);
    assert!(matches!(
        solve(problem(3, vec![9999], true)),
        Err(EigenError::PinOutOfRange { vertex: 9999, .. })
    ));
    assert!(solve(problem(0, Vec::new(), true)).unwrap().values.is_empty());
    assert!(solve(problem(3, (0..masses.len()).collect(), false)).unwrap().values.is_empty());

    let progress = Progress::default();
    progress.cancel();
    let outcome = eigenmodes(&heart, &centers, &problem(3, Vec::new(), true), &progress);
    assert_eq!(outcome, Err(EigenError::Cancelled(Cancelled)));
}
