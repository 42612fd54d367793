//! An `INPUT` for the commands that can do without positions.

use std::path::{Path, PathBuf};

use dualvol_core::centers::{Centers, Method, Options};
use dualvol_core::export::Provenance;
use dualvol_core::internal::export::ProvenanceExt;
use dualvol_core::internal::formats::{holds_lengths, read_lengths};
use dualvol_core::internal::mesh::TetMeshExt;
use dualvol_core::mesh::{Geometry, IntrinsicMesh, TetMesh};
use dualvol_pictures::scene::nudges::Nudges;

use super::input::{self, Input, MethodArguments, OpenArguments, compute_centers, with_progress};
use super::{Outcome, wrong_call};

pub(super) enum Subject {
    /// With the same mesh as edge lengths, if `--intrinsic` asks for that.
    Placed(Input, Option<IntrinsicMesh>),
    /// A file of edge lengths.
    Lengths(PathBuf, IntrinsicMesh),
}

impl Subject {
    pub(super) fn load(argument: &Path, how: OpenArguments, is_intrinsic: bool) -> Outcome<Self> {
        if holds_lengths(argument) {
            if how.weld {
                let name = argument.display();
                return Err(wrong_call(format!(
                    "{name}: edge lengths give no positions, which --weld would need"
                )));
            }
            let mesh = with_progress(|progress| read_lengths(argument, progress))?;
            return Ok(Self::Lengths(argument.to_owned(), mesh));
        }
        let input = input::load(argument, how)?;
        let intrinsic = is_intrinsic.then(|| IntrinsicMesh::from_mesh(&input.mesh)).transpose();
        let intrinsic = intrinsic.map_err(|error| format!("{}: {error}", input.name))?;
        Ok(Self::Placed(input, intrinsic))
    }

    pub(super) fn name(&self) -> String {
        match self {
            Self::Placed(input, _) => input.name.clone(),
            Self::Lengths(path, _) => path.display().to_string(),
        }
    }

    /// See [`Input::paths`].
    pub(super) fn paths(&self) -> &[PathBuf] {
        match self {
            Self::Placed(input, _) => &input.paths,
            Self::Lengths(path, _) => std::slice::from_ref(path),
        }
    }

    pub(super) fn geometry(&self) -> &dyn Geometry {
        match self {
            Self::Placed(input, None) => &input.mesh,
            Self::Placed(_, Some(intrinsic)) | Self::Lengths(_, intrinsic) => intrinsic,
        }
    }

    /// The mesh with its positions, or an error that says what `purpose` lacks.
    pub(super) fn placed(&self, purpose: &str) -> Outcome<&TetMesh> {
        match self {
            Self::Placed(input, _) => Ok(&input.mesh),
            Self::Lengths(..) => {
                Err(format!("{}: edge lengths give no positions, which {purpose} would need", self.name())
                    .into())
            }
        }
    }

    fn recipe(&self, arguments: &MethodArguments) -> (Method, Options) {
        match self {
            Self::Placed(input, _) => arguments.resolve(input),
            Self::Lengths(..) => {
                (arguments.method.unwrap_or_default(), arguments.options.over(Options::default()))
            }
        }
    }

    /// What an export says of where it came from.
    pub(super) fn provenance(&self, arguments: &MethodArguments) -> Provenance {
        let (method, options) = self.recipe(arguments);
        let provenance = Provenance::new(self.name(), method, options);
        let Self::Placed(input, intrinsic) = self else { return provenance };
        provenance
            .noting("welded", input.mesh.is_welded())
            .noting("nudged", input.nudges != Nudges::default())
            .noting("intrinsic", intrinsic.is_some())
    }

    /// The chosen method, and its centres on [`geometry`](Self::geometry).
    pub(super) fn centers(&self, arguments: &MethodArguments) -> Outcome<(Method, Centers)> {
        let (method, options) = self.recipe(arguments);
        let mut centers = compute_centers(&self.name(), self.geometry(), method, &options)?;
        if let Self::Placed(input, _) = self {
            input.nudges.place_centers(&mut centers);
        }
        Ok((method, centers))
    }
}
