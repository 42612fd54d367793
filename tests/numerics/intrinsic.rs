//! Tests of meshes that have only edge lengths, and no positions.

use dualvol::analysis::EigenProblem;
use dualvol::centers::Method;
use dualvol::mesh::{IntrinsicError, IntrinsicMesh, MeshError, grid};
use proptest::prelude::*;

use crate::eigen_checks::checked_eigenvalues;
use crate::support::{
    Dual, builtin_mesh, jittered_grid, lattice_spectrum, masses_of, properties_of, relative_error, seeded,
    side_by_side, transformed,
};

/// The `[x, y, z]` of a vertex of a cubic lattice that has `side` vertices along each axis.
fn lattice_coordinates(vertex: usize, side: usize) -> [usize; 3] {
    [vertex % side, vertex / side % side, vertex / (side * side)]
}

/// A grid whose opposite sides are glued together. `stretch` gives a factor for the length of the edge
/// between two vertices.
fn torus(cells: usize, stretch: impl Fn(usize, usize) -> f64) -> IntrinsicMesh {
    let glued_vertex = |grid_vertex| {
        let [x, y, z] = lattice_coordinates(grid_vertex, cells + 1).map(|coordinate| coordinate % cells);
        x + cells * (y + cells * z)
    };
    let edge_length = |a, b| {
        let from = lattice_coordinates(a, cells);
        let to = lattice_coordinates(b, cells);
        let axes_crossed = (0..3).filter(|&axis| from[axis] != to[axis]).count();
        stretch(a, b) * (axes_crossed as f64).sqrt() / cells as f64
    };

    let cube = grid(cells).unwrap();
    let tets = cube.tets().iter().map(|tet| tet.map(glued_vertex)).collect();
    IntrinsicMesh::new(cells.pow(3), tets, edge_length).unwrap()
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn lengths_from_positions_give_the_embedded_result(
        seed: u64,
        amplitude in 0.0..0.3,
        exponent in -20..20,
    ) {
        let unscaled = side_by_side(&[jittered_grid(3, seed, amplitude), builtin_mesh("morph")]);
        let embedded = transformed(&unscaled, |point| point * 10_f64.powi(exponent));

        let intrinsic = IntrinsicMesh::from_mesh(&embedded).unwrap();

        for &method in Method::ALL {
            let distance = Dual::new(&intrinsic, method).distance(&Dual::new(&embedded, method));
            prop_assert!(distance < 1e-9, "{method}: {distance}");
        }
    }
}

#[test]
fn a_flat_torus_has_the_spectrum_of_periodic_differences() {
    let flat = torus(6, |_, _| 1.0);
    // Only whole waves fit around a torus. One eigenvalue repeats 24 times.
    let half_waves = [0.0, 2.0, 4.0, 6.0, 8.0, 10.0];
    let expected = lattice_spectrum(6, [&half_waves, &half_waves, &half_waves], 57);

    // Without a boundary even centroids give finite differences.
    for &method in Method::ALL {
        let values = checked_eigenvalues(&flat, method, &EigenProblem::new(57));
        assert!(relative_error(&values, &expected) < 1e-12, "{method}");
    }
}

#[test]
fn a_curved_torus_keeps_each_method_s_promises() {
    let curved = torus(4, |a, b| 1.0 + 0.05 * ((a * 64 + b) as f64).sin());

    let total_mass = |method| masses_of(&curved, method).iter().sum::<f64>();
    for &method in Method::ALL {
        assert!((total_mass(method) - total_mass(Method::Barycentric)).abs() < 1e-13, "{method}");
    }

    let optimized = properties_of(&curved, Method::Optimized);
    assert!(optimized.faces_outside > 0);
    assert!(optimized.objective > 0.0);
    assert!(optimized.symmetric);
    assert!(optimized.semidefinite);
    assert_eq!(optimized.nonpositive_masses, 0);

    assert!(properties_of(&curved, Method::Hot).symmetric);
}

#[test]
fn an_impossible_tet_is_named() {
    // 1.8 makes four good triangles that do not close up, and √3 makes a flat tet.
    for bad_length in [1.8, 3_f64.sqrt(), 2.5, 0.0, -1.0, f64::NAN, f64::INFINITY] {
        let edge_length = |a, b| if a == 3 && b == 4 { bad_length } else { 1.0 };

        let error = IntrinsicMesh::new(5, vec![[0, 1, 2, 3], [1, 2, 3, 4]], edge_length).unwrap_err();

        assert!(matches!(error, IntrinsicError::ImpossibleTet { tet: 1, .. }), "{bad_length}: {error}");
        assert!(error.to_string().starts_with("tet 1 "));
    }
}

#[test]
fn bad_connectivity_is_refused() {
    let error_for = |tets: &[[usize; 4]]| IntrinsicMesh::new(6, tets.to_vec(), |_, _| 1.0).unwrap_err();

    assert_eq!(error_for(&[]), MeshError::NoTets.into());
    assert_eq!(error_for(&[[0, 1, 2, 6]]), MeshError::IndexOutOfRange { tet: 0, point: 6, count: 6 }.into());
    assert!(matches!(error_for(&[[0, 1, 2, 1]]), IntrinsicError::RepeatedVertex { tet: 0, .. }));

    let three_on_a_face = error_for(&[[0, 1, 2, 3], [0, 1, 2, 4], [0, 1, 2, 5]]);
    assert!(matches!(three_on_a_face, IntrinsicError::Connectivity(MeshError::FaceWithThreeTets { .. })));
}
