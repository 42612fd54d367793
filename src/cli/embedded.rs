//! What the Python module needs beyond the public interface: the commands as functions, which print nothing and
//! leave their warnings in a `Progress`. It may change in any release.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fmt::Display;
use std::path::Path;

use clap::{Args, FromArgMatches, Parser};
use dualvol_core::internal::mesh::{Attributes, LabelsExt, TetMeshExt};
use dualvol_core::internal::progress::ProgressExt;
use dualvol_core::mesh::{Field, Finding, Labels, Point, TetMesh};
use dualvol_core::progress::Progress;
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::view::Side;
use dualvol_pictures::stage::Stage;

use super::check::measure::check_input;
use super::input::{Input, OpenArguments};
use super::{check, commands, outcome, render, view};

/// Why a call failed, with a message for the user.
pub enum Failure {
    /// Something is wrong with what was given. Python raises `ValueError`.
    Input(String),
    /// The work could not be done. Python raises `RuntimeError`.
    Work(String),
}

impl Failure {
    /// Blames the input.
    pub fn input(cause: impl Display) -> Self {
        Self::Input(cause.to_string())
    }

    /// Blames the work.
    pub fn work(cause: impl Display) -> Self {
        Self::Work(cause.to_string())
    }
}

/// Runs the `dualvol` command, and gives its exit code. Flags that do not parse, and `--help`, end the process.
pub fn command(mut arguments: Vec<OsString>) -> u8 {
    arguments.insert(0, "dualvol".into());
    outcome::finish(commands::run(commands::Arguments::parse_from(arguments)))
}

/// Parses one subcommand's arguments.
fn parse<A: Args + FromArgMatches>(words: Vec<OsString>) -> Result<A, Failure> {
    let command = A::augment_args(clap::Command::new("dualvol").no_binary_name(true).disable_help_flag(true));
    let parsed = command.try_get_matches_from(words).and_then(|matches| A::from_arg_matches(&matches));
    parsed.map_err(|error| Failure::Input(as_one_line(&error)))
}

/// clap's message, without the advice that only suits a shell.
fn as_one_line(error: &clap::Error) -> String {
    let message = error.to_string();
    let mut parts = Vec::new();
    for line in message.trim_start_matches("error: ").lines().map(str::trim) {
        if line.starts_with("Usage:") || line.starts_with("For more") {
            break;
        }
        if !line.is_empty() && !line.starts_with("tip: to pass") {
            parts.push(line);
        }
    }
    parts.join("; ")
}

/// Python has no `info` to list a mesh's findings, so even the mild ones become warnings.
fn warn_of_findings(mesh: &TetMesh, prefix: &str, progress: &Progress) {
    for finding in mesh.findings() {
        // A mirrored mesh only follows another convention, and welding was asked for.
        if !matches!(finding, Finding::Mirrored | Finding::Welded(_)) {
            progress.warn(format!("{prefix}{finding}"));
        }
    }
}

/// Opens any `INPUT`.
pub fn open(path: &Path, weld: bool, progress: &Progress) -> Result<TetMesh, Failure> {
    let input = Input::open(path, OpenArguments { weld }, progress).map_err(Failure::input)?;
    warn_of_findings(&input.mesh, &format!("{}: ", input.name), progress);
    Ok(input.mesh)
}

/// What a mesh carries. Each list has a row for every point or tet that was given.
#[derive(Default)]
pub struct Attachments {
    /// A label for each tet, or empty if the mesh has no regions.
    pub regions: Vec<i64>,
    /// The names of some labels.
    pub region_names: BTreeMap<i64, String>,
    /// Fields on the points or on the tets.
    pub fields: Vec<Field>,
}

/// Validates a mesh, as a reader would.
pub fn connect(
    points: Vec<Point>,
    tets: Vec<[usize; 4]>,
    attached: Attachments,
    progress: &Progress,
) -> Result<TetMesh, Failure> {
    let regions = Labels::from_parts(attached.regions, attached.region_names);
    let attributes = Attributes { regions, fields: attached.fields, ..Attributes::default() };
    let mesh = TetMesh::with_attributes(points, tets, attributes, progress).map_err(Failure::input)?;
    warn_of_findings(&mesh, "", progress);
    Ok(mesh)
}

/// The vertices that `--pin` holds.
pub fn side_vertices(mesh: &TetMesh, name: &str) -> Result<Vec<usize>, Failure> {
    let Some(side) = Side::from_pin_name(name) else {
        let names: Vec<_> = Side::ALL.iter().map(|side| side.name()).collect();
        return Err(Failure::input(format!(
            "there is no side {name:?}; the sides are base, {}",
            names.join(", ")
        )));
    };
    Ok(side.vertices(mesh))
}

/// What `dualvol check --json` prints for this mesh.
pub fn check(mesh: TetMesh, mut flags: Vec<OsString>, progress: &Progress) -> Result<String, Failure> {
    let input = Input::from_mesh("arrays".to_owned(), Vec::new(), mesh);
    // The parser requires an `INPUT`, though none is opened here.
    flags.push(input.name.clone().into());
    let report = check_input(&input, &parse(flags)?, progress);
    if !report.errors.is_empty() {
        return Err(Failure::Work(report.errors.join("; ")));
    }
    for warning in &report.warnings {
        progress.warn(warning);
    }
    serde_json::to_string(&check::report::json(&[report])).map_err(Failure::work)
}

/// Runs `dualvol render`.
pub fn render(arguments: Vec<OsString>, progress: &Progress) -> Result<(), Failure> {
    let arguments = parse(arguments)?;
    let plan = render::plan(&arguments, progress).map_err(Failure::input)?;
    render::write_files(&arguments, plan, progress).map_err(Failure::work)
}

/// Fails if the window would open these arguments with an error. The window runs in another process, from where the
/// error could not be raised in Python.
pub fn check_view(arguments: Vec<OsString>, progress: &Progress) -> Result<(), Failure> {
    let view::Arguments { input, view, .. } = parse(arguments)?;
    let scene = view.scene(input.as_deref()).map_err(Failure::input)?;
    Stage::load(&scene, progress).map_err(Failure::input)?;
    Ok(())
}
