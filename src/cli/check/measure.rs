//! Runs the methods on one input. It prints nothing, since several run at once.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::time::Instant;

use dualvol_core::analysis::Properties;
use dualvol_core::centers::{Centers, Method};
use dualvol_core::internal::analysis::{AccuracyError, poisson_error};
use dualvol_core::progress::Progress;

use super::Arguments;
use crate::cli::Outcome;
use crate::cli::input::{self, Input};

#[derive(Default)]
pub(super) struct Checked {
    pub name: String,
    pub vertices: usize,
    pub faces: usize,
    pub tets: usize,
    pub rows: Vec<Row>,
    pub warnings: Vec<String>,
    pub errors: Vec<String>,
}

pub(super) struct Row {
    pub method: Method,
    pub properties: Properties,
    /// The time to place the centres, without reading or measuring.
    pub seconds: f64,
    /// If it was asked for.
    pub poisson_error: Option<Result<f64, AccuracyError>>,
}

pub(super) fn check(
    argument: &Path,
    methods: &[Method],
    arguments: &Arguments,
    progress: &Progress,
) -> Checked {
    match input::open(argument, arguments.open, progress) {
        Ok(input) => {
            let mut checked = check_open(&input, methods, arguments, progress);
            checked.warnings.splice(..0, input.warnings());
            checked
        }
        Err(error) => Checked { errors: vec![error.to_string()], ..Checked::default() },
    }
}

/// Its warnings are the methods' alone.
pub(super) fn check_open(
    input: &Input,
    methods: &[Method],
    arguments: &Arguments,
    progress: &Progress,
) -> Checked {
    let (mesh, name) = (&input.mesh, &input.name);
    let mut checked = Checked {
        name: name.clone(),
        vertices: mesh.points().len(),
        faces: mesh.topology().faces().len(),
        tets: mesh.tets().len(),
        ..Checked::default()
    };
    let own_method = [input.method.unwrap_or_default()];
    for &method in if methods.is_empty() { &own_method } else { methods } {
        // A defect that one mesh brings out must not cost a long survey its results.
        let outcome = catch_unwind(AssertUnwindSafe(|| measure(input, method, arguments, progress)));
        let about = |text: String| format!("{name}: {method}: {text}");
        checked.warnings.extend(progress.take_warnings().into_iter().map(about));
        match outcome.unwrap_or_else(|_| Err("an internal error stopped this method".into())) {
            Ok(row) => checked.rows.push(row),
            Err(error) => checked.errors.push(about(error.to_string())),
        }
    }
    checked
}

fn measure(input: &Input, method: Method, arguments: &Arguments, progress: &Progress) -> Outcome<Row> {
    let (mesh, start) = (&input.mesh, Instant::now());
    let mut centers = Centers::compute_with(mesh, method, &arguments.options.over(input.options), progress)?;
    let seconds = start.elapsed().as_secs_f64();
    input.nudges.place_centers(&mut centers);
    let properties = Properties::measure(mesh, &centers, progress)?;
    let poisson_error = arguments.accuracy.then(|| poisson_error(mesh, &centers, progress));
    Ok(Row { method, properties, seconds, poisson_error })
}
