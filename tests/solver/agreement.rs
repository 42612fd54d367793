//! The edge form gives Clarabel's answer, whatever the topology of the mesh and the shapes of its tets.

use dualvol::centers::Solver;
use dualvol::mesh::{self, Finding, Geometry, IntrinsicMesh, Point, TetMesh};

use crate::support::{
    assert_feasible, carved_grid, jittered_grid, largest_face_distance, lattice_coordinates,
    optimized_centers, transformed,
};

fn assert_solvers_agree(mesh: &dyn Geometry) {
    let edge_form = optimized_centers(mesh, Solver::Auto);
    let clarabel = optimized_centers(mesh, Solver::Clarabel);

    assert_feasible(mesh, &edge_form, 1e-8);
    let distance = largest_face_distance(mesh, &edge_form, &clarabel);
    assert!(distance < 1e-3, "a face is off by {distance:e}");

    // If every circumcentre were inside its face, the objective would be zero and no solver would be tested.
    assert!(clarabel.objective(mesh) > 0.0);
    let excess = edge_form.objective(mesh) / clarabel.objective(mesh) - 1.0;
    assert!(excess.abs() < 1e-7, "the objective is off by {excess:e}");
}

/// How many of a cube's three coordinates are odd.
fn odd_coordinate_count(cube: [usize; 3]) -> usize {
    cube.iter().filter(|&&coordinate| coordinate % 2 == 1).count()
}

#[test]
fn a_ball() {
    assert_solvers_agree(&jittered_grid(5, 0.3));
}

#[test]
fn many_handles() {
    assert_solvers_agree(&carved_grid(5, |cube| odd_coordinate_count(cube) < 2));
}

#[test]
fn many_cavities() {
    assert_solvers_agree(&carved_grid(5, |cube| odd_coordinate_count(cube) < 3));
}

#[test]
fn a_cavity_with_a_handle() {
    let is_in_ring = |[x, y, z]: [usize; 3]| z == 2 && x.abs_diff(2).max(y.abs_diff(2)) == 1;
    assert_solvers_agree(&carved_grid(5, |cube| !is_in_ring(cube)));
}

#[test]
fn separate_pieces() {
    assert_solvers_agree(&carved_grid(5, |[x, y, _]| x != 1 && y != 3));
}

#[test]
fn tets_that_share_no_point() {
    let grid = jittered_grid(8, 0.3);
    let mut points = Vec::new();
    let mut tets = Vec::new();
    for tet in 0..grid.tets().len() {
        let first = points.len();
        points.extend(grid.tet_corners(tet));
        tets.push([first, first + 1, first + 2, first + 3]);
    }

    assert_solvers_agree(&TetMesh::new(points, tets).unwrap());
}

#[test]
fn cubes_that_meet_only_at_edges() {
    assert_solvers_agree(&carved_grid(4, |[x, y, z]| (x + y + z) % 2 == 0));
}

#[test]
fn cubes_that_meet_only_at_vertices() {
    assert_solvers_agree(&carved_grid(4, |[x, y, z]| x == y && y == z));
}

#[test]
fn a_ring_closed_only_by_an_edge() {
    assert_solvers_agree(&carved_grid(3, |[x, y, z]| z == 0 && [x, y] != [1, 1] && [x, y] != [0, 0]));
}

/// About `percent` in a hundred of the tets, chosen by a hash of their numbers.
fn random_subset(mesh: &TetMesh, percent: u64) -> TetMesh {
    let mut tets = Vec::new();
    for (number, &tet) in mesh.tets().iter().enumerate() {
        let hash = (number as u64 + percent).pow(3).wrapping_mul(0x9e37_79b9_7f4a_7c15) / 1024;
        if hash % 100 < percent {
            tets.push(tet);
        }
    }
    TetMesh::new(mesh.points().to_vec(), tets).unwrap()
}

#[test]
fn random_subsets_of_tets() {
    let grid = jittered_grid(4, 0.25);
    for percent in [50, 65, 80, 90, 97] {
        assert_solvers_agree(&random_subset(&grid, percent));
    }
}

#[test]
fn a_mesh_folded_onto_itself() {
    let fold = |point: Point| Point::new((point.x - 0.4).abs(), point.y, point.z);
    let folded = transformed(&jittered_grid(4, 0.2), fold);

    assert!(folded.findings().iter().any(|finding| matches!(finding, Finding::Overlapping(_))));
    assert_solvers_agree(&folded);
}

#[test]
fn slivers_and_needles() {
    let grid = jittered_grid(4, 0.2);
    for scale in [[1.0, 1.0, 1e-2], [1.0, 1.0, 1e-4], [1.0, 1e-2, 1e-2]] {
        let squashed = transformed(&grid, |point| point.component_mul(&Point::from(scale)));
        assert_solvers_agree(&squashed);
    }
    assert_solvers_agree(&jittered_grid(4, 2.0));
}

#[test]
fn a_sheared_grid_whose_faces_are_all_obtuse() {
    let shear = |point: Point| Point::new(point.x + point.y + point.z, point.y + point.z, point.z);
    assert_solvers_agree(&transformed(&jittered_grid(7, 0.2), shear));
}

#[test]
fn a_long_thin_ring() {
    let is_on_rim = |coordinate: usize| coordinate == 0 || coordinate == 23;
    assert_solvers_agree(&carved_grid(24, |[x, y, z]| z < 2 && (is_on_rim(x) || is_on_rim(y))));
}

#[test]
fn sizes_that_differ_a_hundredfold() {
    let cone = |point: Point| Point::new(point.x - 0.5, point.y - 0.5, 1.0) * 100_f64.powf(point.z);
    assert_solvers_agree(&transformed(&jittered_grid(6, 0.1), cone));
}

#[test]
fn nearly_perfect_grids() {
    for amplitude in [1e-3, 1e-6, 1e-8] {
        assert_solvers_agree(&jittered_grid(3, amplitude));
    }
}

#[test]
fn a_perfect_grid_with_one_vertex_moved() {
    let grid = mesh::grid(4).unwrap();
    let middle_vertex = 62;
    let mut points = grid.points().to_vec();
    points[middle_vertex] += Point::new(0.05, -0.03, 0.02);

    assert_solvers_agree(&grid.with_points(points).unwrap());
}

/// A grid whose opposite sides are glued together, and whose edges are stretched unevenly.
fn rough_torus() -> IntrinsicMesh {
    const CELLS: usize = 4;
    const VERTEX_COUNT: usize = CELLS.pow(3);

    let glued_vertex = |grid_vertex| {
        let [x, y, z] = lattice_coordinates(grid_vertex, CELLS + 1).map(|coordinate| coordinate % CELLS);
        x + CELLS * (y + CELLS * z)
    };
    let edge_length = |a: usize, b: usize| {
        let from = lattice_coordinates(a, CELLS);
        let to = lattice_coordinates(b, CELLS);
        let axes_crossed = (0..3).filter(|&axis| from[axis] != to[axis]).count();
        let stretch = 1.0 + 0.04 * ((a * VERTEX_COUNT + b) as f64).sin();
        (axes_crossed as f64).sqrt() * stretch
    };

    let grid = mesh::grid(CELLS).unwrap();
    let tets = grid.tets().iter().map(|tet| tet.map(glued_vertex)).collect();
    IntrinsicMesh::new(VERTEX_COUNT, tets, edge_length).unwrap()
}

#[test]
fn a_torus_with_no_boundary() {
    assert_solvers_agree(&rough_torus());
}
