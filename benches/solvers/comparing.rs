//! The edge form against Clarabel, or against another build of dualvol.

use std::path::Path;
use std::process::Command;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use dualvol::bench;
use dualvol::centers::{Centers, CentersError};
use dualvol::mesh::TetMesh;
use dualvol::progress::Progress;

use crate::support::{Outcome, Spread, measure, open, print_error, solve, time_edge_form};

/// Two builds take turns until either limit is reached.
const MAX_TURNS: usize = 15;
const MAX_TURNS_TIME: Duration = Duration::from_secs(3);

/// Prints the spread of `speedup` over the meshes. Those on which no solver runs are skipped.
pub fn summarize(names: &[String], speedup: impl Fn(&str, &TetMesh) -> Outcome<f64>) -> Outcome {
    let mut speedups = Vec::new();
    for name in names {
        let mesh = open(name)?;
        let needs_solver = solve(&mesh, &Progress::default())?.objective(&mesh) > 0.0;
        if needs_solver {
            speedups.push(speedup(name, &mesh)?);
        }
    }
    let count = speedups.len();
    if count > 0 {
        let Spread { least, median, most } = Spread::of(speedups);
        println!("\nover {count} meshes: worst {least:.1}, median {median:.1}, best {most:.1} times as fast");
    }
    Ok(())
}

/// How many times as fast the edge form is as the faster of Clarabel's two back ends.
pub fn with_clarabel(mesh: &TetMesh) -> Outcome<f64> {
    let ours = time_edge_form(mesh)?;
    let mut best = Duration::MAX;
    for back_end in ["faer", "qdldl"] {
        // Only the faster back end counts, so the second is stopped once it has lost.
        let theirs = measure(&format!("Clarabel, {back_end}"), || clarabel_within(mesh, back_end, best))?;
        match &theirs.value {
            Some(centers) => {
                best = best.min(Duration::from_secs_f64(theirs.seconds));
                print_error(mesh, &ours.value, centers);
            }
            None => println!("    stopped, as the slower one"),
        }
    }
    let speedup = best.as_secs_f64() / ours.seconds;
    println!("  the edge form is {speedup:.1} times as fast");
    Ok(speedup)
}

/// `None` if Clarabel did not finish within the limit.
fn clarabel_within(mesh: &TetMesh, back_end: &str, limit: Duration) -> Outcome<Option<Centers>> {
    let progress = Progress::default();
    let watched = progress.clone();
    // The watching thread wakes at the limit, or when this function returns and drops the sender.
    let (_sender, receiver) = mpsc::channel::<()>();
    std::thread::spawn(move || {
        receiver.recv_timeout(limit).ok();
        watched.cancel();
    });
    match bench::clarabel(mesh, back_end, &progress) {
        Ok(centers) => Ok(Some(centers)),
        Err(CentersError::Cancelled(_)) => Ok(None),
        Err(error) => Err(error.into()),
    }
}

/// How many times as fast this build is as `other`. They run in turns, so that a busy moment falls on both.
pub fn with_binary(other: &Path, name: &str) -> Outcome<f64> {
    let start = Instant::now();
    let mut our_times = Vec::new();
    let mut their_times = Vec::new();
    while our_times.len() < MAX_TURNS && start.elapsed() < MAX_TURNS_TIME {
        our_times.push(reported_seconds(Path::new(env!("CARGO_BIN_EXE_dualvol")), name)?);
        their_times.push(reported_seconds(other, name)?);
    }
    let ours = Spread::of(our_times).median;
    let theirs = Spread::of(their_times).median;
    println!("  {ours:.4} s against {theirs:.4} s, {:.2} times as fast", theirs / ours);
    Ok(theirs / ours)
}

fn reported_seconds(binary: &Path, name: &str) -> Outcome<f64> {
    let output = Command::new(binary).args(["check", "--json", name]).output()?;
    let report: serde_json::Value = serde_json::from_slice(&output.stdout)?;
    report[0]["seconds"].as_f64().ok_or_else(|| String::from_utf8_lossy(&output.stderr).into())
}
