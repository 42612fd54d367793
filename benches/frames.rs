//! The time to draw one frame of a mesh at 800×600.
//!
//!     cargo bench --bench frames -- [INPUT...]
//!     cargo bench --bench frames -- against BINARY [INPUT...]

use std::error::Error;
use std::process::Command;
use std::time::{Duration, Instant};

const FRAMES: u32 = 9;
/// How many turns each of two builds takes.
const TURNS: usize = 3;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> Outcome {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let (other_binary, inputs) = match words.as_slice() {
        [mode, binary, inputs @ ..] if mode == "against" => (Some(binary), inputs),
        inputs => (None, inputs),
    };
    let default_inputs = ["builtin:grid:37".to_owned()];
    for input in if inputs.is_empty() { &default_inputs } else { inputs } {
        match other_binary {
            Some(binary) => compare_builds(binary, input)?,
            None => time_gpu(input)?,
        }
    }
    Ok(())
}

fn time_gpu(input: &str) -> Outcome {
    let times = dualvol::bench::frame_times(input, FRAMES)?;
    let draft = median_milliseconds(times.draft);
    let full = median_milliseconds(times.full);
    println!("{input}: median {draft:.0} ms as a draft, {full:.0} ms in full quality");
    Ok(())
}

fn compare_builds(other_binary: &str, input: &str) -> Outcome {
    let mut own_times = Vec::new();
    let mut other_times = Vec::new();
    for _ in 0..TURNS {
        own_times.push(turntable_frame(env!("CARGO_BIN_EXE_dualvol"), input)?);
        other_times.push(turntable_frame(other_binary, input)?);
    }
    let own = median_milliseconds(own_times);
    let other = median_milliseconds(other_times);
    println!("{input}: median {own:.0} ms against {other:.0} ms, {:.2} times as fast", other / own);
    Ok(())
}

/// What one more frame adds to a turntable, which any build can be asked for. That includes writing its PNG.
fn turntable_frame(binary: &str, input: &str) -> Outcome<Duration> {
    let short = time_turntable(binary, input, 2)?;
    let long = time_turntable(binary, input, 2 + FRAMES)?;
    Ok(long.saturating_sub(short) / FRAMES)
}

fn time_turntable(binary: &str, input: &str, frames: u32) -> Outcome<Duration> {
    let folder = tempfile::tempdir()?;
    let flags = format!("--up y --size 800x600 --animate turntable --frames {frames} -o");
    let mut render = Command::new(binary);
    render.args(["render", input]).args(flags.split(' ')).arg(folder.path().join("frame.png"));

    let start = Instant::now();
    let output = render.output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(start.elapsed())
}

fn median_milliseconds(mut times: Vec<Duration>) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64() * 1e3
}
