//! Whole solves: their time, and how soon they can be cancelled.

use std::time::{Duration, Instant};

use dualvol::centers::{Centers, Method};
use dualvol::mesh::TetMesh;
use dualvol::operators;
use dualvol::progress::Progress;

use crate::support::{Outcome, Spread, measure, open, solve, time_edge_form};

const CANCELS: u32 = 20;

pub fn edge_form(names: &[String]) -> Outcome {
    let mut first = None;
    for name in names {
        let seconds = time_edge_form(&open(name)?)?.seconds;
        let first = *first.get_or_insert(seconds);
        println!("    {:.1} times the first", seconds / first);
    }
    Ok(())
}

pub fn closed_form(name: &str) -> Outcome {
    let given = open(name)?;
    let points = given.points().to_vec();
    let tets = given.tets().to_vec();
    let mesh = measure("TetMesh::new", || Ok(TetMesh::new(points, tets)?))?.value;
    for method in [Method::Barycentric, Method::Circumcentric, Method::Alexa, Method::Blend, Method::Snapping]
    {
        measure(method.name(), || {
            let centers = Centers::compute(&mesh, method)?;
            Ok((operators::laplacian(&mesh, &centers), operators::mass_matrix(&mesh, &centers)))
        })?;
    }
    Ok(())
}

pub fn cancel(name: &str) -> Outcome {
    let mesh = open(name)?;
    let whole_seconds = measure("edge form", || Ok(solve(&mesh, &Progress::default())?))?.seconds;
    let mut delays = Vec::new();
    for moment in 1..=CANCELS {
        // The moments crowd toward the start, where the set-up has many short parts.
        let fraction = 0.4 * (f64::from(moment) / f64::from(CANCELS)).powi(2);
        delays.push(cancel_delay(&mesh, Duration::from_secs_f64(fraction * whole_seconds)));
    }
    let Spread { median, most, .. } = Spread::of(delays);
    println!("    a cancel acts after {median:.3} s in the median, and {most:.3} s at most");
    Ok(())
}

/// The seconds that a solve goes on for when it is cancelled this long after its start.
fn cancel_delay(mesh: &TetMesh, after: Duration) -> f64 {
    let progress = Progress::default();
    let cancelled_at = std::thread::scope(|scope| {
        scope.spawn(|| solve(mesh, &progress));
        std::thread::sleep(after);
        progress.cancel();
        Instant::now()
    });
    cancelled_at.elapsed().as_secs_f64()
}
