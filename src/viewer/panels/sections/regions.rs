//! The Regions section: each of the mesh's regions, with its colour and a switch that hides it.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use dualvol_core::internal::numbers::counted;
use dualvol_core::internal::palette::region_color;
use dualvol_pictures::quantities::RegionEntry;
use dualvol_pictures::scene::view::View;

use crate::document::{Document, DocumentStage};
use crate::panels::theme;
use crate::panels::widget_rects::Named;
use crate::panels::widgets::{Initially, button, button_enabled_if, hint, section};

/// A list of more regions than this scrolls.
const VISIBLE_ROWS: usize = 6;

pub(super) fn show(InMut(ui): InMut<Ui>, open: Single<(&mut Document, &DocumentStage)>) {
    let (mut document, stage) = open.into_inner();
    let regions = &stage.source.regions;
    if regions.len() < 2 || !stage.has_source_of(&document.scene) {
        return;
    }

    let view = &mut document.scene.view;
    section(ui, "Regions", Initially::Open, |ui| {
        region_list(ui, view, regions);
        ui.horizontal(|ui| {
            if button(ui, "Colour by region", "With a legend in the picture") {
                view.color_by(Some("region".to_owned()));
            }
            let has_hidden = !view.hidden_regions.is_empty();
            if button_enabled_if(ui, "Show all", has_hidden).named("Show all regions").clicked() {
                view.hidden_regions.clear();
            }
        });
    });
}

fn region_list(ui: &mut Ui, view: &mut View, regions: &[RegionEntry]) {
    let height = (theme::ROW_HEIGHT + ui.spacing().item_spacing.y) * VISIBLE_ROWS as f32;
    let list = egui::ScrollArea::vertical()
        .max_height(height)
        .min_scrolled_height(height)
        .auto_shrink([false, true]);
    list.show_rows(ui, theme::ROW_HEIGHT, regions.len(), |ui, visible| {
        for index in visible {
            ui.horizontal(|ui| region_row(ui, view, regions, index));
        }
    });
}

fn region_row(ui: &mut Ui, view: &mut View, regions: &[RegionEntry], index: usize) {
    let region = &regions[index];
    let (swatch, _) = ui.allocate_exact_size(egui::Vec2::splat(14.0), egui::Sense::hover());
    ui.painter().rect_filled(swatch, 2.0, theme::color(region_color(index)));

    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
    let mut is_shown = !region.is_hidden(view, regions);
    let switch = ui.checkbox(&mut is_shown, &region.name).on_hover_text(format!("Label {}", region.label));
    if switch.named(&format!("region {}", region.label)).changed() {
        // A scene may list a region by its name as well as by its label.
        view.hidden_regions.retain(|listed| !region.is_named_by(listed, regions));
        if !is_shown {
            view.hidden_regions.push(region.label.to_string());
        }
    }
    hint(ui, counted(region.tet_count, "tet", "tets"));
}
