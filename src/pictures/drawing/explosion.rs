//! How far cells or tets part in one picture, and so how deep the eye can see.

use dualvol_core::internal::numbers::smooth_step;

use super::Drawing;
use super::depth_layers::DEEPEST;
use super::layout::Layout;
use crate::scene::Scene;
use crate::scene::view::Shape;

/// Cells part as their width on screen grows through these, in thousandths of the picture's size. Narrower gaps
/// would read as noise.
const PARTING_WIDTHS: [f64; 2] = [17.0, 36.0];
/// Cells take their own hues through these widths. Half-mixed hues are muddy, so the way is short.
const COLORFUL_WIDTHS: [f64; 2] = [24.0, 28.0];
/// An explosion that grows through these is meant, however small the cells are.
const WIDE_EXPLOSION: [f64; 2] = [0.2, 0.45];
/// A tet's face is about this share of a cell's width.
pub const TET_WIDTH: f64 = 0.7;
/// Layers part until no more than this share of the rays would pass through all of them.
const UNSEEN: f64 = 0.005;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Explosion {
    /// Of each cell about its vertex, or tet about its centroid.
    pub scale: f64,
    /// How far cells keep their own hues, from 0 to 1.
    pub variety: f64,
    /// How many layers are drawn apart, over a closed core. `None` draws everything.
    pub layers: Option<usize>,
    /// Whether faces that turn away from the eye are surely hidden.
    pub is_one_sided: bool,
}

impl Explosion {
    pub fn new(drawing: &Drawing, scene: &Scene, layout: &Layout, pane: usize) -> Self {
        let (mut explode, mut variety, outer_layer) = (scene.view.explode, 1.0, drawing.outer_layer);
        if scene.style.adaptive {
            let width = outer_layer.width * layout.units_per_length(scene);
            let width = if drawing.shape == Shape::Tets { TET_WIDTH * width } else { width };
            variety = smooth_step(COLORFUL_WIDTHS, width);
            explode *= smooth_step(PARTING_WIDTHS, width).max(smooth_step(WIDE_EXPLOSION, explode));
        }
        let is_inside = layout.projection(scene).eye().is_some_and(|eye| {
            let [low, high] = outer_layer.bounds;
            let room = outer_layer.width + 0.05 * (eye - layout.projection(scene).target).norm();
            (low - eye).max() < room && (eye - high).max() < room
        });
        let has_folds = drawing.shape == Shape::Cells && drawing.panes[pane].has_folds;
        let passing = 1.0 - (1.0 - explode).powi(2);
        let layers = match (UNSEEN.ln() / passing.ln()).ceil() {
            _ if is_inside || drawing.is_isolated => None,
            _ if explode == 0.0 => Some(0),
            layers if (1.0..=DEEPEST as f64).contains(&layers) && scene.style.adaptive && !has_folds => {
                Some(layers as usize)
            }
            _ => None,
        };
        Self { scale: 1.0 - explode, variety, layers, is_one_sided: !is_inside && !has_folds }
    }
}
