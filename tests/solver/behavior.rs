//! What callers rely on besides the optimum: continuity, units, repeatable bits and cancellation.

use std::thread;
use std::time::Duration;

use dualvol::centers::{Centers, CentersError, Method, Solver};
use dualvol::mesh::{self, Point, TetMesh};
use dualvol::operators::masses;
use dualvol::progress::{Cancelled, Progress};
use rayon::ThreadPoolBuilder;

use crate::support::{
    jittered_grid, largest_difference, largest_face_distance, largest_magnitude, optimized_centers,
    options_for, transformed,
};

#[test]
fn circumcenters_that_are_inside_come_back_exactly() {
    let grid = mesh::grid(5).unwrap();
    let circumcentric = Centers::compute(&grid, Method::Circumcentric).unwrap();

    for &solver in Solver::ALL {
        assert_eq!(optimized_centers(&grid, solver).faces(), circumcentric.faces());
    }
}

/// The relative change of each mass when the grid with four cells a side is jittered, divided by the
/// amplitude.
fn mass_slopes(masses_before: &[f64], amplitude: f64, solver: Solver) -> Vec<f64> {
    let jittered = jittered_grid(4, amplitude);
    let masses_after = masses(&jittered, &optimized_centers(&jittered, solver));
    masses_before.iter().zip(masses_after).map(|(before, after)| (after / before - 1.0) / amplitude).collect()
}

#[test]
fn masses_change_in_proportion_to_a_tiny_jitter() {
    let grid = mesh::grid(4).unwrap();
    let masses_before = masses(&grid, &optimized_centers(&grid, Solver::Auto));

    for &solver in Solver::ALL {
        let by_amplitude = [1e-5, 1e-6, 1e-9].map(|amplitude| mass_slopes(&masses_before, amplitude, solver));

        let middle_slopes = &by_amplitude[1];
        for slopes in &by_amplitude {
            assert!((0.5..4.0).contains(&largest_magnitude(slopes)), "{solver}: {slopes:?}");
            let difference = largest_difference(slopes, middle_slopes);
            assert!(difference < 1e-3, "{solver}: {difference}");
        }
    }
}

#[test]
fn units_and_offset_do_not_matter() {
    let mesh = jittered_grid(3, 0.3);
    for &solver in Solver::ALL {
        let expected = optimized_centers(&mesh, solver);
        for (unit, offset) in [(1e-30, 0.0), (1e30, 0.0), (1e-3, 1e3)] {
            let moved = transformed(&mesh, |point| point * unit + Point::repeat(offset));

            let found = optimized_centers(&moved, solver);

            assert!(largest_face_distance(&mesh, &found, &expected) < 1e-7, "{solver}, {unit}");
        }
    }
}

/// Solves the mesh alone, and then three times at once in thread pools of different sizes.
fn assert_bits_are_repeatable(mesh: &TetMesh, solver: Solver) {
    let alone = &optimized_centers(mesh, solver);

    thread::scope(|scope| {
        for threads in [1, 3, 7] {
            let pool = ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            scope.spawn(move || {
                let concurrent = pool.install(|| optimized_centers(mesh, solver));
                assert!(concurrent == *alone, "{solver} on {threads} threads");
            });
        }
    });
}

#[test]
fn the_bits_are_the_same_on_any_threads_and_beside_other_solves() {
    let sheared_grid = |cells: usize, shear: f64| {
        transformed(&jittered_grid(cells, 0.2), |point| point + shear * Point::new(point.y, point.z, 0.0))
    };

    // The solver cuts this mesh into four tiles.
    assert_bits_are_repeatable(&sheared_grid(11, 0.0), Solver::Auto);
    // The factors of this mesh fill up, so the solver cuts it finer.
    assert_bits_are_repeatable(&sheared_grid(8, 2.0), Solver::Auto);
    assert_bits_are_repeatable(&sheared_grid(4, 0.0), Solver::Clarabel);
}

fn is_optimizing(progress: &Progress) -> bool {
    let (stage, _fraction) = progress.stage();
    stage == "optimizing centres"
}

/// Starts a solve on another thread, cancels it once it is optimizing, and returns its result.
fn cancel_midway(mesh: &TetMesh, solver: Solver, progress: &Progress) -> Result<Centers, CentersError> {
    thread::scope(|scope| {
        let solve =
            scope.spawn(|| Centers::compute_with(mesh, Method::Optimized, &options_for(solver), progress));
        while !is_optimizing(progress) && !solve.is_finished() {
            thread::sleep(Duration::from_millis(1));
        }
        progress.cancel();
        solve.join().unwrap()
    })
}

#[test]
fn a_running_solve_can_be_cancelled() {
    for (solver, cells) in [(Solver::Auto, 13), (Solver::Clarabel, 9)] {
        let mesh = jittered_grid(cells, 0.2);
        let progress = Progress::default();

        let result = cancel_midway(&mesh, solver, &progress);

        assert_eq!(result.err(), Some(CentersError::Cancelled(Cancelled)), "{solver}");
        assert!(progress.take_warnings().is_empty(), "a cancelled solve must not fall back");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_mesh_that_cannot_fit_is_refused_before_the_solve() {
    use std::process::Command;

    use dualvol_test_support::{Folder, Run, assert_mentions};

    let folder = Folder::new();
    let nudges = r#""nudges": {"jitter": {"seed": 1, "amplitude": 0.2}}"#;
    let text =
        format!(r#"{{"dualvol_scene": 1, "scene": {{"mesh": {{"path": "builtin:grid:40"}}, {nudges}}}}}"#);
    let scene = folder.write("rough.json", text);
    // The mesh takes about half of this limit on the process's data, and the solver would take all of it.
    let script = r#"ulimit -d 450000 && exec "$0" check "$1""#;
    let mut command = Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_dualvol")]).arg(scene).env("RAYON_NUM_THREADS", "2");

    let run = Run::of(&mut command).exits(1);

    assert_mentions(&run.err, &["needs 0.4 GiB of memory"]);
}
