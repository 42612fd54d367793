//! The scene that a benchmark works on.

use std::error::Error;
use std::path::Path;

use dualvol_pictures::scene::nudges::Jitter;
use dualvol_pictures::scene::{Scene, file};

/// The scene of an `INPUT`, with its vertices jittered unless `amplitude` is 0.
pub(super) fn jittered_scene(input: &str, amplitude: f64) -> Result<Scene, Box<dyn Error>> {
    let mut scene = file::open(Path::new(input), None)?;
    scene.nudges.jitter = (amplitude > 0.0).then_some(Jitter { seed: 1, amplitude });
    Ok(scene)
}
