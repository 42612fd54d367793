//! The time to draw one frame of a mesh at 800×600.
//!
//!     cargo bench --bench frames -- [INPUT...]
//!     cargo bench --bench frames -- against BINARY [INPUT...]

use std::error::Error;
use std::process::Command;
use std::time::{Duration, Instant};

const FRAMES: u32 = 9;
const ROUNDS: usize = 3;

fn median_milliseconds(mut times: Vec<Duration>) -> f64 {
    times.sort();
    times[times.len() / 2].as_secs_f64() * 1e3
}

/// What one more frame adds to a turntable, which any build can be asked for. That includes writing its PNG.
fn turntable_frame(binary: &str, input: &str) -> Result<Duration, Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let [few, many] = [2, 2 + FRAMES].map(|frames| {
        let flags = format!("--up y --size 800x600 --animate turntable --frames {frames} -o");
        let (mut render, started) = (Command::new(binary), Instant::now());
        let done = render
            .args(["render", input])
            .args(flags.split(' '))
            .arg(folder.path().join("frame.png"))
            .output()?;
        if !done.status.success() {
            return Err(String::from_utf8_lossy(&done.stderr).into());
        }
        Ok::<_, Box<dyn Error>>(started.elapsed())
    });
    Ok(many?.saturating_sub(few?) / FRAMES)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut inputs: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let other = matches!(&inputs[..], [mode, _, ..] if mode == "against")
        .then(|| inputs.drain(..2).next_back())
        .flatten();
    if inputs.is_empty() {
        inputs.push("builtin:grid:37".to_owned());
    }
    for input in inputs {
        let Some(other) = &other else {
            let [draft, full] = dualvol::bench::frame_times(&input, FRAMES)?.map(median_milliseconds);
            println!("{input}: median {draft:.0} ms as a draft, {full:.0} ms in full quality");
            continue;
        };
        let (mut own_times, mut other_times) = (Vec::new(), Vec::new());
        for _ in 0..ROUNDS {
            own_times.push(turntable_frame(env!("CARGO_BIN_EXE_dualvol"), &input)?);
            other_times.push(turntable_frame(other, &input)?);
        }
        let [own, other] = [own_times, other_times].map(median_milliseconds);
        println!("{input}: median {own:.0} ms against {other:.0} ms, {:.1} times as fast", other / own);
    }
    Ok(())
}
