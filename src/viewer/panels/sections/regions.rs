//! The mesh's regions, each with its colour and a switch.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use dualvol_core::internal::numbers::counted;
use dualvol_core::internal::palette::region_color;

use crate::document::{Document, DocumentStage};
use crate::panels::places::Named;
use crate::panels::theme;
use crate::panels::widgets::{button, hint, offer, section};

/// More than these scroll.
const ROWS: usize = 6;

pub(super) fn show(InMut(ui): InMut<Ui>, open: Single<(&mut Document, &DocumentStage)>) {
    let (mut document, stage) = open.into_inner();
    let regions = &stage.source.regions;
    if regions.len() < 2 || !stage.has_source_of(&document.scene) {
        return;
    }
    let view = &mut document.scene.view;
    section(ui, "Regions", true, |ui| {
        let height = (theme::ROW_HEIGHT + ui.spacing().item_spacing.y) * ROWS as f32;
        let list = egui::ScrollArea::vertical()
            .max_height(height)
            .min_scrolled_height(height)
            .auto_shrink([false, true]);
        list.show_rows(ui, theme::ROW_HEIGHT, regions.len(), |ui, rows| {
            for (index, region) in rows.clone().zip(&regions[rows]) {
                ui.horizontal(|ui| {
                    let (swatch, _) = ui.allocate_exact_size(egui::Vec2::splat(14.0), egui::Sense::hover());
                    ui.painter().rect_filled(swatch, 2.0, theme::color(region_color(index)));
                    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
                    let mut is_shown = !region.is_hidden(view, regions);
                    let switch = ui
                        .checkbox(&mut is_shown, &region.name)
                        .on_hover_text(format!("Label {}", region.label));
                    if switch.named(&format!("region {}", region.label)).changed() {
                        view.hidden_regions.retain(|given| !region.answers_to(given, regions));
                        view.hidden_regions.extend((!is_shown).then(|| region.label.to_string()));
                    }
                    hint(ui, counted(region.tets, "tet", "tets"));
                });
            }
        });
        ui.horizontal(|ui| {
            if button(ui, "Colour by region", "With a legend in the picture") {
                view.color_by(Some("region".to_owned()));
            }
            if offer(ui, "Show all", !view.hidden_regions.is_empty()).named("Show all regions").clicked() {
                view.hidden_regions.clear();
            }
        });
    });
}
