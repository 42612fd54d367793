//! How long a million tets take to load: `cargo bench --no-default-features --bench load`.
//! Files named after `--` are timed instead.

use std::error::Error;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use dualvol::formats::read_mesh;

/// 1,053,696 tets.
const INPUT: &str = "builtin:grid:56";
const RUNS: usize = 3;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let mut paths: Vec<PathBuf> =
        std::env::args_os().skip(1).filter(|given| given != "--bench").map(Into::into).collect();
    if paths.is_empty() {
        paths = ["grid.mesh", "grid.msh", "grid.vtu"].map(|name| folder.path().join(name)).into();
        for path in &paths {
            let status = Command::new(env!("CARGO_BIN_EXE_dualvol"))
                .args(["export", INPUT, "--mesh"])
                .arg(path)
                .status()?;
            assert!(status.success());
        }
    }
    for path in paths {
        let (mut best, mut tets) = (f64::INFINITY, 0);
        for _ in 0..RUNS {
            let start = Instant::now();
            let mesh = read_mesh(&path)?;
            (best, tets) = (best.min(start.elapsed().as_secs_f64()), mesh.tets().len());
        }
        let (name, megabytes) =
            (path.file_name().unwrap_or_default().display(), path.metadata()?.len() / 1_000_000);
        println!("{name}: {tets} tets, {megabytes} MB, best of {RUNS}: {best:.2} s");
    }
    Ok(())
}
