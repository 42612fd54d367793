//! The map of mass: what the selected vertex's mass would be at each position in a plane through it.
//!
//! Each method has one square map, and dragging in any of them moves the vertex.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, RichText, Stroke, TextureHandle, Ui, vec2};
use dualvol_core::centers::Method;
use dualvol_core::internal::numbers::significant;
use dualvol_pictures::plots::{MassMap, MethodMasses};
use dualvol_pictures::scene::colormap::Colormap;
use dualvol_pictures::scene::view::Element;

use super::theme;
use super::widget_rects::Named;
use super::widgets::{WHOLE_TEXTURE, hint};
use crate::document::{Document, DocumentStage};
use crate::picture::Viewport;
use crate::pointer::nudging::MoveVertex;
use crate::work::maps::MassMapPlot;
use crate::work::solving::PanelNeeds;

const SQUARES_PER_ROW: usize = 2;
/// On a slide, dots and labels have their usual size in a panel of this width, and grow with it.
const SLIDE_REFERENCE_WIDTH: f32 = 220.0;

/// Tells one computed map from every other.
#[derive(Clone, Copy, PartialEq)]
struct MapVersion {
    /// The entity that has the [`MassMapPlot`].
    entity: Entity,
    /// How many maps that entity has had.
    count: usize,
}

/// The textures of the latest map, which are kept from frame to frame.
#[derive(Default)]
pub(super) struct MapTextures {
    version: Option<MapVersion>,
    by_method: Vec<TextureHandle>,
}

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    open: Single<(&Document, &DocumentStage)>,
    plot: Option<Single<(Entity, &MassMapPlot)>>,
    mut needs: ResMut<PanelNeeds>,
    mut moves: MessageWriter<MoveVertex>,
    viewport: Res<Viewport>,
    mut textures: Local<MapTextures>,
) {
    let (document, stage) = *open;
    let Some(Element::Vertex(vertex)) = document.selection_on(stage) else {
        hint(ui, "Select a vertex.");
        return;
    };
    needs.mapped_vertex = Some(vertex);

    let Some((version, map)) = latest_map_of(vertex, plot.as_deref().copied()) else {
        if !viewport.is_presenting {
            hint(ui, "Mapping its mass…");
        }
        return;
    };
    if textures.version != Some(version) {
        let by_method =
            map.methods.iter().map(|masses| load_texture(ui, &masses.relative_masses, map.range)).collect();
        *textures = MapTextures { version: Some(version), by_method };
    }

    let squares = Squares {
        side: ((ui.available_width() - ui.spacing().item_spacing.x) / SQUARES_PER_ROW as f32).floor(),
        scale: if viewport.is_presenting { ui.available_width() / SLIDE_REFERENCE_WIDTH } else { 1.0 },
        dot: map
            .square
            .coordinates_of(stage.applied_nudges.offset(vertex))
            .map(|along| along.clamp(-1.0, 1.0) as f32),
    };
    squares.show_all(ui, map, &textures.by_method, |position| {
        let target = stage.jittered.points()[vertex] + map.square.offset(position);
        moves.write(MoveVertex { vertex, target });
    });
    if !viewport.is_presenting {
        hint(ui, legend(map));
    }
}

/// The latest map that was computed, unless it is of another vertex.
fn latest_map_of(vertex: usize, plot: Option<(Entity, &MassMapPlot)>) -> Option<(MapVersion, &MassMap)> {
    let (entity, plot) = plot?;
    let map = plot.latest.as_ref().filter(|map| map.square.vertex == vertex)?;
    Some((MapVersion { entity, count: plot.revision }, map))
}

/// Colours one method's square of masses. Positions that the vertex cannot reach are left transparent.
fn load_texture(ui: &Ui, masses: &[f64], [low, high]: [f64; 2]) -> TextureHandle {
    let color_of = |mass: &f64| {
        if mass.is_finite() {
            theme::color(Colormap::Magma.color((mass - low) / (high - low)))
        } else {
            Color32::TRANSPARENT
        }
    };
    let image = egui::ColorImage::new([masses.len().isqrt(); 2], masses.iter().map(color_of).collect());
    // Smoothing would blur the jumps in mass that the map is there to show.
    ui.ctx().load_texture("mass map", image, egui::TextureOptions::NEAREST)
}

fn legend(map: &MassMap) -> String {
    let [low, high] = map.range.map(|mass| significant(mass, 3));
    format!(
        "Its mass at each place across the view, from {low} (dark) to {high} of the barycentric. Drag in a map."
    )
}

/// What the squares of all methods have in common. Positions in a square run from −1 to 1, with y upward.
struct Squares {
    /// The length of a side, in points.
    side: f32,
    /// How much the dot and the label are enlarged.
    scale: f32,
    /// The position of the dot that marks where the vertex is now.
    dot: [f32; 2],
}

impl Squares {
    /// Shows each method's square, and calls `on_drag` with the position that the user presses in one.
    fn show_all(
        &self,
        ui: &mut Ui,
        map: &MassMap,
        textures: &[TextureHandle],
        mut on_drag: impl FnMut([f64; 2]),
    ) {
        for (methods, textures) in map.methods.chunks(SQUARES_PER_ROW).zip(textures.chunks(SQUARES_PER_ROW)) {
            ui.horizontal_top(|ui| {
                for (&MethodMasses { method, .. }, texture) in methods.iter().zip(textures) {
                    if let Some(position) = ui.vertical(|ui| self.show_one(ui, method, texture)).inner {
                        on_drag(position);
                    }
                }
            });
        }
    }

    /// Returns the position that the user presses, if any.
    fn show_one(&self, ui: &mut Ui, method: Method, texture: &TextureHandle) -> Option<[f64; 2]> {
        let Self { side, scale, dot: [x, y] } = *self;
        let (rect, response) = ui.allocate_exact_size(vec2(side, side), egui::Sense::click_and_drag());
        ui.painter().image(texture.id(), rect, WHOLE_TEXTURE, Color32::WHITE);
        let dot = rect.center() + vec2(x, -y) * side / 2.0;
        ui.painter().circle(dot, 4.5 * scale, Color32::WHITE, Stroke::new(1.5 * scale, Color32::BLACK));
        ui.label(RichText::new(method.name()).font(theme::bold(11.5 * scale)));

        let pointer = response.named(&format!("map {method}")).interact_pointer_pos()?;
        let pressed = (rect.clamp(pointer) - rect.center()) * 2.0 / side;
        Some([pressed.x, -pressed.y].map(f64::from))
    }
}
