//! Finds the meshes in the folders that `check` was given.

use std::path::{Path, PathBuf};
use std::{fs, io};

use dualvol_core::internal::formats::{EXTENSIONS, extension_of, source_files, unpacked_name};

#[derive(Default)]
pub(super) struct FoundInputs {
    /// The arguments, with each folder replaced by its meshes.
    pub paths: Vec<PathBuf>,
    /// A message for each folder that could not be read or holds no mesh.
    pub errors: Vec<String>,
}

impl FoundInputs {
    pub(super) fn search(arguments: &[PathBuf]) -> Self {
        let mut found = Self::default();
        for argument in arguments {
            if !argument.is_dir() {
                found.paths.push(argument.clone());
                continue;
            }
            let count_before = found.count();
            found.add_folder(argument);
            if found.count() == count_before {
                let extensions = EXTENSIONS.join(", .");
                found
                    .errors
                    .push(format!("{}: no file in this folder ends in .{extensions}", argument.display()));
            }
        }
        found
    }

    fn count(&self) -> usize {
        self.paths.len() + self.errors.len()
    }

    /// Skips hidden files, and links to folders, which could form a loop.
    fn add_folder(&mut self, folder: &Path) {
        let paths = match sorted_entries(folder) {
            Ok(paths) => paths,
            Err(error) => {
                self.errors.push(format!("{}: {error}", folder.display()));
                return;
            }
        };
        for path in paths {
            if is_hidden(&path) {
                continue;
            }
            if path.is_dir() && !path.is_symlink() {
                self.add_folder(&path);
            } else if is_mesh(&path) {
                self.paths.push(path);
            }
        }
    }
}

fn sorted_entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        paths.push(entry?.path());
    }
    paths.sort();
    Ok(paths)
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

fn is_mesh(path: &Path) -> bool {
    let extension = extension_of(&unpacked_name(path));
    // A broken link counts as a mesh, so that it is reported.
    let is_file_or_broken_link = path.is_file() || !path.exists();
    if !EXTENSIONS.contains(&extension.as_str()) || !is_file_or_broken_link {
        return false;
    }
    // A TetGen pair counts once, as its `.ele`.
    extension != "node" || source_files(path).len() == 1
}
