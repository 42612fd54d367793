//! What every command does with its `INPUT`: open it, choose a method, and place the centres.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use dualvol_core::internal::mesh::TetMeshExt;

use super::Outcome;
use super::terminal::warn;
pub(super) use super::terminal::with_progress;
use dualvol_core::centers::{Centers, Method, Options, Solver};
use dualvol_core::mesh::{Geometry, TetMesh};
use dualvol_core::progress::Progress;
use dualvol_pictures::scene::choice::Choice;
use dualvol_pictures::scene::file;
use dualvol_pictures::scene::nudges::Nudges;
use dualvol_pictures::scene::view::Side;
use dualvol_pictures::stage::Stage;

/// An opened `INPUT`.
pub(super) struct Input {
    /// The argument as it was given, for messages.
    pub name: String,
    /// The files that `export` must not overwrite: the argument, and the mesh file that a scene names.
    pub paths: Vec<PathBuf>,
    pub mesh: TetMesh,
    /// What the input itself asks for, as a scene does. Flags override both.
    pub method: Option<Method>,
    pub options: Options,
    /// A scene's, for the centres that were placed by hand. The mesh is nudged already.
    pub nudges: Nudges,
}

// How a mesh is opened. A doc comment here would become the help of each command.
#[derive(clap::Args, Clone, Copy)]
pub(super) struct OpenArguments {
    /// Merge points that lie exactly on each other
    #[arg(long)]
    pub weld: bool,
}

/// Opens an `INPUT` under a progress bar, and warns of the mesh's imperfections.
pub(super) fn load(argument: &Path, how: OpenArguments) -> Outcome<Input> {
    let input = with_progress(|progress| open(argument, how, progress))?;
    input.warnings().for_each(warn);
    Ok(input)
}

/// Opens an `INPUT` and prints nothing.
pub(super) fn open(argument: &Path, how: OpenArguments, progress: &Progress) -> Outcome<Input> {
    let mut input = open_as_saved(argument, progress)?;
    if how.weld && input.mesh.has_coincident_points() {
        if input.nudges != Nudges::default() {
            let cause = "the scene nudges the unwelded mesh, and --weld would change what its nudges mean";
            return Err(format!("{}: {cause}", input.name).into());
        }
        input.mesh =
            input.mesh.welded().map_err(|error| format!("{}: after welding, {error}", input.name))?;
    }
    Ok(input)
}

fn open_as_saved(argument: &Path, progress: &Progress) -> Outcome<Input> {
    let name = argument.display().to_string();
    if file::read(argument)?.is_some() {
        let scene = file::open(argument, None)?;
        let stage = Stage::load(&scene, progress)?;
        return Ok(Input {
            name,
            paths: vec![argument.to_owned(), scene.mesh.path.clone()],
            mesh: TetMesh::clone(&stage.mesh),
            method: Some(scene.leading_method()),
            options: options_of(&scene),
            nudges: scene.nudges,
        });
    }
    let (mesh, paths) = match name.strip_prefix("builtin:") {
        Some(builtin) => {
            (dualvol_core::builtin::mesh(builtin).map_err(|error| format!("{name}: {error}"))?, Vec::new())
        }
        None => {
            (dualvol_core::internal::formats::read_mesh_with(argument, progress)?, vec![argument.to_owned()])
        }
    };
    Ok(Input::of(name, paths, mesh))
}

impl Input {
    pub(super) fn of(name: String, paths: Vec<PathBuf>, mesh: TetMesh) -> Self {
        Self { name, paths, mesh, method: None, options: Options::default(), nudges: Nudges::default() }
    }

    pub(super) fn warnings(&self) -> impl Iterator<Item = String> {
        let warnings = self.mesh.findings().iter().filter(|finding| finding.is_warning());
        warnings.map(|finding| format!("{}: {finding}", self.name))
    }
}

// `--method`, `--solver` and `--blend`. A doc comment here would become the help of each command.
#[derive(clap::Args)]
pub(super) struct MethodArguments {
    /// How centres are placed [default: optimized]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = named(Method::ALL, Method::name))]
    pub method: Option<Method>,
    #[command(flatten)]
    pub options: OptionArguments,
}

#[derive(clap::Args)]
pub(super) struct OptionArguments {
    /// How `optimized` is solved; clarabel is the paper's form [default: auto]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = named(Solver::ALL, Solver::name))]
    pub solver: Option<Solver>,
    /// For `blend`: 0 gives centroids, 1 circumcentres [default: the most that keeps all centres inside]
    #[arg(long, value_name = "0..1", value_parser = share, allow_negative_numbers = true)]
    pub blend: Option<f64>,
}

impl MethodArguments {
    /// The flags, then what the input asks for, then the defaults.
    pub(super) fn resolve(&self, input: &Input) -> (Method, Options) {
        (self.method.or(input.method).unwrap_or_default(), self.options.over(input.options))
    }
}

impl OptionArguments {
    pub(super) fn over(&self, mut options: Options) -> Options {
        options.solver = self.solver.unwrap_or(options.solver);
        options.blend = self.blend.or(options.blend);
        options
    }
}

/// Places centres under a progress bar. An error names the input and the method.
pub(super) fn compute_centers(
    name: &str,
    mesh: &dyn Geometry,
    method: Method,
    options: &Options,
) -> Outcome<Centers> {
    with_progress(|progress| Centers::compute_with(mesh, method, options, progress))
        .map_err(|error| format!("{name}: {method}: {error}").into())
}

/// Parses one of `all` by its name, and lists the names in the help.
pub(super) fn named<T>(all: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + std::str::FromStr<Err: std::error::Error + Send + Sync>,
{
    PossibleValuesParser::new(all.iter().map(|&item| name(item))).try_map(|given| given.parse::<T>())
}

/// Parses the side that `--pin` holds.
pub(super) fn pinned_side() -> impl TypedValueParser<Value = Side> {
    let base = PossibleValue::new("base").help("The same as z-min");
    PossibleValuesParser::new([base].into_iter().chain(Side::ALL.iter().map(|side| side.name().into())))
        .try_map(|given| Side::pinned_by(&given.to_lowercase()).ok_or("no such side"))
}

/// Parses a number from 0 to 1.
pub(super) fn share(given: &str) -> Result<f64, &'static str> {
    given.parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("expected a number from 0 to 1")
}

/// All of a scene's options, since a flag may choose another method than the scene's.
fn options_of(scene: &dualvol_pictures::scene::Scene) -> Options {
    let mut options = Options::default();
    options.solver = scene.solver;
    options.blend = scene.blend;
    options
}
