//! Meshes that have only edge lengths.

use dualvol::analysis::EigenProblem;
use dualvol::centers::Method;
use dualvol::mesh::{IntrinsicError, IntrinsicMesh, MeshError, grid};
use dualvol::operators;
use proptest::prelude::*;

use crate::spectrum::checked_values;
use crate::support::*;

/// A grid with opposite sides glued. `stretch` multiplies the length of each edge.
fn flat_torus(cells: usize, stretch: impl Fn(usize, usize) -> f64) -> IntrinsicMesh {
    let place = |vertex: usize, side: usize| [vertex % side, vertex / side % side, vertex / (side * side)];
    let glue = |vertex| place(vertex, cells + 1).iter().rev().fold(0, |number, i| number * cells + i % cells);
    let tets = grid(cells).unwrap().tets().iter().map(|tet| tet.map(glue)).collect();
    let length = |a, b| {
        let steps = (0..3).filter(|&axis| place(a, cells)[axis] != place(b, cells)[axis]).count();
        stretch(a, b) * (steps as f64).sqrt() / cells as f64
    };
    IntrinsicMesh::new(cells.pow(3), tets, length).unwrap()
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn lengths_from_positions_give_the_embedded_result(seed: u64, amplitude in 0.0..0.3, size in -20..20) {
        let mesh = mapped(&side_by_side(&[rough_grid(3, seed, amplitude), named("morph")]), |p| p * 10_f64.powi(size));
        let intrinsic = IntrinsicMesh::from_mesh(&mesh).unwrap();
        for &method in Method::ALL {
            let distance = Dual::new(&intrinsic, method).distance(&Dual::new(&mesh, method));
            prop_assert!(distance < 1e-9, "{method}: {distance}");
        }
    }
}

#[test]
fn a_flat_torus_has_the_spectrum_of_periodic_differences() {
    let waves: Vec<f64> = (0..6).map(|whole| f64::from(2 * whole)).collect();
    let expected = lattice_spectrum(6, [waves.clone(), waves.clone(), waves], 57);
    // Without a boundary even centroids give finite differences. One eigenvalue repeats 24 times.
    for &method in Method::ALL {
        let values = checked_values(&flat_torus(6, |_, _| 1.0), method, &EigenProblem::new(57));
        assert!(relative_error(&values, &expected) < 1e-12, "{method}");
    }
}

#[test]
fn a_curved_torus_keeps_each_method_s_promises() {
    let torus = flat_torus(4, |a, b| 1.0 + 0.05 * ((a * 64 + b) as f64).sin());
    let volume = |method| operators::masses(&torus, &centers(&torus, method)).iter().sum::<f64>();
    for &method in Method::ALL {
        assert!((volume(method) - volume(Method::Barycentric)).abs() < 1e-13, "{method}");
    }
    let optimized = properties(&torus, Method::Optimized);
    assert!(optimized.faces_outside > 0 && optimized.objective > 0.0);
    assert!(optimized.symmetric && optimized.semidefinite && optimized.nonpositive_masses == 0);
    assert!(properties(&torus, Method::Hot).symmetric);
}

#[test]
fn an_impossible_tet_is_named() {
    // 1.8 makes four good triangles that do not close up, and √3 a flat tet.
    for length in [1.8, 3_f64.sqrt(), 2.5, 0.0, -1.0, f64::NAN, f64::INFINITY] {
        let lengths = |a, b| if (a, b) == (3, 4) { length } else { 1.0 };
        let error = IntrinsicMesh::new(5, vec![[0, 1, 2, 3], [1, 2, 3, 4]], lengths).unwrap_err();
        assert!(matches!(error, IntrinsicError::ImpossibleTet { tet: 1, .. }), "{length}: {error}");
        assert!(error.to_string().starts_with("tet 1 "));
    }
}

#[test]
fn bad_connectivity_is_refused() {
    let error = |tets: &[[usize; 4]]| IntrinsicMesh::new(6, tets.to_vec(), |_, _| 1.0).unwrap_err();
    assert_eq!(error(&[]), MeshError::NoTets.into());
    assert_eq!(error(&[[0, 1, 2, 6]]), MeshError::IndexOutOfRange { tet: 0, point: 6, count: 6 }.into());
    assert!(matches!(error(&[[0, 1, 2, 1]]), IntrinsicError::RepeatedVertex { tet: 0, .. }));
    let fan = error(&[[0, 1, 2, 3], [0, 1, 2, 4], [0, 1, 2, 5]]);
    assert!(matches!(fan, IntrinsicError::Connectivity(MeshError::FaceWithThreeTets { .. })));
}
