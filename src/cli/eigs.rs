//! `dualvol eigs`.

use std::path::PathBuf;

use super::input::{self, MethodArguments, compute_centers, with_progress};
use super::{Outcome, print};
use crate::analysis::{EigenError, EigenProblem, eigenmodes};
use crate::mesh::{Geometry, IntrinsicMesh};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A mesh file, a scene, or builtin:NAME
    input: PathBuf,
    #[command(flatten)]
    method: MethodArguments,
    /// How many of the lowest eigenvalues
    #[arg(short = 'k', long, value_name = "N", default_value_t = 10, value_parser = positive)]
    count: usize,
    /// Hold vertices at zero
    #[arg(long, value_name = "WHICH")]
    pin: Option<Pin>,
    /// Take the identity for M, which works where masses are not positive
    #[arg(long)]
    unweighted: bool,
    /// Use only the connectivity and the edge lengths
    #[arg(long)]
    intrinsic: bool,
    /// Print {"eigenvalues": [...]}
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Pin {
    /// The vertices of least z
    Base,
}

fn positive(given: &str) -> Result<usize, &'static str> {
    given.parse().ok().filter(|&count| count > 0).ok_or("expected a whole number from 1 up")
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let input = input::load(&arguments.input)?;
    let name = &input.name;
    let intrinsic = arguments.intrinsic.then(|| IntrinsicMesh::from_mesh(&input.mesh));
    let intrinsic = intrinsic.transpose().map_err(|error| format!("{name}: {error}"))?;
    let mesh: &dyn Geometry = intrinsic.as_ref().map_or(&input.mesh, |intrinsic| intrinsic);
    let (method, options) = arguments.method.resolve(&input);
    let centers = compute_centers(name, mesh, method, &options)?;

    let mut problem = EigenProblem::new(arguments.count);
    problem.unweighted = arguments.unweighted;
    if let Some(Pin::Base) = arguments.pin {
        problem.pinned = input.mesh.base_vertices();
    }
    let modes =
        with_progress(|progress| eigenmodes(mesh, &centers, &problem, progress)).map_err(|error| {
            let hint =
                if matches!(error, EigenError::MassNotPositive { .. }) { ", with --unweighted" } else { "" };
            format!("{name}: {method}: {error}{hint}")
        })?;

    if arguments.json {
        return print(serde_json::json!({ "eigenvalues": modes.values }));
    }
    // Debug switches to an exponent for very large and very small numbers.
    (1..).zip(&modes.values).try_for_each(|(number, value)| print(format_args!("{number:>4}  {value:?}")))
}
