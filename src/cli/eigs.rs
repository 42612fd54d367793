//! `dualvol eigs`: the lowest eigenvalues of the Laplacian.

use std::path::PathBuf;

use dualvol_core::analysis::{EigenError, EigenProblem, eigenmodes};
use dualvol_pictures::scene::view::Side;

use super::geometry_input::GeometryInput;
use super::input::OpenArguments;
use super::method_flags::{MethodArguments, pinned_side};
use super::outcome::Outcome;
use super::terminal::{print, with_progress};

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
    match given.parse() {
        Ok(count) if count > 0 => Ok(count),
        _ => Err("expected a whole number from 1 up"),
    }
}

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let eigenvalues = solve(arguments)?;
    if arguments.json {
        return print(serde_json::json!({ "eigenvalues": eigenvalues }));
    }
    for (index, value) in eigenvalues.iter().enumerate() {
        // `Debug` switches to an exponent for very large and very small numbers.
        print(format_args!("{:>4}  {value:?}", index + 1))?;
    }
    Ok(())
}

fn solve(arguments: &Arguments) -> Outcome<Vec<f64>> {
    let input = GeometryInput::load(&arguments.input, arguments.open, arguments.intrinsic)?;
    let centers = input.compute_centers(&arguments.method)?;

    let mut problem = EigenProblem::new(arguments.count);
    problem.unweighted = arguments.unweighted;
    if let Some(side) = arguments.pin {
        problem.pinned = side.vertices(input.require_positions("--pin")?);
    }

    match with_progress(|progress| eigenmodes(input.geometry(), &centers, &problem, progress)) {
        Ok(modes) => Ok(modes.values),
        Err(error) => {
            let method = input.method(&arguments.method);
            let hint = match error {
                EigenError::MassNotPositive { .. } => ", with --unweighted",
                _ => "",
            };
            Err(format!("{}: {method}: {error}{hint}", input.name()).into())
        }
    }
}
