//! Meshes, closed forms and comparisons that the tests of the numerics share.

use std::f64::consts::PI;

use dualvol::analysis::Properties;
use dualvol::centers::{Centers, Method};
use dualvol::mesh::{self, Geometry, Point, TetMesh};
use dualvol::nalgebra::DMatrix;
use dualvol::progress::Progress;
use dualvol::{builtin, operators};
use proptest::prelude::ProptestConfig;
use proptest::test_runner::RngSeed;

/// The one inner vertex of a grid with two cells a side.
pub const MIDDLE_VERTEX: usize = 13;

/// Makes a property test try the same cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

pub fn builtin_mesh(name: &str) -> TetMesh {
    builtin::mesh(name).unwrap()
}

pub fn jittered_grid(cells: usize, seed: u64, amplitude: f64) -> TetMesh {
    mesh::jittered(&mesh::grid(cells).unwrap(), seed, amplitude)
}

/// A mesh with the same tets, whose points have gone through `transform`.
pub fn transformed(mesh: &TetMesh, transform: impl Fn(Point) -> Point) -> TetMesh {
    let points = mesh.points().iter().copied().map(transform).collect();
    TetMesh::new(points, mesh.tets().to_vec()).unwrap()
}

/// One mesh that has the parts in a row along x. An unused point comes before the points of each part.
pub fn side_by_side(parts: &[TetMesh]) -> TetMesh {
    let mut points = Vec::new();
    let mut tets = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        let unused_point = Point::repeat(-7.0 - index as f64);
        points.push(unused_point);

        let first_vertex = points.len();
        let shift = Point::x() * 2.0 * index as f64;
        tets.extend(part.tets().iter().map(|tet| tet.map(|vertex| vertex + first_vertex)));
        points.extend(part.points().iter().map(|point| point + shift));
    }
    TetMesh::new(points, tets).unwrap()
}

pub fn centers_of(mesh: &dyn Geometry, method: Method) -> Centers {
    Centers::compute(mesh, method).unwrap()
}

pub fn masses_of(mesh: &dyn Geometry, method: Method) -> Vec<f64> {
    operators::masses(mesh, &centers_of(mesh, method))
}

pub fn properties_of(mesh: &dyn Geometry, method: Method) -> Properties {
    Properties::measure(mesh, &centers_of(mesh, method), &Progress::default()).unwrap()
}

pub fn dense_laplacian(mesh: &dyn Geometry, centers: &Centers) -> DMatrix<f64> {
    DMatrix::from(&operators::laplacian(mesh, centers))
}

/// The matrix of the Dirichlet energy, `−½(L + Lᵀ)`.
pub fn dense_energy(mesh: &dyn Geometry, centers: &Centers) -> DMatrix<f64> {
    let laplacian = dense_laplacian(mesh, centers);
    (&laplacian + laplacian.transpose()) / -2.0
}

/// The numbers that a method gives for a mesh, to be compared with those for a mesh with the same edges.
pub struct Dual {
    masses: Vec<f64>,
    laplacian_entries: Vec<f64>,
}

impl Dual {
    pub fn new(mesh: &dyn Geometry, method: Method) -> Self {
        let centers = centers_of(mesh, method);
        Self {
            masses: operators::masses(mesh, &centers),
            laplacian_entries: operators::laplacian(mesh, &centers).values().to_vec(),
        }
    }

    /// What the dual becomes when its mesh is scaled.
    pub fn scaled(mut self, scale: f64) -> Self {
        for mass in &mut self.masses {
            *mass *= scale.powi(3);
        }
        for entry in &mut self.laplacian_entries {
            *entry *= scale;
        }
        self
    }

    /// The larger of the relative errors of the masses and of `L`.
    pub fn distance(&self, expected: &Self) -> f64 {
        let mass_error = relative_error(&self.masses, &expected.masses);
        let laplacian_error = relative_error(&self.laplacian_entries, &expected.laplacian_entries);
        mass_error.max(laplacian_error)
    }
}

/// The largest difference, as a fraction of the largest expected entry.
pub fn relative_error(found: &[f64], expected: &[f64]) -> f64 {
    assert_eq!(found.len(), expected.len());
    assert!(found.iter().chain(expected).all(|value| value.is_finite()));

    let largest_difference = found.iter().zip(expected).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
    let largest_entry = expected.iter().map(|value| value.abs()).fold(f64::MIN_POSITIVE, f64::max);
    largest_difference / largest_entry
}

/// The lowest `count` eigenvalues of finite differences with `cells` steps on a unit length. For each axis,
/// `half_waves` lists the numbers of half waves that a mode can have along it. An eigenvalue is a sum of one
/// term for each axis.
pub fn lattice_spectrum(cells: usize, half_waves: [&[f64]; 3], count: usize) -> Vec<f64> {
    let half_steps = 2.0 * cells as f64;
    let term = |waves: f64| (half_steps * (waves * PI / half_steps).sin()).powi(2);

    let [along_x, along_y, along_z] = half_waves;
    let mut values = Vec::new();
    for &z in along_z {
        for &y in along_y {
            for &x in along_x {
                values.push(term(x) + term(y) + term(z));
            }
        }
    }
    values.sort_by(f64::total_cmp);
    values.truncate(count);
    values
}

/// The numbers of half waves that fit along an axis whose ends are both free.
pub fn free_half_waves(cells: usize) -> Vec<f64> {
    (0..=cells).map(|waves| waves as f64).collect()
}

/// The lowest `count` eigenvalues of a perfect grid with no vertex pinned.
pub fn free_grid_spectrum(cells: usize, count: usize) -> Vec<f64> {
    let free = free_half_waves(cells);
    lattice_spectrum(cells, [&free, &free, &free], count)
}

/// The lowest `count` eigenvalues of a perfect grid whose base is pinned.
pub fn pinned_grid_spectrum(cells: usize, count: usize) -> Vec<f64> {
    let free = free_half_waves(cells);
    let pinned_at_one_end: Vec<f64> = (0..cells).map(|waves| waves as f64 + 0.5).collect();
    lattice_spectrum(cells, [&free, &free, &pinned_at_one_end], count)
}
