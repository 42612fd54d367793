//! `dualvol check`: the properties of each method on each mesh.

mod arguments;
mod folders;
pub(super) mod measure;
mod parallel;
pub(super) mod report;

pub(super) use arguments::Arguments;
use folders::FoundInputs;
use measure::MeshReport;

use super::outcome::Outcome;
use super::terminal::{print, print_errors, print_note, print_warnings};

pub(super) fn run(arguments: &Arguments) -> Outcome {
    let found = FoundInputs::search(&arguments.inputs);
    print_errors(&found.errors);
    let is_survey = found.paths.len() > 1 || arguments.inputs.iter().any(|input| input.is_dir());
    let reports =
        parallel::check_all(&found.paths, arguments, |mesh| print_mesh(mesh, arguments, is_survey))?;

    if arguments.json {
        print(serde_json::to_string_pretty(&report::json(&reports))?)?;
    }
    if is_survey && let Some(survey) = report::survey(&reports) {
        if arguments.json {
            print_note(survey);
        } else {
            print(survey)?;
        }
    }

    let failed = found.errors.len() + reports.iter().filter(|mesh| !mesh.errors.is_empty()).count();
    let total = found.errors.len() + reports.len();
    if failed == 0 {
        return Ok(());
    }
    if total == 1 {
        // The only error has been printed, and a count would add nothing.
        std::process::exit(1);
    }
    Err(format!("{failed} of {total} inputs could not be checked").into())
}

fn print_mesh(mesh: &MeshReport, arguments: &Arguments, is_survey: bool) -> Outcome {
    print_warnings(&mesh.warnings);
    if !arguments.json
        && let Some(table) = report::table(mesh)
    {
        let gap = if is_survey { "\n" } else { "" };
        print(format_args!("{table}{gap}"))?;
    }
    print_errors(&mesh.errors);
    Ok(())
}
