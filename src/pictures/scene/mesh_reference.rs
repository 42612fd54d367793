//! How a scene names its mesh, and finds it again after the files have moved.

use std::path::{self, Component, Path, PathBuf};

use dualvol_core::internal::formats::{Reading, source_and_companion_files, source_files_as, unpacked_name};
use serde::{Deserialize, Serialize};

const BUILTIN_PREFIX: &str = "builtin:";

/// Which mesh a scene shows, and how that mesh is read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MeshReference {
    /// `builtin:NAME` or a file: absolute in memory, relative to the scene in a saved one.
    pub path: PathBuf,
    /// Where else to look for a mesh that lies outside the scene's folder, and so does not move with it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fallback: Option<PathBuf>,
    /// The hash of the mesh file's bytes, which shows whether the file has changed since the scene was saved.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sha256: Option<String>,
    /// Whether points that lie exactly on each other are merged.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub weld: bool,
    /// The rules that the file is read by. They decide which vertices and tets the scene's indices mean.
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

    /// The reference for a path or a `builtin:NAME` as the user gave it.
    pub fn from_input(input: &Path) -> Self {
        let mut reference = Self::at(input.to_owned());
        if reference.builtin_name().is_none() {
            reference.path = absolute_path(input);
        }
        reference
    }

    /// The `NAME` of `builtin:NAME`, or `None` for a file.
    pub fn builtin_name(&self) -> Option<&str> {
        self.path.to_str()?.strip_prefix(BUILTIN_PREFIX)
    }

    /// Whether both name the same mesh, read in the same way. The hashes and fallbacks may differ.
    pub fn is_same_mesh(&self, other: &Self) -> bool {
        self.path == other.path && self.weld == other.weld && self.reading == other.reading
    }

    /// A short name for titles.
    pub fn name(&self) -> String {
        match self.builtin_name() {
            Some(name) => name.to_owned(),
            None => self.path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        }
    }

    /// A start for the names of files made from this mesh.
    pub fn stem(&self) -> String {
        match self.builtin_name() {
            Some(name) => name.replace([':', '.'], "-"),
            None => unpacked_name(&self.path).file_stem().unwrap_or_default().to_string_lossy().into_owned(),
        }
    }

    /// The files that no output may replace unasked: the mesh's own, and those with its labels or fields.
    pub fn all_files(&self) -> Vec<PathBuf> {
        if self.builtin_name().is_some() { Vec::new() } else { source_and_companion_files(&self.path) }
    }

    /// The files that the mesh's shape is read from. The hash covers these.
    pub fn shape_files(&self) -> Vec<PathBuf> {
        if self.builtin_name().is_some() { Vec::new() } else { source_files_as(&self.path, self.reading) }
    }

    /// This reference as a scene in `folder` saves it: with a relative path, and with the absolute one as a
    /// fallback if the mesh lies outside the folder.
    pub(super) fn relative_to(&self, folder: &Path) -> Self {
        if self.builtin_name().is_some() {
            return self.clone();
        }
        let Some(relative) = relative_path(folder, &self.path) else {
            return self.clone();
        };
        let fallback = if relative.starts_with("../") { Some(self.path.clone()) } else { None };
        Self { path: relative.into(), fallback, ..self.clone() }
    }

    /// This reference, which a scene in `folder` has saved, with an absolute path again.
    pub(super) fn resolved_from(&self, folder: &Path) -> Self {
        if self.builtin_name().is_some() {
            return self.clone();
        }
        Self { path: absolute_path(&self.find_file(folder)), fallback: None, ..self.clone() }
    }

    /// Looks for the mesh at its relative path, then beside the scene, and then at the fallback. If it is at none
    /// of them, the first is returned for the error to name.
    fn find_file(&self, folder: &Path) -> PathBuf {
        let expected = folder.join(&self.path);
        if expected.is_file() {
            return expected;
        }
        if let Some(name) = self.path.file_name() {
            let beside_scene = folder.join(name);
            if beside_scene.is_file() {
                return beside_scene;
            }
        }
        if let Some(fallback) = &self.fallback
            && fallback.is_file()
        {
            return fallback.clone();
        }
        expected
    }
}

/// The folder of a file, with links resolved. The file need not exist yet.
pub(super) fn folder_of(file: &Path) -> PathBuf {
    let absolute = path::absolute(file).unwrap_or_else(|_| file.to_owned());
    let folder = absolute.parent().unwrap_or(&absolute);
    folder.canonicalize().unwrap_or_else(|_| folder.to_owned())
}

/// An absolute path to a file. A file that is a link keeps its own name, so that it moves with its project.
fn absolute_path(file: &Path) -> PathBuf {
    match file.file_name() {
        Some(name) => folder_of(file).join(name),
        None => file.to_owned(),
    }
}

/// The path from `folder` to `file`, with forward slashes because they work on every system. It is `None` if the
/// two have no common root, as on different drives.
fn relative_path(folder: &Path, file: &Path) -> Option<String> {
    let common_count = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    if common_count == 0 {
        return None;
    }
    let upward = folder.components().skip(common_count).map(|_| Component::ParentDir);
    let downward = file.components().skip(common_count);
    let steps: Vec<_> = upward.chain(downward).map(|step| step.as_os_str().to_string_lossy()).collect();
    Some(steps.join("/"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mesh_is_saved_relative_to_the_scene() {
        let mesh = MeshReference::at("/paper/meshes/a.mesh".into());

        let inside = mesh.relative_to(Path::new("/paper"));
        assert_eq!(inside.path, Path::new("meshes/a.mesh"));
        assert_eq!(inside.fallback, None);

        let outside = mesh.relative_to(Path::new("/paper/figures/old"));
        assert_eq!(outside.path, Path::new("../../meshes/a.mesh"));
        assert_eq!(outside.fallback, Some(mesh.path));
    }
}
