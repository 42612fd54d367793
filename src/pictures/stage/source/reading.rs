//! Reads the mesh that a scene refers to, and makes sure that it is the one that the scene was saved with.

use std::fs::File;
use std::io::Read;

use dualvol_core::internal::builtin;
use dualvol_core::internal::formats::read_mesh_as;
use dualvol_core::internal::mesh::TetMeshExt;
use dualvol_core::mesh::TetMesh;
use dualvol_core::progress::Progress;
use sha2::{Digest, Sha256};

use crate::scene::{MeshReference, SceneError};

const HASH_BLOCK_BYTES: usize = 1 << 16;

pub(super) struct HashedMesh {
    pub mesh: TetMesh,
    /// The hash of the mesh's files. It is `None` for a built-in, and for what cannot be read a second time, such
    /// as a pipe.
    pub sha256: Option<String>,
}

/// Reads or builds the mesh, and welds it if the reference says so.
pub(super) fn read_mesh(reference: &MeshReference, progress: &Progress) -> Result<HashedMesh, SceneError> {
    let HashedMesh { mut mesh, sha256 } = match reference.builtin_name() {
        Some(name) => {
            let mesh = builtin::mesh_with_progress(name, progress).map_err(SceneError::new)?;
            HashedMesh { mesh, sha256: None }
        }
        None => read_unchanged_file(reference, progress)?,
    };
    if reference.weld && mesh.has_coincident_points() {
        mesh = mesh
            .welded()
            .map_err(|cause| SceneError(format!("{}: after welding, {cause}", reference.name())))?;
    }
    Ok(HashedMesh { mesh, sha256 })
}

/// Reads a mesh's file, and refuses it if its hash is not the one in the reference.
fn read_unchanged_file(reference: &MeshReference, progress: &Progress) -> Result<HashedMesh, SceneError> {
    let mesh = read_mesh_as(&reference.path, reference.reading, progress).map_err(SceneError::new)?;
    let sha256 = hash_files(reference);
    if let Some(saved) = &reference.sha256
        && let Some(found) = &sha256
        && saved != found
    {
        return Err(SceneError(format!(
            "{} has changed since the scene was saved; restore it, or open the scene with --use-mesh FILE to accept it",
            reference.path.display()
        )));
    }
    Ok(HashedMesh { mesh, sha256 })
}

/// The SHA-256 of the mesh's files one after another, in hexadecimal. It is `None` unless all of them are regular
/// files that can be read.
fn hash_files(reference: &MeshReference) -> Option<String> {
    let mut hasher = Sha256::new();
    let mut block = vec![0; HASH_BLOCK_BYTES];
    for path in reference.shape_files() {
        if !path.is_file() {
            return None;
        }
        let mut file = File::open(&path).ok()?;
        loop {
            let count = file.read(&mut block).ok()?;
            if count == 0 {
                break;
            }
            hasher.update(&block[..count]);
        }
    }
    Some(hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect())
}
