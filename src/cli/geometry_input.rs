//! The `INPUT` of `eigs` and `export`, which can work from edge lengths alone.

use std::path::{Path, PathBuf};

use dualvol_core::centers::{Centers, Method, Options};
use dualvol_core::export::Provenance;
use dualvol_core::internal::export::ProvenanceExt;
use dualvol_core::internal::formats::{is_lengths_file, read_lengths};
use dualvol_core::internal::mesh::TetMeshExt;
use dualvol_core::mesh::{Geometry, IntrinsicMesh, TetMesh};
use dualvol_pictures::scene::nudges::Nudges;

use super::input::{Input, OpenArguments};
use super::method_flags::MethodArguments;
use super::outcome::{Outcome, usage_error};
use super::terminal::{print_warnings, with_progress};

pub(super) enum GeometryInput {
    /// A mesh with positions.
    Positions {
        input: Input,
        /// The same mesh as edge lengths, if `--intrinsic` asks for that.
        intrinsic: Option<IntrinsicMesh>,
    },
    /// A file of edge lengths.
    Lengths { path: PathBuf, mesh: IntrinsicMesh },
}

impl GeometryInput {
    /// Opens it under a progress bar, and warns of the mesh's imperfections.
    pub(super) fn load(argument: &Path, flags: OpenArguments, is_intrinsic: bool) -> Outcome<Self> {
        if is_lengths_file(argument) {
            return Self::load_lengths(argument, flags);
        }
        let input = with_progress(|progress| Input::open(argument, flags, progress))?;
        print_warnings(input.warnings());
        if !is_intrinsic {
            return Ok(Self::Positions { input, intrinsic: None });
        }
        let lengths =
            IntrinsicMesh::from_mesh(&input.mesh).map_err(|error| format!("{}: {error}", input.name))?;
        Ok(Self::Positions { input, intrinsic: Some(lengths) })
    }

    fn load_lengths(path: &Path, flags: OpenArguments) -> Outcome<Self> {
        if flags.weld {
            let name = path.display();
            return Err(usage_error(format!(
                "{name}: edge lengths give no positions, which --weld would need"
            )));
        }
        let mesh = with_progress(|progress| read_lengths(path, progress))?;
        Ok(Self::Lengths { path: path.to_owned(), mesh })
    }

    pub(super) fn name(&self) -> String {
        match self {
            Self::Positions { input, .. } => input.name.clone(),
            Self::Lengths { path, .. } => path.display().to_string(),
        }
    }

    /// The files that `export` must not overwrite.
    pub(super) fn paths(&self) -> &[PathBuf] {
        match self {
            Self::Positions { input, .. } => &input.paths,
            Self::Lengths { path, .. } => std::slice::from_ref(path),
        }
    }

    pub(super) fn geometry(&self) -> &dyn Geometry {
        match self {
            Self::Positions { input, intrinsic: None } => &input.mesh,
            Self::Positions { intrinsic: Some(mesh), .. } | Self::Lengths { mesh, .. } => mesh,
        }
    }

    /// The mesh with its positions, or an error which says that `purpose` needs them.
    pub(super) fn require_positions(&self, purpose: &str) -> Outcome<&TetMesh> {
        let Self::Positions { input, .. } = self else {
            let name = self.name();
            return Err(format!("{name}: edge lengths give no positions, which {purpose} would need").into());
        };
        Ok(&input.mesh)
    }

    /// The flag's method, or else the scene's, or else the default.
    pub(super) fn method(&self, flags: &MethodArguments) -> Method {
        let saved = match self {
            Self::Positions { input, .. } => input.method,
            Self::Lengths { .. } => None,
        };
        flags.method.or(saved).unwrap_or_default()
    }

    fn options(&self, flags: &MethodArguments) -> Options {
        let saved = match self {
            Self::Positions { input, .. } => input.options,
            Self::Lengths { .. } => Options::default(),
        };
        flags.options.override_options(saved)
    }

    /// What an exported file says of where it came from.
    pub(super) fn provenance(&self, flags: &MethodArguments) -> Provenance {
        let provenance = Provenance::new(self.name(), self.method(flags), self.options(flags));
        let Self::Positions { input, intrinsic } = self else { return provenance };
        provenance
            .with_change_if("welded", input.mesh.is_welded())
            .with_change_if("nudged", input.nudges != Nudges::default())
            .with_change_if("intrinsic", intrinsic.is_some())
    }

    /// Places the chosen method's centres under a progress bar.
    pub(super) fn compute_centers(&self, flags: &MethodArguments) -> Outcome<Centers> {
        let method = self.method(flags);
        let options = self.options(flags);
        let mut centers =
            with_progress(|progress| Centers::compute_with(self.geometry(), method, &options, progress))
                .map_err(|error| format!("{}: {method}: {error}", self.name()))?;
        if let Self::Positions { input, .. } = self {
            input.nudges.override_centers(&mut centers);
        }
        Ok(centers)
    }
}
