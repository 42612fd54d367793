//! Opens the meshes, and measures time, memory and error.

use std::error::Error;
use std::fs;
use std::time::Instant;

use dualvol::centers::{Centers, CentersError, Method, Options};
use dualvol::formats;
use dualvol::mesh::{self, Geometry, TetMesh};
use dualvol::progress::Progress;

pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// How far a grid's vertices are moved, in cells.
pub const GRID_JITTER: f64 = 0.2;

/// A file, or a jittered grid with this many cells a side.
pub fn open(name: &str) -> Outcome<TetMesh> {
    let mesh = match name.parse() {
        Ok(cells) => mesh::jittered(&mesh::grid(cells)?, 1, GRID_JITTER),
        Err(_) => formats::read_mesh(name)?,
    };
    println!("\n{name}: {} tets", mesh.tets().len());
    Ok(mesh)
}

pub fn solve(mesh: &TetMesh, progress: &Progress) -> Result<Centers, CentersError> {
    Centers::compute_with(mesh, Method::Optimized, &Options::default(), progress)
}

pub struct Timed<T> {
    pub value: T,
    /// By the wall clock.
    pub seconds: f64,
}

/// Runs `work`, and prints its wall time and, on Linux, its CPU time and peak memory.
pub fn measure<T>(label: &str, work: impl FnOnce() -> Outcome<T>) -> Outcome<Timed<T>> {
    // This resets the peak. Where it fails, the figure is the peak of the whole run so far.
    fs::write("/proc/self/clear_refs", "5").ok();
    let cpu_before = cpu_seconds();
    let start = Instant::now();
    let result = work();
    let seconds = start.elapsed().as_secs_f64();

    print!("  {label:<16}{seconds:8.2} s wall");
    if let Some(before) = cpu_before
        && let Some(after) = cpu_seconds()
        && let Some(peak) = peak_megabytes()
    {
        print!("{:8.2} s CPU{peak:7.0} MB peak", after - before);
    }
    println!();
    Ok(Timed { value: result?, seconds })
}

fn cpu_seconds() -> Option<f64> {
    let stat = fs::read_to_string("/proc/self/stat").ok()?;
    // The 12th and 13th fields after the program's name are user and system time, in hundredths of a second.
    let (_, fields) = stat.rsplit_once(')')?;
    let ticks: f64 = fields.split_whitespace().skip(11).take(2).flat_map(str::parse::<f64>).sum();
    Some(ticks / 100.0)
}

fn peak_megabytes() -> Option<f64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let (_, rest) = status.split_once("VmHWM:")?;
    let kibibytes: f64 = rest.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1.024e-3)
}

/// The edge form's centres, with the median time of three runs.
pub fn time_edge_form(mesh: &TetMesh) -> Outcome<Timed<Centers>> {
    let progress = Progress::default();
    let run = || measure("edge form", || Ok(solve(mesh, &progress)?));
    let first = run()?.seconds;
    let second = run()?.seconds;
    let last = run()?;
    for warning in progress.take_warnings() {
        println!("    warning: {warning}");
    }
    Ok(Timed { value: last.value, seconds: Spread::of(vec![first, second, last.seconds]).median })
}

pub struct Spread {
    pub least: f64,
    pub median: f64,
    pub most: f64,
}

impl Spread {
    pub fn of(mut values: Vec<f64>) -> Self {
        values.sort_by(f64::total_cmp);
        let last = values.len() - 1;
        let median = (values[last / 2] + values[values.len() / 2]) / 2.0;
        Self { least: values[0], median, most: values[last] }
    }
}

/// The largest distance between two solutions' face centres, each over its face's longest edge.
pub fn worst_face(mesh: &TetMesh, centers: &Centers, reference: &Centers) -> f64 {
    let mut worst = 0.0_f64;
    for (face, (center, expected)) in centers.faces().iter().zip(reference.faces()).enumerate() {
        let [a, b, c] = mesh.face_corners(face);
        let longest = (b - a).norm().max((c - a).norm()).max((c - b).norm());
        let offset = (b - a) * (center[1] - expected[1]) + (c - a) * (center[2] - expected[2]);
        worst = worst.max(offset.norm() / longest);
    }
    worst
}

pub fn print_error(mesh: &TetMesh, centers: &Centers, reference: &Centers) {
    let worst = worst_face(mesh, centers, reference);
    let excess = centers.objective(mesh) / reference.objective(mesh) - 1.0;
    println!("    worst face {worst:.1e} edge lengths, objective {excess:+.1e}");
}
