//! `dualvol eigs`.

use std::path::PathBuf;

use dualvol_core::analysis::{EigenError, EigenProblem, eigenmodes};
use dualvol_pictures::scene::view::Side;

use super::input::{MethodArguments, OpenArguments, pinned_side, with_progress};
use super::subject::Subject;
use super::{Outcome, print};

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A mesh file, a scene, builtin:NAME, or a file of edge lengths
    input: PathBuf,
    #[command(flatten)]
    open: OpenArguments,
    #[command(flatten)]
    method: MethodArguments,
    /// How many of the lowest eigenvalues
    #[arg(short = 'k', long, value_name = "N", default_value_t = 10, value_parser = positive)]
    count: usize,
    /// Hold the vertices on one side at zero
    #[arg(long, value_name = "SIDE", value_parser = pinned_side())]
    pin: Option<Side>,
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

fn positive(given: &str) -> Result<usize, &'static str> {
    given.parse().ok().filter(|&count| count > 0).ok_or("expected a whole number from 1 up")
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let subject = Subject::load(&arguments.input, arguments.open, arguments.intrinsic)?;
    let (name, mesh) = (subject.name(), subject.geometry());
    let (method, centers) = subject.centers(&arguments.method)?;

    let mut problem = EigenProblem::new(arguments.count);
    problem.unweighted = arguments.unweighted;
    if let Some(side) = arguments.pin {
        problem.pinned = side.vertices(subject.placed("--pin")?);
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
