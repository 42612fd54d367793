//! The measured properties, against their definitions.

use dualvol::analysis::Properties;
use dualvol::centers::{Centers, Method};
use dualvol::mesh::{Point, TetMesh};
use dualvol::nalgebra::DMatrix;
use dualvol::operators;
use proptest::prelude::*;

use crate::support::*;

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn properties_agree_with_dense_matrices_in_any_units(
        seed: u64,
        amplitude in 0.05..0.5,
        method in proptest::sample::select(Method::ALL),
        size in -30..30,
    ) {
        let mesh = mapped(&side_by_side(&[rough_grid(3, seed, amplitude)]), |point| point * 10_f64.powi(size));
        let (found, centers) = (properties(&mesh, method), centers(&mesh, method));
        let laplacian = DMatrix::from(&operators::laplacian(&mesh, &centers));
        prop_assert_eq!(found.asymmetry, (&laplacian - laplacian.transpose()).amax() / laplacian.amax());
        prop_assert_eq!(found.symmetric, !matches!(method, Method::Alexa | Method::Snapping));
        let values = (dense_energy(&mesh, &centers) / laplacian.amax()).symmetric_eigenvalues();
        prop_assert_eq!(found.semidefinite, values.min() > -1e-13);
        let negative = operators::masses(&mesh, &centers).into_iter().filter(|&mass| mass < 0.0).count();
        prop_assert_eq!([found.negative_masses, found.nonpositive_masses], [negative; 2]);
    }
}

#[test]
fn a_sliver_does_not_hide_a_negative_energy_elsewhere() {
    // Its faces are all obtuse, so it keeps centroids and a huge semidefinite energy.
    let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.5, 0.3, 0.0], [0.5, 0.1, 1e-14]];
    let flat = TetMesh::new(corners.map(Point::from).to_vec(), vec![[0, 1, 2, 3]]).unwrap();
    assert!(properties(&flat, Method::Alexa).semidefinite);
    for (stage, is_semidefinite) in [("sliver:0.4", true), ("sliver:0.7", false)] {
        let found = properties(&side_by_side(&[flat.clone(), named(stage)]), Method::Alexa);
        assert!(found.smallest_tensor_eigenvalue < 0.0);
        assert_eq!(found.semidefinite, is_semidefinite);
    }
}

#[test]
fn circumcentres_outside_are_counted_and_those_on_the_boundary_are_not() {
    for (name, outside) in [("tet", [0, 0]), ("grid", [0, 0]), ("morph:0.5", [0, 1]), ("morph:1", [1, 1])] {
        let found = properties(&named(name), Method::Barycentric);
        assert_eq!([found.faces_outside, found.tets_outside], outside, "{name}");
        assert!((found.smallest_tensor_eigenvalue - 1.0).abs() < 1e-14);
    }
}

#[test]
fn a_mass_of_zero_is_not_positive_and_not_negative() {
    // With the tet's centre on its first corner, that corner has no volume.
    let tet = named("tet");
    let centers =
        Centers::from_coordinates(&tet, vec![[1.0 / 3.0; 3]; 4], vec![[1.0, 0.0, 0.0, 0.0]]).unwrap();
    let found = Properties::measure(&tet, &centers, &Default::default()).unwrap();
    assert_eq!([found.negative_masses, found.nonpositive_masses], [0, 1]);
}
