//! What the renderer is asked to draw.

use dualvol_pictures::drawing::layout::{DrawArea, Layout};
use dualvol_pictures::drawing::{Drawing, Explosion};
use dualvol_pictures::scene::Scene;

use super::buffers::GpuGeometry;
use super::conditions::Conditions;

/// The choices in which a draft, the window's finished picture and a figure differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RenderQuality {
    /// How many samples a pixel has along each side.
    pub supersampling: u32,
    /// Whether ambient occlusion is computed.
    pub has_occlusion: bool,
    /// Whether the background is left clear.
    pub is_transparent: bool,
    /// Whether the selection is highlighted.
    pub marks_selection: bool,
}

/// Everything that decides a picture.
#[derive(Clone, Copy)]
pub struct RenderRequest<'a> {
    pub scene: &'a Scene,
    pub drawing: &'a Drawing,
    /// The drawing's records and lists on the GPU.
    pub geometry: &'a GpuGeometry,
    pub layout: &'a Layout,
    pub quality: RenderQuality,
}

impl RenderRequest<'_> {
    pub(super) fn explosion(&self, pane: usize) -> Explosion {
        Explosion::new(self.drawing, self.scene, self.layout, pane)
    }

    pub(super) fn conditions(&self, area: DrawArea) -> Conditions {
        let glyphs = self.layout.glyphs(self.drawing, self.scene, area.pane);
        Conditions {
            explosion: self.explosion(area.pane),
            glyph_levels: glyphs.map_or(0, |glyphs| glyphs.levels),
            is_flat_diagram: self.scene.is_flat_diagram(),
            is_locator: area.is_locator,
        }
    }
}
