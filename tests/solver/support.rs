//! Meshes, measures and assertions that the solver's tests share.

use dualvol::centers::{Centers, Method, Options, Solver};
use dualvol::mesh::{self, Geometry, Point, TetMesh};
use dualvol::operators;
use dualvol::progress::Progress;

/// A grid lists its tets cube by cube, with this many for each.
pub const TETS_PER_CUBE: usize = 6;

pub fn options_for(solver: Solver) -> Options {
    let mut options = Options::default();
    options.solver = solver;
    options
}

/// The centres of the method `optimized`. Any warning fails the test, because a solver that fell back on
/// Clarabel would only compare Clarabel with itself.
pub fn optimized_centers(mesh: &dyn Geometry, solver: Solver) -> Centers {
    let progress = Progress::default();
    let centers = Centers::compute_with(mesh, Method::Optimized, &options_for(solver), &progress).unwrap();
    assert_eq!(progress.take_warnings(), Vec::<String>::new());
    centers
}

pub fn jittered_grid(cells: usize, amplitude: f64) -> TetMesh {
    mesh::jittered(&mesh::grid(cells).unwrap(), 1, amplitude)
}

/// The `[x, y, z]` of an item of a cubic lattice that has `side` items along each axis, where x runs fastest.
pub fn lattice_coordinates(index: usize, side: usize) -> [usize; 3] {
    [index % side, index / side % side, index / (side * side)]
}

/// A jittered grid with only those cubes whose `[x, y, z]` passes `is_kept`.
pub fn carved_grid(cells: usize, is_kept: impl Fn([usize; 3]) -> bool) -> TetMesh {
    let grid = jittered_grid(cells, 0.2);
    let mut tets = Vec::new();
    for (cube, cube_tets) in grid.tets().chunks(TETS_PER_CUBE).enumerate() {
        if is_kept(lattice_coordinates(cube, cells)) {
            tets.extend_from_slice(cube_tets);
        }
    }
    TetMesh::new(grid.points().to_vec(), tets).unwrap()
}

/// A mesh with the same tets, whose points have gone through `transform`.
pub fn transformed(mesh: &TetMesh, transform: impl Fn(Point) -> Point) -> TetMesh {
    let points = mesh.points().iter().copied().map(transform).collect();
    TetMesh::new(points, mesh.tets().to_vec()).unwrap()
}

/// The largest distance between the two centres of a face, as a fraction of that face's longest edge.
pub fn largest_face_distance(mesh: &dyn Geometry, first: &Centers, second: &Centers) -> f64 {
    let mut distances = Vec::new();
    for (face, (first, second)) in first.faces().iter().zip(second.faces()).enumerate() {
        let [a, b, c] = mesh.face_corners(face);
        let between = (b - a) * (first[1] - second[1]) + (c - a) * (first[2] - second[2]);
        let longest_edge = (b - a).norm().max((c - b).norm()).max((a - c).norm());
        distances.push(between.norm() / longest_edge);
    }
    largest_magnitude(&distances)
}

/// Unlike a fold with `f64::max`, this does not pass over a NaN.
pub fn largest_magnitude(values: &[f64]) -> f64 {
    values.iter().map(|value| value.abs()).max_by(f64::total_cmp).unwrap()
}

/// The largest magnitude of a difference between corresponding values.
pub fn largest_difference(first: &[f64], second: &[f64]) -> f64 {
    let differences: Vec<f64> = first.iter().zip(second).map(|(first, second)| first - second).collect();
    largest_magnitude(&differences)
}

/// Asserts that each face's centre is inside it, and that each tensor is symmetric and semidefinite to within
/// `tolerance`.
pub fn assert_feasible(mesh: &dyn Geometry, centers: &Centers, tolerance: f64) {
    for center in centers.faces() {
        assert!(center.iter().all(|&coordinate| coordinate >= -1e-10), "{center:?}");
        assert!((center.iter().sum::<f64>() - 1.0).abs() < 1e-14, "{center:?}");
    }
    for tensor in operators::diffusion_tensors(mesh, centers) {
        assert!((tensor - tensor.transpose()).amax() <= tolerance, "{tensor}");
        assert!(tensor.symmetric_eigenvalues().min() >= -tolerance, "{tensor}");
    }
}
