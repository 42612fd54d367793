//! How long a million tets take to load: `cargo bench --no-default-features --bench load`.
//! Files named after `--` are timed instead.

use std::error::Error;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use dualvol::formats::read_mesh;
use flate2::Compression;
use flate2::write::GzEncoder;

/// 1,053,696 tets.
const INPUT: &str = "builtin:grid:56";
const RUNS: usize = 3;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

fn main() -> Outcome {
    let folder = tempfile::tempdir()?;
    let mut paths: Vec<PathBuf> =
        std::env::args_os().skip(1).filter(|given| given != "--bench").map(Into::into).collect();
    if paths.is_empty() {
        paths = write_files(folder.path())?;
    }
    for path in paths {
        time_loading(&path)?;
    }
    Ok(())
}

/// Writes the mesh in three formats, then packed, then with fields.
fn write_files(folder: &Path) -> Outcome<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for name in ["grid.mesh", "grid.msh", "grid.vtu"] {
        let path = folder.join(name);
        export(&["--mesh"], &path)?;
        paths.push(path);
    }

    let packed = folder.join("grid.mesh.gz");
    let mut encoder = GzEncoder::new(File::create(&packed)?, Compression::default());
    encoder.write_all(&fs::read(folder.join("grid.mesh"))?)?;
    encoder.finish()?;
    paths.push(packed);

    let fields = folder.join("fields.vtu");
    export(&["--method", "barycentric", "-k", "0", "--fields"], &fields)?;
    paths.push(fields);
    Ok(paths)
}

fn export(flags: &[&str], path: &Path) -> Outcome {
    let status =
        Command::new(env!("CARGO_BIN_EXE_dualvol")).args(["export", INPUT]).args(flags).arg(path).status()?;
    assert!(status.success());
    Ok(())
}

fn time_loading(path: &Path) -> Outcome {
    let mut best = f64::INFINITY;
    let mut tets = 0;
    for _ in 0..RUNS {
        let start = Instant::now();
        let mesh = read_mesh(path)?;
        best = best.min(start.elapsed().as_secs_f64());
        tets = mesh.tets().len();
    }
    let name = path.file_name().unwrap_or_default().display();
    let megabytes = path.metadata()?.len() / 1_000_000;
    println!("{name}: {tets} tets, {megabytes} MB, best of {RUNS}: {best:.2} s");
    Ok(())
}
