//! Meshes, oracles and comparisons that the tests share.

use std::f64::consts::PI;

use dualvol::analysis::Properties;
use dualvol::centers::{Centers, Method};
use dualvol::mesh::{self, Geometry, Point, TetMesh};
use dualvol::nalgebra::DMatrix;
use dualvol::progress::Progress;
use dualvol::{builtin, operators};
use proptest::prelude::ProptestConfig;
use proptest::test_runner::RngSeed;

/// The same cases on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

pub fn named(name: &str) -> TetMesh {
    builtin::mesh(name).unwrap()
}

pub fn rough_grid(cells: usize, seed: u64, amplitude: f64) -> TetMesh {
    mesh::jittered(&mesh::grid(cells).unwrap(), seed, amplitude)
}

pub fn mapped(mesh: &TetMesh, map: impl Fn(Point) -> Point) -> TetMesh {
    TetMesh::new(mesh.points().iter().copied().map(map).collect(), mesh.tets().to_vec()).unwrap()
}

/// The parts in a row along x, each after one unused point.
pub fn side_by_side(parts: &[TetMesh]) -> TetMesh {
    let (mut points, mut tets) = (Vec::new(), Vec::new());
    for (place, part) in parts.iter().enumerate() {
        points.push(Point::repeat(-7.0 - place as f64));
        tets.extend(part.tets().iter().map(|tet| tet.map(|vertex| vertex + points.len())));
        points.extend(part.points().iter().map(|point| point + Point::x() * 2.0 * place as f64));
    }
    TetMesh::new(points, tets).unwrap()
}

pub fn centers(mesh: &dyn Geometry, method: Method) -> Centers {
    Centers::compute(mesh, method).unwrap()
}

pub fn properties(mesh: &dyn Geometry, method: Method) -> Properties {
    Properties::measure(mesh, &centers(mesh, method), &Progress::default()).unwrap()
}

/// `−½(L + Lᵀ)`.
pub fn dense_energy(mesh: &dyn Geometry, centers: &Centers) -> DMatrix<f64> {
    let laplacian = DMatrix::from(&operators::laplacian(mesh, centers));
    (&laplacian + laplacian.transpose()) / -2.0
}

/// The masses and the entries of `L`.
pub struct Dual([Vec<f64>; 2]);

impl Dual {
    pub fn new(mesh: &dyn Geometry, method: Method) -> Self {
        let centers = centers(mesh, method);
        Self([operators::masses(mesh, &centers), operators::laplacian(mesh, &centers).values().to_vec()])
    }

    /// What the dual becomes when its mesh is scaled.
    pub fn scaled(mut self, scale: f64) -> Self {
        self.0[0].iter_mut().for_each(|mass| *mass *= scale.powi(3));
        self.0[1].iter_mut().for_each(|entry| *entry *= scale);
        self
    }

    pub fn distance(&self, other: &Self) -> f64 {
        relative_error(&self.0[0], &other.0[0]).max(relative_error(&self.0[1], &other.0[1]))
    }
}

/// The largest difference, as a share of the largest expected entry.
pub fn relative_error(found: &[f64], expected: &[f64]) -> f64 {
    assert_eq!(found.len(), expected.len());
    assert!(found.iter().chain(expected).all(|value| value.is_finite()));
    let error = found.iter().zip(expected).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
    error / expected.iter().map(|value| value.abs()).fold(f64::MIN_POSITIVE, f64::max)
}

/// The lowest eigenvalues of finite differences with `cells` steps on a unit length, given each axis's
/// numbers of half waves.
pub fn lattice_spectrum(cells: usize, half_waves: [Vec<f64>; 3], count: usize) -> Vec<f64> {
    let steps = 2.0 * cells as f64;
    let mut values = vec![0.0];
    for axis in half_waves {
        let terms = axis.iter().map(|waves| (steps * (waves * PI / steps).sin()).powi(2));
        values = terms.flat_map(|term| values.iter().map(move |value| value + term)).collect();
    }
    values.sort_by(f64::total_cmp);
    values.truncate(count);
    values
}

pub fn grid_spectrum(cells: usize, is_pinned: bool, count: usize) -> Vec<f64> {
    let free: Vec<f64> = (0..=cells).map(|waves| waves as f64).collect();
    let upright =
        if is_pinned { free[..cells].iter().map(|waves| waves + 0.5).collect() } else { free.clone() };
    lattice_spectrum(cells, [free.clone(), free, upright], count)
}
