//! The time to draw one frame of a mesh's first picture at 800×600, from its geometry on the card to its pixels.
//!
//!     cargo bench --bench frames [-- INPUT...]

use std::error::Error;

const FRAMES: u32 = 9;

fn main() -> Result<(), Box<dyn Error>> {
    let mut inputs: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    if inputs.is_empty() {
        inputs.push("builtin:grid:37".to_owned());
    }
    for input in inputs {
        let [draft, full] = dualvol::bench::frame_times(&input, FRAMES)?.map(|mut times| {
            times.sort();
            times[times.len() / 2].as_secs_f64() * 1e3
        });
        println!("{input}: median {draft:.0} ms as a draft, {full:.0} ms in full quality");
    }
    Ok(())
}
