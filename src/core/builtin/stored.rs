//! The built-in meshes that are compiled in from the files in `assets/meshes`, which `scripts/meshes/make.py` made.

use std::io::Read;

use flate2::read::GzDecoder;

use crate::formats::parse_mesh;
use crate::mesh::TetMesh;

/// The bytes of one mesh's gzip file. `build.rs` sets `DUALVOL_ROOT` to say where the folder is.
macro_rules! stored {
    ($name:literal) => {
        include_bytes!(concat!("../", env!("DUALVOL_ROOT"), "/assets/meshes/", $name, ".mesh.gz"))
    };
}

pub(super) const BALL: &[u8] = stored!("ball");
pub(super) const HEART: &[u8] = stored!("heart");
pub(super) const KNOT: &[u8] = stored!("knot");
pub(super) const SLIVER: &[u8] = stored!("sliver");
pub(super) const TORUS: &[u8] = stored!("torus");
pub(super) const WRENCH: &[u8] = stored!("wrench");

/// How many levels of refinement the [`shell`] has.
pub const SHELL_LEVELS: usize = 5;

const SHELLS: [&[u8]; SHELL_LEVELS] =
    [stored!("shell-1"), stored!("shell-2"), stored!("shell-3"), stored!("shell-4"), stored!("shell-5")];

/// The solid between spheres of radius 0.5 and 1, for a level from 1 to [`SHELL_LEVELS`].
pub fn shell(level: usize) -> TetMesh {
    unpack(SHELLS[level - 1])
}

/// Reads one of the stored meshes.
pub(super) fn unpack(packed: &[u8]) -> TetMesh {
    let mut text = Vec::new();
    GzDecoder::new(packed).read_to_end(&mut text).expect("stored meshes are gzip files");
    parse_mesh(&text).expect("stored meshes are valid")
}

#[cfg(test)]
mod tests {
    use sha2::{Digest, Sha256};

    use super::*;

    /// Saved scenes depend on every vertex, so a changed shape needs a new name.
    #[test]
    fn the_stored_meshes_are_the_released_ones() {
        let bytes = [[BALL, HEART, KNOT, SLIVER, TORUS, WRENCH].concat(), SHELLS.concat()].concat();
        assert_eq!(Sha256::digest(bytes)[..8], 0x3bd5_97e2_0b17_40fa_u64.to_be_bytes());
    }
}
