//! Tests of what the public interface cannot reach: handles, iterates, the fallback and patches.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::baseline::Baseline;
use super::face_shape::FaceShape;
use super::fans::Fans;
use super::handles::Handles;
use super::solve::solve_with_fallback;
use super::{centers, follow_vertex};
use crate::centers::ext::CentersExt;
use crate::centers::local_rule::LocalRule;
use crate::centers::{Centers, CentersError, Method, Solver, is_inside};
use crate::mesh::motion::limit_move;
use crate::mesh::simplex::{centroid, longest_edge};
use crate::mesh::tet_mesh::TetMeshExt;
use crate::mesh::{self, Geometry, Point, TetMesh};
use crate::noise::signed_noise;
use crate::operators::diffusion_tensors;
use crate::progress::{Cancelled, Progress};

fn jittered_grid(cells: usize, amplitude: f64) -> TetMesh {
    mesh::jittered(&mesh::grid(cells).unwrap(), 1, amplitude)
}

fn solved(mesh: &TetMesh) -> Centers {
    Centers::compute(mesh, Method::Optimized).unwrap()
}

fn assert_symmetric(mesh: &TetMesh, centers: &Centers, tolerance: f64) {
    for tensor in diffusion_tensors(mesh, centers) {
        assert!((tensor - tensor.transpose()).amax() <= tolerance, "{tensor}");
    }
}

/// Asserts that the face centres are inside and symmetric, and that the tet centres are snapped.
fn assert_valid(mesh: &TetMesh, centers: &Centers, tolerance: f64) {
    assert!(centers.faces.iter().all(|center| is_inside(center)));
    assert!(centers.faces.iter().all(|center| (center.iter().sum::<f64>() - 1.0).abs() < 1e-14));
    assert_symmetric(mesh, centers, tolerance);
    assert!(centers.tets == LocalRule::Snapping.tet_centers(mesh));
}

/// The largest difference of a face coordinate.
fn distance(first: &Centers, second: &Centers) -> f64 {
    let pairs = first.faces.as_flattened().iter().zip(second.faces.as_flattened());
    pairs.map(|(first, second)| (first - second).abs()).max_by(f64::total_cmp).unwrap()
}

/// A grid without the cubes whose centres, in cells from its middle, `is_removed` picks.
fn carved(cells: usize, is_removed: impl Fn(Point) -> bool) -> TetMesh {
    let grid = mesh::grid(cells).unwrap();
    let center = |cube: usize| {
        let corners = grid.tet_corners(6 * cube);
        (centroid(&longest_edge(&corners).map(|corner| corners[corner])) - Point::repeat(0.5)) * cells as f64
    };
    let cubes = grid.tets().chunks(6).enumerate().filter(|&(cube, _)| !is_removed(center(cube)));
    TetMesh::new(grid.points().to_vec(), cubes.flat_map(|(_, tets)| tets.to_vec()).collect()).unwrap()
}

/// Points along a trefoil knot.
fn trefoil() -> Vec<Point> {
    let point_at = |step: i32| {
        let t = f64::from(step) * TAU / 120.0;
        let x = t.sin() + 2.0 * (2.0 * t).sin();
        let y = t.cos() - 2.0 * (2.0 * t).cos();
        let z = 1.6 * (3.0 * t).sin();
        Point::new(x, y, z) * 2.7
    };
    (0..120).map(point_at).collect()
}

/// The face centres that the edge form gives for a random value of each fan and each handle.
fn centers_from_random_unknowns(mesh: &TetMesh, fans: &Fans, handles: &Handles) -> Centers {
    let mut centers = Centers::barycentric(mesh);
    let unit = FaceShape::new(&mesh.face_corners(0)).size;
    for (face, own_fans) in fans.of_face.iter().enumerate() {
        let mut edge_values = own_fans.map(|fan| signed_noise(1, fan.into()));
        for (handle, offsets) in handles.offsets_in(face) {
            for (value, offset) in edge_values.iter_mut().zip(offsets) {
                *value += offset * signed_noise(2, handle as u64);
            }
        }
        let shape = FaceShape::new(&mesh.face_corners(face));
        let shift = shape.shift_from_edge_values(shape.to_frame(edge_values.map(|value| value * unit)));
        centers.faces[face] = shape.to_mesh(shape.coordinate_change(shift)).map(|change| change + 1.0 / 3.0);
    }
    centers
}

#[test]
fn each_handle_adds_one_unknown_that_keeps_the_tensors_symmetric() {
    let trefoil = trefoil();
    let is_near_trefoil = |center: Point| trefoil.iter().any(|point| (point - center).norm() < 1.3);
    let cases = [
        (0, carved(3, |_| false)),
        (0, carved(3, |center| center.norm() < 0.5)),
        (1, carved(3, |center| center.xy().norm() < 0.5)),
        (5, carved(3, |center| center.norm() < 1.1)),
        // A knot takes two generators, so here propagation must stall and be corrected.
        (1, carved(22, |center| center.z.abs() > 7.0 || is_near_trefoil(center))),
    ];
    for (handle_count, mesh) in cases {
        let fans = Fans::new(mesh.topology(), &Progress::default()).unwrap();
        let handles = Handles::new(&mesh, &fans, &Progress::default()).unwrap();
        assert_eq!(handles.count, handle_count);
        assert_symmetric(&mesh, &centers_from_random_unknowns(&mesh, &fans, &handles), 1e-13);
    }
}

#[test]
fn iterates_are_valid_duals_that_approach_the_answer_as_progress_grows() {
    let mesh = jittered_grid(5, 0.4);
    let progress = Progress::default();
    let mut iterates = Vec::new();
    let mut fractions = Vec::new();
    let mut on_iterate = |iterate| {
        let (_, fraction) = progress.stage();
        iterates.push(iterate);
        fractions.push(fraction);
    };
    let answer = centers(&mesh, Solver::Auto, &progress, Some(&mut on_iterate)).unwrap();
    assert!(answer == solved(&mesh));

    assert!((5..20).contains(&iterates.len()));
    for iterate in &iterates {
        assert_valid(&mesh, iterate, 1e-9);
    }
    let last = iterates.len() - 1;
    assert!(distance(&iterates[0], &answer) > 1e-2 && distance(&iterates[last], &answer) < 1e-3);
    assert!(fractions.is_sorted());
    assert!(fractions[0] < 0.4 && fractions[last] > 0.6);
}

#[test]
fn no_iteration_follows_a_cancel() {
    let mesh = jittered_grid(3, 0.3);
    let progress = Progress::default();
    let mut count = 0;
    let mut on_iterate = |_| {
        count += 1;
        progress.cancel();
    };
    assert_eq!(centers(&mesh, Solver::Auto, &progress, Some(&mut on_iterate)), Err(Cancelled.into()));
    assert_eq!(count, 1);
}

#[test]
fn a_solve_that_does_not_converge_warns_and_falls_back() {
    let mesh = jittered_grid(3, 0.3);
    let progress = Progress::default();
    let from_fallback = solve_with_fallback(&mesh, 2, &progress, None).map(|solution| solution.centers);
    assert_eq!(from_fallback, centers(&mesh, Solver::Clarabel, &Progress::default(), None));
    let warnings = progress.take_warnings();
    assert!(warnings.len() == 1 && warnings[0].contains("2 iterations") && warnings[0].contains("Clarabel"));
}

/// Moves a vertex as far toward `target` as it can go, and follows it.
fn drag(mesh: &mut TetMesh, centers: &mut Centers, vertex: usize, target: Point) -> Vec<usize> {
    let previous = mesh.points()[vertex];
    mesh.set_point(vertex, limit_move(mesh, vertex, target).position);
    follow_vertex(mesh, vertex, previous, centers).unwrap()
}

/// Drags one vertex of a grid with this jitter, and checks the patch's result.
fn assert_drag_is_local_and_near_the_answer(amplitude: f64, vertex: usize) {
    let mut mesh = jittered_grid(6, amplitude);
    let before = solved(&mesh);
    let mut centers = before.clone();
    let target = mesh.points()[vertex] + Point::new(0.03, -0.03, 0.02);
    let changed = drag(&mut mesh, &mut centers, vertex, target);
    assert_valid(&mesh, &centers, 1e-11);

    assert!(changed.is_sorted() && changed.len() < mesh.tets().len() * 2 / 3);
    for tet in (0..mesh.tets().len()).filter(|tet| !changed.contains(tet)) {
        assert!(!mesh.tets()[tet].contains(&vertex));
        for face in mesh.topology().tet_faces()[tet] {
            assert_eq!(centers.faces[face], before.faces[face]);
        }
    }

    let exact = solved(&mesh);
    assert!(distance(&centers, &exact) < 0.2 * distance(&before, &exact), "{amplitude}, {vertex}");
}

#[test]
fn a_patch_is_local_near_the_answer_and_lists_what_it_changed() {
    for amplitude in [0.2, 0.0] {
        // These vertices are in the middle, on a side, on an edge and at a corner of the cube.
        for vertex in [171, 24, 3, 0] {
            assert_drag_is_local_and_near_the_answer(amplitude, vertex);
        }
    }
}

#[test]
fn a_tiny_move_on_a_perfect_grid_makes_a_tiny_change() {
    let mut mesh = mesh::grid(5).unwrap();
    let before = solved(&mesh);
    let mut centers = before.clone();
    let target = mesh.points()[86] + Point::new(1e-8, -2e-8, 1e-8);
    drag(&mut mesh, &mut centers, 86, target);
    assert_valid(&mesh, &centers, 1e-13);
    assert!(distance(&centers, &before) < 1e-6);
}

#[test]
fn two_thousand_moves_and_jumps_leave_no_drift() {
    let mut mesh = jittered_grid(4, 0.2);
    let home = mesh.clone();
    let mut centers = solved(&mesh);
    for step in 0..2000 {
        let vertex = [62, 37, 12, 63, 124][step / 7 % 5];
        // Every seventh move runs into a tet, and the one after it jumps back.
        let size = if step % 7 == 3 { 1.0 } else { 0.05 };
        let offset = Point::from_fn(|axis, _| size * signed_noise(step as u64, axis as u64));
        drag(&mut mesh, &mut centers, vertex, home.points()[vertex] + offset);
        if step % 50 == 0 {
            assert_valid(&mesh, &centers, 1e-9);
        }
    }
    assert_valid(&mesh, &centers, 1e-11);
}

#[test]
fn a_patch_starts_from_any_valid_centers_even_when_it_holds_the_whole_mesh() {
    for (cells, vertex) in [(1, 0), (2, 13), (4, 62)] {
        let mesh = jittered_grid(cells, 0.3);
        let by_clarabel = centers(&mesh, Solver::Clarabel, &Progress::default(), None).unwrap();
        let centroids = Centers { tets: by_clarabel.tets.clone(), ..Centers::barycentric(&mesh) };
        for mut centers in [by_clarabel, centroids] {
            let mut mesh = mesh.clone();
            let target = mesh.points()[vertex] + Point::repeat(0.04);
            drag(&mut mesh, &mut centers, vertex, target);
            assert_valid(&mesh, &centers, 1e-9);
            assert!(cells > 2 || distance(&centers, &solved(&mesh)) < 1e-2);
        }
    }
}

#[test]
fn a_patch_with_no_room_grows_up_to_a_limit() {
    // Circumcentres are symmetric but often outside, so only a patch without a rim can mend them.
    for (cells, fits) in [(5, true), (10, false)] {
        let mesh = jittered_grid(cells, 0.3);
        let given = Centers {
            faces: LocalRule::CIRCUMCENTERS.face_centers(&mesh),
            ..LocalRule::Snapping.centers(&mesh)
        };
        let mut centers = given.clone();
        let outcome = follow_vertex(&mesh, 0, mesh.points()[0], &mut centers);
        if fits {
            assert_eq!(outcome.unwrap().len(), mesh.tets().len());
            assert_valid(&mesh, &centers, 1e-11);
        } else {
            assert!(matches!(outcome, Err(CentersError::SolverFailed(_))) && centers == given);
        }
    }
}

/// How many cubes a slab has along each of its two long sides.
const SLAB_CUBES: usize = 61;

/// The vertex in a slab's lower layer at this position. The next vertex lies above it.
fn slab_vertex(x: usize, y: usize) -> usize {
    2 * (x + (SLAB_CUBES + 1) * y)
}

/// A rough slab of one layer of unit cubes, less those that `is_hole` picks.
fn slab(is_hole: impl Fn([usize; 2]) -> bool) -> TetMesh {
    let mut points = Vec::new();
    for y in 0..=SLAB_CUBES {
        for x in 0..=SLAB_CUBES {
            points.extend([0.0, 1.0].map(|z| Point::new(x as f64, y as f64, z)));
        }
    }

    let cube = mesh::grid(1).unwrap();
    let mut tets = Vec::new();
    for y in 0..SLAB_CUBES {
        for x in (0..SLAB_CUBES).filter(|&x| !is_hole([x, y])) {
            let vertex_at = |corner: usize| slab_vertex(x + corner % 2, y + corner / 2 % 2) + corner / 4;
            tets.extend(cube.tets().iter().map(|tet| tet.map(vertex_at)));
        }
    }
    mesh::jittered(&TetMesh::new(points, tets).unwrap(), 1, 0.2)
}

/// The mesh with these vertices moved by a third of a cell.
fn nudged(mesh: &TetMesh, vertices: &[usize]) -> TetMesh {
    let mut moved = mesh.clone();
    for &vertex in vertices {
        let target = mesh.points()[vertex] + Point::new(0.2, -0.2, 0.15);
        moved.set_point(vertex, limit_move(&moved, vertex, target).position);
    }
    moved
}

#[test]
fn a_baseline_solves_a_few_moves_as_a_whole_solve_does_or_declines() {
    let slab = slab(|_| false);
    let baseline = Baseline::new(Arc::new(slab.clone()), solved(&slab));
    let progress = Progress::default();
    let one_in_the_middle = vec![slab_vertex(30, 30)];
    let two_far_apart = vec![slab_vertex(3, 3), slab_vertex(60, 58)];
    for vertices in [one_in_the_middle, two_far_apart] {
        let moved = nudged(&slab, &vertices);
        assert!(
            baseline.centers_if_unmoved(&moved).is_none() && baseline.centers_if_unmoved(&slab).is_some()
        );

        let near = baseline.solve_by_patch(&moved, &progress).unwrap().unwrap();
        let exact = solved(&moved);
        assert_valid(&moved, &near, 1e-10);
        assert!(distance(&near, &exact) < 5e-4, "{:e}", distance(&near, &exact));
        assert!(distance(baseline.centers_if_unmoved(&slab).unwrap(), &exact) > 0.05);

        assert_eq!(baseline.solve_by_patch(&mesh::jittered(&slab, 2, 0.01), &progress), Ok(None));
        assert_eq!(baseline.solve_by_patch(&jittered_grid(2, 0.2), &progress), Ok(None));
    }
}

#[test]
fn a_baseline_declines_a_move_beside_holes_and_takes_one_far_from_them() {
    let slab = Arc::new(slab(|cube| cube == [52, 51] || cube == [52, 53]));
    let progress = Progress::default();
    // The first baseline looks for the handles itself, and the second has them from its whole solve.
    let from_centers = Baseline::new(slab.clone(), solved(&slab));
    let from_own_solve = Baseline::compute(slab.clone(), &progress, None).unwrap();
    assert!(from_own_solve.centers() == from_centers.centers());

    for baseline in [from_centers, from_own_solve] {
        for (position, is_taken) in [(52, false), (2, true)] {
            let moved = nudged(&slab, &[slab_vertex(position, position)]);
            assert_eq!(baseline.solve_by_patch(&moved, &progress).unwrap().is_some(), is_taken);
        }
    }
}
