//! The mesh, the centres and the settings that files are written from.

use super::provenance::Provenance;
use crate::centers::Centers;
use crate::mesh::TetMesh;
use crate::palette;

/// Everything that [`write()`](super::write) can make a file from: a mesh, its centres, and a few settings.
///
/// Make one with [`Source::new`], and then change the fields that you need.
#[derive(Clone)]
#[non_exhaustive]
pub struct Source<'a> {
    pub(crate) mesh: &'a TetMesh,
    pub(crate) centers: &'a Centers,
    /// Where the mesh and the centres came from. By default the file says nothing of that.
    pub provenance: Provenance,
    /// How far the cells of [`Kind::Cells`](super::Kind::Cells) are drawn apart, from 0 to 1. Each cell is scaled by
    /// `1 − explode` about its vertex. The default is 0.2.
    pub explode: f64,
    /// The sRGB colour of each vertex's cell, if the usual ones are not wanted. A cell with `None` is left out.
    pub(crate) cell_colors: Option<&'a [Option<[u8; 3]>]>,
    /// How many eigenvectors [`Kind::Fields`](super::Kind::Fields) holds, if the mesh has that many. The default is 10.
    pub mode_count: usize,
    /// The vertices at which those eigenvectors are zero. By default there are none.
    pub pinned: &'a [usize],
}

impl<'a> Source<'a> {
    /// A source with the default settings. The centres must be this mesh's.
    pub fn new(mesh: &'a TetMesh, centers: &'a Centers) -> Self {
        let provenance = Provenance::default();
        Self { mesh, centers, provenance, explode: 0.2, cell_colors: None, mode_count: 10, pinned: &[] }
    }

    /// The colour of each vertex's cell, or `None` for a cell that is left out.
    pub(super) fn colors(&self) -> Vec<Option<[u8; 3]>> {
        match self.cell_colors {
            Some(colors) => colors.to_vec(),
            None => palette::cell_colors(self.mesh.topology()).into_iter().map(Some).collect(),
        }
    }
}

/// The methods of [`Source`] that only dualvol's own crates use.
pub trait SourceExt<'a> {
    /// Gives each cell its own sRGB colour, by vertex. A cell with `None` is left out.
    fn set_cell_colors(&mut self, colors: &'a [Option<[u8; 3]>]);
}

impl<'a> SourceExt<'a> for Source<'a> {
    #[inline]
    fn set_cell_colors(&mut self, colors: &'a [Option<[u8; 3]>]) {
        self.cell_colors = Some(colors);
    }
}
