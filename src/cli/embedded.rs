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

use super::input::{self, Input, OpenArguments};
use super::{Arguments, check, render, view};

/// With its message.
pub enum Failure {
    /// Something is wrong with what was given.
    Input(String),
    /// The work could not be done.
    Work(String),
}

impl Failure {
    /// For `map_err`.
    pub fn input(cause: impl Display) -> Self {
        Self::Input(cause.to_string())
    }

    /// For `map_err`.
    pub fn work(cause: impl Display) -> Self {
        Self::Work(cause.to_string())
    }
}

/// Runs the `dualvol` command, and gives its exit code. A wrong call or `--help` ends the process.
pub fn command(arguments: Vec<OsString>) -> u8 {
    super::status(Arguments::parse_from([OsString::from("dualvol")].into_iter().chain(arguments)))
}

fn parse<A: Args + FromArgMatches>(words: Vec<OsString>) -> Result<A, Failure> {
    let command = A::augment_args(clap::Command::new("dualvol").no_binary_name(true).disable_help_flag(true));
    let parsed = command.try_get_matches_from(words).and_then(|matches| A::from_arg_matches(&matches));
    parsed.map_err(|error| {
        let message = error.to_string();
        let lines = message.trim_start_matches("error: ").lines().map(str::trim);
        let cause = lines.take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
        Failure::Input(
            cause
                .filter(|line| !line.is_empty() && !line.starts_with("tip: to pass"))
                .collect::<Vec<_>>()
                .join("; "),
        )
    })
}

/// There is no `info` to look in, so notes are told too. Only a convention and a wish are no news.
fn warn_of_findings(mesh: &TetMesh, prefix: &str, progress: &Progress) {
    let news =
        mesh.findings().iter().filter(|finding| !matches!(finding, Finding::Mirrored | Finding::Welded(_)));
    news.for_each(|finding| progress.warn(format!("{prefix}{finding}")));
}

/// Opens any `INPUT`.
pub fn open(path: &Path, weld: bool, progress: &Progress) -> Result<TetMesh, Failure> {
    let input = input::open(path, OpenArguments { weld }, progress).map_err(Failure::input)?;
    warn_of_findings(&input.mesh, &format!("{}: ", input.name), progress);
    Ok(input.mesh)
}

/// What a mesh carries. Each list has a row for every point or tet that was given.
#[derive(Default)]
pub struct Attachments {
    /// Empty for none.
    pub regions: Vec<i64>,
    /// By label.
    pub region_names: BTreeMap<i64, String>,
    /// On the points or the tets.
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
    let mesh = TetMesh::connect(points, tets, attributes, progress).map_err(Failure::input)?;
    warn_of_findings(&mesh, "", progress);
    Ok(mesh)
}

/// The number in `mesh` of a tet that was given, unless it was left out.
pub fn kept_tet(mesh: &TetMesh, given: usize) -> Option<usize> {
    mesh.input_tet(given).ok()
}

/// The vertices that `--pin` holds.
pub fn side_vertices(mesh: &TetMesh, name: &str) -> Result<Vec<usize>, Failure> {
    let names = || Side::ALL.iter().map(|side| side.name()).collect::<Vec<_>>().join(", ");
    let unknown = || Failure::Input(format!("there is no side {name:?}; the sides are base, {}", names()));
    Ok(Side::pinned_by(name).ok_or_else(unknown)?.vertices(mesh))
}

/// What `dualvol check --json` prints for this mesh.
pub fn check(mesh: TetMesh, mut flags: Vec<OsString>, progress: &Progress) -> Result<String, Failure> {
    let input = Input::of("arrays".to_owned(), Vec::new(), mesh);
    flags.push(input.name.clone().into());
    check::as_json(&input, &parse(flags)?, progress).map_err(Failure::work)
}

/// `dualvol render`.
pub fn render(arguments: Vec<OsString>, progress: &Progress) -> Result<(), Failure> {
    let arguments = parse(arguments)?;
    let order = render::order(&arguments, progress).map_err(Failure::input)?;
    render::deliver(&arguments, order, progress).map_err(Failure::work)
}

/// Fails where the window would open with an error.
pub fn check_view(arguments: Vec<OsString>, progress: &Progress) -> Result<(), Failure> {
    let view::Arguments { input, view, .. } = parse(arguments)?;
    Stage::load(&view.scene(input.as_deref()).map_err(Failure::input)?, progress)
        .map(drop)
        .map_err(Failure::input)
}
