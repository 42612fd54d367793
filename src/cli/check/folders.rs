//! Finds the meshes in the folders that `check` was given.

use std::path::{Path, PathBuf};
use std::{fs, io};

use dualvol_core::internal::formats::{EXTENSIONS, extension_of, source_files, unpacked_name};

/// The arguments with each folder replaced by its meshes, and a message for each folder that gave none.
pub(super) fn expand(arguments: &[PathBuf]) -> (Vec<PathBuf>, Vec<String>) {
    let (mut inputs, mut errors) = (Vec::new(), Vec::new());
    for argument in arguments {
        if !argument.is_dir() {
            inputs.push(argument.clone());
            continue;
        }
        let before = inputs.len() + errors.len();
        search(argument, &mut inputs, &mut errors);
        if inputs.len() + errors.len() == before {
            errors.push(format!(
                "{}: no file in this folder ends in .{}",
                argument.display(),
                EXTENSIONS.join(", .")
            ));
        }
    }
    (inputs, errors)
}

/// Hidden files are passed over, and so are links to folders, which could form a loop.
fn search(folder: &Path, inputs: &mut Vec<PathBuf>, errors: &mut Vec<String>) {
    let entries = fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>());
    let mut paths: Vec<PathBuf> = entries.unwrap_or_else(|error| {
        errors.push(format!("{}: {error}", folder.display()));
        Vec::new()
    });
    paths.sort();
    for path in paths {
        if path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b".")) {
            continue;
        }
        if path.is_dir() && !path.is_symlink() {
            search(&path, inputs, errors);
        } else if is_mesh(&path) {
            inputs.push(path);
        }
    }
}

/// A TetGen pair counts once, as its `.ele`. A broken link counts, so that it is reported.
fn is_mesh(path: &Path) -> bool {
    let extension = extension_of(&unpacked_name(path));
    EXTENSIONS.contains(&extension.as_str())
        && (path.is_file() || !path.exists())
        && (extension != "node" || source_files(path).len() == 1)
}
