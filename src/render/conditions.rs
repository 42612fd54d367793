//! Which of a pane's lists are drawn. The lists stay as they are while the camera moves, and only this changes.

use dualvol_pictures::drawing::Explosion;

/// How one pane, inset or locator is seen.
#[derive(Clone, Copy)]
pub(super) struct Conditions {
    pub explosion: Explosion,
    /// How many levels of thinned ellipsoids there is room for.
    pub glyph_levels: usize,
    pub is_flat_diagram: bool,
    pub is_locator: bool,
}

/// When a list is drawn. `drawing/depth_layers.rs` explains the layers, and `drawing/thinning.rs` the levels.
#[derive(Clone, Copy)]
pub(super) enum DrawnWhen {
    Always,
    /// The list is the body of this layer.
    LayerIsExploded(usize),
    /// The list is the skin of this layer.
    CoreStartsAt(usize),
    NothingIsExploded,
    /// The list has the ellipsoids of this level.
    LevelHasRoom(usize),
    /// A section is seen on its mesh, and not as a diagram alone.
    SectionIsInPlace,
    /// The list is drawn in the locator, where no other is.
    InLocator,
}

impl DrawnWhen {
    pub(super) fn holds(self, conditions: Conditions) -> bool {
        let exploded_layers = conditions.explosion.layers;
        match self {
            Self::InLocator => conditions.is_locator,
            _ if conditions.is_locator => false,
            Self::Always => true,
            Self::LayerIsExploded(layer) => exploded_layers.is_none_or(|exploded| layer < exploded),
            Self::CoreStartsAt(layer) => exploded_layers == Some(layer),
            Self::NothingIsExploded => exploded_layers == Some(0),
            Self::LevelHasRoom(level) => level < conditions.glyph_levels,
            Self::SectionIsInPlace => !conditions.is_flat_diagram,
        }
    }
}
