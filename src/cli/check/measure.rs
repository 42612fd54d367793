//! Runs the methods on one input. It prints nothing, since several run at once.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::time::Instant;

use dualvol_core::analysis::Properties;
use dualvol_core::centers::{Centers, Method};
use dualvol_core::internal::analysis::{AccuracyError, poisson_error};
use dualvol_core::progress::Progress;

use super::arguments::Arguments;
use crate::cli::input::Input;
use crate::cli::outcome::Outcome;

/// Everything that `check` has to say about one input.
#[derive(Default)]
pub(crate) struct MeshReport {
    pub name: String,
    pub vertices: usize,
    pub faces: usize,
    pub tets: usize,
    /// One for each method that gave a result.
    pub methods: Vec<MethodReport>,
    pub warnings: Vec<String>,
    pub errors: Vec<String>,
}

pub(crate) struct MethodReport {
    pub method: Method,
    pub properties: Properties,
    /// The time to place the centres, without reading or measuring.
    pub seconds: f64,
    /// `None` without `--accuracy`.
    pub poisson_error: Option<Result<f64, AccuracyError>>,
}

/// Opens an input and checks it. The warnings are the mesh's, then the methods'.
pub(super) fn check_path(path: &Path, arguments: &Arguments, progress: &Progress) -> MeshReport {
    match Input::open(path, arguments.open, progress) {
        Ok(input) => {
            let mut report = check_input(&input, arguments, progress);
            report.warnings = input.warnings().chain(report.warnings).collect();
            report
        }
        Err(error) => MeshReport { errors: vec![error.to_string()], ..MeshReport::default() },
    }
}

/// Checks an open input. The warnings are only the methods'.
pub(crate) fn check_input(input: &Input, arguments: &Arguments, progress: &Progress) -> MeshReport {
    let mut methods = arguments.chosen_methods();
    if methods.is_empty() {
        methods.push(input.method.unwrap_or_default());
    }
    let mut report = MeshReport {
        name: input.name.clone(),
        vertices: input.mesh.points().len(),
        faces: input.mesh.topology().faces().len(),
        tets: input.mesh.tets().len(),
        ..MeshReport::default()
    };
    for method in methods {
        // A panic on one mesh must not cost a long survey its other results.
        let outcome = catch_unwind(AssertUnwindSafe(|| measure(input, method, arguments, progress)));
        let prefix = format!("{}: {method}", input.name);
        for warning in progress.take_warnings() {
            report.warnings.push(format!("{prefix}: {warning}"));
        }
        match outcome {
            Ok(Ok(measured)) => report.methods.push(measured),
            Ok(Err(error)) => report.errors.push(format!("{prefix}: {error}")),
            Err(_panic) => report.errors.push(format!("{prefix}: an internal error stopped this method")),
        }
    }
    report
}

fn measure(
    input: &Input,
    method: Method,
    arguments: &Arguments,
    progress: &Progress,
) -> Outcome<MethodReport> {
    let mesh = &input.mesh;
    let options = arguments.options.override_options(input.options);

    let start = Instant::now();
    let mut centers = Centers::compute_with(mesh, method, &options, progress)?;
    let seconds = start.elapsed().as_secs_f64();

    input.nudges.override_centers(&mut centers);
    let properties = Properties::measure(mesh, &centers, progress)?;
    let poisson_error = arguments.accuracy.then(|| poisson_error(mesh, &centers, progress));
    Ok(MethodReport { method, properties, seconds, poisson_error })
}
