//! What each method promises in the table of `docs/methods.md`, "The seven methods". A "yes" is tested on
//! random meshes, and a "no" by a mesh that breaks it.

use dualvol::centers::Method::{self, Alexa, Barycentric, Blend, Circumcentric, Hot, Optimized, Snapping};
use dualvol::mesh::{Point, TetMesh, grid, jittered};
use proptest::prelude::*;

use crate::support::{
    Dual, MIDDLE_VERTEX, builtin_mesh, centers_of, dense_energy, jittered_grid, masses_of, properties_of,
    seeded,
};

/// Grids and balls, from nearly perfect to so rough that tets are almost flat.
fn rough_meshes() -> impl Strategy<Value = TetMesh> {
    let names = prop::sample::select(&["grid:2", "grid:3", "sliver:0", "morph"][..]);
    let seeds = any::<u64>();
    let exponents = -3.0..0.0;
    (names, seeds, exponents)
        .prop_map(|(name, seed, exponent)| jittered(&builtin_mesh(name), seed, 10_f64.powf(exponent)))
}

fn with_vertex_moved(mesh: &TetMesh, vertex: usize, displacement: Point) -> TetMesh {
    let mut points = mesh.points().to_vec();
    points[vertex] += displacement;
    mesh.with_points(points).unwrap()
}

/// The dual of a mesh in which one vertex has moved by a fraction of some step.
struct Sample {
    fraction: f64,
    dual: Dual,
}

/// Looks for a jump in the dual as a vertex moves along a segment. It halves the segment until a millionth is
/// left, always keeping the half in which the dual changes more, and returns the change over what is left. A
/// jump survives this, and a continuous change does not.
fn largest_jump(mesh: &TetMesh, vertex: usize, step: Point, method: Method) -> f64 {
    let sample_at = |fraction: f64| {
        let moved = with_vertex_moved(mesh, vertex, fraction * step);
        Sample { fraction, dual: Dual::new(&moved, method) }
    };

    let mut low = sample_at(-1.0);
    let mut high = sample_at(0.9);
    for _ in 0..20 {
        let middle = sample_at((low.fraction + high.fraction) / 2.0);
        if middle.dual.distance(&low.dual) > middle.dual.distance(&high.dual) {
            high = middle;
        } else {
            low = middle;
        }
    }
    low.dual.distance(&high.dual)
}

/// How far the dual of a barely jittered grid is from finite differences.
fn bias_on_grid(seed: u64, method: Method) -> f64 {
    let finite_differences = Dual::new(&grid(3).unwrap(), Circumcentric);
    Dual::new(&jittered_grid(3, seed, 1e-6), method).distance(&finite_differences)
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn energies_that_are_semidefinite(mesh in rough_meshes()) {
        for method in [Barycentric, Blend, Optimized] {
            let eigenvalues = dense_energy(&mesh, &centers_of(&mesh, method)).symmetric_eigenvalues();
            prop_assert!(eigenvalues.min() > -1e-13 * eigenvalues.max(), "{method}");

            let properties = properties_of(&mesh, method);
            prop_assert!(properties.symmetric, "{method}: {properties:?}");
            prop_assert!(properties.smallest_tensor_eigenvalue > -1e-9, "{method}: {properties:?}");
        }
    }

    #[test]
    fn masses_that_are_positive(mesh in rough_meshes()) {
        for method in [Barycentric, Alexa, Blend, Snapping, Optimized] {
            let masses = masses_of(&mesh, method);
            prop_assert!(masses.iter().all(|&mass| mass > 0.0), "{method}");
        }
    }

    #[test]
    fn methods_that_are_continuous(seed: u64, is_perfect: bool, step in prop::array::uniform3(-0.1..0.1)) {
        let amplitude = if is_perfect { 0.0 } else { 0.1 };
        let mesh = jittered_grid(2, seed, amplitude);

        for method in [Barycentric, Circumcentric, Hot, Blend, Snapping, Optimized] {
            let jump = largest_jump(&mesh, MIDDLE_VERTEX, Point::from(step), method);
            prop_assert!(jump < 1e-4, "{method}: {jump}");
        }
    }

    #[test]
    fn methods_that_are_unbiased_on_grids(seed: u64) {
        for method in [Circumcentric, Hot, Blend, Snapping, Optimized] {
            let bias = bias_on_grid(seed, method);
            prop_assert!(bias < 1e-4, "{method}: {bias}");
        }
    }
}

#[test]
fn energies_that_can_be_negative() {
    let rough = jittered_grid(4, 1, 0.5);
    let sliver = builtin_mesh("sliver");

    for (mesh, method) in [(&rough, Circumcentric), (&rough, Hot), (&sliver, Alexa), (&sliver, Snapping)] {
        let lowest = dense_energy(mesh, &centers_of(mesh, method)).symmetric_eigenvalues().min();
        assert!(lowest < -1e-3, "{method}: {lowest}");
        assert!(!properties_of(mesh, method).semidefinite, "{method}");
    }
}

#[test]
fn masses_that_can_be_negative() {
    let rough = jittered_grid(4, 1, 0.5);
    for method in [Circumcentric, Hot] {
        assert!(properties_of(&rough, method).negative_masses > 0, "{method}");
    }
}

#[test]
fn alexa_jumps() {
    let mesh = jittered_grid(2, 1, 0.1);
    let step = Point::new(0.1, 0.05, -0.08);
    assert!(largest_jump(&mesh, MIDDLE_VERTEX, step, Alexa) > 0.01);
}

#[test]
fn methods_that_are_biased_on_grids() {
    for method in [Barycentric, Alexa] {
        assert!(bias_on_grid(1, method) > 0.1, "{method}");
    }
}

#[test]
fn one_bad_vertex_biases_blend_far_away() {
    let first_inner_vertex = 43;
    let far_corner = 215;
    let mesh = with_vertex_moved(&grid(5).unwrap(), first_inner_vertex, Point::new(0.1, 0.0, -0.06));
    // The far corner's cell should be an eighth of one of the 125 cubes, which is a thousandth of the whole.
    let excess_mass = |method| masses_of(&mesh, method)[far_corner] * 1000.0 - 1.0;

    let blend_excess = excess_mass(Blend);
    let optimized_excess = excess_mass(Optimized);

    assert!(blend_excess > 0.5, "{blend_excess}");
    assert!(optimized_excess.abs() < 1e-3, "{optimized_excess}");
}
