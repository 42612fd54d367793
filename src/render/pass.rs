//! The passes that make a picture, and the formats of the textures that they draw into.

use wgpu::TextureFormat;

/// Four words that say what was drawn at a sample. `shaders/common.wgsl` describes them.
pub(super) const SAMPLE_FORMAT: TextureFormat = TextureFormat::Rgba32Uint;
pub(super) const DEPTH_FORMAT: TextureFormat = TextureFormat::Depth32Float;
/// The ambient light that arrives at a texel, and the texel's z.
pub(super) const OCCLUSION_FORMAT: TextureFormat = TextureFormat::Rg32Float;
/// Colours that the shaders have already encoded as sRGB.
pub(super) const COLOR_FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;
/// The texture that the window shows.
pub(super) const DISPLAY_FORMAT: TextureFormat = TextureFormat::Rgba8UnormSrgb;

/// One pair of a vertex shader and a fragment shader. `pipelines.rs` names them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pass {
    /// The walls of exploded cells, a piece at a time.
    InnerPieces,
    /// The walls of the closed core of cells.
    CoreWalls,
    /// The faces of cells that lie in the boundary.
    BoundaryPieces,
    /// Exploded tets.
    Tets,
    /// The faces of the closed core of tets.
    CoreFaces,
    /// The cells' diagram on a section's plane.
    SectionFills,
    /// The faces of cells in the boundary behind a section, and their walls toward hidden cells.
    BoundaryBehindSection,
    WallsBehindSection,
    Ellipsoids,
    ThinnedEllipsoids,
    /// The centres of faces and tets.
    Dots,
    Surface,
    Edges,
    NegativeEdges,
    SelectedEdges,
    /// The lines from centres to circumcentres.
    Shifts,
    /// The translucent boundary, which is blended over the shaded samples.
    Ghost,
    /// A sketch's translucent triangles and lines, which are blended likewise.
    Glass,
    Strokes,
    GatherOcclusion,
    BlurOcclusion,
    /// Applies occlusion, outlines and the selection's highlight to each sample.
    Shade,
    /// Averages the shaded samples of each pixel, over the shadow and the background.
    ResolveColor,
    /// Copies what was drawn at each pixel's middle sample, for picking.
    ResolveIdentity,
    /// Copies the picture to the window's texture, and highlights what the pointer is over.
    Present,
}

impl Pass {
    /// How many passes there are, given that `Present` is the last.
    pub(super) const COUNT: usize = Self::Present as usize + 1;

    /// The passes that fill the samples, in order. Boundary pieces come before the inner ones, which they mostly hide.
    pub(super) const OPAQUE: [Self; 16] = [
        Self::SectionFills,
        Self::BoundaryBehindSection,
        Self::WallsBehindSection,
        Self::BoundaryPieces,
        Self::InnerPieces,
        Self::CoreWalls,
        Self::Tets,
        Self::CoreFaces,
        Self::Surface,
        Self::Ellipsoids,
        Self::ThinnedEllipsoids,
        Self::Dots,
        Self::NegativeEdges,
        Self::Edges,
        Self::Shifts,
        Self::SelectedEdges,
    ];

    /// The passes that are blended over the shaded samples, in order.
    pub(super) const TRANSLUCENT: [Self; 3] = [Self::Ghost, Self::Glass, Self::Strokes];

    /// Whether it draws the faces of cells or tets, whose back faces may be culled.
    pub(super) fn draws_solids(self) -> bool {
        matches!(
            self,
            Self::BoundaryPieces | Self::InnerPieces | Self::CoreWalls | Self::Tets | Self::CoreFaces
        )
    }
}
