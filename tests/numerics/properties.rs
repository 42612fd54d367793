//! The properties that `Properties::measure` reports agree with their definitions.

use dualvol::analysis::Properties;
use dualvol::centers::{Centers, Method};
use dualvol::mesh::{Point, TetMesh};
use dualvol::operators;
use dualvol::progress::Progress;
use proptest::prelude::*;

use crate::support::{
    builtin_mesh, centers_of, dense_energy, dense_laplacian, jittered_grid, properties_of, seeded,
    side_by_side, transformed,
};

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn properties_agree_with_dense_matrices_in_any_units(
        seed: u64,
        amplitude in 0.05..0.5,
        method in prop::sample::select(Method::ALL),
        exponent in -30..30,
    ) {
        let unscaled = side_by_side(&[jittered_grid(3, seed, amplitude)]);
        let mesh = transformed(&unscaled, |point| point * 10_f64.powi(exponent));
        let centers = centers_of(&mesh, method);
        let laplacian = dense_laplacian(&mesh, &centers);

        let found = properties_of(&mesh, method);

        let asymmetry = (&laplacian - laplacian.transpose()).amax() / laplacian.amax();
        prop_assert_eq!(found.asymmetry, asymmetry);
        prop_assert_eq!(found.symmetric, !matches!(method, Method::Alexa | Method::Snapping));

        let eigenvalues = (dense_energy(&mesh, &centers) / laplacian.amax()).symmetric_eigenvalues();
        prop_assert_eq!(found.semidefinite, eigenvalues.min() > -1e-13);

        let masses = operators::masses(&mesh, &centers);
        let negative_masses = masses.iter().filter(|&&mass| mass < 0.0).count();
        prop_assert_eq!(found.negative_masses, negative_masses);
        prop_assert_eq!(found.nonpositive_masses, negative_masses);
    }
}

#[test]
fn a_sliver_does_not_hide_a_negative_energy_elsewhere() {
    // The faces of this tet are all obtuse, so `alexa` keeps their centroids, and its energy is huge but
    // semidefinite.
    let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.5, 0.3, 0.0], [0.5, 0.1, 1e-14]];
    let flat_tet = TetMesh::new(corners.map(Point::from).to_vec(), vec![[0, 1, 2, 3]]).unwrap();
    assert!(properties_of(&flat_tet, Method::Alexa).semidefinite);

    for (name, is_semidefinite) in [("sliver:0.4", true), ("sliver:0.7", false)] {
        let mesh = side_by_side(&[flat_tet.clone(), builtin_mesh(name)]);

        let found = properties_of(&mesh, Method::Alexa);

        assert!(found.smallest_tensor_eigenvalue < 0.0);
        assert_eq!(found.semidefinite, is_semidefinite);
    }
}

#[test]
fn circumcentres_outside_are_counted_and_those_on_the_boundary_are_not() {
    for (name, faces_outside, tets_outside) in
        [("tet", 0, 0), ("grid", 0, 0), ("morph:0.5", 0, 1), ("morph:1", 1, 1)]
    {
        let found = properties_of(&builtin_mesh(name), Method::Barycentric);

        assert_eq!(found.faces_outside, faces_outside, "{name}");
        assert_eq!(found.tets_outside, tets_outside, "{name}");
        assert!((found.smallest_tensor_eigenvalue - 1.0).abs() < 1e-14);
    }
}

#[test]
fn a_mass_of_zero_is_not_positive_and_not_negative() {
    // With the tet's centre on its first corner, that corner's cell has no volume.
    let tet = builtin_mesh("tet");
    let face_centers = vec![[1.0 / 3.0; 3]; 4];
    let tet_centers = vec![[1.0, 0.0, 0.0, 0.0]];
    let centers = Centers::from_coordinates(&tet, face_centers, tet_centers).unwrap();

    let found = Properties::measure(&tet, &centers, &Progress::default()).unwrap();

    assert_eq!(found.negative_masses, 0);
    assert_eq!(found.nonpositive_masses, 1);
}
