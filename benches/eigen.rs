//! Times the eigensolver: `cargo bench --no-default-features --bench eigen [-- FILE...]`.

use std::error::Error;
use std::time::Instant;

use dualvol::analysis::{EigenProblem, Properties, eigenmodes};
use dualvol::centers::{Centers, Method};
use dualvol::progress::Progress;
use dualvol::{builtin, formats, mesh};

const MODES: usize = 20;

fn main() -> Result<(), Box<dyn Error>> {
    let mut meshes = vec![
        ("grid:18".to_owned(), mesh::grid(18)?),
        ("grid:18, jittered by 0.5".to_owned(), mesh::jittered(&mesh::grid(18)?, 1, 0.5)),
        ("shell:5".to_owned(), builtin::mesh("shell:5")?),
    ];
    for path in std::env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
        meshes.push((path.clone(), formats::read_mesh(path)?));
    }
    let progress = Progress::default();
    println!("seconds  vertices  method         M         first       last  mesh");
    for (name, mesh) in meshes {
        for method in [Method::Barycentric, Method::Circumcentric, Method::Alexa] {
            let centers = Centers::compute(&mesh, method)?;
            let mut problem = EigenProblem::new(MODES);
            problem.unweighted = Properties::measure(&mesh, &centers, &progress)?.nonpositive_masses > 0;
            let start = Instant::now();
            let values = eigenmodes(&mesh, &centers, &problem, &progress)?.values;
            let seconds = start.elapsed().as_secs_f64();

            let vertices = mesh.points().len();
            let weights = if problem.unweighted { "I" } else { "mass" };
            let first = values[0];
            let last = values[values.len() - 1];
            println!(
                "{seconds:7.2}  {vertices:8}  {method:13}  {weights:4}  {first:9.2e}  {last:9.2e}  {name}"
            );
        }
    }
    Ok(())
}
