//! The window's work when something moves: the patch solves of a drag, the exact solve after it, and a cut.

use std::time::Instant;

use dualvol::bench::Session;

use crate::support::{GRID_JITTER, Outcome, Spread, measure, open, print_error, worst_face};

const NUDGES: usize = 9;
const DRAGS: usize = 40;
const MOVES_PER_DRAG: usize = 10;
const PLANE_STEPS: u32 = 20;

fn open_session(name: &str) -> Outcome<Session> {
    // This prints the mesh's size.
    open(name)?;
    let is_grid = name.parse::<usize>().is_ok();
    let opened = measure("opening", || {
        if is_grid {
            Session::open(&format!("builtin:grid:{name}"), GRID_JITTER)
        } else {
            Session::open(name, 0.0)
        }
    })?;
    Ok(opened.value)
}

pub fn nudge(name: &str) -> Outcome {
    let session = open_session(name)?;
    let tets = session.mesh().tets();
    let mut fractions = Vec::new();
    for nudge in 0..NUDGES {
        // The vertices are spread evenly through the list of tets.
        let vertex = tets[(2 * nudge + 1) * tets.len() / (2 * NUDGES)][nudge % 4];
        let mut quick = session.fork();
        quick.nudge(vertex, nudge as u64, 0.4);
        let mut whole = quick.fork();

        let quick_seconds = measure("from baseline", || quick.solve_as_window())?.seconds;
        let whole_seconds = measure("whole", || whole.solve_as_export())?.seconds;
        print_error(quick.mesh(), quick.centers(), whole.centers());
        fractions.push(quick_seconds / whole_seconds);
    }
    let Spread { median, most, .. } = Spread::of(fractions);
    println!("  {median:.2} of the whole solve in the median, and {most:.2} at most");
    Ok(())
}

pub fn drag(name: &str) -> Outcome {
    let mut session = open_session(name)?;
    let tets = session.mesh().tets().to_vec();
    let mut milliseconds = Vec::new();
    let mut failures = 0;
    measure("all moves", || {
        for drag in 0..DRAGS {
            let vertex = tets[drag * tets.len() / DRAGS][drag % 4];
            for _ in 0..MOVES_PER_DRAG {
                let start = Instant::now();
                let is_patched = session.nudge(vertex, drag as u64, 0.05);
                milliseconds.push(start.elapsed().as_secs_f64() * 1e3);
                failures += usize::from(!is_patched);
            }
        }
        Ok(())
    })?;
    milliseconds.sort_by(f64::total_cmp);
    let percentile = |percent: usize| milliseconds[(milliseconds.len() - 1) * percent / 100];
    println!(
        "    a move: median {:.1} ms, 95th percentile {:.1} ms, slowest {:.1} ms; {failures} failed",
        percentile(50),
        percentile(95),
        percentile(100)
    );

    let patched = session.centers().clone();
    measure("exact solve", || session.solve_as_window())?;
    let worst = worst_face(session.mesh(), &patched, session.centers());
    println!("    the patches left the worst face {worst:.1e} edge lengths off");
    Ok(())
}

pub fn cut(name: &str) -> Outcome {
    let session = open_session(name)?;
    // The two take turns, so that a busy spell slows both.
    let mut plain = session.fork();
    let mut section = session.fork();
    plain.cut(0, 0.5, false);
    section.cut(0, 0.5, true);

    let mut plain_times = Vec::new();
    let mut section_times = Vec::new();
    for axis in 0..3 {
        for step in 0..PLANE_STEPS {
            let position = (f64::from(step) + 0.5) / f64::from(PLANE_STEPS);
            plain_times.push(milliseconds_of(|| plain.cut(axis, position, false)));
            section_times.push(milliseconds_of(|| section.cut(axis, position, true)));
        }
    }
    let [plain, section] = [plain_times, section_times].map(Spread::of);
    println!("    a plain cut: median {:.1} ms, slowest {:.1} ms", plain.median, plain.most);
    println!("    a section: median {:.1} ms, slowest {:.1} ms", section.median, section.most);
    println!("    the section takes {:.2} times as long", section.median / plain.median);
    Ok(())
}

fn milliseconds_of(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1e3
}
