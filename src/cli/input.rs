//! Opens a command's `INPUT`: a mesh file, a scene, or a built-in mesh.

use std::path::{Path, PathBuf};

use dualvol_core::builtin;
use dualvol_core::centers::{Method, Options};
use dualvol_core::internal::formats::read_mesh_with;
use dualvol_core::internal::mesh::TetMeshExt;
use dualvol_core::mesh::TetMesh;
use dualvol_core::progress::Progress;
use dualvol_pictures::scene::file;
use dualvol_pictures::scene::nudges::Nudges;
use dualvol_pictures::stage::Stage;

use super::outcome::Outcome;

/// An opened `INPUT`.
pub(super) struct Input {
    /// The argument as it was given, for messages.
    pub name: String,
    /// The files that `export` must not overwrite: the argument, and the mesh file that a scene names.
    pub paths: Vec<PathBuf>,
    /// With a scene's nudges applied.
    pub mesh: TetMesh,
    /// The method that a scene asks for. A flag overrides it.
    pub method: Option<Method>,
    /// The options that a scene asks for. Flags override them.
    pub options: Options,
    /// A scene's nudges. Those that move a centre have yet to be applied.
    pub nudges: Nudges,
}

// How a mesh is opened. A doc comment here would become the help of each command.
#[derive(clap::Args, Clone, Copy)]
pub(super) struct OpenArguments {
    /// Merge points that lie exactly on each other
    #[arg(long)]
    pub weld: bool,
}

impl Input {
    /// A mesh that comes with no scene.
    pub(super) fn from_mesh(name: String, paths: Vec<PathBuf>, mesh: TetMesh) -> Self {
        Self { name, paths, mesh, method: None, options: Options::default(), nudges: Nudges::default() }
    }

    /// Prints nothing: the caller decides where the [`warnings`](Self::warnings) go.
    pub(super) fn open(argument: &Path, flags: OpenArguments, progress: &Progress) -> Outcome<Self> {
        let is_scene = file::read(argument)?.is_some();
        let mut input = if is_scene {
            Self::open_scene(argument, progress)?
        } else {
            Self::open_mesh(argument, progress)?
        };
        if flags.weld && input.mesh.has_coincident_points() {
            input.weld()?;
        }
        Ok(input)
    }

    fn open_scene(argument: &Path, progress: &Progress) -> Outcome<Self> {
        let scene = file::open(argument, None)?;
        let stage = Stage::load(&scene, progress)?;
        // All options are kept, since a flag may choose another method than the scene's.
        let mut options = Options::default();
        options.solver = scene.solver;
        options.blend = scene.blend;
        Ok(Self {
            name: argument.display().to_string(),
            paths: vec![argument.to_owned(), scene.mesh.path.clone()],
            mesh: TetMesh::clone(&stage.mesh),
            method: Some(scene.leading_method()),
            options,
            nudges: scene.nudges,
        })
    }

    fn open_mesh(argument: &Path, progress: &Progress) -> Outcome<Self> {
        let name = argument.display().to_string();
        if let Some(builtin_name) = name.strip_prefix("builtin:") {
            let mesh = builtin::mesh(builtin_name).map_err(|error| format!("{name}: {error}"))?;
            return Ok(Self::from_mesh(name, Vec::new(), mesh));
        }
        let mesh = read_mesh_with(argument, progress)?;
        Ok(Self::from_mesh(name, vec![argument.to_owned()], mesh))
    }

    fn weld(&mut self) -> Outcome {
        let name = &self.name;
        if self.nudges != Nudges::default() {
            let cause = "the scene nudges the unwelded mesh, and --weld would change what its nudges mean";
            return Err(format!("{name}: {cause}").into());
        }
        self.mesh = self.mesh.welded().map_err(|error| format!("{name}: after welding, {error}"))?;
        Ok(())
    }

    /// The mesh's imperfections that a user should hear of.
    pub(super) fn warnings(&self) -> impl Iterator<Item = String> {
        let warnings = self.mesh.findings().iter().filter(|finding| finding.is_warning());
        warnings.map(|finding| format!("{}: {finding}", self.name))
    }
}
