//! What each method promises. A "yes" is tested on random meshes, and a "no" by a mesh that breaks it.

use dualvol::centers::Method::{self, *};
use dualvol::mesh::{Point, TetMesh, grid, jittered};
use dualvol::operators;
use proptest::prelude::*;

use crate::support::*;

/// Grids and balls, from nearly perfect to so rough that tets are almost flat.
fn rough_meshes() -> impl Strategy<Value = TetMesh> {
    let names = proptest::sample::select(&["grid:2", "grid:3", "sliver:0", "morph"][..]);
    (names, any::<u64>(), -3.0..0.0)
        .prop_map(|(name, seed, power)| jittered(&named(name), seed, 10_f64.powf(power)))
}

/// Moves a vertex along a segment, and keeps the half in which the dual changes more until a millionth
/// is left. A jump survives this, and a continuous change does not.
fn largest_jump(mesh: &TetMesh, vertex: usize, step: Point, method: Method) -> f64 {
    let sample = |along: f64| {
        let mut points = mesh.points().to_vec();
        points[vertex] += along * step;
        (along, Dual::new(&mesh.with_points(points).unwrap(), method))
    };
    let (mut low, mut high) = (sample(-1.0), sample(0.9));
    for _ in 0..20 {
        let middle = sample((low.0 + high.0) / 2.0);
        if middle.1.distance(&low.1) > middle.1.distance(&high.1) { high = middle } else { low = middle }
    }
    low.1.distance(&high.1)
}

/// How far the dual of a barely jittered grid is from finite differences.
fn bias(seed: u64, method: Method) -> f64 {
    Dual::new(&rough_grid(3, seed, 1e-6), method).distance(&Dual::new(&grid(3).unwrap(), Circumcentric))
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn energies_that_are_semidefinite(mesh in rough_meshes()) {
        for method in [Barycentric, Blend, Optimized] {
            let values = dense_energy(&mesh, &centers(&mesh, method)).symmetric_eigenvalues();
            prop_assert!(values.min() > -1e-13 * values.max(), "{method}");
            let found = properties(&mesh, method);
            prop_assert!(found.symmetric && found.smallest_tensor_eigenvalue > -1e-9, "{method}: {found:?}");
        }
    }

    #[test]
    fn masses_that_are_positive(mesh in rough_meshes()) {
        for method in [Barycentric, Alexa, Blend, Snapping, Optimized] {
            let masses = operators::masses(&mesh, &centers(&mesh, method));
            prop_assert!(masses.iter().all(|&mass| mass > 0.0), "{method}");
        }
    }

    #[test]
    fn methods_that_are_continuous(seed: u64, is_perfect: bool, step in proptest::array::uniform3(-0.1..0.1)) {
        let mesh = rough_grid(2, seed, if is_perfect { 0.0 } else { 0.1 });
        for method in [Barycentric, Circumcentric, Hot, Blend, Snapping, Optimized] {
            let jump = largest_jump(&mesh, 13, Point::from(step), method);
            prop_assert!(jump < 1e-4, "{method}: {jump}");
        }
    }

    #[test]
    fn methods_that_are_unbiased_on_grids(seed: u64) {
        for method in [Circumcentric, Hot, Blend, Snapping, Optimized] {
            prop_assert!(bias(seed, method) < 1e-4, "{method}: {}", bias(seed, method));
        }
    }
}

#[test]
fn energies_that_can_be_negative() {
    let mesh = rough_grid(4, 1, 0.5);
    for (mesh, method) in
        [(&mesh, Circumcentric), (&mesh, Hot), (&named("sliver"), Alexa), (&named("sliver"), Snapping)]
    {
        let lowest = dense_energy(mesh, &centers(mesh, method)).symmetric_eigenvalues().min();
        assert!(lowest < -1e-3, "{method}: {lowest}");
        assert!(!properties(mesh, method).semidefinite, "{method}");
    }
}

#[test]
fn masses_that_can_be_negative() {
    for method in [Circumcentric, Hot] {
        assert!(properties(&rough_grid(4, 1, 0.5), method).negative_masses > 0, "{method}");
    }
}

#[test]
fn alexa_jumps() {
    assert!(largest_jump(&rough_grid(2, 1, 0.1), 13, Point::new(0.1, 0.05, -0.08), Alexa) > 0.01);
}

#[test]
fn methods_that_are_biased_on_grids() {
    for method in [Barycentric, Alexa] {
        assert!(bias(1, method) > 0.1, "{method}");
    }
}

#[test]
fn one_bad_vertex_biases_blend_far_away() {
    let cube = grid(5).unwrap();
    let mut points = cube.points().to_vec();
    points[43] += Point::new(0.1, 0.0, -0.06);
    let mesh = cube.with_points(points).unwrap();
    // The far corner's cell should be an eighth of a grid cell.
    let excess = |method| operators::masses(&mesh, &centers(&mesh, method))[215] * 1000.0 - 1.0;
    assert!(excess(Blend) > 0.5, "{}", excess(Blend));
    assert!(excess(Optimized).abs() < 1e-3, "{}", excess(Optimized));
}
