//! The selected vertex's mass at each place around its own, one square a method. Dragging in one moves the vertex.

use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, RichText, Stroke, TextureHandle, Ui, vec2};
use dualvol_core::internal::numbers::significant;
use dualvol_pictures::plots::MassMap;
use dualvol_pictures::scene::colormap::Colormap;
use dualvol_pictures::scene::view::Element;

use super::places::Named;
use super::theme;
use super::viewport::WHOLE;
use super::widgets::hint;
use crate::document::{Document, DocumentStage};
use crate::picture::Viewport;
use crate::pointer::nudging::MoveVertex;
use crate::work::maps::MassMapPlot;
use crate::work::solving::PanelNeeds;

/// With the map that they were made from.
#[derive(Default)]
pub(super) struct Textures(Option<(Entity, usize)>, Vec<TextureHandle>);

fn textures_of(ui: &Ui, map: &MassMap) -> Vec<TextureHandle> {
    let [low, high] = map.range;
    let color = |mass: &f64| {
        if mass.is_finite() {
            theme::color(Colormap::Magma.color((mass - low) / (high - low)))
        } else {
            Color32::TRANSPARENT
        }
    };
    // Smoothing would close the tears.
    let texture = |(_, masses): &(_, Vec<f64>)| {
        let image = egui::ColorImage::new([masses.len().isqrt(); 2], masses.iter().map(color).collect());
        ui.ctx().load_texture("mass map", image, egui::TextureOptions::NEAREST)
    };
    map.methods.iter().map(texture).collect()
}

pub(super) fn show(
    InMut(ui): InMut<Ui>,
    open: Single<(&Document, &DocumentStage)>,
    mapped: Option<Single<(Entity, &MassMapPlot)>>,
    (mut wanted, mut moves, viewport): (ResMut<PanelNeeds>, MessageWriter<MoveVertex>, Res<Viewport>),
    mut textures: Local<Textures>,
) {
    let (document, stage) = *open;
    let Some(Element::Vertex(vertex)) = document.selection_on(stage) else {
        return hint(ui, "Select a vertex.");
    };
    wanted.mapped_vertex = Some(vertex);
    let latest = mapped
        .as_deref()
        .and_then(|&(entity, mapped)| Some(((entity, mapped.count), mapped.latest.as_ref()?)));
    let Some((source, map)) = latest.filter(|(_, map)| map.plane.vertex == vertex) else {
        return if !viewport.is_projected {
            hint(ui, "Mapping its mass…")
        };
    };
    if textures.0 != Some(source) {
        *textures = Textures(Some(source), textures_of(ui, map));
    }
    let scale = if viewport.is_projected { ui.available_width() / 220.0 } else { 1.0 };
    let side = ((ui.available_width() - ui.spacing().item_spacing.x) / 2.0).floor();
    let [x, y] = map.plane.place(stage.applied.offset(vertex)).map(|along| along.clamp(-1.0, 1.0) as f32);
    let square = |ui: &mut Ui, index: usize| {
        let (rect, response) = ui.allocate_exact_size(vec2(side, side), egui::Sense::click_and_drag());
        ui.painter().image(textures.1[index].id(), rect, WHOLE, Color32::WHITE);
        let here = rect.center() + vec2(x, -y) * side / 2.0;
        ui.painter().circle(here, 4.5 * scale, Color32::WHITE, Stroke::new(1.5 * scale, Color32::BLACK));
        let method = map.methods[index].0;
        ui.label(RichText::new(method.name()).font(theme::bold(11.5 * scale)));
        let pointer = response.named(&format!("map {method}")).interact_pointer_pos()?;
        let place = (rect.clamp(pointer) - rect.center()) * 2.0 / side;
        Some(map.plane.offset([place.x, -place.y].map(f64::from)))
    };
    for first in (0..map.methods.len()).step_by(2) {
        ui.horizontal_top(|ui| {
            for index in first..map.methods.len().min(first + 2) {
                if let Some(offset) = ui.vertical(|ui| square(ui, index)).inner {
                    moves.write(MoveVertex { vertex, target: stage.jittered.points()[vertex] + offset });
                }
            }
        });
    }
    if !viewport.is_projected {
        let [low, high] = map.range.map(|mass| significant(mass, 3));
        hint(
            ui,
            format!(
                "Its mass at each place across the view, from {low} (dark) to {high} of the barycentric. Drag in a map."
            ),
        );
    }
}
