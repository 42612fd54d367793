//! What the writers are given.

use super::provenance::Provenance;
use crate::centers::Centers;
use crate::mesh::TetMesh;
use crate::palette;

/// Everything that a file can be made from.
#[derive(Clone)]
#[non_exhaustive]
pub struct Source<'a> {
    pub(crate) mesh: &'a TetMesh,
    pub(crate) centers: &'a Centers,
    /// Where the mesh and the centres came from. By default nothing is said of that.
    pub provenance: Provenance,
    /// Each cell is scaled by `1 − explode` about its vertex. By default 0.2.
    pub explode: f64,
    /// sRGB, by vertex. A cell with `None` is left out.
    pub(crate) cell_colors: Option<&'a [Option<[u8; 3]>]>,
    /// How many eigenvectors [`Kind::Fields`](super::Kind::Fields) holds, if the mesh has that many. By default 10.
    pub mode_count: usize,
    /// The vertices at which those eigenvectors are zero. By default none.
    pub pinned: &'a [usize],
}

impl<'a> Source<'a> {
    /// The centres must be this mesh's.
    pub fn new(mesh: &'a TetMesh, centers: &'a Centers) -> Self {
        let provenance = Provenance::default();
        Self { mesh, centers, provenance, explode: 0.2, cell_colors: None, mode_count: 10, pinned: &[] }
    }

    pub(super) fn colors(&self) -> Vec<Option<[u8; 3]>> {
        let usual = || palette::cell_colors(self.mesh.topology()).into_iter().map(Some).collect();
        self.cell_colors.map_or_else(usual, <[_]>::to_vec)
    }
}

/// The part of [`Source`] that only dualvol's own crates use.
pub trait SourceExt<'a> {
    /// Gives each cell its own sRGB colour, by vertex. A cell with `None` is left out.
    fn set_cell_colors(&mut self, colors: &'a [Option<[u8; 3]>]);
}

impl<'a> SourceExt<'a> for Source<'a> {
    fn set_cell_colors(&mut self, colors: &'a [Option<[u8; 3]>]) {
        self.cell_colors = Some(colors);
    }
}
