//! The meshes in `assets/meshes`, which `scripts/meshes/make.py` made.

use std::io::Read;

use flate2::read::GzDecoder;

use crate::formats::parse_mesh;
use crate::mesh::TetMesh;

pub(super) const BALL: &[u8] = include_bytes!("../../assets/meshes/ball.mesh.gz");
pub(super) const HEART: &[u8] = include_bytes!("../../assets/meshes/heart.mesh.gz");
pub(super) const KNOT: &[u8] = include_bytes!("../../assets/meshes/knot.mesh.gz");
pub(super) const SLIVER: &[u8] = include_bytes!("../../assets/meshes/sliver.mesh.gz");
pub(super) const TORUS: &[u8] = include_bytes!("../../assets/meshes/torus.mesh.gz");
pub(super) const WRENCH: &[u8] = include_bytes!("../../assets/meshes/wrench.mesh.gz");

pub(crate) const SHELL_LEVELS: usize = 5;

const SHELLS: [&[u8]; SHELL_LEVELS] = [
    include_bytes!("../../assets/meshes/shell-1.mesh.gz"),
    include_bytes!("../../assets/meshes/shell-2.mesh.gz"),
    include_bytes!("../../assets/meshes/shell-3.mesh.gz"),
    include_bytes!("../../assets/meshes/shell-4.mesh.gz"),
    include_bytes!("../../assets/meshes/shell-5.mesh.gz"),
];

/// The solid between spheres of radius 0.5 and 1, for a level from 1 to [`SHELL_LEVELS`].
pub(crate) fn shell(level: usize) -> TetMesh {
    unpack(SHELLS[level - 1])
}

pub(super) fn unpack(packed: &[u8]) -> TetMesh {
    let mut text = Vec::new();
    GzDecoder::new(packed).read_to_end(&mut text).expect("stored meshes are gzip files");
    parse_mesh(&text).expect("stored meshes are valid")
}

#[cfg(test)]
mod tests {
    use sha2::{Digest, Sha256};

    use super::*;

    /// Saved scenes depend on every vertex. A changed shape needs a new name.
    #[test]
    fn the_stored_meshes_are_the_released_ones() {
        let bytes = [[BALL, HEART, KNOT, SLIVER, TORUS, WRENCH].concat(), SHELLS.concat()].concat();
        assert_eq!(Sha256::digest(bytes)[..8], 0x3bd5_97e2_0b17_40fa_u64.to_be_bytes());
    }
}
