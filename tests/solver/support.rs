//! Meshes and measures that the tests share.

use std::path::{Path, PathBuf};

use dualvol::centers::{Centers, Method, Options, Solver};
use dualvol::mesh::{self, Geometry, Point, TetMesh};
use dualvol::operators;
use dualvol::progress::Progress;

pub fn in_checkout(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn options_for(solver: Solver) -> Options {
    let mut options = Options::default();
    options.solver = solver;
    options
}

/// Solves, and fails on a fallback, which would only compare Clarabel with itself.
pub fn optimized(mesh: &dyn Geometry, solver: Solver) -> Centers {
    let progress = Progress::default();
    let centers = Centers::compute_with(mesh, Method::Optimized, &options_for(solver), &progress).unwrap();
    assert_eq!(progress.take_warnings(), Vec::<String>::new());
    centers
}

pub fn jittered_grid(cells: usize, amplitude: f64) -> TetMesh {
    mesh::jittered(&mesh::grid(cells).unwrap(), 1, amplitude)
}

/// The cubes of a jittered grid that `keep` picks by their place.
pub fn carved(cells: usize, keep: impl Fn([usize; 3]) -> bool) -> TetMesh {
    let grid = jittered_grid(cells, 0.2);
    let place = |cube: usize| [cube % cells, cube / cells % cells, cube / (cells * cells)];
    let cubes = grid.tets().chunks(6).enumerate().filter(|&(cube, _)| keep(place(cube)));
    TetMesh::new(grid.points().to_vec(), cubes.flat_map(|(_, tets)| tets.to_vec()).collect()).unwrap()
}

pub fn mapped(mesh: &TetMesh, map: impl Fn(Point) -> Point) -> TetMesh {
    TetMesh::new(mesh.points().iter().copied().map(map).collect(), mesh.tets().to_vec()).unwrap()
}

/// The largest distance between two centres of a face, over its longest edge.
pub fn worst_face(mesh: &dyn Geometry, first: &Centers, second: &Centers) -> f64 {
    let distance = |(face, (first, second)): (usize, (&[f64; 3], &[f64; 3]))| {
        let [a, b, c] = mesh.face_corners(face);
        let between = (b - a) * (first[1] - second[1]) + (c - a) * (first[2] - second[2]);
        between.norm() / (b - a).norm().max((c - b).norm()).max((a - c).norm())
    };
    largest(first.faces().iter().zip(second.faces()).enumerate().map(distance))
}

/// The largest magnitude. Unlike `f64::max` it does not pass over a NaN.
pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(f64::abs).max_by(f64::total_cmp).unwrap()
}

/// Centres inside, and tensors symmetric and semidefinite to `tolerance`.
pub fn assert_valid(mesh: &dyn Geometry, centers: &Centers, tolerance: f64) {
    for center in centers.faces() {
        assert!(center.iter().all(|&coordinate| coordinate >= -1e-10), "{center:?}");
        assert!((center.iter().sum::<f64>() - 1.0).abs() < 1e-14, "{center:?}");
    }
    for tensor in operators::diffusion_tensors(mesh, centers) {
        assert!((tensor - tensor.transpose()).amax() <= tolerance, "{tensor}");
        assert!(tensor.symmetric_eigenvalues().min() >= -tolerance, "{tensor}");
    }
}
