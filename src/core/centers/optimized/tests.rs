//! What the public interface cannot reach: handles, iterates, the fallback and patches.

use std::sync::Arc;

use super::baseline::Baseline;
use super::face::FaceShape;
use super::fans::Fans;
use super::handles::Handles;
use super::*;
use crate::centers::Method;
use crate::centers::ext::CentersExt;
use crate::mesh::motion::reach;
use crate::mesh::simplex::{centroid, longest_edge};
use crate::mesh::tet_mesh::TetMeshExt;
use crate::mesh::{self, Point, TetMesh};
use crate::noise::signed_noise;
use crate::operators::diffusion_tensors;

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

fn assert_valid(mesh: &TetMesh, centers: &Centers, tolerance: f64) {
    assert!(centers.faces.iter().all(|center| crate::centers::is_inside(center)));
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

#[test]
fn each_handle_adds_one_unknown_that_keeps_the_tensors_symmetric() {
    let trefoil: Vec<Point> = (0..120)
        .map(|step| f64::from(step) * std::f64::consts::TAU / 120.0)
        .map(|t| {
            Point::new(
                t.sin() + 2.0 * (2.0 * t).sin(),
                t.cos() - 2.0 * (2.0 * t).cos(),
                1.6 * (3.0 * t).sin(),
            ) * 2.7
        })
        .collect();
    let cases = [
        (0, carved(3, |_| false)),
        (0, carved(3, |center| center.norm() < 0.5)),
        (1, carved(3, |center| center.xy().norm() < 0.5)),
        (5, carved(3, |center| center.norm() < 1.1)),
        // A knot takes two generators, so here propagation must stall and be corrected.
        (
            1,
            carved(22, |center| {
                center.z.abs() > 7.0 || trefoil.iter().any(|point| (point - center).norm() < 1.3)
            }),
        ),
    ];
    for (expected, mesh) in cases {
        let fans = Fans::new(mesh.topology(), &Progress::default()).unwrap();
        let handles = Handles::new(&mesh, &fans, &Progress::default()).unwrap();
        assert_eq!(handles.count, expected);
        let mut values: Vec<[f64; 3]> =
            fans.of_face.iter().map(|own| own.map(|fan| signed_noise(1, fan.into()))).collect();
        for (&(face, handle), offsets) in &handles.offsets {
            (0..3)
                .for_each(|corner| values[face][corner] += offsets[corner] * signed_noise(2, handle as u64));
        }
        let (mut centers, unit) = (Centers::barycentric(&mesh), FaceShape::new(&mesh.face_corners(0)).size);
        for (face, values) in values.into_iter().enumerate() {
            let shape = FaceShape::new(&mesh.face_corners(face));
            let shift = shape.shift_from_edges(shape.to_frame(values.map(|value| value * unit)));
            centers.faces[face] = shape.to_mesh(shape.coordinates_of(shift)).map(|change| change + 1.0 / 3.0);
        }
        assert_symmetric(&mesh, &centers, 1e-13);
    }
}

#[test]
fn iterates_are_valid_duals_that_approach_the_answer_as_progress_grows() {
    let (mesh, progress) = (jittered_grid(5, 0.4), Progress::default());
    let mut seen = Vec::new();
    let mut on_iterate = |iterate| seen.push((iterate, progress.stage().1));
    let answer = centers(&mesh, Solver::Auto, &progress, Some(&mut on_iterate)).unwrap();
    assert!(answer == solved(&mesh));
    assert!((5..20).contains(&seen.len()));
    seen.iter().for_each(|(iterate, _)| assert_valid(&mesh, iterate, 1e-9));
    assert!(seen.is_sorted_by_key(|(_, fraction)| *fraction));
    let ((first, early), (last, late)) = (&seen[0], &seen[seen.len() - 1]);
    assert!(distance(first, &answer) > 1e-2 && distance(last, &answer) < 1e-3);
    assert!(*early < 0.4 && *late > 0.6);
}

#[test]
fn no_iteration_follows_a_cancel() {
    let (mesh, progress) = (jittered_grid(3, 0.3), Progress::default());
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
    let (mesh, progress) = (jittered_grid(3, 0.3), Progress::default());
    let fallen = centers_by(&mesh, |start, _| {
        or_clarabel(whole::solve(&mesh, start, 2, &progress, None::<fn(_)>), &mesh, start, &progress)
    });
    assert_eq!(fallen, centers(&mesh, Solver::Clarabel, &Progress::default(), None));
    let warnings = progress.take_warnings();
    assert!(warnings.len() == 1 && warnings[0].contains("2 iterations") && warnings[0].contains("Clarabel"));
}

/// Moves a vertex as far toward `target` as it can go, and follows it.
fn drag(mesh: &mut TetMesh, centers: &mut Centers, vertex: usize, target: Point) -> Vec<usize> {
    let previous = mesh.points()[vertex];
    mesh.set_point(vertex, reach(mesh, vertex, target).position);
    follow_vertex(mesh, vertex, previous, centers).unwrap()
}

#[test]
fn a_patch_is_local_near_the_answer_and_lists_what_it_changed() {
    // The middle, a side, an edge and a corner of the cube, on a rough grid and on a perfect one.
    for (amplitude, vertex) in
        [0.2, 0.0].into_iter().flat_map(|amplitude| [171, 24, 3, 0].map(|vertex| (amplitude, vertex)))
    {
        let mut mesh = jittered_grid(6, amplitude);
        let before = solved(&mesh);
        let mut centers = before.clone();
        let target = mesh.points()[vertex] + Point::new(0.03, -0.03, 0.02);
        let changed = drag(&mut mesh, &mut centers, vertex, target);
        assert_valid(&mesh, &centers, 1e-11);
        assert!(changed.is_sorted() && changed.len() < mesh.tets().len() * 2 / 3);
        for tet in (0..mesh.tets().len()).filter(|tet| !changed.contains(tet)) {
            assert!(!mesh.tets()[tet].contains(&vertex));
            assert!(
                mesh.topology().tet_faces()[tet]
                    .iter()
                    .all(|&face| centers.faces[face] == before.faces[face])
            );
        }
        let exact = solved(&mesh);
        assert!(distance(&centers, &exact) < 0.2 * distance(&before, &exact), "{amplitude}, {vertex}");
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
    let (home, mut centers) = (mesh.clone(), solved(&mesh));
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
            faces: LocalRule::Blend(1.0).face_centers(&mesh),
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

/// A rough slab of 61 × 61 unit cubes, less those that `is_hole` picks.
fn slab(is_hole: impl Fn([usize; 2]) -> bool) -> TetMesh {
    let points = (0..2 * 62 * 62)
        .map(|vertex| Point::from([vertex / 2 % 62, vertex / 124, vertex % 2].map(f64::from)));
    let cube = mesh::grid(1).unwrap();
    let places = (0..61 * 61).map(|cube| [cube % 61, cube / 61]).filter(|&place| !is_hole(place));
    let vertex =
        |[x, y]: [usize; 2], corner: usize| 2 * (x + corner % 2 + 62 * (y + corner / 2 % 2)) + corner / 4;
    let tets =
        places.flat_map(|place| cube.tets().iter().map(move |tet| tet.map(|corner| vertex(place, corner))));
    mesh::jittered(&TetMesh::new(points.collect(), tets.collect()).unwrap(), 1, 0.2)
}

/// A baseline of `mesh`, and the mesh with these vertices moved by a third of a cell.
fn nudged(mesh: &TetMesh, vertices: &[usize]) -> (Baseline, TetMesh) {
    let mut moved = mesh.clone();
    for &vertex in vertices {
        let target = mesh.points()[vertex] + Point::new(0.2, -0.2, 0.15);
        moved.set_point(vertex, reach(&moved, vertex, target).position);
    }
    (Baseline::new(Arc::new(mesh.clone()), solved(mesh)), moved)
}

#[test]
fn a_baseline_solves_a_few_moves_as_a_whole_solve_does_or_declines() {
    // One vertex in the middle, and then two that are far apart.
    let slab = slab(|_| false);
    let at = |x: usize, y: usize| 2 * (x + 62 * y);
    let progress = Progress::default();
    for vertices in [&[at(30, 30)][..], &[at(3, 3), at(60, 58)]] {
        let (baseline, moved) = nudged(&slab, vertices);
        assert!(baseline.centers_of(&moved).is_none() && baseline.centers_of(&slab).is_some());
        let (near, exact) = (baseline.resolve(&moved, &progress).unwrap().unwrap(), solved(&moved));
        assert_valid(&moved, &near, 1e-10);
        assert!(distance(&near, &exact) < 5e-4, "{:e}", distance(&near, &exact));
        assert!(distance(baseline.centers_of(&slab).unwrap(), &exact) > 0.05);

        assert_eq!(baseline.resolve(&mesh::jittered(&slab, 2, 0.01), &progress), Ok(None));
        assert_eq!(baseline.resolve(&jittered_grid(2, 0.2), &progress), Ok(None));
    }
}

#[test]
fn a_baseline_declines_a_move_beside_holes_and_takes_one_far_from_them() {
    let slab = slab(|place| place == [52, 51] || place == [52, 53]);
    for (place, is_taken) in [(52, false), (2, true)] {
        let (baseline, moved) = nudged(&slab, &[2 * 63 * place]);
        assert_eq!(baseline.resolve(&moved, &Progress::default()).unwrap().is_some(), is_taken);
    }
}
