//! Decides how far the cells or tets of one picture are exploded, and so how many depth layers must be drawn.
//!
//! 1. In the adaptive style, the explosion that the scene asks for fades out as the cells get small on screen.
//! 2. A cell that is scaled by `s` still covers `s²` of its area on screen, so a fraction `p = 1 − s²` of the rays
//!    passes through one layer, and `pⁿ` through `n` layers. The least `n` for which that is at most
//!    [`NEGLIGIBLE_RAYS`] is drawn exploded, and the rest as one closed core. With no explosion, `n` is 0.
//! 3. Everything is drawn where that estimate fails: with the eye among the cells, or an isolated selection. Under
//!    an explosion it is also drawn if `n` passes [`DEEPEST_LAYER`], pieces fold outward, or the style does not adapt.
//!
//! `depth_layers.rs` builds the layers. See "Hidden layers" in `docs/methods.md`.

use dualvol_core::internal::numbers::smooth_step;

use super::Drawing;
use super::depth_layers::{DEEPEST_LAYER, OuterLayer};
use super::layout::Layout;
use crate::scene::Scene;
use crate::scene::camera::Projection;
use crate::scene::view::Shape;

/// The explosion fades in as the cells' width on screen grows through this range, in thousandths of the picture's
/// size. Narrower gaps would read as noise.
const EXPLODING_WIDTHS: [f64; 2] = [17.0, 36.0];
/// Cells take their own hues as their width grows through this range. It is short, since half-mixed hues are muddy.
const COLORFUL_WIDTHS: [f64; 2] = [24.0, 28.0];
/// As the scene's explosion grows through this range, it is taken as deliberate and shown however small the cells are.
const DELIBERATE_EXPLOSION: [f64; 2] = [0.2, 0.45];
/// The width of a tet's face, as a rough fraction of a cell's width.
pub const TET_WIDTH: f64 = 0.7;
/// Layers are exploded until no more than this fraction of the rays would pass through all of them.
const NEGLIGIBLE_RAYS: f64 = 0.005;
/// The eye counts as inside while it is within a cell's width, and this fraction of its distance from the camera's
/// target, of the outer layer's bounding box.
const EYE_CLEARANCE: f64 = 0.05;

/// How the cells or tets of one pane are drawn, at one zoom and from one side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Explosion {
    /// The factor by which each cell is scaled about its vertex, or each tet about its centroid.
    pub scale: f64,
    /// How far cells keep their own hues, from 0 to 1.
    pub hue_variety: f64,
    /// How many layers are drawn exploded, over a closed core. `None` draws everything exploded.
    pub layers: Option<usize>,
    /// Whether faces that turn away from the eye are surely hidden.
    pub culls_back_faces: bool,
}

impl Explosion {
    pub fn new(drawing: &Drawing, scene: &Scene, layout: &Layout, pane: usize) -> Self {
        let mut explode = scene.view.explode;
        let mut hue_variety = 1.0;
        if scene.style.adaptive && drawing.shape != Shape::Section {
            let width = width_on_screen(drawing, scene, layout);
            hue_variety = smooth_step(COLORFUL_WIDTHS, width);
            explode *= smooth_step(EXPLODING_WIDTHS, width).max(smooth_step(DELIBERATE_EXPLOSION, explode));
        }

        let eye_is_inside = is_eye_inside(&layout.projection(scene), &drawing.outer_layer);
        let has_folds = drawing.shape == Shape::Cells && drawing.panes[pane].has_folds;
        let layers = if eye_is_inside || drawing.is_isolated {
            None
        } else if explode == 0.0 {
            Some(0)
        } else if scene.style.adaptive && !has_folds {
            layers_that_close_the_view(explode)
        } else {
            None
        };
        Self { scale: 1.0 - explode, hue_variety, layers, culls_back_faces: !eye_is_inside && !has_folds }
    }
}

/// The width of the outermost cells or tets, in thousandths of the picture's size.
fn width_on_screen(drawing: &Drawing, scene: &Scene, layout: &Layout) -> f64 {
    let cell_width = drawing.outer_layer.width * layout.units_per_length(scene);
    if drawing.shape == Shape::Tets { TET_WIDTH * cell_width } else { cell_width }
}

/// Whether the eye is in, or close to, the bounding box of what is visible.
fn is_eye_inside(projection: &Projection, outer_layer: &OuterLayer) -> bool {
    let Some(eye) = projection.eye() else { return false };
    let [low, high] = outer_layer.bounds;
    let clearance = outer_layer.width + EYE_CLEARANCE * (eye - projection.target).norm();
    (low - eye).max() < clearance && (eye - high).max() < clearance
}

/// How many exploded layers stop nearly all rays, or `None` if there are not that many.
fn layers_that_close_the_view(explode: f64) -> Option<usize> {
    let passing_one_layer = 1.0 - (1.0 - explode).powi(2);
    let layers = (NEGLIGIBLE_RAYS.ln() / passing_one_layer.ln()).ceil();
    (1.0..=DEEPEST_LAYER as f64).contains(&layers).then_some(layers as usize)
}
