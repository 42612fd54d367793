//! The mesh that a scene refers to.

use std::path::{Component, Path, PathBuf};

use dualvol_core::internal::formats::Reading;
use serde::{Deserialize, Serialize};

const BUILTIN_PREFIX: &str = "builtin:";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MeshReference {
    /// `builtin:NAME` or a file: absolute in memory, relative to the scene in a saved one.
    pub path: PathBuf,
    /// Where else to look for a mesh that lies outside the scene's folder, and so does not move with it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fallback: Option<PathBuf>,
    /// Of the mesh file's bytes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sha256: Option<String>,
    /// Whether points that lie exactly on each other are merged.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub weld: bool,
    /// The rules that the file is read by, which decide what the scene's numbers name.
    #[serde(default, skip_serializing_if = "Reading::is_corrected")]
    pub reading: Reading,
}

impl Default for MeshReference {
    fn default() -> Self {
        Self::builtin("heart")
    }
}

impl MeshReference {
    fn at(path: PathBuf) -> Self {
        Self { path, fallback: None, sha256: None, weld: false, reading: Reading::Corrected }
    }

    pub fn builtin(name: &str) -> Self {
        Self::at(format!("{BUILTIN_PREFIX}{name}").into())
    }

    /// From a path or a built-in's name as the user gave it.
    pub fn given(input: &Path) -> Self {
        let mut reference = Self::at(input.to_owned());
        if reference.builtin_name().is_none() {
            reference.path = locate(input);
        }
        reference
    }

    pub fn builtin_name(&self) -> Option<&str> {
        self.path.to_str()?.strip_prefix(BUILTIN_PREFIX)
    }

    pub fn is_same_mesh(&self, other: &Self) -> bool {
        self.path == other.path && self.weld == other.weld && self.reading == other.reading
    }

    /// A short name for titles.
    pub fn name(&self) -> String {
        let file_name = || self.path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        self.builtin_name().map_or_else(file_name, str::to_owned)
    }

    /// A start for the names of files made from this mesh.
    pub fn stem(&self) -> String {
        let file_stem = || {
            dualvol_core::internal::formats::unpacked_name(&self.path)
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned()
        };
        self.builtin_name().map_or_else(file_stem, |name| name.replace([':', '.'], "-"))
    }

    /// The files that no output may replace unasked: the mesh's own, and those with its labels or fields.
    pub fn all_files(&self) -> Vec<PathBuf> {
        if self.builtin_name().is_some() {
            Vec::new()
        } else {
            dualvol_core::internal::formats::all_files(&self.path)
        }
    }

    /// The files that the mesh's shape is read from, and its hash is of.
    pub fn files(&self) -> Vec<PathBuf> {
        if self.builtin_name().is_some() {
            Vec::new()
        } else {
            dualvol_core::internal::formats::source_files_as(&self.path, self.reading)
        }
    }
}

/// The real folder of a file, which need not exist yet.
pub(super) fn folder_of(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let folder = absolute.parent().unwrap_or(&absolute);
    folder.canonicalize().unwrap_or_else(|_| folder.to_owned())
}

/// An absolute path to a file. A link keeps its own name, so that it moves with its project.
fn locate(path: &Path) -> PathBuf {
    path.file_name().map_or_else(|| path.to_owned(), |name| folder_of(path).join(name))
}

/// The reference as it is saved in `folder`.
pub(super) fn seen_from(mesh: &MeshReference, folder: &Path) -> MeshReference {
    let shared = folder.components().zip(mesh.path.components()).take_while(|(a, b)| a == b).count();
    if mesh.builtin_name().is_some() || shared == 0 {
        return mesh.clone();
    }
    let climb = folder.components().skip(shared).map(|_| Component::ParentDir);
    let steps: Vec<_> = climb
        .chain(mesh.path.components().skip(shared))
        .map(|step| step.as_os_str().to_string_lossy())
        .collect();
    // Forward slashes work on every system.
    let path = steps.join("/");
    MeshReference {
        fallback: path.starts_with("../").then(|| mesh.path.clone()),
        path: path.into(),
        ..mesh.clone()
    }
}

/// What a reference that was saved in `folder` stands for now.
pub(super) fn found_from(mesh: &MeshReference, folder: &Path) -> MeshReference {
    if mesh.builtin_name().is_some() {
        return mesh.clone();
    }
    let relative = folder.join(&mesh.path);
    let beside = mesh.path.file_name().map(|name| folder.join(name));
    let found = [Some(relative.clone()), beside, mesh.fallback.clone()]
        .into_iter()
        .flatten()
        .find(|path| path.is_file());
    MeshReference { path: locate(&found.unwrap_or(relative)), fallback: None, ..mesh.clone() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mesh_is_saved_relative_to_the_scene() {
        let mesh = MeshReference::at("/paper/meshes/a.mesh".into());
        let inside = seen_from(&mesh, Path::new("/paper"));
        assert_eq!((inside.path, inside.fallback), ("meshes/a.mesh".into(), None));
        let outside = seen_from(&mesh, Path::new("/paper/figures/old"));
        assert_eq!((outside.path, outside.fallback), ("../../meshes/a.mesh".into(), Some(mesh.path)));
    }
}
