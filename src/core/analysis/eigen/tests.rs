//! Tests of the signs and bases that modes are given.

use nalgebra::{DMatrix, DVector};

use super::modes::ModesExt;
use super::*;
use crate::builtin::families::morph;
use crate::centers::Method;
use crate::mesh::{TetMesh, grid, jittered};

fn modes_of(mesh: &TetMesh, count: usize) -> Modes {
    let centers = Centers::compute(mesh, Method::Circumcentric).unwrap();
    eigenmodes(mesh, &centers, &EigenProblem::new(count), &Progress::default()).unwrap()
}

/// The largest difference between two entries of the vectors that both results have.
fn distance(first: &Modes, second: &Modes) -> f64 {
    let pairs = first.vectors.iter().flatten().zip(second.vectors.iter().flatten());
    pairs.map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

#[test]
fn repeated_eigenvalues_follow_a_result_that_split_them() {
    let cube = grid(4).unwrap();
    // The counts 2 and 6 cut through a triple eigenvalue, and 7 does not.
    for count in [2, 6, 7] {
        let previous = modes_of(&jittered(&cube, 3, 1e-4), count);
        let mut modes = modes_of(&cube, count);
        assert!(distance(&modes, &previous) > 0.1);
        modes.align_with(&previous);
        assert_eq!(modes.vectors.len(), count);
        assert!(distance(&modes, &previous) < 2e-3, "{count}: {}", distance(&modes, &previous));
    }
}

#[test]
fn signs_follow_and_extra_modes_stay_orthonormal() {
    let cube = grid(3).unwrap();
    let mut previous = modes_of(&cube, 3);
    for entry in previous.vectors.iter_mut().flatten() {
        *entry = -*entry;
    }
    let mut modes = modes_of(&cube, 7);
    modes.align_with(&previous);
    assert!(distance(&modes, &previous) < 1e-9);

    let vectors = DMatrix::from_fn(64, 7, |vertex, mode| modes.vectors[mode][vertex]);
    let gram = vectors.transpose() * DMatrix::from_diagonal(&DVector::from_vec(modes.masses)) * vectors;
    assert!((gram - DMatrix::identity(7, 7)).amax() < 1e-12);
}

#[test]
fn a_result_for_another_mesh_is_not_followed() {
    let mut modes = modes_of(&grid(3).unwrap(), 4);
    let before = modes.clone();
    modes.align_with(&modes_of(&morph(0.0), 4));
    modes.align_with(&Modes::default());
    assert_eq!(modes, before);
}

#[test]
fn the_basis_does_not_depend_on_the_count_or_on_rounding() {
    let cube = grid(5).unwrap();
    let moved = cube.with_points(cube.points().iter().map(|point| point.add_scalar(0.3)).collect()).unwrap();
    let many = modes_of(&cube, 30);
    for count in [2, 5, 13] {
        assert!(distance(&modes_of(&moved, count), &many) < 1e-8, "{count}");
    }
}
